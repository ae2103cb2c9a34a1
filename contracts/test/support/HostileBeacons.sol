// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {GreedyBeacon, Hostile, Mischief} from "./Doubles.sol";

/// Contracts whose code, etched over the beacon, misbehaves in each way that the account must survive.
function hostileBeacons(address blacklistedPool) returns (address[10] memory) {
    return [
        address(0),
        address(new Hostile(Mischief.Revert, 0, 0)),
        address(new Hostile(Mischief.BurnGas, 0, 0)),
        address(new Hostile(Mischief.Write, 0, 64)),
        address(new Hostile(Mischief.Answer, type(uint256).max, 31)),
        address(new Hostile(Mischief.Answer, type(uint256).max, 64)),
        address(new Hostile(Mischief.Answer, type(uint160).max, 100_000)),
        address(new GreedyBeacon(type(uint256).max, address(0))),
        address(new GreedyBeacon(type(uint256).max, blacklistedPool)),
        address(new GreedyBeacon(type(uint256).max, address(0xBAD)))
    ];
}
