// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Hash} from "./Hash.sol";
import {Key, Role} from "./Key.sol";
import {Packed} from "./Packed.sol";

/// An account's keys, as calldata: threshold (2 bytes), count (1), then 23 bytes a key.
/// The account stores only their hash.
library KeyImage {
    using Packed for bytes;

    uint256 private constant HEADER_SIZE = 3;
    uint256 private constant KEY_SIZE = 23;

    error MalformedKeys();

    /// The image that `data` starts with. The other functions trust what this one returns.
    function atStartOf(bytes calldata data) internal pure returns (bytes calldata image) {
        unchecked {
            uint256 size = HEADER_SIZE + count(data) * KEY_SIZE;
            if (size > data.length) revert MalformedKeys();
            return data.readBytes(0, size);
        }
    }

    function requireWhole(bytes calldata image) internal pure {
        if (atStartOf(image).length != image.length) revert MalformedKeys();
    }

    function threshold(bytes calldata image) internal pure returns (uint256) {
        return image.readUint(0, 2);
    }

    function count(bytes calldata image) internal pure returns (uint256) {
        return image.readUint(2, 1);
    }

    function keyAt(bytes calldata image, uint256 index) internal pure returns (Key) {
        unchecked {
            return Key.wrap(image.readUint(HEADER_SIZE + index * KEY_SIZE, KEY_SIZE));
        }
    }

    /// Sequence v1's image hash: `h = keccak256(abi.encode(h, weight, address))` from the threshold on.
    function hash(bytes calldata image) internal pure returns (bytes32 result) {
        result = bytes32(threshold(image));
        uint256 keys = count(image);
        for (uint256 i; i < keys; ++i) {
            Key key = keyAt(image, i);
            result = Hash.words(result, key.weightWord(), key.id());
        }
    }

    function contains(bytes calldata image, Key wanted) internal pure returns (bool) {
        uint256 keys = count(image);
        for (uint256 i; i < keys; ++i) {
            if (keyAt(image, i).equals(wanted)) return true;
        }
        return false;
    }

    function countOf(bytes calldata image, Role role) internal pure returns (uint256 found) {
        uint256 keys = count(image);
        for (uint256 i; i < keys; ++i) {
            if (keyAt(image, i).role() == role) ++found;
        }
    }

    /// Whether a key with this role and id is among `signers`, a set of indexes into the image.
    function isSigner(bytes calldata image, uint256 signers, Role role, address id)
        internal
        pure
        returns (bool)
    {
        for (uint256 i; signers >> i != 0; ++i) {
            Key key = keyAt(image, i);
            if ((signers >> i) & 1 == 1 && key.role() == role && key.id() == id) return true;
        }
        return false;
    }

    /// Zero while none is set.
    function recoveryAddress(bytes calldata image) internal pure returns (address) {
        uint256 keys = count(image);
        for (uint256 i; i < keys; ++i) {
            Key key = keyAt(image, i);
            if (key.role() == Role.RecoveryAddress) return key.id();
        }
        return address(0);
    }
}
