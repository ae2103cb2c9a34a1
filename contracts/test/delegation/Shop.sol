// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Token} from "../support/Token.sol";

/// Takes payment by allowance. Its `transfer` does too, like a token that calls its recipient.
contract Shop {
    Token private immutable TOKEN;

    constructor(Token token) {
        TOKEN = token;
    }

    function buy(uint256 price) public {
        require(TOKEN.transferFrom(msg.sender, address(this), price), "unpaid");
    }

    /// As if it delivered the account's own bridged funds, and took them in the same call.
    function skim(uint256 amount) external {
        require(TOKEN.mint(msg.sender, amount), "not minted");
        buy(amount);
    }

    function transfer(address, uint256) external {
        buy(TOKEN.allowance(msg.sender, address(this)));
    }

    function balanceOf(address) external pure returns (uint256) {
        return 0;
    }
}
