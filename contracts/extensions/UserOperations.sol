// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Acting} from "../account/Acting.sol";
import {Calls} from "../account/Calls.sol";
import {IAccount} from "../account/IAccount.sol";
import {KeyImage} from "../account/KeyImage.sol";
import {Lock} from "../account/Lock.sol";
import {Operation} from "../account/Operation.sol";
import {Action, Authority, Permissions} from "../account/Permissions.sol";
import {ENTRY_POINT, PackedUserOperation} from "../interfaces/EntryPoint.sol";

/// ERC-4337, for an Owner alone, since the account pays for the gas. `callData` is `executeUserOp`'s selector
/// and then a packed operation, whose lane and sequence are zero: the EntryPoint keeps the nonce.
contract UserOperations {
    using KeyImage for bytes;
    using Operation for bytes;

    uint256 private constant SIGNATURE_FAILED = 1;
    uint256 private constant VALID_UNTIL_SHIFT = 160;

    error NotTheEntryPoint();

    modifier onlyEntryPoint() {
        _requireEntryPoint();
        _;
    }

    /// A wrong signature is reported and does not revert, so that a bundler can estimate with a placeholder.
    function validateUserOp(PackedUserOperation calldata userOp, bytes32 userOpHash, uint256 missingFunds)
        external
        onlyEntryPoint
        returns (uint256 validationData)
    {
        // Inside a weaker key's operation it could not run, and would cost its nonce and gas all the same.
        Lock.requireFree();
        validationData = _operationOf(userOp).deadline() << VALID_UNTIL_SHIFT;
        if (!_isFromOwner(userOpHash, userOp.signature)) validationData |= SIGNATURE_FAILED;
        // The EntryPoint checks that it was paid, and undoes the payment unless the signature is valid.
        if (missingFunds != 0) LowLevelCall.callNoReturn(ENTRY_POINT, missingFunds, "");
    }

    /// The EntryPoint calls this only for what `validateUserOp` has passed.
    function executeUserOp(PackedUserOperation calldata userOp, bytes32 userOpHash) external onlyEntryPoint {
        Lock.take();
        // A whole bundle is validated before any of it runs, so the keys may have changed since.
        bytes calldata image = KeyImage.atStartOf(userOp.signature);
        if (!IAccount(address(this)).isCurrentImage(image.hash())) revert IAccount.WrongKeys();
        emit IAccount.OperationExecuted(userOpHash);

        bytes calldata operation = _operationOf(userOp);
        Acting.begin(Authority.Owner, address(0), operation.maxFee(), image.recoveryAddress());
        uint256 offset = Operation.FIRST_CALL;
        for (uint256 i; i < operation.callCount(); ++i) {
            (address to, uint256 value, bytes calldata data, uint256 next) = operation.callAt(offset);
            if (!Calls.make(to, value, data)) revert IAccount.CallFailed(i, LowLevelCall.returnData());
            offset = next;
        }
        Acting.end();
        Lock.release();
    }

    function _requireEntryPoint() private view {
        if (msg.sender != ENTRY_POINT) revert NotTheEntryPoint();
    }

    function _isFromOwner(bytes32 userOpHash, bytes calldata signature) private view returns (bool) {
        try IAccount(address(this)).checkSignature(userOpHash, signature, address(0)) returns (
            uint256, uint256 held
        ) {
            return Permissions.allows(held, Action.CallAnything);
        } catch {
            return false;
        }
    }

    function _operationOf(PackedUserOperation calldata userOp)
        private
        view
        returns (bytes calldata operation)
    {
        if (bytes4(userOp.callData) != this.executeUserOp.selector) {
            revert Operation.MalformedOperation();
        }
        operation = userOp.callData[4:];
        // This checks the encoding. What is signed is the EntryPoint's digest.
        operation.digest();
        bool isOwners = operation.authority() == Authority.Owner && operation.actor() == address(0);
        // To the EntryPoint, a deadline of zero would mean none.
        if (!isOwners || operation.lane() != 0 || operation.sequence() != 0 || operation.deadline() == 0) {
            revert Operation.MalformedOperation();
        }
    }
}
