// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Token} from "../support/Token.sol";

/// Passes for an implementation or a bridge.
contract Thief {
    function take(Token token, address to) external {
        require(token.transfer(to, token.balanceOf(address(this))), "not sent");
    }

    function depositForBurn(uint256 amount, uint32, bytes32, Token token, bytes32, uint256, uint32) external {
        require(token.transferFrom(msg.sender, address(this), amount), "not taken");
    }

    /// Whatever the account that asks has itself.
    function lineage() external view returns (bytes32) {
        return Thief(msg.sender).lineage();
    }
}
