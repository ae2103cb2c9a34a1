// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Role} from "./Images.sol";

// The right-hand column of the permission table in docs/security.md. The first six follow `Authority`.
uint256 constant OWNER = 1;
uint256 constant BROWSER = 2;
uint256 constant INACTIVE = 4;
uint256 constant OPERATIONS = 8;
uint256 constant RESCUE = 16;
uint256 constant EMERGENCY = 32;
uint256 constant RECOVERY = 64;
uint256 constant BROWSER_WITH_RECOVERY = 128;
// A delegated key whose grant is to trade.
uint256 constant DELEGATE = 256;
uint256 constant NOBODY = 0;

/// What current keys amount to when they sign together, where any one Sudo key reaches the threshold.
/// @param roles One bit for each `Role`.
function standingOf(uint256 roles) pure returns (uint256 who) {
    bool hasBrowser = hasRole(roles, Role.Browser);
    if (hasRole(roles, Role.Sudo) || (hasBrowser && hasRole(roles, Role.Mfa))) who |= OWNER;
    if (hasBrowser) who |= BROWSER;
    if (hasRole(roles, Role.Operations)) who |= OPERATIONS;
    if (hasRole(roles, Role.Rescue)) who |= RESCUE;
    if (hasRole(roles, Role.Emergency)) who |= EMERGENCY;
    if (hasRole(roles, Role.Recovery)) who |= RECOVERY;
    if (hasBrowser && hasRole(roles, Role.Recovery)) who |= BROWSER_WITH_RECOVERY;
}

function hasRole(uint256 roles, Role role) pure returns (bool) {
    return roles >> uint8(role) & 1 == 1;
}
