// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Hash} from "./Hash.sol";
import {Packed} from "./Packed.sol";
import {Authority} from "./Permissions.sol";
import {TypedData} from "./TypedData.sol";

// forge-lint: disable-start(unsafe-typecast)
/// An operation, as calldata: authority (1 byte), actor (20), lane (2), sequence (8), deadline (6),
/// maxFee (8), number of calls (1), then for each call: to (20), value (16), length (3), data.
library Operation {
    using Packed for bytes;

    uint256 internal constant FIRST_CALL = 46;
    uint256 private constant CALL_HEADER_SIZE = 39;

    bytes32 private constant CALL_TYPE = keccak256("Call(address to,uint128 value,bytes data)");
    bytes32 private constant OPERATION_TYPE = keccak256(
        "Operation(Call[] calls,uint8 authority,address actor,uint16 lane,uint64 sequence,uint48 deadline,"
        "uint64 maxFee)Call(address to,uint128 value,bytes data)"
    );

    error MalformedOperation();

    /// Also checks the encoding. The other functions trust an operation that this one has taken.
    function digest(bytes calldata operation) internal view returns (bytes32) {
        bytes32[] memory callHashes = new bytes32[](callCount(operation));
        uint256 offset = FIRST_CALL;
        for (uint256 i; i < callHashes.length; ++i) {
            (address to, uint256 value, bytes calldata data, uint256 next) = callAt(operation, offset);
            if (next > operation.length) revert MalformedOperation();
            callHashes[i] = Hash.words(CALL_TYPE, to, value, Hash.data(data));
            offset = next;
        }
        uint256 acts = operation.readUint(0, 1);
        bool canAct = acts <= uint8(Authority.Emergency) || acts == uint8(Authority.Delegated);
        if (offset != operation.length || !canAct) revert MalformedOperation();
        return TypedData.forThisChain(
            keccak256(
                abi.encode(
                    OPERATION_TYPE,
                    Hash.list(callHashes),
                    acts,
                    actor(operation),
                    lane(operation),
                    sequence(operation),
                    deadline(operation),
                    maxFee(operation)
                )
            )
        );
    }

    function authority(bytes calldata operation) internal pure returns (Authority) {
        return Authority(operation.readUint(0, 1));
    }

    /// The one key that acts, or zero for an Owner.
    function actor(bytes calldata operation) internal pure returns (address) {
        return operation.readAddress(1);
    }

    function lane(bytes calldata operation) internal pure returns (uint16) {
        return uint16(operation.readUint(21, 2));
    }

    function sequence(bytes calldata operation) internal pure returns (uint64) {
        return uint64(operation.readUint(23, 8));
    }

    function deadline(bytes calldata operation) internal pure returns (uint256) {
        return operation.readUint(31, 6);
    }

    /// The most that all of the operation's calls may pay the operator, in USDC's base units.
    function maxFee(bytes calldata operation) internal pure returns (uint256) {
        return operation.readUint(37, 8);
    }

    function callCount(bytes calldata operation) internal pure returns (uint256) {
        return operation.readUint(45, 1);
    }

    function callAt(bytes calldata operation, uint256 offset)
        internal
        pure
        returns (address to, uint256 value, bytes calldata data, uint256 next)
    {
        // No sum can overflow: there are at most 255 lengths of 3 bytes.
        unchecked {
            to = operation.readAddress(offset);
            value = operation.readUint(offset + 20, 16);
            data = operation.readBytes(offset + CALL_HEADER_SIZE, operation.readUint(offset + 36, 3));
            next = offset + CALL_HEADER_SIZE + data.length;
        }
    }
}
// forge-lint: disable-end(unsafe-typecast)
