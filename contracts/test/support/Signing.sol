// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Images, Key, Kind, Method, Role} from "./Images.sol";
import {vm} from "./Vm.sol";

uint256 constant P256_ORDER = 0xFFFFFFFF00000000FFFFFFFFFFFFFFFFBCE6FAADA7179E84F3B9CAC2FC632551;

function newKey(Role role, string memory name) pure returns (Key memory) {
    return newKey(role, Kind.Address, name);
}

function newKey(Role role, Kind kind, string memory name) pure returns (Key memory key) {
    key.role = role;
    key.kind = kind;
    key.weight = role == Role.Sudo ? 1 : 0;
    key.secret = uint256(keccak256(bytes(name))) >> 8;
    if (kind == Kind.Address) {
        key.id = vm.addr(key.secret);
    } else {
        (uint256 x, uint256 y) = vm.publicKeyP256(key.secret);
        key.id = address(uint160(uint256(keccak256(abi.encode(x, y)))));
    }
}

/// Signatures and proofs, as docs/protocol.md gives them.
library Signing {
    using Images for bytes;

    /// User present and verified, backup eligible and backed up.
    bytes1 internal constant VERIFIED = 0x1d;

    /// The same key, proving itself by being the caller.
    function asCaller(Key memory key) internal pure returns (Key memory) {
        return Key(key.role, key.kind, key.weight, key.id, Method.Caller, key.secret);
    }

    /// `signers` may come in any order.
    function sign(bytes memory image, bytes32 digest, Key[] memory signers)
        internal
        pure
        returns (bytes memory signature)
    {
        bytes[] memory proofs = new bytes[](image.count());
        for (uint256 i; i < signers.length; ++i) {
            uint256 index = image.indexOf(signers[i]);
            require(index < proofs.length, "the signer is not in the image");
            proofs[index] = proof(index, signers[i].method, body(signers[i], digest));
        }
        signature = image;
        for (uint256 i; i < proofs.length; ++i) {
            signature = bytes.concat(signature, proofs[i]);
        }
    }

    function proof(uint256 index, Method method, bytes memory body_) internal pure returns (bytes memory) {
        return abi.encodePacked(uint8(index), method, uint16(body_.length), body_);
    }

    function body(Key memory key, bytes32 digest) internal pure returns (bytes memory) {
        if (key.method == Method.Caller) return "";
        if (key.kind == Kind.P256) return p256(key, sha256(abi.encode(digest)));
        if (key.kind == Kind.Passkey) return passkey(key, VERIFIED, clientData("webauthn.get", digest));
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(key.secret, digest);
        return abi.encodePacked(r, s, v);
    }

    function p256(Key memory key, bytes32 hash) internal pure returns (bytes memory) {
        (uint256 x, uint256 y) = vm.publicKeyP256(key.secret);
        (bytes32 r, bytes32 s) = vm.signP256(key.secret, hash);
        return abi.encode(x, y, r, uint256(s) > P256_ORDER / 2 ? P256_ORDER - uint256(s) : uint256(s));
    }

    function passkey(Key memory key, bytes1 flags, string memory json) internal pure returns (bytes memory) {
        bytes memory authenticatorData = abi.encodePacked(sha256("sign.localhost"), flags, uint32(0));
        return abi.encodePacked(
            p256(key, sha256(abi.encodePacked(authenticatorData, sha256(bytes(json))))),
            uint16(vm.indexOf(json, '"challenge":"')),
            uint16(vm.indexOf(json, '"type":"')),
            uint16(authenticatorData.length),
            authenticatorData,
            json
        );
    }

    function clientData(string memory ceremony, bytes32 digest) internal pure returns (string memory) {
        return string.concat(
            '{"type":"',
            ceremony,
            '","challenge":"',
            challenge(abi.encode(digest)),
            '","origin":"http://sign.localhost:8080","crossOrigin":false}'
        );
    }

    function challenge(bytes memory content) internal pure returns (string memory) {
        return vm.replace(vm.toBase64URL(content), "=", "");
    }
}
