// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ERC2771Context} from "@openzeppelin/contracts/metatx/ERC2771Context.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {IAccount} from "../account/IAccount.sol";
import {Key, Role} from "../account/Key.sol";
import {KeyImage} from "../account/KeyImage.sol";
import {Action, Permissions} from "../account/Permissions.sol";
import {Proposal, State, Stored} from "../account/State.sol";
import {Beacon} from "../governance/Beacon.sol";
import {KeyMessages} from "./KeyMessages.sol";
import {KeyRules} from "./KeyRules.sol";

/// Changes keys, the allowlist and the recovery address, at once or after the recovery delay.
/// Each event holds all that is needed to replay it on another chain.
contract KeyChanges is ERC2771Context {
    using KeyImage for bytes;
    using State for Proposal;

    uint256 internal constant RECOVERY_DELAY = 7 days;
    uint256 internal constant ALLOWLIST_DELAY = 24 hours;

    /// @param version The new version.
    /// @param proposal Zero for a direct change.
    /// @param signature Empty when a proposal has waited out its delay.
    event KeysChanged(uint32 version, bytes keys, bytes32 proposal, address proposer, bytes signature);
    /// @param version The version that it follows.
    event KeysProposed(
        bytes32 proposal,
        address proposer,
        uint32 version,
        uint64 number,
        uint48 readyAt,
        bytes keys,
        bytes signature
    );
    event ProposalRejected(bytes32 proposal, bytes signature);

    error ProposerDidNotSign();
    error ProposalNumberTooLow(uint64 latest);
    error KeyServiceNotLost();
    error AlreadyRejected();
    error NoSuchProposal();
    error NotABrowserProposal();
    error ProposalNotReady(uint48 readyAt);

    constructor(address forwarder) ERC2771Context(forwarder) {}

    function changeKeys(bytes calldata keys, bytes calldata signature) external {
        bytes calldata current = KeyImage.atStartOf(signature);
        KeyRules.checkSuccessor(current, keys);
        (, uint256 held) = _check(KeyMessages.change(State.core().keysVersion, current, keys), signature);
        KeyRules.enforceChange(current, keys, held);

        _setAllowlistedFrom(KeyRules.onlyIn(current, keys), 0);
        _setAllowlistedFrom(KeyRules.onlyIn(keys, current), block.timestamp + ALLOWLIST_DELAY);
        _adopt(keys, 0, address(0), signature);
    }

    /// Starts the delay. It replaces the proposer's earlier proposal, and moves nothing that another
    /// key's signature depends on.
    /// @param number Rises with each proposal of one key, so that an old one cannot displace a new one.
    function proposeKeys(bytes calldata keys, address proposer, uint64 number, bytes calldata signature)
        external
    {
        bytes calldata current = KeyImage.atStartOf(signature);
        KeyRules.checkSuccessor(current, keys);
        Proposal memory proposal;
        proposal.keysVersion = State.core().keysVersion;
        proposal.id = KeyMessages.proposal(proposal.keysVersion, current, keys, proposer, number);
        proposal.browserKey = _authorizeProposal(proposal.id, keys, proposer, signature);
        proposal.imageHash = keys.hash();
        proposal.number = number;
        proposal.readyAt = SafeCast.toUint48(block.timestamp + RECOVERY_DELAY);

        Stored storage stored = State.stored();
        if (stored.rejected[proposal.id]) revert AlreadyRejected();
        uint64 latest = stored.proposals[proposer].number;
        if (number <= latest) revert ProposalNumberTooLow(latest);
        stored.proposals[proposer] = proposal;
        emit KeysProposed(
            proposal.id, proposer, proposal.keysVersion, number, proposal.readyAt, keys, signature
        );
    }

    /// Works before the proposal has reached this chain too.
    function rejectProposal(bytes32 proposal, bytes calldata signature) external {
        (, uint256 held) = _check(KeyMessages.rejection(proposal), signature);
        Permissions.enforce(held, Action.RejectProposal);
        if (State.stored().rejected[proposal]) revert AlreadyRejected();
        State.stored().rejected[proposal] = true;
        emit ProposalRejected(proposal, signature);
    }

    /// Makes a proposed Browser key active without the wait.
    function activateProposal(bytes calldata keys, address proposer, bytes calldata signature) external {
        Proposal storage proposal = _pending(keys, proposer);
        if (proposal.browserKey == address(0)) revert NotABrowserProposal();
        (, uint256 held) = _check(KeyMessages.activation(proposal.id), signature);
        Permissions.enforce(held, Action.ActivateBrowserKey);
        _adopt(keys, proposal.id, proposer, signature);
    }

    /// Anyone may finish a proposal that has waited out its delay.
    function completeProposal(bytes calldata keys, address proposer) external {
        Proposal storage proposal = _pending(keys, proposer);
        if (block.timestamp < proposal.readyAt) revert ProposalNotReady(proposal.readyAt);
        _adopt(keys, proposal.id, proposer, "");
    }

    /// All zero while the account has its first keys.
    function keyState() external view returns (uint32 version, bytes32 imageHash, uint64 changedAtBlock) {
        return (State.core().keysVersion, State.stored().imageHash, State.stored().keysChangedAtBlock);
    }

    function proposalOf(address proposer) external view returns (Proposal memory proposal, bool pending) {
        Proposal storage latest = State.stored().proposals[proposer];
        return (latest, latest.isPending());
    }

    function isRejected(bytes32 proposal) external view returns (bool) {
        return State.stored().rejected[proposal];
    }

    function _authorizeProposal(bytes32 id, bytes calldata keys, address proposer, bytes calldata signature)
        private
        view
        returns (address)
    {
        bytes calldata current = KeyImage.atStartOf(signature);
        (Action action, address browserKey) = KeyRules.classifyProposal(current, keys);
        (uint256 signers, uint256 held) = _check(id, signature);
        Permissions.enforce(held, action);

        bool replacesKeyService = action == Action.ProposeKeyService;
        if (!current.isSigner(signers, replacesKeyService ? Role.Browser : Role.Recovery, proposer)) {
            revert ProposerDidNotSign();
        }
        if (replacesKeyService && !Beacon(IAccount(address(this)).settings().beacon).keyServiceLost()) {
            revert KeyServiceNotLost();
        }
        return browserKey;
    }

    function _check(bytes32 digest, bytes calldata signature) private view returns (uint256, uint256) {
        return IAccount(address(this)).checkSignature(digest, signature, _msgSender());
    }

    function _pending(bytes calldata keys, address proposer)
        private
        view
        returns (Proposal storage proposal)
    {
        keys.requireWhole();
        proposal = State.stored().proposals[proposer];
        if (!proposal.isPending() || proposal.imageHash != keys.hash()) revert NoSuchProposal();
    }

    function _adopt(bytes calldata keys, bytes32 proposal, address proposer, bytes memory signature) private {
        State.stored().imageHash = keys.hash();
        State.stored().keysChangedAtBlock = SafeCast.toUint64(block.number);
        emit KeysChanged(++State.core().keysVersion, keys, proposal, proposer, signature);
    }

    function _setAllowlistedFrom(Key[] memory keys, uint256 time) private {
        for (uint256 i; i < keys.length; ++i) {
            if (keys[i].role() == Role.Allowlisted) State.stored().allowlistedFrom[keys[i].id()] = time;
        }
    }
}
