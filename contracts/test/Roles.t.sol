// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {BTC, ETH} from "../devnet/synthetix/MarketIds.sol";
import {Function, Grants, IDelegation, Limit, RestingOrder, uuid} from "./support/Grants.sol";
import {Images, Key, Role} from "./support/Images.sol";
import {Authority, IAccount} from "./support/Interfaces.sol";
import {Call, Messages, Operation, calls} from "./support/Messages.sol";
import {RoleMatrix} from "./support/RoleMatrix.sol";
import {Signing, newKey} from "./support/Signing.sol";
import {Token} from "./support/Token.sol";
import {USER_OP_HASH, userOperation, validation} from "./support/UserOperations.sol";
import {vm} from "./support/Vm.sol";
import {
    BROWSER,
    BROWSER_WITH_RECOVERY,
    DELEGATE,
    EMERGENCY,
    INACTIVE,
    NOBODY,
    OPERATIONS,
    OWNER,
    RECOVERY,
    RESCUE
} from "./support/Who.sol";

/// The permission table of docs/security.md, one line an action. To add an action, add its line.
contract RolesTest is RoleMatrix {
    using Images for bytes;

    Key private spareMfa = newKey(Role.Mfa, "spare mfa");
    Key private spareRecovery = newKey(Role.Recovery, "spare recovery");
    bytes32 private pending;

    /// Every role has a key, and a proposal for `inactive` is pending.
    function setUp() public override {
        deployInfrastructure();
        open(everyRole().with(spareMfa).with(spareRecovery));
        allowlist();
        grantToTrade();
        publishPrices();
        pending = proposeInactiveKey();
    }

    function forwardsDeposits() internal pure override returns (bool) {
        return true;
    }

    /// The other tests skip sets that lack the key for an authority, since these show that they never have it.
    function test_ClaimingAnAuthority() public {
        for (uint8 i; i <= uint8(Authority.Emergency); ++i) {
            claim(Authority(i), new Call[](0), 1 << i, 0);
        }
    }

    function test_CallingAndSigning() public {
        operationRow(transfer(STRANGER, 1), OWNER);
        bytes memory question = abi.encodeCall(IAccount.isValidSignature, ("hash", ""));
        this.tryEverySet(Row(question, Messages.personalSign(address(account), "hash"), OWNER, NOBODY, 0));
    }

    function test_PayingForGasThroughTheEntryPoint() public {
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1)));
        this.tryEverySet(Row(validation(userOperation(op, "")), USER_OP_HASH, OWNER, NOBODY, 0));
    }

    function test_Granting() public {
        _grantRow(OWNER | BROWSER);
        functions.push(Function(address(usdc), Token.transfer.selector));
        limits.push(Limit(address(usdc), 1, 0));
        _grantRow(OWNER);
    }

    function test_EndingGrantsAndOrders() public {
        operationRow(revocation(), OWNER | BROWSER);
        operationRow(invalidation(block.timestamp), OWNER | BROWSER);
        uint256 who = OWNER | BROWSER | DELEGATE;
        operationRow(own(abi.encodeCall(IDelegation.cancelRestingOrder, ("order"))), who);
        operationRow(own(abi.encodeCall(IDelegation.cancelRestingOrders, (grantId(), 0, grantNonce))), who);
    }

    function test_VouchingForAnExpiredKeysOrder() public {
        accepts(by(sudo, marginIn(5000e6)));
        RestingOrder memory resting =
            RestingOrder(uuid(block.timestamp), grantId(), 0, ETH, 1e18, 0, ALL, false, 0, 0);
        skip(30 days);
        publishPrices();
        bytes32 id = Grants.orderId(resting, address(account));
        bytes memory template = abi.encodeCall(
            IDelegation.triggerOrder, (resting, Signing.body(delegate, id), grant(), grantSignature(), "")
        );
        this.tryEverySet(Row(template, Grants.receipt(id, address(account)), OPERATIONS, NOBODY, 0));
    }

    function test_Withdrawing() public {
        operationRow(withdrawal(address(usdc), STRANGER, 1), OWNER);
        operationRow(withdrawal(address(usdc), allowlisted.id, 1), OWNER | BROWSER);
        operationRow(withdrawal(address(usdc), emergency.id, 1), OWNER | EMERGENCY);
        operationRow(fundsRecovery(address(usdc)), OWNER | RESCUE);
    }

    function test_Bridging() public {
        operationRow(bridging(STRANGER, 1e6, 0), OWNER);
        operationRow(bridging(allowlisted.id, 1e6, 0), OWNER | BROWSER);
        operationRow(bridging(emergency.id, 1e6, 0), OWNER | EMERGENCY);
        operationRow(forwarding(1e6, 0), OPERATIONS);
    }

    function test_Trading() public {
        accepts(by(sudo, marginIn(5000e6)));
        operationRow(marginIn(1e6), OWNER | BROWSER | INACTIVE);
        operationRow(order(ETH, 1e18), OWNER | BROWSER | INACTIVE | DELEGATE);
        operationRow(limiting(true), OWNER);
    }

    function test_Unwinding() public {
        uint256 who = OWNER | BROWSER | INACTIVE | RESCUE | EMERGENCY;
        fallIntoDebt();
        accepts(by(sudo, marginIn(2000e6)));
        operationRow(debtPayment(ALL), who);
        accepts(by(sudo, debtPayment(ALL)));
        operationRow(closing(BTC), who);
        operationRow(marginOut(1e6), who);
        operationRow(marginOutAsUsd(), who);
    }

    function test_AcceptingFromTheBeacon() public {
        operationRow(upgrade(offerUpgrade()), OWNER | BROWSER);
        address bridge = address(here.messenger);
        vm.startPrank(COUNCIL);
        beacon.setLatestConfigBeacon(address(beacon));
        beacon.setBridgeSettings(address(usdc), bridge, 3);
        vm.stopPrank();
        operationRow(own(abi.encodeCall(IAccount.acceptBeacon, (address(beacon)))), OWNER | BROWSER);
        operationRow(
            own(abi.encodeCall(IAccount.acceptBridgeSettings, (address(usdc), bridge, 3))), OWNER | BROWSER
        );
    }

    function test_AddingKeys() public {
        _changeRow(_adding(Role.Sudo), OWNER);
        _changeRow(_adding(Role.Operations), OWNER);
        _changeRow(_adding(Role.Rescue), OWNER);
        _changeRow(_adding(Role.Emergency), OWNER);
        _changeRow(_adding(Role.Allowlisted), OWNER);
        _changeRow(_adding(Role.Browser), OWNER | BROWSER_WITH_RECOVERY);
        _changeRow(_adding(Role.Mfa), OWNER | BROWSER_WITH_RECOVERY);
        _changeRow(_adding(Role.Recovery), OWNER | BROWSER_WITH_RECOVERY);
    }

    function test_RemovingKeys() public {
        _changeRow(keys.without(sudo), OWNER);
        _changeRow(keys.without(operations), OWNER);
        _changeRow(keys.without(rescue), OWNER);
        _changeRow(keys.without(emergency), OWNER);
        _changeRow(keys.without(allowlisted), OWNER);
        _changeRow(keys.without(browser), OWNER | BROWSER);
        _changeRow(keys.without(spareMfa), OWNER | BROWSER_WITH_RECOVERY);
        _changeRow(keys.without(spareRecovery), OWNER | BROWSER_WITH_RECOVERY);
    }

    function test_SettingTheThresholdAndTheRecoveryAddress() public {
        sudo.weight = 2;
        open(everyRole().without(recoveryAddress));
        proposeInactiveKey();
        _changeRow(keys.withThreshold(2), OWNER);
        _changeRow(keys.with(recoveryAddress), OWNER);
        _changeRow(keys, OWNER);
    }

    function test_Proposing() public {
        _proposalRow(_adding(Role.Browser), recovery, RECOVERY);
        _proposalRow(_adding(Role.Sudo).without(sudo), recovery, RECOVERY);
        _proposalRow(_adding(Role.Mfa).without(mfa), browser, NOBODY);
        vm.prank(COUNCIL);
        beacon.setKeyServiceLost(true);
        _proposalRow(_adding(Role.Mfa).without(mfa), browser, BROWSER);
    }

    function test_AnsweringAProposal() public {
        bytes memory rejecting = abi.encodeCall(IAccount.rejectProposal, (pending, ""));
        signedRow(rejecting, Messages.rejection(address(account), pending), OWNER | BROWSER);
        bytes memory activating =
            abi.encodeCall(IAccount.activateProposal, (keys.with(inactive), recovery.id, ""));
        signedRow(activating, Messages.activation(address(account), pending), OWNER | BROWSER);
    }

    function _grantRow(uint256 who) private {
        (bytes memory packed, bytes32 digest) = delegatedOperation(new Call[](0), grantId());
        bytes memory template = abi.encodeCall(
            IDelegation.executeDelegated, (packed, Signing.body(delegate, digest), grant(), "")
        );
        this.tryEverySet(Row(template, grantDigest(), who, NOBODY, 0));
    }

    function _adding(Role role) private view returns (bytes memory) {
        return keys.with(newKey(role, "new"));
    }

    function _changeRow(bytes memory next, uint256 who) private {
        bytes32 digest = Messages.change(address(account), keysVersion(), keys, next);
        signedRow(abi.encodeCall(IAccount.changeKeys, (next, "")), digest, who);
    }

    function _proposalRow(bytes memory next, Key memory proposer, uint256 who) private {
        bytes memory template = abi.encodeCall(IAccount.proposeKeys, (next, proposer.id, 2, ""));
        signedRow(template, proposalId(next, proposer.id, 2), who);
    }
}
