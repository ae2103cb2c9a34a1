// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Acting} from "../account/Acting.sol";
import {IAccount} from "../account/IAccount.sol";
import {Lock} from "../account/Lock.sol";
import {Action, Authority, Permissions} from "../account/Permissions.sol";
import {State} from "../account/State.sol";
import {SequenceSignatures} from "./SequenceSignatures.sol";

struct Transaction {
    bool delegateCall;
    bool revertOnError;
    /// Zero for all gas.
    uint256 gasLimit;
    address target;
    uint256 value;
    bytes data;
}

/// Sequence v1's wire format, as Passport's clients sign it, for an Owner made of Sudo addresses.
/// The format names no deadline and no fee, so its calls may pay the operator nothing.
contract SequenceV1 {
    event NonceChange(uint256 space, uint256 newNonce);
    event TxExecuted(bytes32 digest) anonymous;
    event TxFailed(bytes32 digest, bytes reason);

    error WrongNonce(uint256 expected);
    error DelegateCallRefused(uint256 index);
    error CallStarved(uint256 index);

    /// @param spaceAndSequence A space in the high 160 bits, and its next number in the low 96.
    function execute(Transaction[] calldata txs, uint256 spaceAndSequence, bytes calldata signature)
        external
    {
        Lock.take();
        bytes32 digest = _subdigest(keccak256(abi.encode(spaceAndSequence, txs)));
        (uint256 held, address recoveryAddress) = _verify(digest, signature);
        Permissions.enforce(held, Action.CallAnything);

        uint256 space = spaceAndSequence >> 96;
        uint256 expected = State.stored().sequenceV1Nonces[space]++;
        if (spaceAndSequence & type(uint96).max != expected) revert WrongNonce(expected);
        emit NonceChange(space, expected + 1);
        emit IAccount.OperationExecuted(digest);

        Acting.begin(Authority.Owner, address(0), 0, recoveryAddress);
        for (uint256 i; i < txs.length; ++i) {
            _run(txs[i], i, digest);
        }
        Acting.end();
        Lock.release();
    }

    function nonce() external view returns (uint256) {
        return State.stored().sequenceV1Nonces[0];
    }

    function readNonce(uint256 space) external view returns (uint256) {
        return State.stored().sequenceV1Nonces[space];
    }

    /// The authorities behind a message signature in this format. Reverts if it is malformed.
    function checkSequenceSignature(bytes32 hash, bytes calldata signature)
        external
        view
        returns (uint256 held)
    {
        (held,) = _verify(_subdigest(hash), signature);
    }

    function _run(Transaction calldata transaction, uint256 index, bytes32 digest) private {
        if (transaction.delegateCall) revert DelegateCallRefused(index);
        bytes memory data = transaction.data;
        address target = transaction.target;
        uint256 value = transaction.value;
        uint256 gasLimit = transaction.gasLimit;

        uint256 gasBefore = gasleft();
        if (gasBefore < gasLimit) revert CallStarved(index);
        uint256 gasGiven = gasLimit == 0 ? gasBefore : gasLimit;
        bool ok;
        assembly ("memory-safe") {
            ok := call(gasGiven, target, value, add(data, 32), mload(data), 0, 0)
        }
        if (ok) {
            emit TxExecuted(digest);
        } else if (transaction.revertOnError) {
            revert IAccount.CallFailed(index, LowLevelCall.returnData());
        } else if (gasleft() < gasBefore / 8) {
            // Each level of calls keeps 1/64 back. With so little left, the sender may have made it fail.
            revert CallStarved(index);
        } else {
            emit TxFailed(digest, LowLevelCall.returnData());
        }
    }

    function _verify(bytes32 digest, bytes calldata signature)
        private
        view
        returns (uint256 held, address recoveryAddress)
    {
        bytes32 imageHash;
        (imageHash, held, recoveryAddress) = SequenceSignatures.verify(digest, signature);
        if (!IAccount(address(this)).isCurrentImage(imageHash)) revert IAccount.WrongKeys();
    }

    /// Not EIP-712, despite the prefix, and of another length than any EIP-712 preimage.
    function _subdigest(bytes32 digest) private view returns (bytes32) {
        return keccak256(abi.encodePacked(hex"1901", block.chainid, address(this), digest));
    }
}
