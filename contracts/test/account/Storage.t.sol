// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Fixture} from "../support/Fixture.sol";
import {IDelegation, uuid} from "../support/Grants.sol";
import {Images, list} from "../support/Images.sol";
import {Authority, IAccount} from "../support/Interfaces.sol";
import {Call} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";

/// An upgrade reads what an earlier implementation wrote, so no field may ever move.
contract StorageTest is Fixture {
    using Images for bytes;

    uint256 private root =
        uint256(keccak256(abi.encode(uint256(keccak256("holdfast.account")) - 1))) & ~uint256(0xff);

    function test_TheProxysSlotHoldsImplementationVersionAndSequence() public {
        changeTo(keys);
        accepts(by(sudo, transfer(STRANGER, 1)));
        accepts(by(sudo, transfer(STRANGER, 1)));
        vm.assertEq(_slot(uint160(address(account))), 2 << 192 | 1 << 160 | uint256(uint160(startup)));
    }

    function test_TheRestLiesInOrderAtItsErc7201Slot() public {
        vm.roll(77);
        changeTo(keys.with(allowlisted));
        vm.startPrank(COUNCIL);
        beacon.setLatestConfigBeacon(address(beacon));
        beacon.setBridgeSettings(address(usdc), address(batcher), 6);
        vm.stopPrank();
        accepts(by(browser, own(abi.encodeCall(IAccount.acceptBeacon, (address(beacon))))));
        Call memory bridge =
            own(abi.encodeCall(IAccount.acceptBridgeSettings, (address(usdc), address(batcher), 6)));
        accepts(by(browser, bridge));
        accepts(by(sudo, own(abi.encodeCall(IAccount.limitInactiveKeys, (true)))));
        bytes32 id = proposeInactiveKey();
        accepts(rejection(id, list(sudo)));

        vm.assertEq(_slot(root), uint256(keys.hash()));
        vm.assertEq(_slot(root + 1), 77 << 160 | uint256(uint160(address(beacon))));
        vm.assertEq(_slot(root + 2), uint160(address(usdc)));
        vm.assertEq(_slot(root + 3), 6 << 160 | uint256(uint160(address(batcher))));
        uint256 lanes = _entry(uint160(browser.id), _entry(uint8(Authority.Browser), root + 4));
        vm.assertEq(_slot(_entry(0, lanes)), 2);
        vm.assertEq(_slot(_entry(uint160(recovery.id), root + 5)), uint256(id));
        vm.assertEq(_slot(_entry(uint256(id), root + 6)), 1);
        vm.assertEq(_slot(_entry(uint160(allowlisted.id), root + 7)), block.timestamp + 24 hours);
        vm.assertEq(_slot(root + 8), 1 << 128);
    }

    function test_GrantsAndOrdersLieAfterIt() public {
        uint128 nonce = uuid(block.timestamp);
        accepts(by(sudo, own(abi.encodeCall(IDelegation.revokeDelegatedKey, (STRANGER)))));
        accepts(by(sudo, own(abi.encodeCall(IDelegation.invalidateNonces, (nonce)))));
        accepts(by(sudo, own(abi.encodeCall(IDelegation.cancelRestingOrder, (bytes32(uint256(7)))))));
        accepts(by(sudo, own(abi.encodeCall(IDelegation.cancelRestingOrders, (STRANGER, 100, nonce)))));

        vm.assertEq(_slot(_entry(0, _entry(uint160(STRANGER), root + 12))), 1 << 224);
        vm.assertEq(_slot(root + 13), block.timestamp * 1000);
        vm.assertEq(_slot(_entry(7, root + 14)), 1);
        vm.assertEq(_slot(_entry(100, _entry(uint160(STRANGER), root + 15))), block.timestamp * 1000);
    }

    function _slot(uint256 slot) private view returns (uint256) {
        return uint256(vm.load(address(account), bytes32(slot)));
    }

    function _entry(uint256 key, uint256 mappingSlot) private pure returns (uint256) {
        return uint256(keccak256(abi.encode(key, mappingSlot)));
    }
}
