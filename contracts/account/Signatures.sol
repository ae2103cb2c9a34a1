// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Key, Role} from "./Key.sol";
import {KeyImage} from "./KeyImage.sol";
import {Packed} from "./Packed.sol";
import {Permissions} from "./Permissions.sol";
import {Proofs} from "./Proofs.sol";

/// A signature is a key image followed by proofs, in the order of their keys.
/// A proof is: key index (1 byte), method (1), length (2), body.
library Signatures {
    using KeyImage for bytes;
    using Packed for bytes;

    uint256 private constant PROOF_HEADER_SIZE = 4;
    uint256 private constant BIT = 1;

    error MalformedSignature();
    error InvalidProof(uint256 keyIndex);

    /// Reverts unless there is a proof and every proof is valid.
    /// Whether `image` is the account's own is for the caller to check.
    /// @return image The keys that the signature claims.
    /// @return signers One bit for the index of each key that has signed.
    /// @return held One bit for each authority that they amount to.
    function verify(bytes32 digest, bytes calldata signature, address caller)
        internal
        view
        returns (bytes calldata image, uint256 signers, uint256 held)
    {
        image = KeyImage.atStartOf(signature);
        uint256 roles;
        uint256 sudoWeight;
        uint256 offset = image.length;
        // No sum can overflow: lengths have 2 bytes, and weights and indexes have 1.
        unchecked {
            do {
                uint256 index = signature.readUint(offset, 1);
                uint256 method = signature.readUint(offset + 1, 1);
                bytes calldata body =
                    signature.readBytes(offset + PROOF_HEADER_SIZE, signature.readUint(offset + 2, 2));
                offset += PROOF_HEADER_SIZE + body.length;
                // Indexes must rise, so that no key counts twice.
                if (offset > signature.length || index >= image.count() || signers >> index != 0) {
                    revert MalformedSignature();
                }

                Key key = image.keyAt(index);
                Role role = key.role();
                if (role > Role.Emergency || !Proofs.isValid(key, digest, method, body, caller)) {
                    revert InvalidProof(index);
                }
                signers |= BIT << index;
                roles |= BIT << uint8(role);
                if (role == Role.Sudo) {
                    sudoWeight += key.weight();
                    if (!Proofs.isFromContract(key, method)) held |= Permissions.PERSONAL_SUDO_KEY;
                }
            } while (offset < signature.length);
        }

        if (image.threshold() != 0 && sudoWeight >= image.threshold()) held |= Permissions.OWNER;
        if (roles != BIT << uint8(Role.Sudo)) held |= _authoritiesOf(roles);
    }

    function _authoritiesOf(uint256 roles) private pure returns (uint256 held) {
        if (_has(roles, Role.Browser)) {
            held |= Permissions.BROWSER;
            if (_has(roles, Role.Mfa)) held |= Permissions.OWNER;
            if (_has(roles, Role.Recovery)) held |= Permissions.BROWSER_AND_RECOVERY;
        }
        if (_has(roles, Role.Recovery)) held |= Permissions.RECOVERY;
        if (_has(roles, Role.Operations)) held |= Permissions.OPERATIONS;
        if (_has(roles, Role.Rescue)) held |= Permissions.RESCUE;
        if (_has(roles, Role.Emergency)) held |= Permissions.EMERGENCY;
    }

    function _has(uint256 roles, Role role) private pure returns (bool) {
        return (roles >> uint8(role)) & 1 == 1;
    }
}
