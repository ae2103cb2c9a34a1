// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// `keccak256(abi.encode(...))` without allocating memory, which would add 1,000 gas to an operation.
library Hash {
    function words(bytes32 a, uint256 b, address c) internal pure returns (bytes32 result) {
        assembly ("memory-safe") {
            let free := mload(0x40)
            mstore(free, a)
            mstore(add(free, 32), b)
            mstore(add(free, 64), shr(96, shl(96, c)))
            result := keccak256(free, 96)
        }
    }

    function words(bytes32 a, address b, bytes32 c) internal pure returns (bytes32 result) {
        assembly ("memory-safe") {
            let free := mload(0x40)
            mstore(free, a)
            mstore(add(free, 32), shr(96, shl(96, b)))
            mstore(add(free, 64), c)
            result := keccak256(free, 96)
        }
    }

    function words(bytes32 a, address b, uint256 c, bytes32 d) internal pure returns (bytes32 result) {
        assembly ("memory-safe") {
            let free := mload(0x40)
            mstore(free, a)
            mstore(add(free, 32), shr(96, shl(96, b)))
            mstore(add(free, 64), c)
            mstore(add(free, 96), d)
            result := keccak256(free, 128)
        }
    }

    function words(bytes32 a, bytes32 b, bytes32 c, uint256 d, address e)
        internal
        pure
        returns (bytes32 result)
    {
        assembly ("memory-safe") {
            let free := mload(0x40)
            mstore(free, a)
            mstore(add(free, 32), b)
            mstore(add(free, 64), c)
            mstore(add(free, 96), d)
            mstore(add(free, 128), shr(96, shl(96, e)))
            result := keccak256(free, 160)
        }
    }

    /// `keccak256(abi.encodePacked(hashes))`, as EIP-712 hashes an array.
    function list(bytes32[] memory hashes) internal pure returns (bytes32 result) {
        assembly ("memory-safe") {
            result := keccak256(add(hashes, 32), shl(5, mload(hashes)))
        }
    }

    function data(bytes calldata content) internal pure returns (bytes32 result) {
        assembly ("memory-safe") {
            let free := mload(0x40)
            calldatacopy(free, content.offset, content.length)
            result := keccak256(free, content.length)
        }
    }
}
