// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Acting} from "../account/Acting.sol";
import {IAccount} from "../account/IAccount.sol";
import {Action} from "../account/Permissions.sol";
import {BridgeSettings} from "../account/Settings.sol";
import {State} from "../account/State.sol";
import {Beacon} from "../governance/Beacon.sol";

/// Critical settings change only to what both the beacon and the user's signature name.
contract Consent {
    event Upgraded(address indexed implementation);
    event BeaconAccepted(address beacon);
    event BridgeSettingsAccepted(address usdc, address bridge, uint32 destinationDomain);

    error NotNamedByBeacon();
    error NoCodeAt(address target);
    error OtherLineage();

    function upgradeTo(address implementation) external {
        if (implementation != _authorizedBeacon().latestAccountImplementation()) revert NotNamedByBeacon();
        _requireCode(implementation);
        // Code of another lineage would not recognise the account's keys, or would change its settings.
        if (IAccount(implementation).lineage() != IAccount(address(this)).lineage()) revert OtherLineage();
        State.core().implementation = implementation;
        emit Upgraded(implementation);
    }

    function acceptBeacon(address beacon) external {
        if (beacon != _authorizedBeacon().latestConfigBeacon()) revert NotNamedByBeacon();
        _requireCode(beacon);
        State.stored().beacon = beacon;
        emit BeaconAccepted(beacon);
    }

    function acceptBridgeSettings(address usdc, address bridge, uint32 destinationDomain) external {
        Beacon beacon = _authorizedBeacon();
        if (
            usdc != beacon.circleBridgeUSDCTokenAddress() || bridge != beacon.circleBridge()
                || destinationDomain != beacon.circleBridgeDestinationDomain()
        ) revert NotNamedByBeacon();
        _requireCode(usdc);
        _requireCode(bridge);
        State.stored().bridging =
            BridgeSettings({usdc: usdc, bridge: bridge, destinationDomain: destinationDomain});
        emit BridgeSettingsAccepted(usdc, bridge, destinationDomain);
    }

    /// The account's beacon, for a signer who may accept from it.
    function _authorizedBeacon() private view returns (Beacon) {
        Acting.enforce(Action.AcceptFromBeacon);
        return Beacon(IAccount(address(this)).settings().beacon);
    }

    function _requireCode(address target) private view {
        if (target.code.length == 0) revert NoCodeAt(target);
    }
}
