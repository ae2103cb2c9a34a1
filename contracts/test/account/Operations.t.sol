// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture, failure, notPermitted} from "../support/Fixture.sol";
import {Images, Key, Kind, Role, list} from "../support/Images.sol";
import {Action, Authority, IAccount} from "../support/Interfaces.sol";
import {Call, Messages, Operation, calls} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

contract OperationsTest is Fixture {
    using Images for bytes;
    using Messages for Operation;

    event OperationExecuted(bytes32 digest);

    function test_ABatchRunsInOrderAndReportsItsDigest() public {
        vm.deal(address(account), 1 ether);
        Call[] memory batch = new Call[](3);
        batch[0] = Call(address(usdc), 0, abi.encodeCall(usdc.mint, (address(account), 1)));
        batch[1] = transfer(STRANGER, BALANCE + 1);
        batch[2] = Call(STRANGER, 1 ether, "");
        Operation memory op = operation(sudo, batch);
        bytes memory request = signed(op, list(sudo));

        vm.expectEmit(address(account));
        emit OperationExecuted(op.digest(address(account)));
        accepts(request);
        vm.assertEq(usdc.balanceOf(STRANGER), BALANCE + 1);
        vm.assertEq(STRANGER.balance, 1 ether);
    }

    function test_ABatchHoldsUpTo255Calls() public {
        Call[] memory batch = new Call[](255);
        for (uint256 i; i < batch.length; ++i) {
            batch[i] = transfer(STRANGER, 1);
        }
        accepts(signed(operation(sudo, batch), list(sudo)));
        vm.assertEq(usdc.balanceOf(STRANGER), 255);
    }

    function test_AnEmptyOperationCancelsTheOneInItsPlace() public {
        bytes memory payment = by(sudo, transfer(STRANGER, 1));
        accepts(signed(operation(sudo, new Call[](0)), list(sudo)));
        refuses(payment, failure("WrongSequence(uint64)", 1));
    }

    function testFuzz_ALaneCountsUpFromZero(uint16 lane, uint64 wrong) public {
        vm.assume(wrong != 1);
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1)));
        op.lane = lane;
        accepts(signed(op, list(sudo)));
        op.sequence = wrong;
        refuses(signed(op, list(sudo)), failure("WrongSequence(uint64)", 1));
        op.sequence = 1;
        accepts(signed(op, list(sudo)));
        vm.assertEq(account.nextSequence(Authority.Owner, address(0), lane), 2);
        vm.assertEq(account.nextSequence(Authority.Owner, address(0), lane ^ 1), 0);
    }

    function test_TwoKeysOfOneRoleHaveTheirOwnLanes() public {
        changeTo(keys.with(inactive));
        bytes memory second = signed(operation(inactive, new Call[](0)), list(inactive));
        accepts(signed(operation(browser, new Call[](0)), list(browser)));
        accepts(second);
    }

    function testFuzz_AnOperationRunsUntilItsDeadline(uint48 deadline) public {
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1)));
        op.deadline = deadline;
        vm.warp(uint256(deadline) + 1);
        refuses(signed(op, list(sudo)), failure("DeadlinePassed(uint256)", deadline));
        vm.warp(deadline);
        accepts(signed(op, list(sudo)));
    }

    function testFuzz_SudoKeysOwnWhenTheirWeightsReachTheThreshold(
        uint8[3] memory weights,
        uint16 threshold,
        uint8 subset
    ) public {
        threshold = threshold % 800 + 1;
        subset = subset % 7 + 1;
        bytes memory image = Images.empty(threshold);
        Key[] memory signers = new Key[]((subset & 1) + (subset >> 1 & 1) + (subset >> 2));
        uint256 found;
        uint256 weight;
        for (uint256 i; i < 3; ++i) {
            Key memory key = newKey(Role.Sudo, Kind(i), vm.toString(i));
            key.weight = weights[i];
            image = image.with(key);
            if (subset >> i & 1 == 0) continue;
            signers[found++] = key;
            weight += key.weight;
        }
        open(image);
        bytes memory request = signed(operation(sudo, calls(transfer(STRANGER, 1))), signers);
        if (weight >= threshold) accepts(request);
        else refuses(request, failure("AuthorityNotProved(uint8)", 0));
    }

    function test_OnlySudoKeysWeigh() public {
        operations.weight = 1;
        open(Images.empty(1).with(sudo).with(operations));
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1)));
        refuses(signed(op, list(operations)), failure("AuthorityNotProved(uint8)", 0));
    }

    function test_NoKeyCountsTwice() public {
        open(Images.empty(2).with(sudo).with(newKey(Role.Sudo, "second")));
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1)));
        bytes memory proof =
            Signing.proof(keys.indexOf(sudo), sudo.method, Signing.body(sudo, op.digest(address(account))));
        refuses(
            abi.encodeCall(IAccount.execute, (op.pack(), bytes.concat(keys, proof, proof))),
            failure("MalformedSignature()")
        );
    }

    function test_OneBadProofSpoilsAGoodSignature() public {
        rescue.secret = 1;
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1)));
        refuses(signed(op, list(sudo, rescue)), failure("InvalidProof(uint256)", keys.indexOf(rescue)));
    }

    function test_AnImageThatIsNotTheAccountsIsRefused() public {
        Key memory thief = newKey(Role.Sudo, "thief");
        bytes memory real = keys;
        for (uint256 version; version < 2; ++version) {
            keys = real.with(thief);
            refuses(by(thief, transfer(STRANGER, 1)), failure("WrongKeys()"));
            refuses(change(keys, list(thief)), failure("WrongKeys()"));
            keys = real;
            changeTo(real);
        }
    }

    function test_FurtherProofsAddNothingToTheNamedAuthority() public {
        Operation memory op = operation(browser, calls(transfer(STRANGER, 1)));
        refuses(signed(op, list(browser, mfa, sudo)), notPermitted(Action.CallAnything));
    }

    function test_TheActorMustBeAKeyThatSigned() public {
        Operation memory op = operation(Authority.Emergency, STRANGER, new Call[](0));
        refuses(signed(op, list(emergency)), failure("AuthorityNotProved(uint8)", 5));
        op = operation(Authority.Emergency, emergency.id, new Call[](0));
        refuses(signed(op, list(operations)), failure("AuthorityNotProved(uint8)", 5));
        op = operation(Authority.Owner, sudo.id, new Call[](0));
        refuses(signed(op, list(sudo)), failure("AuthorityNotProved(uint8)", 0));
    }

    function test_AWeakKeysOwnCallDoesNotOpenTheRestOfItsBatch() public {
        Call[] memory batch = calls(own(abi.encodeCall(IAccount.keyState, ())), transfer(STRANGER, 1));
        refuses(signed(operation(rescue, batch), list(rescue)), notPermitted(Action.CallAnything));
    }

    function test_AuthorityEndsWithItsOperation() public {
        accepts(by(sudo, withdrawal(address(usdc), STRANGER, 1)));
        vm.prank(address(account));
        refuses(withdrawal(address(usdc), STRANGER, 1).data, notPermitted(Action.WithdrawToAllowlist));
    }
}
