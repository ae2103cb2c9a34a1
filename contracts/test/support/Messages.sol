// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Images, Key} from "./Images.sol";
import {Authority} from "./Interfaces.sol";

struct Call {
    address to;
    uint128 value;
    bytes data;
}

struct Operation {
    Call[] calls;
    Authority authority;
    address actor;
    uint16 lane;
    uint64 sequence;
    uint48 deadline;
    uint64 maxFee;
}

function calls(Call memory a) pure returns (Call[] memory batch) {
    batch = new Call[](1);
    batch[0] = a;
}

function calls(Call memory a, Call memory b) pure returns (Call[] memory batch) {
    batch = new Call[](2);
    (batch[0], batch[1]) = (a, b);
}

/// What is signed, as docs/protocol.md gives it.
library Messages {
    using Images for bytes;

    string private constant CALL = "Call(address to,uint128 value,bytes data)";
    string private constant KEY = "Key(uint8 role,uint8 kind,uint8 weight,address id)";
    string private constant OPERATION =
        "Operation(Call[] calls,uint8 authority,address actor,uint16 lane,uint64 sequence,uint48 deadline,uint64 maxFee)";
    string private constant CHANGE = "KeyChange(uint32 version,bytes32 previous,uint16 threshold,Key[] keys)";
    string private constant PROPOSAL =
        "KeyProposal(uint32 version,bytes32 previous,uint16 threshold,Key[] keys,address proposer,uint64 number)";

    function pack(Operation memory op) internal pure returns (bytes memory packed) {
        packed = abi.encodePacked(
            op.authority, op.actor, op.lane, op.sequence, op.deadline, op.maxFee, uint8(op.calls.length)
        );
        for (uint256 i; i < op.calls.length; ++i) {
            Call memory call = op.calls[i];
            packed = abi.encodePacked(packed, call.to, call.value, uint24(call.data.length), call.data);
        }
    }

    function digest(Operation memory op, address account) internal view returns (bytes32) {
        return digestAs(op, uint8(op.authority), account);
    }

    /// For a delegated key's authority, which no key of the image has.
    function digestAs(Operation memory op, uint8 authority, address account) internal view returns (bytes32) {
        bytes memory hashes;
        for (uint256 i; i < op.calls.length; ++i) {
            Call memory call = op.calls[i];
            bytes32 hash = keccak256(abi.encode(_type(CALL, ""), call.to, call.value, keccak256(call.data)));
            hashes = abi.encodePacked(hashes, hash);
        }
        bytes memory fields = abi.encode(authority, op.actor, op.lane, op.sequence, op.deadline, op.maxFee);
        return onThisChain(account, abi.encodePacked(_type(OPERATION, CALL), keccak256(hashes), fields));
    }

    function deployment(address account) internal view returns (bytes32) {
        return onThisChain(account, abi.encode(keccak256("Deployment()")));
    }

    /// ERC-7739's wrapper for a hash that is not typed data.
    function personalSign(address account, bytes32 hash) internal view returns (bytes32) {
        return onThisChain(account, abi.encode(keccak256("PersonalSign(bytes prefixed)"), hash));
    }

    function change(address account, uint32 version, bytes memory current, bytes memory next)
        internal
        pure
        returns (bytes32)
    {
        return _onEveryChain(account, abi.encodePacked(_type(CHANGE, KEY), _move(version, current, next)));
    }

    function proposal(
        address account,
        uint32 version,
        bytes memory current,
        bytes memory next,
        address proposer,
        uint64 number
    ) internal pure returns (bytes32) {
        bytes memory move = _move(version, current, next);
        return
            _onEveryChain(account, abi.encodePacked(_type(PROPOSAL, KEY), move, abi.encode(proposer, number)));
    }

    function rejection(address account, bytes32 id) internal pure returns (bytes32) {
        return _onEveryChain(account, abi.encode(keccak256("Rejection(bytes32 proposal)"), id));
    }

    function activation(address account, bytes32 id) internal pure returns (bytes32) {
        return _onEveryChain(account, abi.encode(keccak256("Activation(bytes32 proposal)"), id));
    }

    /// The forwarder's domain has this form too.
    function onThisChain(address verifier, bytes memory message) internal view returns (bytes32) {
        bytes32 domainType =
            keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
        return _typed(
            abi.encode(domainType, keccak256("Holdfast"), keccak256("1"), block.chainid, verifier), message
        );
    }

    function _onEveryChain(address account, bytes memory message) private pure returns (bytes32) {
        bytes32 domainType = keccak256("EIP712Domain(string name,string version,address verifyingContract)");
        return _typed(abi.encode(domainType, keccak256("Holdfast"), keccak256("1"), account), message);
    }

    function _typed(bytes memory domain, bytes memory message) private pure returns (bytes32) {
        return keccak256(abi.encodePacked(hex"1901", keccak256(domain), keccak256(message)));
    }

    function _move(uint32 version, bytes memory current, bytes memory next)
        private
        pure
        returns (bytes memory)
    {
        bytes memory hashes;
        for (uint256 i; i < next.count(); ++i) {
            Key memory key = next.keyAt(i);
            bytes32 hash = keccak256(abi.encode(_type(KEY, ""), key.role, key.kind, key.weight, key.id));
            hashes = abi.encodePacked(hashes, hash);
        }
        return abi.encode(version, current.hash(), next.threshold(), keccak256(hashes));
    }

    function _type(string memory primary, string memory referenced) private pure returns (bytes32) {
        return keccak256(abi.encodePacked(primary, referenced));
    }
}
