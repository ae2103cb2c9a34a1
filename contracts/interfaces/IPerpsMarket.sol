// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

struct OrderRequest {
    uint128 marketId;
    uint128 accountId;
    int128 sizeDelta;
    uint128 settlementStrategyId;
    uint256 acceptablePrice;
    bytes32 trackingCode;
    address referrer;
}

struct Order {
    uint256 commitmentTime;
    OrderRequest request;
}

/// The part of Synthetix V3's perps market that an account calls. Every amount has 18 decimals.
interface IPerpsMarket {
    function createAccount() external returns (uint128 accountId);
    function modifyCollateral(uint128 accountId, uint128 collateralId, int256 amountDelta) external;
    function payDebt(uint128 accountId, uint256 amount) external;
    function commitOrder(OrderRequest calldata request) external returns (Order memory order, uint256 fees);

    function getAccountOwner(uint128 accountId) external view returns (address);
    function getOrder(uint128 accountId) external view returns (Order memory);
    function getOpenPositionSize(uint128 accountId, uint128 marketId) external view returns (int128);
    function getCollateralAmount(uint128 accountId, uint128 collateralId) external view returns (uint256);
    function getWithdrawableMargin(uint128 accountId) external view returns (int256);
    function debt(uint128 accountId) external view returns (uint256);
    function skew(uint128 marketId) external view returns (int256);
    function indexPrice(uint128 marketId) external view returns (uint256);
    function computeOrderFees(uint128 marketId, int128 sizeDelta)
        external
        view
        returns (uint256 orderFees, uint256 fillPrice);
}
