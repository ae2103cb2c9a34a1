// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Key, KeyKind, Role} from "../account/Key.sol";
import {KeyImage} from "../account/KeyImage.sol";
import {Action, Permissions} from "../account/Permissions.sol";

/// Which key images an account may move to, and which actions a move amounts to.
library KeyRules {
    using KeyImage for bytes;

    /// Every operation carries the whole image, so its size bounds the gas of getting out.
    /// Only a proposed Browser key may go past it, since a full account must be recoverable too.
    uint256 internal constant MAX_KEYS = 32;

    error TooManyKeys();
    error KeysOutOfOrder(uint256 index);
    error InvalidKey(uint256 index);
    error ThresholdOutOfReach();
    error NobodyCouldOwn();
    error LastKeyOfRole(Role role);
    error RecoveryAddressIsSetOnce();
    error NotProposable();

    /// The rules that hold whoever signs.
    function checkSuccessor(bytes calldata current, bytes calldata next) internal view {
        next.requireWhole();
        uint256 sudoWeight = _checkKeys(next);
        if (next.threshold() == 0 || (sudoWeight != 0 && sudoWeight < next.threshold())) {
            revert ThresholdOutOfReach();
        }

        bool hasMfa = next.countOf(Role.Mfa) != 0;
        bool hasRecovery = next.countOf(Role.Recovery) != 0;
        if (!hasMfa && current.countOf(Role.Mfa) != 0) revert LastKeyOfRole(Role.Mfa);
        if (!hasRecovery && current.countOf(Role.Recovery) != 0) revert LastKeyOfRole(Role.Recovery);
        if (sudoWeight == 0 && !(hasMfa && (hasRecovery || next.countOf(Role.Browser) != 0))) {
            revert NobodyCouldOwn();
        }

        address settled = current.recoveryAddress();
        if (
            next.countOf(Role.RecoveryAddress) > 1
                || (settled != address(0) && next.recoveryAddress() != settled)
        ) {
            revert RecoveryAddressIsSetOnce();
        }
    }

    /// Asks the permission table about every difference between the two images.
    function enforceChange(bytes calldata current, bytes calldata next, uint256 held) internal pure {
        _requireRoom(current, next);
        Key[] memory added = onlyIn(next, current);
        Key[] memory removed = onlyIn(current, next);
        for (uint256 i; i < added.length; ++i) {
            Role role = added[i].role();
            Permissions.enforce(held, role == Role.Browser ? Action.AddBrowserKey : _actionOn(role));
        }
        for (uint256 i; i < removed.length; ++i) {
            Role role = removed[i].role();
            Permissions.enforce(held, role == Role.Browser ? Action.RemoveBrowserKey : _actionOn(role));
        }
        // An empty change still ends every proposal and outdates every change signed so far.
        if (next.threshold() != current.threshold() || added.length + removed.length == 0) {
            Permissions.enforce(held, Action.ChangeOwnerKeys);
        }
    }

    /// A proposal adds one Browser key, swaps one Sudo key, or brings new MFA and Recovery keys.
    /// @return action The row of the permission table that it falls under.
    /// @return browserKey The Browser key that it adds, or zero.
    function classifyProposal(bytes calldata current, bytes calldata next)
        internal
        pure
        returns (Action action, address browserKey)
    {
        Key[] memory added = onlyIn(next, current);
        Key[] memory removed = onlyIn(current, next);
        if (next.threshold() != current.threshold() || added.length == 0) revert NotProposable();

        if (added.length == 1 && added[0].role() == Role.Browser && removed.length == 0) {
            return (Action.ProposeRecovery, added[0].id());
        }
        if (added.length == 1 && added[0].role() == Role.Sudo && removed.length == 1) {
            if (removed[0].role() != Role.Sudo || removed[0].weight() != added[0].weight()) {
                revert NotProposable();
            }
            return (Action.ProposeRecovery, address(0));
        }
        if (!_areKeyServiceKeys(added) || !_areKeyServiceKeys(removed)) revert NotProposable();
        _requireRoom(current, next);
        return (Action.ProposeKeyService, address(0));
    }

    function onlyIn(bytes calldata image, bytes calldata other) internal pure returns (Key[] memory keys) {
        keys = new Key[](image.count());
        uint256 found = 0;
        for (uint256 i; i < keys.length; ++i) {
            if (!other.contains(image.keyAt(i))) keys[found++] = image.keyAt(i);
        }
        assembly ("memory-safe") {
            mstore(keys, found)
        }
    }

    /// Keys rise by role and then by id, so that none is there twice and a set has one hash.
    function _checkKeys(bytes calldata image) private view returns (uint256 sudoWeight) {
        uint256 previousRank = 0;
        for (uint256 i; i < image.count(); ++i) {
            Key key = image.keyAt(i);
            if (!key.isKnown()) revert InvalidKey(i);
            Role role = key.role();
            bool isAddress = key.kind() == KeyKind.Address;
            bool isSolanas = key.kind() == KeyKind.Ed25519;
            if (
                key.id() == address(0) || key.id() == address(this) || (role >= Role.Emergency && !isAddress)
                    || (role == Role.Sudo) == (key.weight() == 0)
                    || (isSolanas && role != Role.Sudo && role != Role.Rescue)
            ) revert InvalidKey(i);

            uint256 rank = (uint256(role) << 160) | uint160(key.id());
            if (rank <= previousRank) revert KeysOutOfOrder(i);
            previousRank = rank;
            // A key that cannot sign here must not stand for an Owner.
            if (!isSolanas) sudoWeight += key.weight();
        }
    }

    function _requireRoom(bytes calldata current, bytes calldata next) private pure {
        if (next.count() > MAX_KEYS && next.count() > current.count()) revert TooManyKeys();
    }

    function _actionOn(Role role) private pure returns (Action) {
        if (role == Role.Mfa || role == Role.Recovery) return Action.ChangeMfaOrRecoveryKeys;
        return role == Role.RecoveryAddress ? Action.SetRecoveryAddress : Action.ChangeOwnerKeys;
    }

    function _areKeyServiceKeys(Key[] memory keys) private pure returns (bool) {
        for (uint256 i; i < keys.length; ++i) {
            if (keys[i].role() != Role.Mfa && keys[i].role() != Role.Recovery) return false;
        }
        return true;
    }
}
