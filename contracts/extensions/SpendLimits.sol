// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {GrantUsage, State} from "../account/State.sol";
import {Grant} from "./Grant.sol";

/// Counts what a delegated key spends against its grant. A token may have several limits, and all hold.
library SpendLimits {
    using Grant for bytes;

    address internal constant ETHER = address(0);

    error NoLimitFor(address token);
    error SpendLimitExceeded(address token, uint256 remainder);

    function spend(bytes calldata grant, address id, uint256 grantedAt, address token, uint256 amount)
        internal
    {
        bool limited = false;
        for (uint256 i; i < grant.limitCount(); ++i) {
            (address limitedToken, uint256 most, uint256 period) = grant.limitAt(i);
            if (limitedToken != token) continue;
            limited = true;
            GrantUsage storage usage = State.stored().grants[id][i];
            (uint256 current, uint256 spent) = _spentThisPeriod(usage, grantedAt, period);
            // What is spent never passes the limit, which has 128 bits.
            unchecked {
                if (amount > most - spent) revert SpendLimitExceeded(token, most - spent);
                (usage.period, usage.spent) = (SafeCast.toUint32(current), SafeCast.toUint128(spent + amount));
            }
        }
        if (!limited) revert NoLimitFor(token);
    }

    function remainder(bytes calldata grant, address id, uint256 grantedAt, uint256 index)
        internal
        view
        returns (uint256)
    {
        (, uint256 most, uint256 period) = grant.limitAt(index);
        (, uint256 spent) = _spentThisPeriod(State.stored().grants[id][index], grantedAt, period);
        return most - spent;
    }

    function isLimited(bytes calldata grant, address token) internal pure returns (bool) {
        for (uint256 i; i < grant.limitCount(); ++i) {
            (address limitedToken,,) = grant.limitAt(i);
            if (limitedToken == token) return true;
        }
        return false;
    }

    /// The balance of each limit's token. Ether leaves only as a call's value, so it needs no watching.
    function balances(bytes calldata grant) internal view returns (uint256[] memory held) {
        held = new uint256[](grant.limitCount());
        for (uint256 i; i < held.length; ++i) {
            (address token,,) = grant.limitAt(i);
            if (token != ETHER && _isFirstLimitOf(grant, token, i)) {
                held[i] = IERC20(token).balanceOf(address(this));
            }
        }
    }

    /// @param approved For each limit, what has been counted and has not left yet. Empty before any approval.
    function addApproval(bytes calldata grant, uint256[] memory approved, address token, uint256 amount)
        internal
        pure
        returns (uint256[] memory)
    {
        if (approved.length == 0) approved = new uint256[](grant.limitCount());
        for (uint256 i; i < approved.length; ++i) {
            (address limitedToken,,) = grant.limitAt(i);
            if (limitedToken == token) approved[i] += amount;
        }
        return approved;
    }

    /// Counts the fall in each balance since `before` was taken, as far as `approved` does not cover it.
    function spendLosses(
        bytes calldata grant,
        address id,
        uint256 grantedAt,
        uint256[] memory before,
        uint256[] memory approved
    ) internal {
        uint256[] memory left = balances(grant);
        for (uint256 i; i < left.length; ++i) {
            (address token,,) = grant.limitAt(i);
            uint256 loss = Math.saturatingSub(before[i], left[i]);
            if (approved.length != 0) {
                (loss, approved[i]) =
                (Math.saturatingSub(loss, approved[i]), Math.saturatingSub(approved[i], loss));
            }
            if (loss != 0) spend(grant, id, grantedAt, token, loss);
        }
    }

    function _isFirstLimitOf(bytes calldata grant, address token, uint256 index) private pure returns (bool) {
        for (uint256 i; i < index; ++i) {
            (address earlier,,) = grant.limitAt(i);
            if (earlier == token) return false;
        }
        return true;
    }

    function _spentThisPeriod(GrantUsage storage usage, uint256 grantedAt, uint256 period)
        private
        view
        returns (uint256 current, uint256 spent)
    {
        current = period == 0 ? 0 : Math.saturatingSub(block.timestamp, grantedAt / 1000) / period;
        // slither-disable-next-line incorrect-equality
        spent = usage.period == current ? usage.spent : 0;
    }
}
