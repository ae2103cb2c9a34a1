// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

// ERC-4337's EntryPoint v0.8. It is deployed by CREATE2, so no other code can have this address.
address constant ENTRY_POINT = 0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108;
// The helper that the EntryPoint creates, and through which alone it runs a user operation's `initCode`.
address constant SENDER_CREATOR = 0x449ED7C3e6Fee6a97311d4b55475DF59C44AdD33;

struct PackedUserOperation {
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
