// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Acting} from "../account/Acting.sol";
import {IAccount} from "../account/IAccount.sol";
import {Action} from "../account/Permissions.sol";
import {Settings} from "../account/Settings.sol";
import {State} from "../account/State.sol";
import {WithdrawalRules} from "./WithdrawalRules.sol";

/// Moves tokens and ether out, on this chain. Token zero is ether.
contract Withdrawals {
    address private constant ETHER = address(0);

    /// @param amount What the recipient got.
    /// @param fee In USDC.
    event Withdrawn(address token, address to, uint256 amount, uint256 fee);
    event FundsRecovered(address token, address to, uint256 amount);

    error NothingToSend();
    error NoRecoveryAddress();

    /// @param amount `type(uint256).max` for the whole balance. For USDC the fee comes out of it.
    function withdraw(address token, address to, uint256 amount) external {
        WithdrawalRules.enforceRecipient(to);
        if (to == address(0) || to == address(this)) revert WithdrawalRules.InvalidRecipient();
        if (amount == WithdrawalRules.ALL) amount = _balanceOf(token);
        // slither-disable-next-line incorrect-equality
        if (amount == 0) revert NothingToSend();

        Settings memory settings = IAccount(address(this)).settings();
        uint256 fee;
        if (token != ETHER && token == settings.bridging.usdc) {
            fee = WithdrawalRules.payFeeOutOf(settings, amount);
            amount -= fee;
        } else {
            fee = WithdrawalRules.payFeeFromBalance(settings);
        }
        emit Withdrawn(token, to, amount, fee);
        _send(token, to, amount);
    }

    /// Sends the whole balance to the funds recovery address. It pays no fee and never asks the beacon.
    function recoverFunds(address token) external {
        Acting.enforce(Action.RecoverFunds);
        address to = Acting.recoveryAddress();
        if (to == address(0)) revert NoRecoveryAddress();
        uint256 amount = _balanceOf(token);
        // slither-disable-next-line incorrect-equality
        if (amount == 0) revert NothingToSend();
        emit FundsRecovered(token, to, amount);
        _send(token, to, amount);
    }

    /// When an allowlist entry starts to work on this chain, or zero if there is none.
    function allowlistedFrom(address to) external view returns (uint256) {
        return State.stored().allowlistedFrom[to];
    }

    function _balanceOf(address token) private view returns (uint256) {
        return token == ETHER ? address(this).balance : IERC20(token).balanceOf(address(this));
    }

    function _send(address token, address to, uint256 amount) private {
        if (token == ETHER) Address.sendValue(payable(to), amount);
        else SafeERC20.safeTransfer(IERC20(token), to, amount);
    }
}
