// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";

interface IMessageHandler {
    function handleReceiveFinalizedMessage(
        uint32 domain,
        bytes32 sender,
        uint32 finality,
        bytes calldata body
    ) external returns (bool);
    function handleReceiveUnfinalizedMessage(
        uint32 domain,
        bytes32 sender,
        uint32 finality,
        bytes calldata body
    ) external returns (bool);
}

/// A stand-in for CCTP V2's MessageTransmitter, with a fixed set of attesters.
/// A message is: version (4 bytes), source domain (4), destination domain (4), nonce (32), sender (32),
/// recipient (32), destination caller (32), least finality (4), finality executed (4), body.
contract MessageTransmitterV2 is Ownable {
    uint32 private constant VERSION = 1;
    uint32 private constant FINALIZED = 2000;
    uint256 private constant HEADER_SIZE = 148;
    uint256 private constant MAX_BODY_SIZE = 8192;
    uint256 private constant SIGNATURE_SIZE = 65;

    uint32 public localDomain;
    bool public paused;
    uint256 public signatureThreshold;
    mapping(address => bool) public isEnabledAttester;
    /// 1 once used.
    mapping(bytes32 nonce => uint256) public usedNonces;

    event MessageSent(bytes message);
    event MessageReceived(
        address indexed caller,
        uint32 sourceDomain,
        bytes32 indexed nonce,
        bytes32 sender,
        uint32 indexed finalityThresholdExecuted,
        bytes messageBody
    );
    event Pause();
    event Unpause();

    constructor(uint32 domain, address[] memory attesters, uint256 threshold, address owner_)
        Ownable(owner_)
    {
        require(threshold != 0, "Invalid signature threshold");
        require(threshold <= attesters.length, "Signature threshold exceeds attesters");
        localDomain = domain;
        signatureThreshold = threshold;
        for (uint256 i; i < attesters.length; ++i) {
            isEnabledAttester[attesters[i]] = true;
        }
        // So that a message cannot be received as it was emitted.
        usedNonces[0] = 1;
    }

    /// The nonce and the finality executed are left at zero, for the attestation service to fill in.
    function sendMessage(
        uint32 destinationDomain,
        bytes32 recipient,
        bytes32 destinationCaller,
        uint32 minFinalityThreshold,
        bytes calldata body
    ) external {
        require(!paused, "Pausable: paused");
        require(destinationDomain != localDomain, "Domain is local domain");
        require(body.length <= MAX_BODY_SIZE, "Message body exceeds max size");
        require(recipient != 0, "Recipient must be nonzero");
        emit MessageSent(bytes.concat(
                abi.encodePacked(VERSION, localDomain, destinationDomain, bytes32(0)),
                abi.encode(msg.sender, recipient, destinationCaller),
                abi.encodePacked(minFinalityThreshold, uint32(0), body)
            ));
    }

    function receiveMessage(bytes calldata message, bytes calldata attestation) external returns (bool) {
        require(!paused, "Pausable: paused");
        _checkAttestation(keccak256(message), attestation);
        require(message.length >= HEADER_SIZE, "Invalid message: too short");
        require(uint32(bytes4(message[8:12])) == localDomain, "Invalid destination domain");
        uint256 caller = uint256(bytes32(message[108:140]));
        require(caller == 0 || caller == uint160(msg.sender), "Invalid caller for message");
        require(uint32(bytes4(message[0:4])) == VERSION, "Invalid message version");
        bytes32 nonce = bytes32(message[12:44]);
        require(usedNonces[nonce] == 0, "Nonce already used");
        usedNonces[nonce] = 1;
        _deliver(nonce, message);
        return true;
    }

    function pause() external onlyOwner {
        paused = true;
        emit Pause();
    }

    function unpause() external onlyOwner {
        paused = false;
        emit Unpause();
    }

    function _checkAttestation(bytes32 digest, bytes calldata attestation) private view {
        require(attestation.length == signatureThreshold * SIGNATURE_SIZE, "Invalid attestation length");
        address previous = address(0);
        for (uint256 offset; offset < attestation.length; offset += SIGNATURE_SIZE) {
            (address signer, ECDSA.RecoverError fault,) =
                ECDSA.tryRecover(digest, attestation[offset:offset + SIGNATURE_SIZE]);
            require(fault != ECDSA.RecoverError.InvalidSignatureS, "ECDSA: invalid signature 's' value");
            uint8 v = uint8(attestation[offset + SIGNATURE_SIZE - 1]);
            require(v == 27 || v == 28, "ECDSA: invalid signature 'v' value");
            require(signer != address(0), "ECDSA: invalid signature");
            require(signer > previous, "Invalid signature order or dupe");
            require(isEnabledAttester[signer], "Invalid signature: not attester");
            previous = signer;
        }
    }

    function _deliver(bytes32 nonce, bytes calldata message) private {
        uint32 source = uint32(bytes4(message[4:8]));
        bytes32 sender = bytes32(message[44:76]);
        IMessageHandler handler = IMessageHandler(address(bytes20(message[88:108])));
        uint32 finality = uint32(bytes4(message[144:148]));
        bytes memory body = message[HEADER_SIZE:];
        if (finality < FINALIZED) {
            require(
                handler.handleReceiveUnfinalizedMessage(source, sender, finality, body),
                "handleReceiveUnfinalizedMessage() failed"
            );
        } else {
            require(
                handler.handleReceiveFinalizedMessage(source, sender, finality, body),
                "handleReceiveFinalizedMessage() failed"
            );
        }
        emit MessageReceived(msg.sender, source, nonce, sender, finality, body);
    }
}
