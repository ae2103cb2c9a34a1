// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {Hash} from "./Hash.sol";

/// The account's two EIP-712 domains.
library TypedData {
    bytes32 private constant NAME = keccak256("Holdfast");
    bytes32 private constant VERSION = keccak256("1");
    bytes32 private constant ONE_CHAIN =
        keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    bytes32 private constant EVERY_CHAIN =
        keccak256("EIP712Domain(string name,string version,address verifyingContract)");

    function forThisChain(bytes32 structHash) internal view returns (bytes32) {
        bytes32 domain = Hash.words(ONE_CHAIN, NAME, VERSION, block.chainid, address(this));
        return MessageHashUtils.toTypedDataHash(domain, structHash);
    }

    function forEveryChain(bytes32 structHash) internal view returns (bytes32) {
        bytes32 domain = keccak256(abi.encode(EVERY_CHAIN, NAME, VERSION, address(this)));
        return MessageHashUtils.toTypedDataHash(domain, structHash);
    }
}
