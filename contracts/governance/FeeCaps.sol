// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// Compiled into the account, so no council can raise them without the user's consent to an upgrade.
library FeeCaps {
    uint256 internal constant BPS = 10_000;
    /// USD amounts have 18 decimals, and USDC has 6.
    uint256 internal constant USD_PER_USDC_UNIT = 1e12;

    /// $50 a withdrawal.
    uint256 internal constant WITHDRAWAL = 50e18;
    /// For maker and for taker.
    uint256 internal constant TRADING_BPS = 50;
    /// The most of a transfer that a signer may offer Circle.
    uint256 internal constant BRIDGE_BPS = 20;
}
