// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {TransientSlot} from "@openzeppelin/contracts/utils/TransientSlot.sol";
import {Action, Authority, Permissions} from "./Permissions.sol";

/// Who signed the running operation, for the calls that it makes to the account itself.
library Acting {
    using TransientSlot for *;

    bytes32 private constant HELD = keccak256("holdfast.acting.held");
    bytes32 private constant ACTOR = keccak256("holdfast.acting.actor");
    bytes32 private constant FEE_LEFT = keccak256("holdfast.acting.feeLeft");
    bytes32 private constant RECOVERY_ADDRESS = keccak256("holdfast.acting.recoveryAddress");

    error NotInOperation();
    error FeeAboveSignedLimit(uint256 fee, uint256 limit);

    function begin(Authority authority, address actor_, uint256 maxFee, address recoveryAddress_) internal {
        HELD.asUint256().tstore(Permissions.only(authority));
        ACTOR.asAddress().tstore(actor_);
        FEE_LEFT.asUint256().tstore(maxFee);
        RECOVERY_ADDRESS.asAddress().tstore(recoveryAddress_);
    }

    function end() internal {
        HELD.asUint256().tstore(0);
    }

    /// A contract that the operation calls cannot borrow its authority: only the account's own call has it.
    function held() internal view returns (uint256) {
        if (msg.sender != address(this)) revert NotInOperation();
        return HELD.asUint256().tload();
    }

    function may(Action action) internal view returns (bool) {
        return Permissions.allows(held(), action);
    }

    function enforce(Action action) internal view {
        Permissions.enforce(held(), action);
    }

    function actor() internal view returns (address) {
        return ACTOR.asAddress().tload();
    }

    function recoveryAddress() internal view returns (address) {
        return RECOVERY_ADDRESS.asAddress().tload();
    }

    /// Counts a fee, in USDC's base units, against the most that the operation was signed to pay.
    function spendFee(uint256 fee) internal {
        uint256 left = FEE_LEFT.asUint256().tload();
        if (fee > left) revert FeeAboveSignedLimit(fee, left);
        FEE_LEFT.asUint256().tstore(left - fee);
    }
}
