// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";
import {Hash} from "../account/Hash.sol";
import {Key, Role} from "../account/Key.sol";
import {Permissions} from "../account/Permissions.sol";

// forge-lint: disable-start(unsafe-typecast)
/// Sequence v1's signature: a threshold (2 bytes), then one part for each key, in the image's order.
/// Only Sudo addresses can sign in it. Slices are bounds-checked, so a short signature reverts.
library SequenceSignatures {
    /// Then: weight (1), ECDSA signature with its type (66).
    uint8 private constant SIGNED = 0;
    /// Then: weight (1), address (20).
    uint8 private constant UNSIGNED = 1;
    /// Then: weight (1), address (20), length (2), signature with its type.
    uint8 private constant DYNAMIC = 2;
    /// Holdfast's addition, for the entries that Sequence cannot express. Then: a key (23), which does not sign.
    uint8 private constant OTHER_KEY = 3;

    uint8 private constant OVER_DIGEST = 1;
    uint8 private constant OVER_PERSONAL_SIGN = 2;
    uint8 private constant BY_CONTRACT = 3;

    error InvalidSequencePart(uint256 offset);

    /// Whether `imageHash` is the account's own is for the caller to check.
    function verify(bytes32 digest, bytes calldata signature)
        internal
        view
        returns (bytes32 imageHash, uint256 held, address recoveryAddress)
    {
        uint256 threshold = uint16(bytes2(signature[:2]));
        imageHash = bytes32(threshold);
        uint256 weight = 0;
        for (uint256 offset = 2; offset < signature.length;) {
            (Key key, bool signed, uint256 size) = _part(digest, signature[offset:]);
            if (size == 0) revert InvalidSequencePart(offset);
            if (signed) weight += key.weight();
            if (key.role() == Role.RecoveryAddress && recoveryAddress == address(0)) {
                recoveryAddress = key.id();
            }
            imageHash = Hash.words(imageHash, key.weightWord(), key.id());
            offset += size;
        }
        if (threshold != 0 && weight >= threshold) held = Permissions.OWNER;
    }

    /// The signer of `r ‖ s ‖ v ‖ type`, or zero.
    function recover(bytes32 digest, bytes calldata typed) internal pure returns (address signer) {
        if (typed.length != 66) return address(0);
        if (uint8(typed[65]) == OVER_PERSONAL_SIGN) digest = MessageHashUtils.toEthSignedMessageHash(digest);
        else if (uint8(typed[65]) != OVER_DIGEST) return address(0);
        (signer,,) = ECDSA.tryRecoverCalldata(digest, typed[:65]);
    }

    /// The size is zero for an invalid part.
    function _part(bytes32 digest, bytes calldata part)
        private
        view
        returns (Key key, bool signed, uint256 size)
    {
        uint8 flag = uint8(part[0]);
        if (flag == OTHER_KEY) return (Key.wrap(uint184(bytes23(part[1:24]))), false, 24);

        // A Sudo address is its weight and its address, with zero for role and kind.
        if (flag == SIGNED) {
            address signer = recover(digest, part[2:68]);
            key = Key.wrap((uint256(uint8(part[1])) << 160) | uint160(signer));
            return (key, true, signer == address(0) ? 0 : 68);
        }
        key = Key.wrap(uint168(bytes21(part[1:22])));
        if (flag == UNSIGNED) return (key, false, 22);
        if (flag != DYNAMIC) return (key, false, 0);
        size = 24 + uint256(uint16(bytes2(part[22:24])));
        return (key, true, _isSignedBy(key.id(), digest, part[24:size]) ? size : 0);
    }

    function _isSignedBy(address signer, bytes32 digest, bytes calldata typed) private view returns (bool) {
        if (typed.length == 0 || signer == address(0)) return false;
        if (uint8(typed[typed.length - 1]) != BY_CONTRACT) return recover(digest, typed) == signer;
        return SignatureChecker.isValidERC1271SignatureNowCalldata(signer, digest, typed[:typed.length - 1]);
    }
}
// forge-lint: disable-end(unsafe-typecast)
