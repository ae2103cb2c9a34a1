// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// A market's owner, who can switch it off as Synthetix did on Base.
abstract contract Governed {
    address public owner;
    mapping(bytes32 feature => bool) public getFeatureFlagDenyAll;

    event FeatureFlagDenyAllSet(bytes32 indexed feature, bool denyAll);

    error Unauthorized(address addr);
    error FeatureUnavailable(bytes32 which);

    constructor(address owner_) {
        owner = owner_;
    }

    function setFeatureFlagDenyAll(bytes32 feature, bool denyAll) external {
        _requireOwner();
        getFeatureFlagDenyAll[feature] = denyAll;
        emit FeatureFlagDenyAllSet(feature, denyAll);
    }

    function _requireOwner() internal view {
        if (msg.sender != owner) revert Unauthorized(msg.sender);
    }

    function _requireFeature(bytes32 feature) internal view {
        if (getFeatureFlagDenyAll[feature]) revert FeatureUnavailable(feature);
    }
}
