// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure, notPermitted} from "../support/Fixture.sol";
import {Images, Key, Kind, Role, list} from "../support/Images.sol";
import {Action, IAccount} from "../support/Interfaces.sol";
import {Messages} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

contract ChangesTest is Fixture {
    using Images for bytes;
    using Signing for bytes;

    Key private passkey = newKey(Role.Sudo, Kind.Passkey, "new passkey");

    event KeysChanged(uint32 version, bytes keys, bytes32 proposal, address proposer, bytes signature);

    function test_AChangeIsStoredAndLoggedWhole() public {
        bytes memory next = keys.with(passkey);
        bytes memory signature = keys.sign(Messages.change(address(account), 0, keys, next), list(sudo));
        vm.roll(42);
        vm.expectEmit(address(account));
        emit KeysChanged(1, next, 0, address(0), signature);
        account.changeKeys(next, signature);
        (uint32 version, bytes32 imageHash, uint64 changedAtBlock) = account.keyState();
        vm.assertEq(abi.encode(version, imageHash, changedAtBlock), abi.encode(1, next.hash(), 42));
    }

    function test_TheNewKeyWorksAndTheFirstImageNoLongerDoes() public {
        bytes memory stale = by(sudo, transfer(STRANGER, 1));
        changeTo(keys.without(sudo).with(passkey));
        refuses(stale, failure("WrongKeys()"));
        accepts(by(passkey, transfer(STRANGER, 1)));
    }

    function test_AChangeCannotBeReplayedWhenTheSameKeysReturn() public {
        bytes memory original = keys;
        bytes memory addition = change(keys.with(passkey), list(sudo));
        changeTo(keys.with(passkey));
        changeTo(original);
        refuses(addition, failure("InvalidProof(uint256)", 0));
    }

    function test_OneSignatureChangesTheKeysOnTwoChains() public {
        predict(Images.empty(1).with(sudo));
        bytes memory request = deploying(change(keys.with(passkey), list(sudo)));
        keys = keys.with(passkey);
        for (uint256 chainId = 1; chainId <= 8453; chainId += 8452) {
            uint256 undeployed = vm.snapshotState();
            vm.chainId(chainId);
            skip(chainId * 1 days);
            acceptsAt(address(factory), request);
            accepts(by(passkey, transfer(STRANGER, 1)));
            vm.assertEq(usdc.balanceOf(STRANGER), 1);
            vm.revertToState(undeployed);
        }
    }

    function test_ChangesApplyOnlyInOrder() public {
        uint256 start = vm.snapshotState();
        bytes memory first = change(keys, list(sudo));
        accepts(first);
        bytes memory second = change(keys.with(passkey), list(sudo));
        vm.revertToState(start);
        refuses(second, failure("InvalidProof(uint256)", 0));
        accepts(first);
        accepts(second);
    }

    function test_EachDifferenceNeedsItsOwnPermission() public {
        bytes memory next = keys.without(browser);
        refuses(change(next.with(inactive), list(browser)), notPermitted(Action.AddBrowserKey));
        refuses(change(next.without(rescue), list(browser)), notPermitted(Action.ChangeOwnerKeys));
        refuses(change(next.with(passkey), list(browser, recovery)), notPermitted(Action.ChangeOwnerKeys));
        accepts(change(next, list(browser)));
    }

    function test_AKeysKindAndWeightAreDifferencesToo() public {
        Key memory heavier = sudo;
        heavier.weight = 2;
        refuses(change(keys.without(sudo).with(heavier), list(browser)), notPermitted(Action.ChangeOwnerKeys));
        Key memory otherKind = browser;
        otherKind.kind = Kind.P256;
        refuses(
            change(keys.without(browser).with(otherKind), list(browser)), notPermitted(Action.AddBrowserKey)
        );
    }

    function test_TheThresholdStaysWithinReach() public {
        _refusesImage(keys.withThreshold(0), failure("ThresholdOutOfReach()"));
        _refusesImage(keys.withThreshold(2), failure("ThresholdOutOfReach()"));
        changeTo(keys.with(passkey).withThreshold(2));
        refuses(by(sudo, transfer(STRANGER, 1)), failure("AuthorityNotProved(uint8)", 0));
    }

    function test_TheLastMfaOrRecoveryKeyStays() public {
        _refusesImage(keys.without(mfa), failure("LastKeyOfRole(uint8)", uint8(Role.Mfa)));
        _refusesImage(keys.without(recovery), failure("LastKeyOfRole(uint8)", uint8(Role.Recovery)));
        changeTo(keys.without(mfa).with(newKey(Role.Mfa, "next")));
    }

    function test_SomeoneCanAlwaysOwnOrRecover() public {
        open(Images.empty(1).with(sudo));
        bytes memory none = Images.empty(1);
        _refusesImage(none, failure("NobodyCouldOwn()"));
        _refusesImage(none.with(browser).with(rescue).with(emergency), failure("NobodyCouldOwn()"));
        _refusesImage(none.with(mfa).with(operations), failure("NobodyCouldOwn()"));
        _refusesImage(none.with(recovery), failure("NobodyCouldOwn()"));
        changeTo(none.with(browser).with(mfa));
        refuses(change(none.with(mfa), list(browser)), failure("NobodyCouldOwn()"));
    }

    function test_TheRecoveryAddressIsSetOnce() public {
        open(Images.empty(1).with(sudo));
        Key memory other = newKey(Role.RecoveryAddress, "other");
        bytes memory once = failure("RecoveryAddressIsSetOnce()");
        _refusesImage(keys.with(recoveryAddress).with(other), once);
        changeTo(keys.with(recoveryAddress));
        _refusesImage(keys.with(other), once);
        _refusesImage(keys.without(recoveryAddress), once);
        _refusesImage(keys.without(recoveryAddress).with(other), once);
    }

    function test_KeysMustRiseStrictly() public {
        _refusesImage(keys.withAt(0, sudo), failure("KeysOutOfOrder(uint256)", 1));
        _refusesImage(keys.withAt(0, allowlisted), failure("KeysOutOfOrder(uint256)", 1));
    }

    function test_AnInvalidEntryIsNamed() public {
        Key[5] memory bad = [allowlisted, allowlisted, allowlisted, inactive, passkey];
        bad[0].id = address(0);
        bad[1].id = address(account);
        bad[2].kind = Kind.Passkey;
        bad[3].weight = 1;
        bad[4].weight = 0;
        for (uint256 i; i < bad.length; ++i) {
            bytes memory next = keys.with(bad[i]);
            _refusesImage(next, failure("InvalidKey(uint256)", next.indexOf(bad[i])));
        }
    }

    function test_ASolanaKeyNeitherSignsHereNorStandsForAnOwner() public {
        Key memory solana = newKey(Role.Mfa, "solana");
        solana.kind = Kind.Ed25519;
        _refusesImage(keys.with(solana), failure("InvalidKey(uint256)", keys.with(solana).indexOf(solana)));

        (solana.role, solana.weight) = (Role.Sudo, 1);
        _refusesImage(keys.with(solana).withThreshold(2), failure("ThresholdOutOfReach()"));
        changeTo(keys.with(solana));
        refuses(change(keys, list(solana)), failure("InvalidProof(uint256)", keys.indexOf(solana)));

        open(Images.empty(1).with(sudo));
        _refusesImage(Images.empty(1).with(solana), failure("NobodyCouldOwn()"));
    }

    function testFuzz_AnUnknownRoleOrKindIsNamed(uint8 role, uint8 kind) public {
        vm.assume(role > 8 || kind > 4);
        bytes memory next = abi.encodePacked(uint16(1), uint8(1), role, kind, uint8(0), STRANGER);
        bytes memory signature = keys.sign("never reached", list(sudo));
        refuses(abi.encodeCall(IAccount.changeKeys, (next, signature)), failure("InvalidKey(uint256)", 0));
    }

    function _refusesImage(bytes memory next, bytes memory reason) private {
        refuses(change(next, list(sudo)), reason);
    }
}
