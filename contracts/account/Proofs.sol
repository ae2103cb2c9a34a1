// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {P256} from "@openzeppelin/contracts/utils/cryptography/P256.sol";
import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";
import {WebAuthn} from "@openzeppelin/contracts/utils/cryptography/WebAuthn.sol";
import {Frost} from "./Frost.sol";
import {Key, KeyKind} from "./Key.sol";
import {Packed} from "./Packed.sol";

/// Checks that one key has approved a digest.
library Proofs {
    using Packed for bytes;

    /// The key's own kind of signature. An address with EIP-7702 code can still use it.
    uint256 internal constant SIGNATURE = 0;
    uint256 internal constant ERC1271 = 1;
    /// The key is the caller, directly or through the ERC-2771 forwarder.
    uint256 internal constant CALLER = 2;

    /// x, y, r, s.
    uint256 private constant P256_SIZE = 128;
    /// The above, then 2 bytes each: challenge offset, type offset, length of the authenticator data.
    uint256 private constant PASSKEY_HEADER_SIZE = 134;

    function isValid(Key key, bytes32 digest, uint256 method, bytes calldata body, address caller)
        internal
        view
        returns (bool)
    {
        KeyKind kind = key.kind();
        if (method == SIGNATURE) {
            if (kind == KeyKind.Address) return _isEcdsa(key.id(), digest, body);
            if (kind == KeyKind.Passkey) return _isPasskey(key.id(), digest, body);
            if (kind == KeyKind.P256) return _isP256(key.id(), digest, body);
            return kind == KeyKind.Frost && Frost.isValid(key.id(), digest, body);
        }
        if (kind != KeyKind.Address) return false;
        if (method == ERC1271) {
            return SignatureChecker.isValidERC1271SignatureNowCalldata(key.id(), digest, body);
        }
        return method == CALLER && body.length == 0 && key.id() == caller;
    }

    /// Whether a valid proof came from a contract and not from a key that a person holds.
    function isFromContract(Key key, uint256 method) internal view returns (bool) {
        return method == ERC1271 || (method == CALLER && key.id().code.length != 0);
    }

    function _isEcdsa(address id, bytes32 digest, bytes calldata body) private pure returns (bool) {
        (address signer, ECDSA.RecoverError failure,) = ECDSA.tryRecoverCalldata(digest, body);
        return failure == ECDSA.RecoverError.NoError && signer == id;
    }

    /// WebCrypto hashes whatever it signs, so the signed value is the SHA-256 of the digest.
    function _isP256(address id, bytes32 digest, bytes calldata body) private view returns (bool) {
        if (body.length != P256_SIZE || body.readPointId(0) != id) return false;
        return P256.verify(
            sha256(abi.encode(digest)),
            body.readWord(64),
            body.readWord(96),
            body.readWord(0),
            body.readWord(32)
        );
    }

    /// Requires user verification.
    function _isPasskey(address id, bytes32 digest, bytes calldata body) private view returns (bool) {
        uint256 clientDataStart = PASSKEY_HEADER_SIZE + body.readUint(132, 2);
        if (clientDataStart > body.length || body.readPointId(0) != id) return false;
        WebAuthn.WebAuthnAuth memory assertion = WebAuthn.WebAuthnAuth({
            r: body.readWord(64),
            s: body.readWord(96),
            challengeIndex: body.readUint(128, 2),
            typeIndex: body.readUint(130, 2),
            authenticatorData: body[PASSKEY_HEADER_SIZE:clientDataStart],
            clientDataJSON: string(body[clientDataStart:])
        });
        return WebAuthn.verify(abi.encode(digest), assertion, body.readWord(0), body.readWord(32));
    }
}
