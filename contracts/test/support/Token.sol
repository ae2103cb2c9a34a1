// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// An ERC-20 with USDC's rule that a blacklisted address can neither send nor receive. Anyone may mint.
contract Token {
    uint8 public decimals;
    uint256 public totalSupply;
    mapping(address => uint256) public balanceOf;
    mapping(address => mapping(address => uint256)) public allowance;
    mapping(address => bool) public isBlacklisted;

    constructor(uint8 decimals_) {
        decimals = decimals_;
    }

    function setBlacklisted(address holder, bool blacklisted) external {
        isBlacklisted[holder] = blacklisted;
    }

    function mint(address to, uint256 amount) external returns (bool) {
        _requireNotBlacklisted(to);
        totalSupply += amount;
        balanceOf[to] += amount;
        return true;
    }

    function burn(uint256 amount) external {
        balanceOf[msg.sender] -= amount;
        totalSupply -= amount;
    }

    function approve(address spender, uint256 amount) external returns (bool) {
        allowance[msg.sender][spender] = amount;
        return true;
    }

    function transfer(address to, uint256 amount) external returns (bool) {
        _move(msg.sender, to, amount);
        return true;
    }

    function transferFrom(address from, address to, uint256 amount) external returns (bool) {
        _requireNotBlacklisted(msg.sender);
        require(allowance[from][msg.sender] >= amount, "ERC20: transfer amount exceeds allowance");
        allowance[from][msg.sender] -= amount;
        _move(from, to, amount);
        return true;
    }

    function _move(address from, address to, uint256 amount) internal virtual {
        _requireNotBlacklisted(from);
        _requireNotBlacklisted(to);
        require(to != address(0), "ERC20: transfer to the zero address");
        require(balanceOf[from] >= amount, "ERC20: transfer amount exceeds balance");
        balanceOf[from] -= amount;
        balanceOf[to] += amount;
    }

    function _requireNotBlacklisted(address holder) private view {
        require(!isBlacklisted[holder], "Blacklistable: account is blacklisted");
    }
}
