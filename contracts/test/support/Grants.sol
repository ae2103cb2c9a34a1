// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Kind} from "./Images.sol";
import {Messages, Operation} from "./Messages.sol";

struct Function {
    address target;
    bytes4 selector;
}

struct Limit {
    address token;
    uint128 amount;
    uint32 period;
}

struct Grant {
    Kind kind;
    address key;
    uint128 nonce;
    bool mayTrade;
    Function[] functions;
    Limit[] limits;
}

struct RestingOrder {
    uint128 nonce;
    address grant;
    uint8 kind;
    uint128 marketId;
    int128 sizeDelta;
    uint256 triggerPrice;
    uint256 acceptablePrice;
    bool reduceOnly;
    uint128 strategyId;
    uint64 maxFee;
}

interface IDelegation {
    function executeDelegated(bytes calldata, bytes calldata, bytes calldata, bytes calldata) external;
    function revokeDelegatedKey(address grant) external;
    function invalidateNonces(uint128 nonce) external;
    function grantState(address grant) external view returns (uint64 sequence, bool, uint256, uint256);
    function grantRemainders(bytes calldata, bytes calldata) external view returns (uint256[] memory);
    function triggerOrder(
        RestingOrder calldata,
        bytes calldata,
        bytes calldata,
        bytes calldata,
        bytes calldata
    ) external;
    function cancelRestingOrder(bytes32 order) external;
    function cancelRestingOrders(address grant, uint128 marketId, uint128 nonce) external;
}

/// A version 1 UUID of a time in seconds.
function uuid(uint256 time) pure returns (uint128) {
    uint256 ticks = (time + 12_219_292_800) * 1e7;
    return
        uint128(
            uint256(uint32(ticks)) << 96 | uint256(uint16(ticks >> 32)) << 80 | 1 << 76 | ticks >> 48 << 64
        );
}

/// Grants and what their keys sign, as docs/protocol.md gives them.
library Grants {
    uint8 internal constant DELEGATED = 9;
    string private constant FUNCTION = "Function(address target,bytes4 selector)";
    string private constant LIMIT = "Limit(address token,uint128 amount,uint32 period)";
    string private constant GRANT =
        "Grant(uint8 kind,address key,uint128 nonce,bool mayTrade,Function[] functions,Limit[] limits)";
    string private constant ORDER = "Order(uint128 nonce,address grant,uint8 kind,uint128 marketId,int128 sizeDelta,uint256 triggerPrice,"
        "uint256 acceptablePrice,bool reduceOnly,uint128 strategyId,uint64 maxFee)";

    function pack(Grant memory grant) internal pure returns (bytes memory packed) {
        packed = abi.encodePacked(grant.kind, grant.key, grant.nonce, grant.mayTrade);
        packed = abi.encodePacked(packed, uint8(grant.functions.length), uint8(grant.limits.length));
        for (uint256 i; i < grant.functions.length; ++i) {
            packed = abi.encodePacked(packed, grant.functions[i].target, grant.functions[i].selector);
        }
        for (uint256 i; i < grant.limits.length; ++i) {
            Limit memory limit = grant.limits[i];
            packed = abi.encodePacked(packed, limit.token, limit.amount, limit.period);
        }
    }

    function digest(Grant memory grant, address account) internal view returns (bytes32) {
        bytes memory named;
        for (uint256 i; i < grant.functions.length; ++i) {
            named = bytes.concat(named, keccak256(abi.encode(keccak256(bytes(FUNCTION)), grant.functions[i])));
        }
        bytes memory limited;
        for (uint256 i; i < grant.limits.length; ++i) {
            limited = bytes.concat(limited, keccak256(abi.encode(keccak256(bytes(LIMIT)), grant.limits[i])));
        }
        bytes32 typeHash = keccak256(abi.encodePacked(GRANT, FUNCTION, LIMIT));
        bytes memory head = abi.encode(typeHash, grant.kind, grant.key, grant.nonce, grant.mayTrade);
        return Messages.onThisChain(account, bytes.concat(head, keccak256(named), keccak256(limited)));
    }

    function id(Grant memory grant, address account) internal view returns (address) {
        return address(uint160(uint256(digest(grant, account))));
    }

    /// The operation under a delegated key's authority.
    function delegate(Operation memory op, address account)
        internal
        view
        returns (bytes memory packed, bytes32 signed)
    {
        packed = Messages.pack(op);
        packed[0] = bytes1(DELEGATED);
        signed = Messages.digestAs(op, DELEGATED, account);
    }

    function orderId(RestingOrder memory order, address account) internal view returns (bytes32) {
        return Messages.onThisChain(account, abi.encode(keccak256(bytes(ORDER)), order));
    }

    function receipt(bytes32 order, address account) internal view returns (bytes32) {
        return Messages.onThisChain(account, abi.encode(keccak256("OrderReceipt(bytes32 order)"), order));
    }
}
