// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Messages, Operation} from "./Messages.sol";

// These tests play the EntryPoint's part. The SDK's tests use the real one.
address constant ENTRY_POINT = 0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108;
bytes32 constant USER_OP_HASH = keccak256("a user operation");

struct UserOperation {
    address sender;
    uint256 nonce;
    bytes initCode;
    bytes callData;
    bytes32 accountGasLimits;
    uint256 preVerificationGas;
    bytes32 gasFees;
    bytes paymasterAndData;
    bytes signature;
}

interface IUserOperations {
    function validateUserOp(UserOperation calldata, bytes32, uint256 missingFunds) external returns (uint256);
    function executeUserOp(UserOperation calldata, bytes32) external;
}

function userOperation(Operation memory op, bytes memory signature)
    pure
    returns (UserOperation memory userOp)
{
    userOp.callData = bytes.concat(IUserOperations.executeUserOp.selector, Messages.pack(op));
    userOp.signature = signature;
}

function validation(UserOperation memory userOp) pure returns (bytes memory) {
    return abi.encodeCall(IUserOperations.validateUserOp, (userOp, USER_OP_HASH, 0));
}

function userExecution(UserOperation memory userOp) pure returns (bytes memory) {
    return abi.encodeCall(IUserOperations.executeUserOp, (userOp, USER_OP_HASH));
}

/// Whether `validateUserOp`'s answer takes the signature.
function passes(bytes memory answer) pure returns (bool) {
    return uint160(abi.decode(answer, (uint256))) == 0;
}
