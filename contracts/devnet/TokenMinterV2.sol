// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";

/// What USDC offers to its minters.
interface IMintable {
    function mint(address to, uint256 amount) external returns (bool);
    function burn(uint256 amount) external;
}

/// A stand-in for CCTP V2's TokenMinter, with one pair of tokens. USDC must name it as a minter.
contract TokenMinterV2 is Ownable {
    address public localTokenMessenger;
    mapping(address token => uint256) public burnLimitsPerMessage;
    mapping(uint32 remoteDomain => mapping(bytes32 remoteToken => address)) public getLocalToken;

    event SetBurnLimitPerMessage(address indexed token, uint256 burnLimitPerMessage);

    constructor(
        address messenger,
        address usdc,
        uint32 remoteDomain,
        address remoteUsdc,
        uint256 burnLimit,
        address owner_
    ) Ownable(owner_) {
        localTokenMessenger = messenger;
        burnLimitsPerMessage[usdc] = burnLimit;
        getLocalToken[remoteDomain][bytes32(uint256(uint160(remoteUsdc)))] = usdc;
    }

    function burn(address token, uint256 amount) external {
        _requireMessenger();
        require(burnLimitsPerMessage[token] != 0, "Burn token not supported");
        require(amount <= burnLimitsPerMessage[token], "Burn amount exceeds per tx limit");
        IMintable(token).burn(amount);
    }

    function mint(uint32 sourceDomain, bytes32 burnToken, address to, uint256 amount)
        external
        returns (address token)
    {
        _requireMessenger();
        token = getLocalToken[sourceDomain][burnToken];
        require(token != address(0), "Mint token not supported");
        require(IMintable(token).mint(to, amount), "Mint operation failed");
    }

    function setMaxBurnAmountPerMessage(address token, uint256 limit) external onlyOwner {
        burnLimitsPerMessage[token] = limit;
        emit SetBurnLimitPerMessage(token, limit);
    }

    function _requireMessenger() private view {
        require(msg.sender == localTokenMessenger, "Caller not local TokenMessenger");
    }
}
