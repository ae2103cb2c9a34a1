// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";

/// A stand-in for snxUSD or sUSDC. Only the spot market mints and burns it, so USDC backs every unit.
contract SynthToken is ERC20 {
    address private immutable SPOT;

    error Unauthorized(address addr);

    constructor(string memory name_, string memory symbol_, address spot) ERC20(name_, symbol_) {
        SPOT = spot;
    }

    function mint(address to, uint256 amount) external {
        if (msg.sender != SPOT) revert Unauthorized(msg.sender);
        _mint(to, amount);
    }

    function burn(address from, uint256 amount) external {
        if (msg.sender != SPOT) revert Unauthorized(msg.sender);
        _burn(from, amount);
    }
}
