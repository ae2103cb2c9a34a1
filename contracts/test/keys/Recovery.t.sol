// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ContractKey} from "../support/Doubles.sol";
import {Fixture, failure, notPermitted} from "../support/Fixture.sol";
import {Images, Key, Kind, Method, Role, list} from "../support/Images.sol";
import {Action, Authority, IAccount} from "../support/Interfaces.sol";
import {Call, Messages, Operation} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

contract RecoveryTest is Fixture {
    using Images for bytes;
    using Messages for Operation;
    using Signing for bytes;

    Key private passkey = newKey(Role.Sudo, Kind.Passkey, "new passkey");

    function test_ABrowserKeyBecomesActiveAfterExactlySevenDays() public {
        proposeInactiveKey();
        bytes memory next = keys.with(inactive);
        uint256 readyAt = block.timestamp + 7 days;
        vm.warp(readyAt - 1);
        refuses(completion(next, recovery.id), failure("ProposalNotReady(uint48)", readyAt));
        vm.warp(readyAt);
        accepts(completion(next, recovery.id));
        keys = next;
        accepts(change(keys, list(inactive, mfa)));
    }

    function test_ALostSudoKeyIsReplaced() public {
        bytes memory next = keys.without(sudo).with(passkey);
        accepts(proposal(next, 1, list(recovery)));
        skip(7 days);
        bytes memory stale = by(sudo, transfer(STRANGER, 1));
        accepts(completion(next, recovery.id));
        keys = next;
        refuses(stale, failure("WrongKeys()"));
        accepts(by(passkey, transfer(STRANGER, 1)));
    }

    function test_AFullAccountIsRecoveredButGrowsNoFurther() public {
        bytes memory full = keys;
        for (uint256 i = full.count(); i < 32; ++i) {
            full = full.with(newKey(Role.Allowlisted, vm.toString(i)));
        }
        changeTo(full);
        vm.prank(COUNCIL);
        beacon.setKeyServiceLost(true);
        refuses(proposal(full.with(newKey(Role.Mfa, "more")), 1, list(browser)), failure("TooManyKeys()"));

        proposeInactiveKey();
        skip(7 days);
        keys = full.with(inactive);
        accepts(completion(keys, recovery.id));
        refuses(change(keys.with(passkey), list(inactive, mfa)), failure("TooManyKeys()"));
        accepts(change(keys.without(sudo).with(passkey), list(inactive, mfa)));
    }

    function test_OnlyTheProposedImageIsAdoptedAndOnlyOnce() public {
        proposeInactiveKey();
        skip(7 days);
        refuses(completion(keys.with(passkey), recovery.id), failure("NoSuchProposal()"));
        refuses(completion(keys.with(inactive), STRANGER), failure("NoSuchProposal()"));
        accepts(completion(keys.with(inactive), recovery.id));
        refuses(completion(keys.with(inactive), recovery.id), failure("NoSuchProposal()"));
    }

    function test_ARejectionEndsTheProposalAndItsKey() public {
        bytes32 id = proposeInactiveKey();
        accepts(_idle(inactive));
        accepts(rejection(id, list(browser)));
        _isEnded(id);
        refuses(rejection(id, list(browser)), failure("AlreadyRejected()"));
    }

    function test_AnyChangeEndsTheProposalAndItsKey() public {
        bytes32 id = proposeInactiveKey();
        changeTo(keys);
        _isEnded(id);
    }

    function test_ARejectionHoldsOnAChainThatTheProposalHasNotReached() public {
        bytes memory request = rejection(proposalId(keys.with(inactive), recovery.id, 1), list(sudo));
        vm.chainId(8453);
        accepts(request);
        refuses(proposal(keys.with(inactive), 1, list(recovery)), failure("AlreadyRejected()"));
    }

    function test_AHigherNumberReplacesAProposalAndRestartsTheDelay() public {
        bytes memory first = proposal(keys.with(inactive), 1, list(recovery));
        accepts(first);
        skip(6 days);
        refuses(first, failure("ProposalNumberTooLow(uint64)", 1));
        accepts(proposal(keys.with(inactive), 2, list(recovery)));
        skip(1 days);
        refuses(
            completion(keys.with(inactive), recovery.id),
            failure("ProposalNotReady(uint48)", block.timestamp + 6 days)
        );
    }

    function test_AProposalOutdatesNothingThatTheOwnerSigned() public {
        bytes memory payment = by(sudo, transfer(STRANGER, 1));
        bytes memory eviction = change(keys.without(recovery).with(newKey(Role.Recovery, "next")), list(sudo));
        proposeInactiveKey();
        accepts(payment);
        accepts(eviction);
    }

    function test_OneRecoveryKeyCannotDisplaceAnothersProposal() public {
        Key memory friend = newKey(Role.Recovery, "friend");
        changeTo(keys.with(friend));
        bytes memory next = keys.without(sudo).with(passkey);
        accepts(proposal(next, 1, list(friend)));

        bytes memory signature = keys.sign(proposalId(next, friend.id, 2), list(recovery));
        refuses(
            abi.encodeCall(IAccount.proposeKeys, (next, friend.id, 2, signature)),
            failure("ProposerDidNotSign()")
        );
        proposeInactiveKey();
        skip(7 days);
        accepts(completion(next, friend.id));
    }

    function test_NothingElseCanBeProposed() public {
        Key memory heavier = passkey;
        heavier.weight = 2;
        bytes[8] memory images = [
            keys,
            keys.with(passkey),
            keys.without(sudo).with(heavier),
            keys.without(browser).with(passkey),
            keys.without(browser).with(inactive),
            keys.with(inactive).with(newKey(Role.Browser, "third")),
            keys.with(newKey(Role.Emergency, "thief")),
            keys.without(rescue).with(newKey(Role.Mfa, "thief"))
        ];
        for (uint256 i; i < images.length; ++i) {
            refuses(proposal(images[i], 1, list(recovery, browser)), failure("NotProposable()"));
        }
        changeTo(keys.with(passkey));
        refuses(proposal(keys.with(inactive).withThreshold(2), 1, list(recovery)), failure("NotProposable()"));
    }

    function test_OnlyABrowserKeyIsActivatedEarly() public {
        bytes memory next = keys.without(sudo).with(passkey);
        accepts(proposal(next, 1, list(recovery)));
        refuses(
            activation(next, recovery.id, proposalId(next, recovery.id, 1), list(browser)),
            failure("NotABrowserProposal()")
        );
    }

    function test_AnActivationNamesItsProposal() public {
        bytes32 id = proposeInactiveKey();
        bytes memory next = keys.with(newKey(Role.Browser, "thief"));
        accepts(proposal(next, 2, list(recovery)));
        refuses(activation(next, recovery.id, id, list(sudo)), failure("InvalidProof(uint256)", 0));
    }

    function test_AProposedImageServesOnlyItsNewKeyAndOnlyAsInactive() public {
        proposeInactiveKey();
        refuses(_underProposedImage(Authority.Owner, address(0), list(inactive, mfa)), failure("WrongKeys()"));
        refuses(_underProposedImage(Authority.Browser, inactive.id, list(inactive)), failure("WrongKeys()"));
        refuses(
            _underProposedImage(Authority.InactiveBrowser, browser.id, list(browser)), failure("WrongKeys()")
        );
        refuses(
            _underProposedImage(Authority.InactiveBrowser, inactive.id, list(recovery)),
            failure("AuthorityNotProved(uint8)", 2)
        );
    }

    function test_OneSudoKeyBelowTheThresholdRejectsUnlessItIsAContract() public {
        Key memory cosigner = newKey(Role.Sudo, "cosigner");
        (cosigner.id, cosigner.method) = (address(new ContractKey(cosigner.id)), Method.Erc1271);
        open(Images.empty(2).with(sudo).with(cosigner).with(recovery));
        bytes32 id = proposeInactiveKey();
        refuses(rejection(id, list(cosigner)), notPermitted(Action.RejectProposal));
        bytes memory direct = rejection(id, list(Signing.asCaller(cosigner)));
        vm.prank(cosigner.id);
        refuses(direct, notPermitted(Action.RejectProposal));
        accepts(rejection(id, list(sudo)));
    }

    function _isEnded(bytes32 id) private {
        skip(7 days);
        refuses(_idle(inactive), failure("WrongKeys()"));
        refuses(completion(keys.with(inactive), recovery.id), failure("NoSuchProposal()"));
        refuses(activation(keys.with(inactive), recovery.id, id, list(sudo)), failure("NoSuchProposal()"));
    }

    function _idle(Key memory key) private view returns (bytes memory) {
        return signed(operation(key, new Call[](0)), list(key));
    }

    function _underProposedImage(Authority authority, address actor, Key[] memory signers)
        private
        view
        returns (bytes memory)
    {
        Operation memory op = operation(authority, actor, new Call[](0));
        bytes memory signature = keys.with(inactive).sign(op.digest(address(account)), signers);
        return abi.encodeCall(IAccount.execute, (op.pack(), signature));
    }
}
