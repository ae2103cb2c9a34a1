// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ContractKey, GreedyBeacon} from "./support/Doubles.sol";
import {Fixture, failure, inCall, notPermitted} from "./support/Fixture.sol";
import {Images, Key, Kind, Method, Role, list} from "./support/Images.sol";
import {Action} from "./support/Interfaces.sol";
import {Operation, calls} from "./support/Messages.sol";
import {newKey} from "./support/Signing.sol";
import {vm} from "./support/Vm.sol";

/// XIP-2's wargames, played on each account type's first keys. docs/security.md points here.
contract WargamesTest is Fixture {
    using Images for bytes;

    bytes private passkeyAccount;
    bytes private mfaAccount;

    function setUp() public override {
        deployInfrastructure();
        sudo = newKey(Role.Sudo, Kind.Passkey, "passkey");
        browser = newKey(Role.Browser, Kind.P256, "browser");
        bytes memory common = Images.empty(1).with(operations).with(rescue).with(recoveryAddress);
        passkeyAccount = common.with(sudo);
        mfaAccount = common.with(browser).with(mfa).with(recovery);
    }

    function test_AHostileOperatorAndCouncilTogetherTakeNothing() public {
        open(passkeyAccount);
        address offered = offerUpgrade();
        refuses(by(operations, upgrade(offered)), inCall(notPermitted(Action.AcceptFromBeacon)));
        refuses(by(operations, transfer(STRANGER, 1)), notPermitted(Action.CallAnything));
        refuses(
            by(operations, withdrawal(address(usdc), STRANGER, 1)),
            inCall(notPermitted(Action.WithdrawToAllowlist))
        );
        refuses(change(keys.without(rescue), list(operations)), notPermitted(Action.ChangeOwnerKeys));
        bytes memory swap = keys.without(sudo).with(newKey(Role.Sudo, "operator"));
        refuses(proposal(swap, 1, list(operations)), notPermitted(Action.ProposeRecovery));
    }

    function test_AHostileCouncilCostsAtMost50Dollars() public {
        open(passkeyAccount);
        vm.etch(address(beacon), address(new GreedyBeacon(BALANCE * 1e12, COUNCIL)).code);
        accepts(by(sudo, withdrawal(address(usdc), STRANGER, ALL)));
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE - 50e6);
    }

    function test_WithOperatorAndCouncilGoneTheKitEmptiesAnUndeployedAccount() public {
        vm.etch(address(beacon), "");
        bytes[2] memory types = [passkeyAccount, mfaAccount];
        for (uint256 i; i < types.length; ++i) {
            predict(types[i]);
            bytes memory request = deploying(by(rescue, fundsRecovery(address(usdc))));
            vm.prank(STRANGER);
            acceptsAt(address(factory), request);
            vm.assertEq(usdc.balanceOf(recoveryAddress.id), (i + 1) * BALANCE);
        }
    }

    /// A hostile authenticator gets the same signatures from honest nodes.
    function test_HostileKeyNodesAreHeldOffByOneRejectionAWeek() public {
        open(mfaAccount);
        Operation memory theft = operation(sudo, calls(transfer(STRANGER, BALANCE)));
        refuses(signed(theft, list(mfa, recovery)), failure("AuthorityNotProved(uint8)", 0));
        bytes memory next = keys.with(inactive);
        for (uint64 week = 1; week <= 3; ++week) {
            accepts(proposal(next, week, list(recovery)));
            bytes32 id = proposalId(next, recovery.id, week);
            refuses(
                activation(next, recovery.id, id, list(mfa, recovery)),
                notPermitted(Action.ActivateBrowserKey)
            );
            skip(7 days - 1);
            accepts(rejection(id, list(browser)));
            skip(1);
            refuses(completion(next, recovery.id), failure("NoSuchProposal()"));
        }
    }

    /// An exception to the promise.
    function test_HostileKeyNodesWinIfNobodyRejects() public {
        open(mfaAccount);
        proposeInactiveKey();
        skip(7 days);
        keys = keys.with(inactive);
        accepts(completion(keys, recovery.id));
        accepts(signed(operation(sudo, calls(transfer(STRANGER, BALANCE))), list(inactive, mfa)));
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE);
    }

    function test_LostKeyNodesAreReplacedByTheCouncilsWordAndTheBrowserKey() public {
        open(mfaAccount);
        Key memory nextMfa = newKey(Role.Mfa, "next");
        bytes memory next =
            keys.without(mfa).without(recovery).with(nextMfa).with(newKey(Role.Recovery, "own"));
        vm.prank(COUNCIL);
        beacon.setKeyServiceLost(true);
        refuses(proposal(next, 1, list(operations)), notPermitted(Action.ProposeKeyService));
        accepts(proposal(next, 1, list(browser)));
        refuses(completion(next, browser.id), failure("ProposalNotReady(uint48)", block.timestamp + 7 days));
        skip(7 days);
        accepts(completion(next, browser.id));
        keys = next;
        accepts(signed(operation(sudo, calls(transfer(STRANGER, BALANCE))), list(browser, nextMfa)));
    }

    function test_ACosignerCanRefuseButNeitherTakeNorTrapTheFunds() public {
        Key memory user = newKey(Role.Sudo, "user");
        Key memory cosigner = newKey(Role.Sudo, "cosigner");
        (cosigner.id, cosigner.method) = (address(new ContractKey(cosigner.id)), Method.Erc1271);
        predict(Images.empty(2).with(user).with(cosigner));
        bytes memory next = keys.with(operations).with(rescue).with(recoveryAddress);
        acceptsAt(address(factory), deploying(change(next, list(user, cosigner))));
        keys = next;

        refuses(by(user, transfer(STRANGER, 1)), failure("AuthorityNotProved(uint8)", 0));
        refuses(by(cosigner, transfer(STRANGER, 1)), failure("AuthorityNotProved(uint8)", 0));
        refuses(
            change(keys.without(rescue), list(cosigner, operations)), notPermitted(Action.ChangeOwnerKeys)
        );
        accepts(by(rescue, fundsRecovery(address(usdc))));
        vm.assertEq(usdc.balanceOf(recoveryAddress.id), BALANCE);
    }
}
