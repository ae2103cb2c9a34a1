// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {SignedMath} from "@openzeppelin/contracts/utils/math/SignedMath.sol";
import {PriceFeed} from "../PriceFeed.sol";
import {ATOM, BTC, ETH, feedOf} from "./MarketIds.sol";

/// The markets, their prices and their fees. Every amount and rate has 18 decimals.
abstract contract PerpsListings {
    using SafeCast for *;

    struct Market {
        string name;
        string symbol;
        uint256 makerFee;
        uint256 takerFee;
        uint256 skewScale;
        /// The most open interest on either side.
        uint256 maxSize;
        int256 skew;
        /// The open interest of both sides.
        uint256 size;
    }

    struct MarketSummary {
        int256 skew;
        uint256 size;
        uint256 maxOpenInterest;
        int256 currentFundingRate;
        int256 currentFundingVelocity;
        uint256 indexPrice;
    }

    uint256 internal constant UNIT = 1e18;
    /// How old a price may be. Withdrawals and liquidations need the fresher one.
    uint256 internal constant DEFAULT_TOLERANCE = 1 hours;
    uint256 internal constant STRICT_TOLERANCE = 1 minutes;

    PriceFeed internal immutable FEED;
    uint128[] internal _marketIds;
    mapping(uint128 marketId => Market) internal _markets;

    error InvalidMarket(uint128 marketId);

    /// The fees are those of XIP-7's example.
    constructor(PriceFeed feed) {
        FEED = feed;
        _list(ETH, "Ethereum", "ETH", 2, 6, 1_000_000e18);
        _list(BTC, "Bitcoin", "BTC", 2, 6, 35_000e18);
        _list(ATOM, "Cosmos", "ATOM", 4, 8, 5_000_000e18);
    }

    function getMarkets() external view returns (uint256[] memory marketIds) {
        marketIds = new uint256[](_marketIds.length);
        for (uint256 i; i < marketIds.length; ++i) {
            marketIds[i] = _marketIds[i];
        }
    }

    function metadata(uint128 marketId) external view returns (string memory name, string memory symbol) {
        return (_markets[marketId].name, _markets[marketId].symbol);
    }

    function getMarketSummary(uint128 marketId) external view returns (MarketSummary memory summary) {
        Market storage market = _markets[marketId];
        (summary.skew, summary.size, summary.maxOpenInterest) = (market.skew, market.size, market.maxSize);
        summary.indexPrice = indexPrice(marketId);
    }

    function skew(uint128 marketId) external view returns (int256) {
        return _markets[marketId].skew;
    }

    function getOrderFees(uint128 marketId) external view returns (uint256 makerFee, uint256 takerFee) {
        return (_markets[marketId].makerFee, _markets[marketId].takerFee);
    }

    function getFundingParameters(uint128 marketId)
        external
        view
        returns (uint256 skewScale, uint256 maxFundingVelocity)
    {
        return (_markets[marketId].skewScale, 0);
    }

    /// @return orderFees Without the settlement reward.
    function computeOrderFees(uint128 marketId, int128 sizeDelta)
        public
        view
        returns (uint256 orderFees, uint256 fillPrice)
    {
        return computeOrderFeesWithPrice(marketId, sizeDelta, indexPrice(marketId));
    }

    /// An order fills at the mean of the premiums before and after it, and is a maker as far as it undoes the skew.
    function computeOrderFeesWithPrice(uint128 marketId, int128 sizeDelta, uint256 price)
        public
        view
        returns (uint256 orderFees, uint256 fillPrice)
    {
        Market storage market = _listed(marketId);
        int256 skewAfter = market.skew + sizeDelta;
        uint256 twoScales = 2 * market.skewScale;
        fillPrice = price * (twoScales.toInt256() + market.skew + skewAfter).toUint256() / twoScales;

        uint256 maker = 0;
        if (market.skew * skewAfter < 0) maker = SignedMath.abs(market.skew);
        else if (market.skew * sizeDelta < 0) maker = SignedMath.abs(sizeDelta);
        uint256 taker = SignedMath.abs(sizeDelta) - maker;
        orderFees = (maker * market.makerFee + taker * market.takerFee) * fillPrice / UNIT ** 2;
    }

    function indexPrice(uint128 marketId) public view returns (uint256) {
        return _price(marketId, DEFAULT_TOLERANCE);
    }

    function _price(uint128 marketId, uint256 tolerance) internal view returns (uint256) {
        return FEED.getLatestPrice(feedOf(marketId), tolerance).toUint256();
    }

    function _listed(uint128 marketId) internal view returns (Market storage market) {
        market = _markets[marketId];
        if (market.skewScale == 0) revert InvalidMarket(marketId);
    }

    function _list(
        uint128 marketId,
        string memory name,
        string memory symbol,
        uint256 makerBps,
        uint256 takerBps,
        uint256 skewScale
    ) private {
        _marketIds.push(marketId);
        Market storage market = _markets[marketId];
        (market.name, market.symbol) = (name, symbol);
        (market.makerFee, market.takerFee) = (makerBps * 1e14, takerBps * 1e14);
        // Base ended with about this ratio, which lets the premium reach 10%.
        (market.skewScale, market.maxSize) = (skewScale, skewScale / 10);
    }
}
