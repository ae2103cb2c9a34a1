// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// What the gas benchmark moves. Anyone may mint.
contract Token is ERC20("Token", "TKN") {
    function mint(address[] calldata holders) external {
        for (uint256 i; i < holders.length; ++i) {
            _mint(holders[i], 1e24);
        }
    }
}
