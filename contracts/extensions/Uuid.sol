// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// Reads the time in a version 1 UUID, which is the nonce of every grant and resting order.
library Uuid {
    /// How far a client's clock may be ahead of the chain's, in seconds.
    uint256 private constant MAX_CLOCK_DRIFT = 60;
    /// From 15 October 1582, where UUID time starts, to 1970.
    uint256 private constant EPOCH_MS = 12_219_292_800_000;

    error NotUuidV1();
    error NonceFromTheFuture();

    /// Unix time in milliseconds.
    function timeOf(uint256 nonce) internal view returns (uint256 ms) {
        uint256 ticks = ((nonce >> 64) & 0xfff) << 48 | ((nonce >> 80) & 0xffff) << 32 | nonce >> 96;
        ms = ticks / 10_000;
        if ((nonce >> 76) & 0xf != 1 || ms < EPOCH_MS) revert NotUuidV1();
        unchecked {
            ms -= EPOCH_MS;
            if (ms / 1000 > block.timestamp + MAX_CLOCK_DRIFT) revert NonceFromTheFuture();
        }
    }
}
