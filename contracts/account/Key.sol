// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// What an entry of the key image is for. The last two are plain addresses that sign nothing.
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

enum KeyKind {
    /// A secp256k1 key or an ERC-1271 contract. Its proof says which.
    Address,
    Passkey,
    P256,
    /// A secp256k1 group key that key nodes hold in shares.
    Frost,
    /// It signs only for the account's Solana vault, which shares the image.
    Ed25519
}

/// One entry of the key image: role (1 byte), kind (1), weight (1), id (20).
type Key is uint256;

using Keys for Key global;

// forge-lint: disable-start(unsafe-typecast)
library Keys {
    /// Whether `role` and `kind` can read it.
    function isKnown(Key key) internal pure returns (bool) {
        return Key.unwrap(key) >> 176 <= uint8(type(Role).max)
            && uint8(Key.unwrap(key) >> 168) <= uint8(type(KeyKind).max);
    }

    function role(Key key) internal pure returns (Role) {
        return Role(Key.unwrap(key) >> 176);
    }

    function kind(Key key) internal pure returns (KeyKind) {
        return KeyKind(uint8(Key.unwrap(key) >> 168));
    }

    function weight(Key key) internal pure returns (uint8) {
        return uint8(Key.unwrap(key) >> 160);
    }

    /// The key's address, or for other kinds the last 20 bytes of its public key's keccak256.
    function id(Key key) internal pure returns (address) {
        return address(uint160(Key.unwrap(key)));
    }

    /// Role and kind in the two highest bytes. Both are zero for a Sudo address, as in Sequence v1.
    function weightWord(Key key) internal pure returns (uint256) {
        return (Key.unwrap(key) >> 168 << 240) | weight(key);
    }

    function equals(Key key, Key other) internal pure returns (bool) {
        return Key.unwrap(key) == Key.unwrap(other);
    }
}
// forge-lint: disable-end(unsafe-typecast)
