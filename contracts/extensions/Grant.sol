// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Hash} from "../account/Hash.sol";
import {IAccount} from "../account/IAccount.sol";
import {Key} from "../account/Key.sol";
import {Packed} from "../account/Packed.sol";
import {Action, Permissions} from "../account/Permissions.sol";
import {Proofs} from "../account/Proofs.sol";
import {State} from "../account/State.sol";
import {TypedData} from "../account/TypedData.sol";
import {Uuid} from "./Uuid.sol";

/// A grant to a delegated key, as calldata: kind (1 byte), key (20), nonce (16), mayTrade (1), number of
/// functions (1), number of limits (1), then for each function: target (20), selector (4), and for each
/// limit: token (20), amount (16), period (4). It is never stored: each use brings it and its signature.
library Grant {
    using Packed for bytes;

    uint256 internal constant LIFETIME = 30 days;

    uint256 private constant HEADER_SIZE = 40;
    uint256 private constant FUNCTION_SIZE = 24;
    uint256 private constant LIMIT_SIZE = 40;

    bytes32 private constant FUNCTION_TYPE = keccak256("Function(address target,bytes4 selector)");
    bytes32 private constant LIMIT_TYPE = keccak256("Limit(address token,uint128 amount,uint32 period)");
    bytes32 private constant GRANT_TYPE = keccak256(
        "Grant(uint8 kind,address key,uint128 nonce,bool mayTrade,Function[] functions,Limit[] limits)"
        "Function(address target,bytes4 selector)Limit(address token,uint128 amount,uint32 period)"
    );

    error MalformedGrant();
    error GrantRevoked();
    error GrantInvalidated();
    error NotSignedByDelegatedKey();

    /// Checks all but expiry: the encoding, the signature under today's keys, and that it still stands.
    /// The other functions trust a grant that this one has taken.
    /// @return id The last 20 bytes of its digest.
    /// @return grantedAt In milliseconds.
    function verify(bytes calldata grant, bytes calldata signature)
        internal
        view
        returns (address id, uint256 grantedAt)
    {
        bytes32 digest = _digest(grant);
        (, uint256 held) = IAccount(address(this)).checkSignature(digest, signature, address(0));
        Permissions.enforce(held, functionCount(grant) == 0 ? Action.ManageDelegatedKeys : Action.GrantCalls);

        id = address(uint160(uint256(digest)));
        grantedAt = Uuid.timeOf(grant.readUint(21, 16));
        if (State.stored().grants[id][0].revoked) revert GrantRevoked();
        if (grantedAt <= State.stored().invalidatedThrough) revert GrantInvalidated();
    }

    /// @param proof The body of a proof of the key's own kind.
    function requireSignedByKey(bytes calldata grant, bytes32 digest, bytes calldata proof) internal view {
        Key key = Key.wrap(grant.readUint(0, 1) << 168 | grant.readUint(1, 20));
        if (!Proofs.isValid(key, digest, Proofs.SIGNATURE, proof, address(0))) {
            revert NotSignedByDelegatedKey();
        }
    }

    function isExpired(uint256 grantedAt, uint256 ms) internal pure returns (bool) {
        // A UUID's time has 60 bits.
        unchecked {
            return ms >= grantedAt + LIFETIME * 1000;
        }
    }

    function hasExpired(uint256 grantedAt) internal view returns (bool) {
        unchecked {
            return isExpired(grantedAt, block.timestamp * 1000);
        }
    }

    function mayTrade(bytes calldata grant) internal pure returns (bool) {
        return grant.readUint(37, 1) == 1;
    }

    function functionCount(bytes calldata grant) internal pure returns (uint256) {
        return grant.readUint(38, 1);
    }

    function limitCount(bytes calldata grant) internal pure returns (uint256) {
        return grant.readUint(39, 1);
    }

    function functionAt(bytes calldata grant, uint256 index)
        internal
        pure
        returns (address target, bytes4 selector)
    {
        unchecked {
            uint256 offset = HEADER_SIZE + index * FUNCTION_SIZE;
            return (grant.readAddress(offset), bytes4(grant.readWord(offset + 20)));
        }
    }

    /// @return token Zero for ether.
    /// @return amount The most to spend in each period.
    /// @return period In seconds from the grant's time. Zero makes its whole life one period.
    function limitAt(bytes calldata grant, uint256 index)
        internal
        pure
        returns (address token, uint256 amount, uint256 period)
    {
        unchecked {
            uint256 offset = HEADER_SIZE + functionCount(grant) * FUNCTION_SIZE + index * LIMIT_SIZE;
            return
                (grant.readAddress(offset), grant.readUint(offset + 20, 16), grant.readUint(offset + 36, 4));
        }
    }

    function _digest(bytes calldata grant) private view returns (bytes32) {
        bytes32[] memory functions = new bytes32[](functionCount(grant));
        bytes32[] memory limits = new bytes32[](limitCount(grant));
        unchecked {
            uint256 size = HEADER_SIZE + functions.length * FUNCTION_SIZE + limits.length * LIMIT_SIZE;
            if (grant.length != size || grant.readUint(37, 1) > 1) revert MalformedGrant();
        }
        for (uint256 i; i < functions.length; ++i) {
            (address target, bytes4 selector) = functionAt(grant, i);
            functions[i] = Hash.words(FUNCTION_TYPE, target, selector);
        }
        for (uint256 i; i < limits.length; ++i) {
            (address token, uint256 amount, uint256 period) = limitAt(grant, i);
            limits[i] = Hash.words(LIMIT_TYPE, token, amount, bytes32(period));
        }
        return TypedData.forThisChain(
            keccak256(
                abi.encode(
                    GRANT_TYPE,
                    grant.readUint(0, 1),
                    grant.readAddress(1),
                    grant.readUint(21, 16),
                    mayTrade(grant),
                    Hash.list(functions),
                    Hash.list(limits)
                )
            )
        );
    }
}
