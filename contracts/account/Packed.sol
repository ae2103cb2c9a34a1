// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// Reads packed big-endian calldata. Bounds are the caller's duty: check a length once, then read.
library Packed {
    function readUint(bytes calldata data, uint256 offset, uint256 size)
        internal
        pure
        returns (uint256 value)
    {
        assembly ("memory-safe") {
            value := shr(sub(256, shl(3, size)), calldataload(add(data.offset, offset)))
        }
    }

    function readWord(bytes calldata data, uint256 offset) internal pure returns (bytes32 value) {
        assembly ("memory-safe") {
            value := calldataload(add(data.offset, offset))
        }
    }

    function readAddress(bytes calldata data, uint256 offset) internal pure returns (address value) {
        assembly ("memory-safe") {
            value := shr(96, calldataload(add(data.offset, offset)))
        }
    }

    /// A curve point's id: the last 20 bytes of keccak256(x, y).
    function readPointId(bytes calldata data, uint256 offset) internal pure returns (address) {
        return address(uint160(uint256(keccak256(readBytes(data, offset, 64)))));
    }

    function readBytes(bytes calldata data, uint256 offset, uint256 size)
        internal
        pure
        // slither-disable-next-line write-after-write
        returns (bytes calldata part)
    {
        assembly ("memory-safe") {
            part.offset := add(data.offset, offset)
            part.length := size
        }
    }
}
