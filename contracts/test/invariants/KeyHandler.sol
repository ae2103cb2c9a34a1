// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Images, Key, Role} from "../support/Images.sol";
import {IAccount} from "../support/Interfaces.sol";
import {Messages} from "../support/Messages.sol";
import {BROWSER, BROWSER_WITH_RECOVERY, OWNER, RECOVERY} from "../support/Who.sol";
import {Model, Property, Proposed} from "./Model.sol";

/// The steps that change keys.
abstract contract KeyHandler is Model {
    using Images for bytes;

    uint64 private _number;
    address private _lastProposer;

    /// Adds or removes one key. The Rescue key, one emergency address and a Sudo key stay, for the way out.
    function changeKeys(uint256 seed) external rolls(seed) {
        Key memory key = cast[roll(cast.length)];
        if (key.id == rescue.id || key.id == emergency.id || key.id == owner().id) return;
        bool adds = !keys.has(key);
        // One Browser key is usually left out, for proposals to add.
        if (adds && key.role == Role.Browser && roll(2) == 0) return;
        bytes memory next = adds ? keys.with(key) : keys.without(key);
        Key[] memory signers = pickSigners(owner());
        bytes memory proofs = signature(Messages.change(address(account), version, keys, next), signers);
        if (!submit(abi.encodeCall(IAccount.changeKeys, (next, proofs)), "change")) return;

        uint256 who = OWNER;
        if (key.role == Role.Mfa || key.role == Role.Recovery) who |= BROWSER_WITH_RECOVERY;
        if (key.role == Role.Browser) who |= adds ? BROWSER_WITH_RECOVERY : BROWSER;
        expect(standing(signers) & who != 0, Property.Keys, "a change without authority");
        if (key.role == Role.Allowlisted) allowlistedFrom[key.id] = adds ? block.timestamp + 24 hours : 0;
        _adopt(next);
    }

    /// Proposes the Sudo, Browser or MFA key of a pair that is not in the image.
    function propose(uint256 seed) external rolls(seed) {
        uint256 index = [2, 2, 0, 4][roll(4)];
        if (keys.has(cast[index])) ++index;
        Key memory key = cast[index];
        if (keys.has(key)) return;
        bytes memory next = key.role == Role.Sudo ? keys.with(key).without(owner()) : keys.with(key);
        Key[] memory signers =
            pickSigners(key.role == Role.Mfa ? trader() : keys.has(recovery) ? recovery : cast[7]);
        address proposer = signers[0].id;
        bytes32 id = Messages.proposal(address(account), version, keys, next, proposer, ++_number);
        bytes memory proofs = signature(id, signers);
        if (!submit(abi.encodeCall(IAccount.proposeKeys, (next, proposer, _number, proofs)), "proposal")) {
            return;
        }

        bool may = key.role == Role.Mfa
            ? standing(signers) & BROWSER != 0 && beacon.keyServiceLost()
            : standing(signers) & RECOVERY != 0;
        expect(may, Property.Keys, "a proposal without authority");
        _lastProposer = proposer;
        address browserKey = key.role == Role.Browser ? key.id : address(0);
        proposals[proposer] = Proposed(id, next, browserKey, version, block.timestamp + 7 days);
    }

    /// Rejects, activates or completes the latest proposal of some key, pending or not.
    function answerProposal(uint256 seed) external rolls(seed) {
        address proposer = roll(2) == 0 ? _lastProposer : cast[[2, 3, 6, 7][roll(4)]].id;
        Proposed memory proposed = proposals[proposer];
        if (proposed.id == 0) return;
        Key[] memory signers = pickSigners(trader());
        bool may = standing(signers) & (OWNER | BROWSER) != 0;

        uint256 choice = roll(4);
        if (choice == 0) {
            bytes memory proofs = signature(Messages.rejection(address(account), proposed.id), signers);
            if (!submit(abi.encodeCall(IAccount.rejectProposal, (proposed.id, proofs)), "rejection")) return;
            expect(may, Property.Keys, "a rejection without authority");
            rejected[proposed.id] = true;
            return;
        }
        if (choice == 1) {
            bytes memory proofs = signature(Messages.activation(address(account), proposed.id), signers);
            bytes memory request =
                abi.encodeCall(IAccount.activateProposal, (proposed.image, proposer, proofs));
            if (!submit(request, "activation")) return;
            expect(may && proposed.browserKey != address(0), Property.Keys, "an activation without authority");
        } else {
            if (!takes(completion(proposed.image, proposer))) return;
            ++reached["completion"];
            expect(block.timestamp >= proposed.readyAt, Property.Keys, "a completion before its time");
        }
        expect(isPending(proposer), Property.Keys, "a dead proposal was adopted");
        _adopt(proposed.image);
    }

    function _adopt(bytes memory next) private {
        keys = next;
        ++version;
    }
}
