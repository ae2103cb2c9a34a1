// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

// As on Base.
uint128 constant ETH = 100;
uint128 constant BTC = 200;
uint128 constant ATOM = 3700;

/// The price feed knows a market by this id.
function feedOf(uint128 marketId) pure returns (bytes32) {
    return bytes32(uint256(marketId));
}
