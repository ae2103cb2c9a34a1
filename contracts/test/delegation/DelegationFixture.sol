// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Key, Role} from "../support/Images.sol";
import {Call, Messages, Operation, calls} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {TradingFixture} from "../trading/TradingFixture.sol";

struct Function {
    address target;
    bytes4 selector;
}

struct Limit {
    address token;
    uint128 amount;
    uint32 period;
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

/// One grant to the key `delegate`, signed by `grantors`. It starts as one for trading only.
abstract contract DelegationFixture is TradingFixture {
    using Signing for bytes;

    uint8 internal constant DELEGATED = 9;
    string private constant FUNCTION = "Function(address target,bytes4 selector)";
    string private constant LIMIT = "Limit(address token,uint128 amount,uint32 period)";
    string private constant GRANT =
        "Grant(uint8 kind,address key,uint128 nonce,bool mayTrade,Function[] functions,Limit[] limits)";

    Key internal delegate = newKey(Role.Browser, "delegate");
    Key[] internal grantors;
    uint128 internal grantNonce;
    bool internal mayTrade = true;
    Function[] internal functions;
    Limit[] internal limits;

    function setUp() public virtual override {
        super.setUp();
        grantors.push(sudo);
        grantNonce = uuid(block.timestamp);
        skip(1);
    }

    function grant() internal view returns (bytes memory packed) {
        packed = abi.encodePacked(delegate.kind, delegate.id, grantNonce, mayTrade);
        packed = abi.encodePacked(packed, uint8(functions.length), uint8(limits.length));
        for (uint256 i; i < functions.length; ++i) {
            packed = abi.encodePacked(packed, functions[i].target, functions[i].selector);
        }
        for (uint256 i; i < limits.length; ++i) {
            packed = abi.encodePacked(packed, limits[i].token, limits[i].amount, limits[i].period);
        }
    }

    function grantDigest() internal view returns (bytes32) {
        bytes memory named;
        for (uint256 i; i < functions.length; ++i) {
            named = bytes.concat(named, keccak256(abi.encode(keccak256(bytes(FUNCTION)), functions[i])));
        }
        bytes memory limited;
        for (uint256 i; i < limits.length; ++i) {
            limited = bytes.concat(limited, keccak256(abi.encode(keccak256(bytes(LIMIT)), limits[i])));
        }
        bytes32 typeHash = keccak256(abi.encodePacked(GRANT, FUNCTION, LIMIT));
        bytes memory head = abi.encode(typeHash, delegate.kind, delegate.id, grantNonce, mayTrade);
        return
            Messages.onThisChain(address(account), bytes.concat(head, keccak256(named), keccak256(limited)));
    }

    function grantId() internal view returns (address) {
        return address(uint160(uint256(grantDigest())));
    }

    function grantSignature() internal view returns (bytes memory) {
        return keys.sign(grantDigest(), grantors);
    }

    function delegated(Call memory call) internal view returns (bytes memory) {
        return delegated(calls(call), delegate, grantId());
    }

    function delegated(Call[] memory batch, Key memory signer, address actor)
        internal
        view
        returns (bytes memory)
    {
        (bytes memory packed, bytes32 digest) = delegatedOperation(batch, actor);
        return abi.encodeCall(
            IDelegation.executeDelegated, (packed, Signing.body(signer, digest), grant(), grantSignature())
        );
    }

    function delegatedOperation(Call[] memory batch, address actor)
        internal
        view
        returns (bytes memory packed, bytes32 digest)
    {
        Operation memory op = operation(sudo, batch);
        op.actor = actor;
        (op.sequence,,,) = IDelegation(address(account)).grantState(grantId());
        packed = Messages.pack(op);
        packed[0] = bytes1(DELEGATED);
        digest = Messages.digestAs(op, DELEGATED, address(account));
    }

    function revocation() internal view returns (Call memory) {
        return own(abi.encodeCall(IDelegation.revokeDelegatedKey, (grantId())));
    }

    function invalidation(uint256 time) internal view returns (Call memory) {
        return own(abi.encodeCall(IDelegation.invalidateNonces, (uuid(time))));
    }

    function grantedBy(Key memory key) internal {
        delete grantors;
        grantors.push(key);
    }
}
