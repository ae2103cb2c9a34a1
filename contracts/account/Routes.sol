// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC5267} from "@openzeppelin/contracts/interfaces/IERC5267.sol";
import {Bridging} from "../extensions/Bridging.sol";
import {Consent} from "../extensions/Consent.sol";
import {Delegation} from "../extensions/Delegation.sol";
import {KeyChanges} from "../extensions/KeyChanges.sol";
import {Messages} from "../extensions/Messages.sol";
import {RestingOrders} from "../extensions/RestingOrders.sol";
import {SequenceV1} from "../extensions/SequenceV1.sol";
import {Trading} from "../extensions/Trading.sol";
import {UserOperations} from "../extensions/UserOperations.sol";
import {Withdrawals} from "../extensions/Withdrawals.sol";

struct Extensions {
    address keyChanges;
    address withdrawals;
    address consent;
    address bridging;
    address trading;
    address messages;
    address sequenceV1;
    address delegation;
    address restingOrders;
    address userOperations;
}

/// The account's only delegatecall: listed selectors, to extensions fixed in its code.
abstract contract Routes {
    address private immutable KEY_CHANGES;
    address private immutable WITHDRAWALS;
    address private immutable CONSENT;
    address private immutable BRIDGING;
    address private immutable TRADING;
    address private immutable MESSAGES;
    address private immutable SEQUENCE_V1;
    address private immutable DELEGATION;
    address private immutable RESTING_ORDERS;
    address private immutable USER_OPERATIONS;

    error UnknownFunction(bytes4 selector);
    error ExtensionHasNoCode(address extension);

    constructor(Extensions memory extensions) {
        KEY_CHANGES = _withCode(extensions.keyChanges);
        WITHDRAWALS = _withCode(extensions.withdrawals);
        CONSENT = _withCode(extensions.consent);
        BRIDGING = _withCode(extensions.bridging);
        TRADING = _withCode(extensions.trading);
        MESSAGES = _withCode(extensions.messages);
        SEQUENCE_V1 = _withCode(extensions.sequenceV1);
        DELEGATION = _withCode(extensions.delegation);
        RESTING_ORDERS = _withCode(extensions.restingOrders);
        USER_OPERATIONS = _withCode(extensions.userOperations);
    }

    fallback(bytes calldata input) external returns (bytes memory) {
        (bool ok, bytes memory output) = _extensionFor(msg.sig).delegatecall(input);
        if (ok) return output;
        assembly ("memory-safe") {
            revert(add(output, 32), mload(output))
        }
    }

    function _extensionFor(bytes4 selector) private view returns (address) {
        if (selector == Delegation.executeDelegated.selector) return DELEGATION;
        if (selector == Delegation.revokeDelegatedKey.selector) return DELEGATION;
        if (selector == Delegation.invalidateNonces.selector) return DELEGATION;
        if (selector == Delegation.grantState.selector) return DELEGATION;
        if (selector == Delegation.grantRemainders.selector) return DELEGATION;

        if (selector == Withdrawals.withdraw.selector) return WITHDRAWALS;
        if (selector == Withdrawals.recoverFunds.selector) return WITHDRAWALS;
        if (selector == Withdrawals.allowlistedFrom.selector) return WITHDRAWALS;

        if (selector == Trading.commitOrder.selector) return TRADING;
        if (selector == Trading.closePosition.selector) return TRADING;
        if (selector == Trading.depositMargin.selector) return TRADING;
        if (selector == Trading.withdrawMargin.selector) return TRADING;
        if (selector == Trading.withdrawMarginAsUsd.selector) return TRADING;
        if (selector == Trading.payDebt.selector) return TRADING;
        if (selector == Trading.collectTradingFee.selector) return TRADING;
        if (selector == Trading.limitInactiveKeys.selector) return TRADING;
        if (selector == Trading.tradingState.selector) return TRADING;

        if (selector == RestingOrders.triggerOrder.selector) return RESTING_ORDERS;
        if (selector == RestingOrders.cancelRestingOrder.selector) return RESTING_ORDERS;
        if (selector == RestingOrders.cancelRestingOrders.selector) return RESTING_ORDERS;
        if (selector == RestingOrders.isOrderClosed.selector) return RESTING_ORDERS;

        if (selector == Bridging.forwardDeposit.selector) return BRIDGING;
        if (selector == Bridging.withdrawAcrossBridge.selector) return BRIDGING;

        if (selector == KeyChanges.changeKeys.selector) return KEY_CHANGES;
        if (selector == KeyChanges.proposeKeys.selector) return KEY_CHANGES;
        if (selector == KeyChanges.rejectProposal.selector) return KEY_CHANGES;
        if (selector == KeyChanges.activateProposal.selector) return KEY_CHANGES;
        if (selector == KeyChanges.completeProposal.selector) return KEY_CHANGES;
        if (selector == KeyChanges.keyState.selector) return KEY_CHANGES;
        if (selector == KeyChanges.proposalOf.selector) return KEY_CHANGES;
        if (selector == KeyChanges.isRejected.selector) return KEY_CHANGES;

        if (selector == Consent.upgradeTo.selector) return CONSENT;
        if (selector == Consent.acceptBeacon.selector) return CONSENT;
        if (selector == Consent.acceptBridgeSettings.selector) return CONSENT;

        if (selector == Messages.isValidSignature.selector) return MESSAGES;
        if (selector == IERC5267.eip712Domain.selector) return MESSAGES;

        if (selector == SequenceV1.execute.selector) return SEQUENCE_V1;
        if (selector == SequenceV1.nonce.selector) return SEQUENCE_V1;
        if (selector == SequenceV1.readNonce.selector) return SEQUENCE_V1;
        if (selector == SequenceV1.checkSequenceSignature.selector) return SEQUENCE_V1;

        if (selector == UserOperations.validateUserOp.selector) return USER_OPERATIONS;
        if (selector == UserOperations.executeUserOp.selector) return USER_OPERATIONS;

        revert UnknownFunction(selector);
    }

    function _withCode(address extension) private view returns (address) {
        if (extension.code.length == 0) revert ExtensionHasNoCode(extension);
        return extension;
    }
}
