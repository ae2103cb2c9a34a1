// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {DelegationFixture} from "../delegation/DelegationFixture.sol";
import {Images, Key, Role, list} from "../support/Images.sol";
import {Authority, IAccount} from "../support/Interfaces.sol";
import {Call, Messages, Operation} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";
import {INACTIVE, NOBODY, standingOf} from "../support/Who.sol";

enum Property {
    Funds,
    Keys,
    Fees
}

/// A proposal as the model expects the account to hold it.
struct Proposed {
    bytes32 id;
    bytes image;
    /// Zero unless it adds a Browser key.
    address browserKey;
    uint32 version;
    uint256 readyAt;
}

/// What the account should be, kept apart from the account. The handlers sign for whichever keys the dice
/// choose, in the image or not, and note a violation when the account does more than the table allows.
abstract contract Model is DelegationFixture {
    using Images for bytes;
    using Messages for Operation;

    /// Enough for any step, and little enough that a beacon which burns all gas would show.
    uint256 internal constant GAS_LIMIT = 2_000_000;

    /// The first twelve sign.
    Key[] internal cast;
    uint32 internal version;
    mapping(address proposer => Proposed) internal proposals;
    mapping(bytes32 id => bool) internal rejected;
    mapping(address => uint256) internal allowlistedFrom;
    mapping(Authority => mapping(address actor => mapping(uint16 lane => uint64))) internal sequences;
    /// Every signed request that the account has taken.
    bytes[] internal spent;

    mapping(Property => string) public violation;
    /// How often each kind of step has had an effect.
    mapping(string => uint256) public reached;
    uint256 private _dice;

    modifier rolls(uint256 seed) {
        _dice = uint256(keccak256(abi.encode(_dice, seed)));
        _;
    }

    function setUp() public virtual override {
        super.setUp();
        Key[14] memory all = [
            sudo,
            newKey(Role.Sudo, "second"),
            browser,
            inactive,
            mfa,
            newKey(Role.Mfa, "second mfa"),
            recovery,
            newKey(Role.Recovery, "second recovery"),
            operations,
            rescue,
            emergency,
            newKey(Role.Emergency, "second emergency"),
            allowlisted,
            newKey(Role.Allowlisted, "second allowlisted")
        ];
        for (uint256 i; i < all.length; ++i) {
            cast.push(all[i]);
        }
        allowlist();
        (version, allowlistedFrom[allowlisted.id]) = (1, block.timestamp);
        publishPrices();
    }

    function forwardsDeposits() internal pure override returns (bool) {
        return true;
    }

    function roll(uint256 sides) internal returns (uint256) {
        _dice = uint256(keccak256(abi.encode(_dice)));
        return _dice % sides;
    }

    function expect(bool holds, Property property, string memory what) internal {
        if (!holds) violation[property] = what;
    }

    /// The handlers never remove the last Sudo key.
    function owner() internal view returns (Key memory) {
        return keys.has(cast[0]) ? cast[0] : cast[1];
    }

    /// An active Browser key, or else an Owner.
    function trader() internal view returns (Key memory) {
        return keys.has(browser) ? browser : keys.has(inactive) ? inactive : owner();
    }

    /// The Browser key that a proposal would add, whether or not one does.
    function newcomer() internal view returns (Key memory) {
        return keys.has(browser) ? inactive : browser;
    }

    /// Often a key that the step suits, so that steps succeed, and otherwise any one or two.
    function pickSigners(Key memory suited) internal returns (Key[] memory) {
        uint256 choice = roll(8);
        if (choice < 4) return list(suited);
        uint256 first = roll(12);
        if (choice < 6) return list(cast[first]);
        if (choice == 6) return list(cast[2 + roll(2)], cast[4 + roll(4)]);
        return list(cast[first], cast[(first + 1 + roll(11)) % 12]);
    }

    function standing(Key[] memory signers) internal view returns (uint256) {
        uint256 roles;
        for (uint256 i; i < signers.length; ++i) {
            if (!keys.has(signers[i])) return isInactive(signers[i]) ? INACTIVE : NOBODY;
            roles |= 1 << uint8(signers[i].role);
        }
        return standingOf(roles);
    }

    function isInactive(Key memory key) internal view returns (bool) {
        for (uint256 i = 6; i < 8; ++i) {
            if (isPending(cast[i].id) && proposals[cast[i].id].browserKey == key.id) return true;
        }
        return false;
    }

    function isPending(address proposer) internal view returns (bool) {
        Proposed storage proposed = proposals[proposer];
        return proposed.version == version && !rejected[proposed.id];
    }

    /// Signers who are not in the image claim one that has them.
    function signature(bytes32 digest, Key[] memory signers) internal view returns (bytes memory) {
        bytes memory image = keys;
        for (uint256 i; i < signers.length; ++i) {
            if (!image.has(signers[i])) image = image.with(signers[i]);
        }
        return Signing.sign(image, digest, signers);
    }

    /// The next in its lane by the model's count, under the authority that the key has alone. It never expires.
    function nextOperation(Key memory key, uint16 lane, Call[] memory batch)
        internal
        view
        returns (Operation memory op)
    {
        op = operation(key, batch);
        (op.lane, op.deadline) = (lane, type(uint48).max);
        op.sequence = sequences[op.authority][op.actor][lane];
    }

    function execution(Operation memory op, Key[] memory signers) internal view returns (bytes memory) {
        return abi.encodeCall(IAccount.execute, (op.pack(), signature(op.digest(address(account)), signers)));
    }

    function takes(bytes memory request) internal returns (bool ok) {
        vm.prank(STRANGER);
        (ok,) = address(account).call{gas: GAS_LIMIT}(request);
    }

    function submit(bytes memory request, string memory step) internal returns (bool ok) {
        ok = takes(request);
        if (!ok) return false;
        spent.push(request);
        ++reached[step];
    }
}
