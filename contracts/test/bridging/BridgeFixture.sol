// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {MessageTransmitterV2} from "../../devnet/MessageTransmitterV2.sol";
import {Markets, word} from "../support/Markets.sol";
import {Log, vm} from "../support/Vm.sol";

/// How Circle's contracts and USDC revert.
function because(string memory reason) pure returns (bytes memory) {
    return abi.encodeWithSignature("Error(string)", reason);
}

/// Plays Circle's attestation service.
abstract contract BridgeFixture is Markets {
    uint256 private _nonce;

    /// Makes a request of the account, and returns the one message that it sent.
    function burned(bytes memory request) internal returns (bytes memory) {
        vm.recordLogs();
        accepts(request);
        return sentMessage();
    }

    function sentMessage() internal returns (bytes memory message) {
        Log[] memory logs = vm.getRecordedLogs();
        for (uint256 i; i < logs.length; ++i) {
            if (logs[i].topics[0] != keccak256("MessageSent(bytes)")) continue;
            require(message.length == 0, "more than one message was sent");
            message = abi.decode(logs[i].data, (bytes));
        }
        require(message.length != 0, "no message was sent");
    }

    /// What a standard burn with no destination caller and no hook emits.
    function plainMessage(address from, bytes32 to, uint256 amount, uint256 maxFee)
        internal
        view
        returns (bytes memory)
    {
        return bytes.concat(
            abi.encodePacked(uint32(1), here.id, there.id, bytes32(0)),
            abi.encode(here.messenger, there.messenger, 0),
            abi.encodePacked(STANDARD, uint32(0), uint32(1)),
            abi.encode(usdc, to, amount, word(from), maxFee, 0, 0)
        );
    }

    /// Gives an emitted message its nonce, finality and fee.
    function filledIn(bytes memory emitted, uint32 finality, uint256 fee)
        internal
        returns (bytes memory message)
    {
        message = patched(emitted, 12, abi.encode(++_nonce));
        message = patched(message, 144, abi.encodePacked(finality));
        return patched(message, 148 + 164, abi.encode(fee));
    }

    function patched(bytes memory message, uint256 offset, bytes memory part)
        internal
        pure
        returns (bytes memory copy)
    {
        copy = bytes.concat(message);
        for (uint256 i; i < part.length; ++i) {
            copy[offset + i] = part[i];
        }
    }

    function signatureOf(uint256 attester, bytes memory message) internal pure returns (bytes memory) {
        (uint8 v, bytes32 r, bytes32 s) = vm.sign(attester, keccak256(message));
        return abi.encodePacked(r, s, v);
    }

    function attestationOf(bytes memory message) internal pure returns (bytes memory) {
        return bytes.concat(signatureOf(FIRST_ATTESTER, message), signatureOf(SECOND_ATTESTER, message));
    }

    /// A request for a transmitter.
    function receipt(bytes memory message) internal pure returns (bytes memory) {
        return abi.encodeCall(MessageTransmitterV2.receiveMessage, (message, attestationOf(message)));
    }

    /// Attests an emitted message, and has a stranger mint it at the other end.
    function deliver(bytes memory emitted, uint256 fee) internal {
        bytes memory request = receipt(filledIn(emitted, STANDARD, fee));
        vm.prank(STRANGER);
        acceptsAt(address(there.transmitter), request);
    }
}
