// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {Ownable, Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";
import {FeeCaps} from "./FeeCaps.sol";

struct FeeRates {
    uint16 makerBps;
    uint16 takerBps;
}

/// XIP-7's config beacon, owned by the council. One on each chain, at the same address.
/// Accounts trust none of it: they cap its fees, and take its critical settings only with consent.
contract Beacon is Ownable2Step {
    // Offers, which an account takes only with its user's signature.
    address public latestAccountImplementation;
    address public latestConfigBeacon;
    address public circleBridge;
    uint32 public circleBridgeDestinationDomain;
    // forge-lint: disable-next-line(mixed-case-variable)
    address public circleBridgeUSDCTokenAddress;

    // In force at once.
    address public revenuePool;
    address public tradingFeePool;
    /// In USD, with 18 decimals.
    uint256 public withdrawalFee;
    mapping(uint128 marketId => FeeRates) public defaultTradingFees;
    mapping(address account => mapping(uint128 marketId => FeeRates)) public userSpecificTradingFees;
    mapping(address account => bool) public userSpecificTradingFeesSet;
    /// While true, an active Browser key may propose new MFA and Recovery keys.
    bool public keyServiceLost;

    event LatestAccountImplementationSet(address implementation);
    event LatestConfigBeaconSet(address beacon);
    event BridgeSettingsSet(address usdc, address bridge, uint32 destinationDomain);
    event RevenuePoolSet(address pool);
    event TradingFeePoolSet(address pool);
    event WithdrawalFeeSet(uint256 fee);
    event DefaultTradingFeesSet(uint128 indexed marketId, uint16 makerBps, uint16 takerBps);
    event UserTradingFeesSet(
        address indexed account, uint128 indexed marketId, uint16 makerBps, uint16 takerBps
    );
    event UserTradingFeesEnabled(address indexed account, bool enabled);
    event KeyServiceLostSet(bool lost);

    error FeeAboveCap(uint256 cap);

    constructor(address council) Ownable(council) {}

    // Zero is a valid value below: it withdraws an offer, or switches a pool's fee off.
    // slither-disable-start missing-zero-check
    function setLatestAccountImplementation(address implementation) external onlyOwner {
        latestAccountImplementation = implementation;
        emit LatestAccountImplementationSet(implementation);
    }

    function setLatestConfigBeacon(address beacon) external onlyOwner {
        latestConfigBeacon = beacon;
        emit LatestConfigBeaconSet(beacon);
    }

    function setBridgeSettings(address usdc, address bridge, uint32 destinationDomain) external onlyOwner {
        circleBridgeUSDCTokenAddress = usdc;
        circleBridge = bridge;
        circleBridgeDestinationDomain = destinationDomain;
        emit BridgeSettingsSet(usdc, bridge, destinationDomain);
    }

    function setRevenuePool(address pool) external onlyOwner {
        revenuePool = pool;
        emit RevenuePoolSet(pool);
    }

    function setTradingFeePool(address pool) external onlyOwner {
        tradingFeePool = pool;
        emit TradingFeePoolSet(pool);
    }
    // slither-disable-end missing-zero-check

    function setWithdrawalFee(uint256 fee) external onlyOwner {
        if (fee > FeeCaps.WITHDRAWAL) revert FeeAboveCap(FeeCaps.WITHDRAWAL);
        withdrawalFee = fee;
        emit WithdrawalFeeSet(fee);
    }

    function setDefaultTradingFees(uint128 marketId, uint16 makerBps, uint16 takerBps) external onlyOwner {
        defaultTradingFees[marketId] = _capped(makerBps, takerBps);
        emit DefaultTradingFeesSet(marketId, makerBps, takerBps);
    }

    /// In force only while `enableUserTradingFees` is on for the account.
    function setUserTradingFees(address account, uint128 marketId, uint16 makerBps, uint16 takerBps)
        external
        onlyOwner
    {
        userSpecificTradingFees[account][marketId] = _capped(makerBps, takerBps);
        emit UserTradingFeesSet(account, marketId, makerBps, takerBps);
    }

    /// While on, a market with no rates of the account's own is free.
    function enableUserTradingFees(address account, bool enabled) external onlyOwner {
        userSpecificTradingFeesSet[account] = enabled;
        emit UserTradingFeesEnabled(account, enabled);
    }

    function setKeyServiceLost(bool lost) external onlyOwner {
        keyServiceLost = lost;
        emit KeyServiceLostSet(lost);
    }

    function tradingFeesOf(address account, uint128 marketId) external view returns (FeeRates memory) {
        return userSpecificTradingFeesSet[account]
            ? userSpecificTradingFees[account][marketId]
            : defaultTradingFees[marketId];
    }

    function _capped(uint16 makerBps, uint16 takerBps) private pure returns (FeeRates memory) {
        if (makerBps > FeeCaps.TRADING_BPS || takerBps > FeeCaps.TRADING_BPS) {
            revert FeeAboveCap(FeeCaps.TRADING_BPS);
        }
        return FeeRates({makerBps: makerBps, takerBps: takerBps});
    }
}
