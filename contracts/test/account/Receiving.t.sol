// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ERC1155} from "@openzeppelin/contracts/token/ERC1155/ERC1155.sol";
import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";
import {Fixture} from "../support/Fixture.sol";
import {Call} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";

contract Deeds is ERC721("Deeds", "DEED") {
    constructor(address to) {
        _safeMint(to, 7);
    }
}

contract Tickets is ERC1155("") {
    constructor(address to) {
        _mint(to, 1, 5, "");
        uint256[] memory numbers = new uint256[](2);
        (numbers[0], numbers[1]) = (2, 3);
        _mintBatch(to, numbers, numbers, "");
    }
}

contract ReceivingTest is Fixture {
    function test_EtherArrivesOnTheStipendAlone() public {
        vm.deal(address(this), 1 ether);
        (bool ok,) = address(account).call{value: 1 ether, gas: 0}("");
        vm.assertTrue(ok, "2,300 gas was too little");
        vm.assertEq(address(account).balance, 1 ether);
    }

    function test_AnErc721TokenArrivesAndLeaves() public {
        Deeds deeds = new Deeds(address(account));
        vm.assertEq(deeds.ownerOf(7), address(account));
        bytes memory data = abi.encodeCall(deeds.transferFrom, (address(account), STRANGER, 7));
        accepts(by(sudo, Call(address(deeds), 0, data)));
        vm.assertEq(deeds.ownerOf(7), STRANGER);
    }

    function test_Erc1155TokensArriveSinglyAndInBatches() public {
        Tickets tickets = new Tickets(address(account));
        vm.assertEq(tickets.balanceOf(address(account), 1), 5);
        vm.assertEq(tickets.balanceOf(address(account), 3), 3);
    }

    function test_TheAccountNamesTheInterfacesThatItHas() public view {
        vm.assertTrue(account.supportsInterface(0x01ffc9a7), "ERC-165");
        vm.assertTrue(account.supportsInterface(0x150b7a02), "ERC-721 receiver");
        vm.assertTrue(account.supportsInterface(0x4e2312e0), "ERC-1155 receiver");
        vm.assertFalse(account.supportsInterface(0xffffffff), "the invalid id");
    }
}
