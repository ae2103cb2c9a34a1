// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Acting} from "../account/Acting.sol";
import {Calls} from "../account/Calls.sol";
import {IAccount} from "../account/IAccount.sol";
import {Lock} from "../account/Lock.sol";
import {Operation} from "../account/Operation.sol";
import {Action, Authority} from "../account/Permissions.sol";
import {GrantUsage, State} from "../account/State.sol";
import {Grant} from "./Grant.sol";
import {SpendLimits} from "./SpendLimits.sol";
import {Uuid} from "./Uuid.sol";

// forge-lint: disable-start(unsafe-typecast)
/// Runs a delegated key's operations within its grant, and ends grants.
contract Delegation {
    using Grant for bytes;
    using Operation for bytes;
    using SpendLimits for bytes;

    event DelegatedKeyRevoked(address grant);
    /// @param through Grants and orders dated up to this time, in milliseconds, are void.
    event NoncesInvalidated(uint128 nonce, uint256 through);

    error GrantExpired();
    error OutsideGrant(uint256 index);
    error AlreadyInvalidated(uint256 through);

    /// The operation's authority is `Delegated`, its actor is the grant's id, and its lane is 0.
    /// @param proof The delegated key's signature of the operation.
    function executeDelegated(
        bytes calldata operation,
        bytes calldata proof,
        bytes calldata grant,
        bytes calldata grantSignature
    ) external {
        Lock.take();
        bytes32 digest = operation.digest();
        if (block.timestamp > operation.deadline()) revert IAccount.DeadlinePassed(operation.deadline());
        (address id, uint256 grantedAt) = grant.verify(grantSignature);
        if (Grant.hasExpired(grantedAt)) revert GrantExpired();
        if (operation.authority() != Authority.Delegated || operation.actor() != id || operation.lane() != 0)
        {
            revert IAccount.AuthorityNotProved(Authority.Delegated);
        }
        grant.requireSignedByKey(digest, proof);

        uint64 expected;
        // It counts up by one from zero, so 64 bits cannot overflow.
        unchecked {
            expected = State.stored().grants[id][0].sequence++;
        }
        if (operation.sequence() != expected) revert IAccount.WrongSequence(expected);
        emit IAccount.OperationExecuted(digest);
        _makeCalls(operation, grant, id, grantedAt);
        Lock.release();
    }

    /// Ends one grant, live or expired, and its orders.
    function revokeDelegatedKey(address grant) external {
        Acting.enforce(Action.ManageDelegatedKeys);
        State.stored().grants[grant][0].revoked = true;
        emit DelegatedKeyRevoked(grant);
    }

    /// Ends every grant and order dated up to the time in `nonce`.
    function invalidateNonces(uint128 nonce) external {
        Acting.enforce(Action.ManageDelegatedKeys);
        uint256 through = Uuid.timeOf(nonce);
        uint256 previous = State.stored().invalidatedThrough;
        if (through <= previous) revert AlreadyInvalidated(previous);
        State.stored().invalidatedThrough = through;
        emit NoncesInvalidated(nonce, through);
    }

    function grantState(address grant)
        external
        view
        returns (uint64 sequence, bool revoked, uint256 invalidatedThrough, uint256 lifetime)
    {
        GrantUsage storage usage = State.stored().grants[grant][0];
        return (usage.sequence, usage.revoked, State.stored().invalidatedThrough, Grant.LIFETIME);
    }

    /// What is left of each of a grant's limits in its current period. Reverts if the grant has ended.
    function grantRemainders(bytes calldata grant, bytes calldata grantSignature)
        external
        view
        returns (uint256[] memory remainders)
    {
        (address id, uint256 grantedAt) = grant.verify(grantSignature);
        if (Grant.hasExpired(grantedAt)) revert GrantExpired();
        remainders = new uint256[](grant.limitCount());
        for (uint256 i; i < remainders.length; ++i) {
            remainders[i] = grant.remainder(id, grantedAt, i);
        }
    }

    function _makeCalls(bytes calldata operation, bytes calldata grant, address id, uint256 grantedAt)
        private
    {
        bool acting = false;
        uint256[] memory approved;
        uint256 offset = Operation.FIRST_CALL;
        for (uint256 i; i < operation.callCount(); ++i) {
            (address to, uint256 value, bytes calldata data, uint256 next) = operation.callAt(offset);
            offset = next;
            bytes4 selector = bytes4(data);
            bool isWhole = data.length == 0 || (data.length >= 4 && selector != 0);
            if (!isWhole || !_isGranted(grant, to, selector)) revert OutsideGrant(i);
            if (value != 0) grant.spend(id, grantedAt, SpendLimits.ETHER, value);

            if (to == address(this)) {
                // The permission table decides from here on.
                if (!acting) Acting.begin(Authority.Delegated, id, operation.maxFee(), address(0));
                acting = true;
                _call(i, to, value, data);
            } else if (selector == IERC20.transfer.selector || selector == IERC20.approve.selector) {
                // An approval counts whole, since its spender could hide what it takes behind an inflow.
                uint256 amount = uint256(bytes32(data[36:68]));
                grant.spend(id, grantedAt, to, amount);
                if (selector == IERC20.approve.selector) approved = grant.addApproval(approved, to, amount);
                _call(i, to, value, data);
            } else {
                uint256[] memory before = grant.balances();
                _call(i, to, value, data);
                grant.spendLosses(id, grantedAt, before, approved);
            }
        }
        if (approved.length != 0) _withdrawApprovals(operation);
        if (acting) Acting.end();
    }

    /// An approval lasts only for its operation, so that none is saved up from period to period.
    function _withdrawApprovals(bytes calldata operation) private {
        uint256 offset = Operation.FIRST_CALL;
        while (offset < operation.length) {
            (address to,, bytes calldata data, uint256 next) = operation.callAt(offset);
            offset = next;
            if (bytes4(data) == IERC20.approve.selector) {
                SafeERC20.forceApprove(IERC20(to), address(bytes20(data[16:36])), 0);
            }
        }
    }

    function _call(uint256 index, address to, uint256 value, bytes calldata data) private {
        if (!Calls.make(to, value, data)) revert IAccount.CallFailed(index, LowLevelCall.returnData());
    }

    /// Selector zero names a plain transfer of ether.
    function _isGranted(bytes calldata grant, address to, bytes4 selector) private view returns (bool) {
        if (to == address(this)) return grant.mayTrade();
        if (to == SpendLimits.ETHER) return false;

        // A limited token can only be sent or approved, and no other can be either, even where a grant names it.
        bool spends = selector == IERC20.transfer.selector || selector == IERC20.approve.selector;
        if (spends != grant.isLimited(to) || (!spends && _evadesLimits(selector))) return false;

        for (uint256 i; i < grant.functionCount(); ++i) {
            (address target, bytes4 named) = grant.functionAt(i);
            if (target == to && named == selector) return true;
        }
        return false;
    }

    /// The standard ways to move an unlimited token, or to hand out an allowance that would not be withdrawn.
    function _evadesLimits(bytes4 selector) private pure returns (bool) {
        return selector == IERC20.transferFrom.selector
            || selector == bytes4(keccak256("increaseAllowance(address,uint256)"))
            || selector == bytes4(keccak256("setApprovalForAll(address,bool)"))
            || selector == bytes4(keccak256("approve(address,address,uint160,uint48)"));
    }
}
// forge-lint: disable-end(unsafe-typecast)
