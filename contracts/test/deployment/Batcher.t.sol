// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Hostile, Mischief} from "../support/Doubles.sol";
import {Fixture, failure} from "../support/Fixture.sol";
import {Images, list} from "../support/Images.sol";
import {IBatcher} from "../support/Interfaces.sol";
import {Operation, Messages, calls} from "../support/Messages.sol";
import {Signing} from "../support/Signing.sol";
import {Log, vm} from "../support/Vm.sol";

contract BatcherTest is Fixture {
    using Images for bytes;

    uint24 private constant ITEM_GAS = 250_000;
    /// A payment from a deployed account, in the short form, and one that deploys its account.
    bytes private first;
    bytes private last;

    function setUp() public override {
        super.setUp();
        Operation memory op = operation(sudo, calls(transfer(STRANGER, 1)));
        bytes memory packed = Messages.pack(op);
        bytes memory data =
            bytes.concat(packed, Signing.sign(keys, Messages.digest(op, address(account)), list(sudo)));
        first = abi.encodePacked(account, ITEM_GAS, uint16(packed.length), uint16(data.length), data);
        predict(Images.empty(1).with(sudo));
        last = _item(address(factory), deploying(by(sudo, transfer(STRANGER, 2))));
    }

    function test_AFailingItemHarmsNoOther() public {
        vm.assertEq(_failureOf(first), failure("WrongSequence(uint64)", 1));
    }

    function test_AGasBurningItemHarmsNoOther() public {
        vm.assertEq(_failureOf(_hostileItem(Mischief.BurnGas, 0)), "");
    }

    function test_AHugeReasonIsCutAndHarmsNoOther() public {
        vm.assertEq(_failureOf(_hostileItem(Mischief.Revert, 300_000)).length, 320);
    }

    function test_AHugeAnswerIsNotCopied() public {
        bytes memory items = bytes.concat(_hostileItem(Mischief.Answer, 300_000), first);
        batcher.run{gas: 2 * ITEM_GAS + 25_000}(items);
        vm.assertEq(usdc.balanceOf(STRANGER), 1);
    }

    /// Whatever the limit, the batch reverts or the item runs: a mean sender cannot make it look failed.
    function testFuzz_AnItemIsNeverStarvedIntoFailing(uint32 gas) public {
        (bool ok,) = address(batcher).call{gas: gas % 300_000}(abi.encodeCall(IBatcher.run, (last)));
        vm.assertEq(usdc.balanceOf(STRANGER), ok ? 2 : 0);
    }

    function test_TooLittleGasNamesTheItem() public {
        bytes memory request = abi.encodeCall(IBatcher.run, (bytes.concat(first, last)));
        (bool ok, bytes memory reason) = address(batcher).call{gas: ITEM_GAS + 30_000}(request);
        vm.assertFalse(ok, "the batch ran");
        vm.assertEq(reason, failure("ItemStarved(uint256)", 1));
    }

    function test_BalancesComeInTheOrderAsked() public view {
        address[] memory owners = new address[](2);
        (owners[0], owners[1]) = (STRANGER, address(account));
        vm.assertEq(abi.encode(batcher.balancesOf(address(usdc), owners)), abi.encode(32, 2, 0, BALANCE));
    }

    function test_ASplitPastTheDataIsRefused() public {
        bytes memory item = abi.encodePacked(account, ITEM_GAS, uint16(2), uint16(1), hex"00");
        refusesAt(address(batcher), abi.encodeCall(IBatcher.run, (item)), failure("MalformedBatch()"));
    }

    function test_ASimulationReportsEachItem() public {
        IBatcher.Outcome[] memory outcomes =
            batcher.simulate(bytes.concat(first, first, _hostileItem(Mischief.BurnGas, 0)), 3);
        vm.assertTrue(outcomes[0].ok && !outcomes[1].ok && !outcomes[2].ok, "the outcomes");
        vm.assertEq(outcomes[1].reason, failure("WrongSequence(uint64)", 1));
        vm.assertLe(outcomes[0].gasUsed, ITEM_GAS / 2);
        vm.assertGe(outcomes[2].gasUsed, ITEM_GAS);
    }

    function test_ASimulationNeedsTheRightCount() public {
        for (uint256 count; count < 3; count += 2) {
            bytes memory request = abi.encodeCall(IBatcher.simulate, (first, count));
            refusesAt(address(batcher), request, failure("MalformedBatch()"));
        }
    }

    /// Runs the item between the two payments, with no gas to spare for what it might waste.
    function _failureOf(bytes memory item) private returns (bytes memory reason) {
        bytes memory items = bytes.concat(first, item, last);
        vm.recordLogs();
        batcher.run{gas: 2 * ITEM_GAS + 130_000}(items);
        vm.assertEq(usdc.balanceOf(STRANGER), 3);

        Log[] memory logs = vm.getRecordedLogs();
        uint256 failures;
        for (uint256 i; i < logs.length; ++i) {
            if (logs[i].emitter != address(batcher)) continue;
            vm.assertEq(logs[i].topics[0], keccak256("ItemFailed(uint256,bytes)"));
            uint256 index;
            (index, reason) = abi.decode(logs[i].data, (uint256, bytes));
            vm.assertEq(index, 1);
            ++failures;
        }
        vm.assertEq(failures, 1);
    }

    function _hostileItem(Mischief mischief, uint256 size) private returns (bytes memory) {
        return _item(address(new Hostile(mischief, 0, size)), "");
    }

    function _item(address target, bytes memory data) private pure returns (bytes memory) {
        return abi.encodePacked(target, ITEM_GAS, uint16(0), uint16(data.length), data);
    }
}
