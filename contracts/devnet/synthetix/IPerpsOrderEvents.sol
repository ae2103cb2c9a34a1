// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

/// The real market's events and errors for orders and liquidations.
interface IPerpsOrderEvents {
    event OrderCommitted(
        uint128 indexed marketId,
        uint128 indexed accountId,
        uint8 orderType,
        int128 sizeDelta,
        uint256 acceptablePrice,
        uint256 commitmentTime,
        uint256 expectedPriceTime,
        uint256 settlementTime,
        uint256 expirationTime,
        bytes32 indexed trackingCode,
        address sender
    );
    event PreviousOrderExpired(
        uint128 indexed marketId,
        uint128 indexed accountId,
        int128 sizeDelta,
        uint256 acceptablePrice,
        uint256 commitmentTime,
        bytes32 indexed trackingCode
    );
    event OrderSettled(
        uint128 indexed marketId,
        uint128 indexed accountId,
        uint256 fillPrice,
        int256 pnl,
        int256 accruedFunding,
        int128 sizeDelta,
        int128 newSize,
        uint256 totalFees,
        uint256 referralFees,
        uint256 collectedFees,
        uint256 settlementReward,
        bytes32 indexed trackingCode,
        address settler
    );
    event OrderCancelled(
        uint128 indexed marketId,
        uint128 indexed accountId,
        uint256 desiredPrice,
        uint256 fillPrice,
        int128 sizeDelta,
        uint256 settlementReward,
        bytes32 indexed trackingCode,
        address settler
    );
    event AccountCharged(uint128 accountId, int256 amount, uint256 accountDebt);
    event AccountFlaggedForLiquidation(
        uint128 indexed accountId,
        int256 availableMargin,
        uint256 requiredMaintenanceMargin,
        uint256 liquidationReward,
        uint256 flagReward
    );
    event PositionLiquidated(
        uint128 indexed accountId,
        uint128 indexed marketId,
        uint256 amountLiquidated,
        int128 currentPositionSize
    );
    event AccountLiquidationAttempt(uint128 indexed accountId, uint256 reward, bool fullLiquidation);
    event ReferrerShareUpdated(address referrer, uint256 shareRatioD18);

    error InvalidSettlementStrategy(uint256 settlementStrategyId);
    error ZeroSizeOrder();
    error InsufficientMargin(int256 availableMargin, uint256 minMargin);
    error MaxOpenInterestReached(uint128 marketId, uint256 maxMarketSize, int256 newSideSize);
    error OrderNotValid();
    error SettlementWindowNotOpen(uint256 timestamp, uint256 settlementTime);
    error SettlementWindowExpired(uint256 timestamp, uint256 settlementTime, uint256 settlementExpiration);
    error AcceptablePriceExceeded(uint256 fillPrice, uint256 acceptablePrice);
    error AcceptablePriceNotExceeded(uint256 fillPrice, uint256 acceptablePrice);
    error NotEligibleForLiquidation(uint128 accountId);
    error InvalidReferrerShareRatio(uint256 shareRatioD18);
}
