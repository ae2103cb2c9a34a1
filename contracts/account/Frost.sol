// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Packed} from "./Packed.sol";

/// Verifies a FROST(secp256k1, SHA-256) signature of RFC 9591: Schnorr, valid when R = z·G − c·P.
/// A body is: P's x and y, R's x and y, z.
library Frost {
    using Packed for bytes;

    uint256 private constant BODY_SIZE = 160;
    uint256 private constant N = 0xFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFEBAAEDCE6AF48A03BBFD25E8CD0364141;
    /// The challenge's domain tag, followed by its length, as RFC 9380 asks.
    bytes private constant TAG = "FROST-secp256k1-SHA256-v1chal\x1d";

    function isValid(address id, bytes32 digest, bytes calldata body) internal pure returns (bool) {
        if (body.length != BODY_SIZE || body.readPointId(0) != id) return false;
        uint256 keyX = body.readUint(0, 32);
        uint256 z = body.readUint(128, 32);
        uint256 c = _challenge(bytes.concat(_compressed(body, 64), _compressed(body, 0), digest));
        if (z == 0 || z >= N) return false;

        // ecrecover(h, v, r, s) is the address of (s·P − h·G) / r, for the point P whose x is r.
        address commitment = ecrecover(
            bytes32(N - mulmod(z, keyX, N)),
            body.readUint(63, 1) & 1 == 0 ? 27 : 28,
            bytes32(keyX),
            bytes32(N - mulmod(c, keyX, N))
        );
        return commitment != address(0) && commitment == body.readPointId(64);
    }

    /// RFC 9380's hash_to_field: 48 bytes of expand_message_xmd, reduced by the group's order.
    function _challenge(bytes memory message) private pure returns (uint256) {
        bytes32 seed = sha256(abi.encodePacked(uint256(0), uint256(0), message, uint16(48), uint8(0), TAG));
        bytes32 high = sha256(abi.encodePacked(seed, uint8(1), TAG));
        bytes32 low = sha256(abi.encodePacked(seed ^ high, uint8(2), TAG));
        return addmod(mulmod(uint256(high), 2 ** 128, N), uint256(low) >> 128, N);
    }

    function _compressed(bytes calldata body, uint256 offset) private pure returns (bytes memory) {
        bytes1 prefix = body.readUint(offset + 63, 1) & 1 == 0 ? bytes1(0x02) : bytes1(0x03);
        return bytes.concat(prefix, body.readWord(offset));
    }
}
