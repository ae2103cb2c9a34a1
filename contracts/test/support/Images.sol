// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

enum Role {
    Sudo,
    Browser,
    Mfa,
    Recovery,
    Operations,
    Rescue,
    Emergency,
    RecoveryAddress,
    Allowlisted
}

enum Kind {
    Address,
    Passkey,
    P256,
    Frost,
    Ed25519
}

enum Method {
    Signature,
    Erc1271,
    Caller
}

/// An entry of a key image, with how the tests prove it.
struct Key {
    Role role;
    Kind kind;
    uint8 weight;
    address id;
    Method method;
    uint256 secret;
}

function list(Key memory a) pure returns (Key[] memory keys) {
    keys = new Key[](1);
    keys[0] = a;
}

function list(Key memory a, Key memory b) pure returns (Key[] memory keys) {
    keys = new Key[](2);
    (keys[0], keys[1]) = (a, b);
}

function list(Key memory a, Key memory b, Key memory c) pure returns (Key[] memory keys) {
    keys = new Key[](3);
    (keys[0], keys[1], keys[2]) = (a, b, c);
}

/// Packed key images, as docs/protocol.md gives them. No function changes its argument.
library Images {
    function empty(uint16 threshold_) internal pure returns (bytes memory) {
        return abi.encodePacked(threshold_, uint8(0));
    }

    /// Puts the key in its place in the order.
    function with(bytes memory image, Key memory key) internal pure returns (bytes memory) {
        uint256 index;
        while (index < count(image) && _rank(keyAt(image, index)) < _rank(key)) ++index;
        return withAt(image, index, key);
    }

    function withAt(bytes memory image, uint256 index, Key memory key) internal pure returns (bytes memory) {
        return abi.encodePacked(
            threshold(image),
            uint8(count(image) + 1),
            _entries(image, 0, index),
            abi.encodePacked(key.role, key.kind, key.weight, key.id),
            _entries(image, index, count(image))
        );
    }

    function without(bytes memory image, Key memory key) internal pure returns (bytes memory) {
        uint256 index = indexOf(image, key);
        require(index < count(image), "the key is not in the image");
        return abi.encodePacked(
            threshold(image),
            uint8(count(image) - 1),
            _entries(image, 0, index),
            _entries(image, index + 1, count(image))
        );
    }

    function withThreshold(bytes memory image, uint16 threshold_) internal pure returns (bytes memory) {
        return abi.encodePacked(threshold_, uint8(count(image)), _entries(image, 0, count(image)));
    }

    function threshold(bytes memory image) internal pure returns (uint16) {
        return uint16(bytes2(image));
    }

    function count(bytes memory image) internal pure returns (uint256) {
        return uint8(image[2]);
    }

    function keyAt(bytes memory image, uint256 index) internal pure returns (Key memory key) {
        bytes32 entry;
        assembly {
            entry := mload(add(add(image, 35), mul(index, 23)))
        }
        key.role = Role(uint8(entry[0]));
        key.kind = Kind(uint8(entry[1]));
        key.weight = uint8(entry[2]);
        key.id = address(bytes20(entry << 24));
    }

    /// The number of keys if it is not there.
    function indexOf(bytes memory image, Key memory key) internal pure returns (uint256 index) {
        while (index < count(image) && _rank(keyAt(image, index)) != _rank(key)) ++index;
    }

    function has(bytes memory image, Key memory key) internal pure returns (bool) {
        return indexOf(image, key) < count(image);
    }

    function hash(bytes memory image) internal pure returns (bytes32 result) {
        result = bytes32(uint256(threshold(image)));
        for (uint256 i; i < count(image); ++i) {
            Key memory key = keyAt(image, i);
            uint256 word = uint256(key.role) << 248 | uint256(key.kind) << 240 | key.weight;
            result = keccak256(abi.encode(result, word, key.id));
        }
    }

    function _rank(Key memory key) private pure returns (uint256) {
        return uint256(key.role) << 160 | uint160(key.id);
    }

    function _entries(bytes memory image, uint256 from, uint256 to) private pure returns (bytes memory part) {
        part = new bytes((to - from) * 23);
        assembly {
            mcopy(add(part, 32), add(add(image, 35), mul(from, 23)), mload(part))
        }
    }
}
