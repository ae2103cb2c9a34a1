// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure, inCall} from "../support/Fixture.sol";
import {BridgeSettings, IAccount, IBeacon, Settings} from "../support/Interfaces.sol";
import {Call} from "../support/Messages.sol";
import {Token} from "../support/Token.sol";
import {vm} from "../support/Vm.sol";

contract ConsentTest is Fixture {
    bytes private notNamed = inCall(failure("NotNamedByBeacon()"));

    event Upgraded(address indexed implementation);

    function test_AnUpgradeNeedsTheBeaconAndTheSignatureToAgree() public {
        address offered = offerUpgrade();
        bytes memory request = by(browser, upgrade(offered));
        address swapped = offerUpgrade();
        refuses(request, notNamed);

        request = by(browser, upgrade(swapped));
        vm.expectEmit(address(account));
        emit Upgraded(swapped);
        accepts(request);
        vm.assertEq(account.PROXY_getImplementation(), swapped);
    }

    function test_ANewBeaconCountsOnlyOnceAccepted() public {
        address next = deployArtifact("Beacon", abi.encode(COUNCIL));
        Call memory acceptance = own(abi.encodeCall(IAccount.acceptBeacon, (next)));
        refuses(by(browser, acceptance), notNamed);
        vm.startPrank(COUNCIL);
        beacon.setLatestConfigBeacon(next);
        IBeacon(next).setRevenuePool(REVENUE_POOL);
        IBeacon(next).setWithdrawalFee(7e18);
        vm.stopPrank();

        accepts(by(sudo, withdrawal(address(usdc), STRANGER, 100e6)));
        vm.assertEq(usdc.balanceOf(REVENUE_POOL), 0);
        accepts(by(browser, acceptance));
        vm.assertEq(account.walletImplementationLocator(), next);
        accepts(by(sudo, withdrawal(address(usdc), STRANGER, 100e6)));
        vm.assertEq(usdc.balanceOf(REVENUE_POOL), 7e6);
    }

    function test_BridgeSettingsCountOnlyOnceAcceptedWhole() public {
        address token = address(new Token(6));
        address bridge = address(batcher);
        Settings memory expected = account.settings();
        vm.prank(COUNCIL);
        beacon.setBridgeSettings(token, bridge, 6);
        refuses(_acceptBridge(address(usdc), bridge, 6), notNamed);
        refuses(_acceptBridge(token, address(factory), 6), notNamed);
        refuses(_acceptBridge(token, bridge, 7), notNamed);
        vm.assertEq(abi.encode(account.settings()), abi.encode(expected));

        accepts(_acceptBridge(token, bridge, 6));
        expected.bridging = BridgeSettings(token, bridge, 6);
        vm.assertEq(abi.encode(account.settings()), abi.encode(expected));
    }

    function test_AnOfferWithoutCodeIsRefused() public {
        bytes memory noCode = inCall(failure("NoCodeAt(address)", STRANGER));
        vm.startPrank(COUNCIL);
        beacon.setLatestAccountImplementation(STRANGER);
        refuses(by(sudo, upgrade(STRANGER)), noCode);
        beacon.setLatestConfigBeacon(STRANGER);
        refuses(by(sudo, own(abi.encodeCall(IAccount.acceptBeacon, (STRANGER)))), noCode);
        beacon.setBridgeSettings(STRANGER, address(batcher), 6);
        refuses(_acceptBridge(STRANGER, address(batcher), 6), noCode);
        beacon.setBridgeSettings(address(usdc), STRANGER, 6);
        refuses(_acceptBridge(address(usdc), STRANGER, 6), noCode);
    }

    function _acceptBridge(address token, address bridge, uint32 domain) private view returns (bytes memory) {
        return by(browser, own(abi.encodeCall(IAccount.acceptBridgeSettings, (token, bridge, domain))));
    }
}
