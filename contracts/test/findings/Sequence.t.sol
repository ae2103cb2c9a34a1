// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Callback, Hostile, Mischief} from "../support/Doubles.sol";
import {Fixture, failure, inCall, notPermitted} from "../support/Fixture.sol";
import {Images, Key, Role, list} from "../support/Images.sol";
import {Action, IAccount, IFactory, Wiring} from "../support/Interfaces.sol";
import {Call, Messages, Operation, calls} from "../support/Messages.sol";
import {Signing, newKey} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";

/// Findings on Immutable's and Sequence's wallets: Halborn (HAL), Quantstamp (QSP, Q21), Consensys (CD), Zellic.
/// Not here, since nothing like them exists: HAL-02 (creating contracts), QSP-11 (hooks).
contract SequenceFindingsTest is Fixture {
    using Images for bytes;
    using Messages for Operation;

    function test_HAL01_ThePublishedSaltFormulaGivesAWorkingAccount() public {
        Key memory other = newKey(Role.Sudo, "cosigner");
        (address low, address high) = sudo.id < other.id ? (sudo.id, other.id) : (other.id, sudo.id);
        salt = keccak256(abi.encode(keccak256(abi.encode(bytes32(uint256(2)), 1, low)), 1, high));
        account = IAccount(factory.deploy(startup, salt));
        keys = Images.empty(2).with(sudo).with(other);
        accepts(change(keys, list(sudo, other)));
    }

    function test_QSP1_TheBareImplementationAndExtensionsObeyNobody() public {
        account = IAccount(startup);
        Operation memory op = operation(sudo, new Call[](0));
        refuses(
            abi.encodeCall(IAccount.execute, (op.pack(), Images.empty(0))), failure("MalformedSignature()")
        );
        refuses(signed(op, list(sudo)), failure("WrongKeys()"));
        bytes memory request = change(keys, list(sudo));
        refuses(request, failure("WrongKeys()"));
        refusesAt(wiring.extensions[0], request, "");
        refusesAt(wiring.extensions[2], upgrade(startup).data, failure("NotInOperation()"));
    }

    function test_QSP2_QSP7_ASelfCallReplacesNoKeys() public {
        bytes memory next = keys.with(newKey(Role.Sudo, "thief"));
        refuses(
            by(operations, own(change(next, list(operations)))), inCall(notPermitted(Action.ChangeOwnerKeys))
        );
        bytes memory posingAsOwner = abi.encodePacked(change(next, list(Signing.asCaller(sudo))), sudo.id);
        refuses(by(operations, own(posingAsOwner)), inCall(failure("InvalidProof(uint256)", 0)));
    }

    function test_QSP3_AThresholdOfZeroMakesNobodyTheOwner() public {
        open(Images.empty(0).with(operations));
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1)));
        refuses(abi.encodeCall(IAccount.execute, (op.pack(), keys)), failure("MalformedSignature()"));
        refuses(signed(op, list(operations)), failure("AuthorityNotProved(uint8)", 0));
    }

    /// Operations whose order matters belong in one lane.
    function test_QSP4_OneLaneKeepsItsOrderAndTwoHaveNone() public {
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1)));
        bytes memory first = signed(op, list(sudo));
        op.sequence = 1;
        refuses(signed(op, list(sudo)), failure("WrongSequence(uint64)", 0));
        (op.lane, op.sequence) = (1, 0);
        accepts(signed(op, list(sudo)));
        accepts(first);
    }

    function test_QSP5_NoOperationRunsInsideAnother() public {
        Callback callback = new Callback();
        bytes memory inner = by(rescue, fundsRecovery(address(usdc)));
        callback.prepare(address(account), inner);
        accepts(by(sudo, Call(address(callback), 0, "")));
        vm.assertEq(callback.reason(), failure("Reentered()"));
        refuses(by(operations, own(inner)), inCall(failure("Reentered()")));
    }

    function test_QSP6_AFailedOperationDiesAtItsDeadline() public {
        bytes memory request = by(sudo, transfer(STRANGER, BALANCE + 1));
        refuses(request, inCall(_tooPoor()));
        uint256 deadline = block.timestamp + 1 hours;
        vm.warp(deadline + 1);
        usdc.mint(address(account), 1);
        refuses(request, failure("DeadlinePassed(uint256)", deadline));
    }

    function test_QSP8_AnOwnerCannotChooseItsOwnImplementation() public {
        refuses(by(sudo, upgrade(deployImplementation(wiring))), inCall(failure("NotNamedByBeacon()")));
    }

    function test_QSP10_TheLargestImageStillSignsWithinAMillionGas() public {
        Key[] memory signers = new Key[](32);
        bytes memory next = Images.empty(32);
        for (uint256 i; i < signers.length; ++i) {
            signers[i] = newKey(Role.Sudo, vm.toString(i));
            next = next.with(signers[i]);
        }
        open(Images.empty(1).with(sudo));
        refuses(change(next.with(rescue), list(sudo)), failure("TooManyKeys()"));
        changeTo(next);
        bytes memory request = signed(operation(sudo, calls(transfer(STRANGER, 1))), signers);
        (bool ok,) = address(account).call{gas: 1_000_000}(request);
        vm.assertTrue(ok, "it ran out of gas");
    }

    function test_QSP16_AFailedCallUndoesItsWholeOperation() public {
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1), transfer(STRANGER, BALANCE)));
        refuses(signed(op, list(sudo)), abi.encodeWithSignature("CallFailed(uint256,bytes)", 1, _tooPoor()));
    }

    function test_QSP20_TheRelayerSetsWhatAnOperationCanBurn() public {
        bytes memory request = by(sudo, Call(address(new Hostile(Mischief.BurnGas, 0, 0)), 0, ""));
        bytes memory item =
            abi.encodePacked(account, uint24(100_000), uint16(0), uint16(request.length), request);
        uint256 before = gasleft();
        batcher.run(item);
        vm.assertLe(before - gasleft(), 120_000);
    }

    /// `MalformedTest` has more of these.
    function test_Q21_1_TheLargestLengthsAreRefused() public {
        bytes memory packed = operation(sudo, calls(Call(STRANGER, 0, ""))).pack();
        bytes memory proof = abi.encodePacked(keys, uint16(0), type(uint16).max);
        refuses(abi.encodeCall(IAccount.execute, (packed, proof)), failure("MalformedSignature()"));
        refuses(abi.encodeCall(IAccount.execute, (packed, hex"0001ff")), failure("MalformedKeys()"));
        (packed[82], packed[83], packed[84]) = (0xff, 0xff, 0xff);
        refuses(abi.encodeCall(IAccount.execute, (packed, proof)), failure("MalformedOperation()"));
    }

    function testFuzz_Q21_2_ABadSignatureGetsAnExplicitNo(bytes calldata noise) public view {
        vm.assertEq(bytes32(account.isValidSignature("hash", noise)), bytes32(bytes4(0xffffffff)));
        vm.assertEq(
            bytes32(account.isValidSignature("hash", bytes.concat(keys, noise))), bytes32(bytes4(0xffffffff))
        );
    }

    function test_CD5_1_APartOfASelectorRunsNothing() public {
        bytes3 part = bytes3(IAccount.keyState.selector);
        refuses(abi.encodePacked(part), abi.encodeWithSignature("UnknownFunction(bytes4)", bytes4(part)));
    }

    function test_CD5_2_CD5_3_NoProxyOrRoutePointsAtAnAddressWithoutCode() public {
        refusesAt(
            address(factory),
            abi.encodeCall(IFactory.deploy, (STRANGER, salt)),
            failure("ModuleHasNoCode(address)", STRANGER)
        );
        for (uint256 i; i < wiring.extensions.length; ++i) {
            Wiring memory broken = wiring;
            broken.extensions[i] = STRANGER;
            refusesAt(
                address(this),
                abi.encodeCall(this.deployWith, (broken)),
                failure("ExtensionHasNoCode(address)", STRANGER)
            );
        }
    }

    function test_CD5_5_AnUnknownSelectorFails() public {
        refuses(hex"12345678", abi.encodeWithSignature("UnknownFunction(bytes4)", bytes4(0x12345678)));
    }

    function test_CD5_6_AnEmptySignatureIsRefused() public {
        bytes memory packed = operation(sudo, new Call[](0)).pack();
        refuses(abi.encodeCall(IAccount.execute, (packed, "")), failure("MalformedKeys()"));
    }

    function testFuzz_CD5_10_TheFactorySucceedsOnlyIfItLeavesCode(uint16 gas) public {
        bytes memory request = abi.encodeCall(IFactory.deploy, (startup, "unused"));
        (bool ok,) = address(factory).call{gas: 40_000 + uint256(gas)}(request);
        vm.assertEq(ok, factory.getAddress(startup, "unused").code.length != 0, "success and code");
        refusesAt(
            address(factory), abi.encodeCall(IFactory.deploy, (startup, salt)), failure("FailedDeployment()")
        );
    }

    function test_Zellic3_1_WeightsAddUpPastAByte() public {
        Key memory other = newKey(Role.Sudo, "other");
        (sudo.weight, other.weight) = (255, 255);
        open(Images.empty(510).with(sudo).with(other));
        accepts(change(keys, list(sudo, other)));
    }

    function deployWith(Wiring memory wiring_) external {
        deployImplementation(wiring_);
    }

    function _tooPoor() private pure returns (bytes memory) {
        return abi.encodeWithSignature("Error(string)", "ERC20: transfer amount exceeds balance");
    }
}
