// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {ERC7739} from "@openzeppelin/contracts/utils/cryptography/signers/draft-ERC7739.sol";
import {IAccount} from "../account/IAccount.sol";
import {Action, Permissions} from "../account/Permissions.sol";
import {SequenceV1} from "./SequenceV1.sol";

/// ERC-1271. Both of its formats, ERC-7739's and Sequence v1's, bind a signature to the account and the chain.
contract Messages is ERC7739 {
    constructor() EIP712("Holdfast", "1") {}

    function isValidSignature(bytes32 hash, bytes calldata signature) public view override returns (bytes4) {
        bytes4 answer = super.isValidSignature(hash, signature);
        if (answer == this.isValidSignature.selector) return answer;
        try SequenceV1(address(this)).checkSequenceSignature(hash, signature) returns (uint256 held) {
            if (Permissions.allows(held, Action.SignMessage)) return this.isValidSignature.selector;
        } catch {}
        return answer;
    }

    /// With no caller, so that a key which merely asks about a signature has not thereby given one.
    // slither-disable-next-line dead-code
    function _rawSignatureValidation(bytes32 digest, bytes calldata signature)
        internal
        view
        override
        returns (bool)
    {
        try IAccount(address(this)).checkSignature(digest, signature, address(0)) returns (
            uint256, uint256 held
        ) {
            return Permissions.allows(held, Action.SignMessage);
        } catch {
            return false;
        }
    }
}
