// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Acting} from "../account/Acting.sol";
import {Action} from "../account/Permissions.sol";
import {Settings} from "../account/Settings.sol";
import {State} from "../account/State.sol";
import {BeaconReader} from "./BeaconReader.sol";

/// What withdrawals on this chain and across the bridge share: who may receive, and the fee.
library WithdrawalRules {
    /// As an amount: the whole balance.
    uint256 internal constant ALL = type(uint256).max;

    error InvalidRecipient();
    error NotAllowlisted(address to);
    error AllowlistDelayRunning(address to, uint256 usableFrom);
    error EmergencyPaysOnlyItself();
    error AmountNotAboveFee(uint256 fee);

    /// The signer decides whether a withdrawal is a regular, an allowlisted or an emergency one.
    function enforceRecipient(address to) internal view {
        if (Acting.may(Action.WithdrawAnywhere)) return;
        if (Acting.may(Action.WithdrawToSelf)) {
            if (to != Acting.actor()) revert EmergencyPaysOnlyItself();
            return;
        }
        Acting.enforce(Action.WithdrawToAllowlist);
        uint256 usableFrom = State.stored().allowlistedFrom[to];
        if (usableFrom == 0) revert NotAllowlisted(to);
        if (block.timestamp < usableFrom) revert AllowlistDelayRunning(to, usableFrom);
    }

    /// Takes the fee out of an amount of USDC that is being withdrawn.
    function payFeeOutOf(Settings memory settings, uint256 amount) internal returns (uint256 paid) {
        paid = _pay(settings, BeaconReader.withdrawalFee(settings.beacon));
        if (amount <= paid) revert AmountNotAboveFee(paid);
    }

    /// For other assets. Pricing them would need an oracle, so the account's USDC pays as far as it goes.
    function payFeeFromBalance(Settings memory settings) internal returns (uint256 paid) {
        uint256 fee = BeaconReader.withdrawalFee(settings.beacon);
        if (fee == 0 || settings.bridging.usdc.code.length == 0) return 0;
        return _pay(settings, Math.min(fee, IERC20(settings.bridging.usdc).balanceOf(address(this))));
    }

    /// A fee that the pool cannot receive is waived, so that no pool can hold a withdrawal up.
    function _pay(Settings memory settings, uint256 fee) private returns (uint256 paid) {
        // slither-disable-next-line incorrect-equality
        if (fee == 0) return 0;
        address pool = BeaconReader.revenuePool(settings.beacon);
        if (pool == address(0) || !SafeERC20.trySafeTransfer(IERC20(settings.bridging.usdc), pool, fee)) {
            return 0;
        }
        Acting.spendFee(fee);
        return fee;
    }
}
