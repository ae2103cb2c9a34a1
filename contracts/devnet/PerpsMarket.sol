// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {SignedMath} from "@openzeppelin/contracts/utils/math/SignedMath.sol";
import {Order, OrderRequest} from "../interfaces/IPerpsMarket.sol";
import {PriceFeed} from "./PriceFeed.sol";
import {Governed} from "./synthetix/Governed.sol";
import {IPerpsOrderEvents} from "./synthetix/IPerpsOrderEvents.sol";
import {feedOf} from "./synthetix/MarketIds.sol";
import {PerpsAccounts} from "./synthetix/PerpsAccounts.sol";
import {PerpsListings} from "./synthetix/PerpsListings.sol";

/// A stand-in for Synthetix V3's perps market, with snxUSD as the only collateral. It has no funding, interest,
/// gas allowance for keepers, credit limit or delegated permissions, and it liquidates an account in one step.
contract PerpsMarket is PerpsAccounts, IPerpsOrderEvents {
    using SafeCast for *;

    struct SettlementStrategy {
        uint8 strategyType;
        uint256 settlementDelay;
        uint256 settlementWindowDuration;
        address priceVerificationContract;
        bytes32 feedId;
        uint256 settlementReward;
        bool disabled;
        uint256 commitmentPriceDelay;
    }

    struct Fill {
        uint256 price;
        /// With the settlement reward.
        uint256 fees;
        int128 newSize;
        int256 profit;
        uint256 referral;
    }

    uint256 private constant SETTLEMENT_REWARD = 0.4e18;
    uint256 private constant PRICE_DELAY = 2;

    mapping(address referrer => uint256) public getReferrerShare;

    constructor(IERC20 snxUsd, PriceFeed feed, address owner_)
        PerpsListings(feed)
        Governed(owner_)
        PerpsAccounts(snxUsd)
    {}

    /// Checks the margin, but not yet the acceptable price.
    function commitOrder(OrderRequest memory request) external returns (Order memory, uint256 fees) {
        _requireFeature(PERPS_SYSTEM);
        _listed(request.marketId);
        _requirePermission(request.accountId, "PERPS_COMMIT_ASYNC_ORDER");
        _requireStrategy(request.marketId, request.settlementStrategyId);
        Order storage order = _accounts[request.accountId].order;
        _requireNoPendingOrder(order);
        OrderRequest memory last = order.request;
        if (last.sizeDelta != 0) {
            emit PreviousOrderExpired(
                last.marketId,
                last.accountId,
                last.sizeDelta,
                last.acceptablePrice,
                order.commitmentTime,
                last.trackingCode
            );
        }
        (order.commitmentTime, order.request) = (block.timestamp, request);
        fees = _check(request, indexPrice(request.marketId)).fees;
        _emitCommitted(request);
        return (order, fees);
    }

    /// Anyone may settle, and earns the reward.
    function settleOrder(uint128 accountId) external {
        (OrderRequest memory request, uint256 price) = _takeOrder(accountId);
        Fill memory fill = _check(request, price);
        if (!_isAcceptable(request, fill.price)) {
            revert AcceptablePriceExceeded(fill.price, request.acceptablePrice);
        }

        PerpsAccount storage account = _accounts[accountId];
        Position storage position = account.positions[request.marketId];
        fill.profit = _profit(position.size, position.price, fill.price);
        _charge(account, fill.profit - fill.fees.toInt256());
        emit AccountCharged(accountId, fill.profit - fill.fees.toInt256(), account.debt);
        _resize(request.marketId, position, fill.newSize);
        position.price = fill.price;

        if (request.referrer != address(0)) {
            fill.referral = (fill.fees - SETTLEMENT_REWARD) * getReferrerShare[request.referrer] / UNIT;
        }
        _pay(msg.sender, SETTLEMENT_REWARD);
        _pay(request.referrer, fill.referral);
        _emitSettled(request, fill);
    }

    /// Not a trader's cancel: anyone may clear an order whose price is unacceptable, and earns the reward.
    function cancelOrder(uint128 accountId) external {
        (OrderRequest memory request, uint256 price) = _takeOrder(accountId);
        (, price) = computeOrderFeesWithPrice(request.marketId, request.sizeDelta, price);
        if (_isAcceptable(request, price)) revert AcceptablePriceNotExceeded(price, request.acceptablePrice);
        _charge(_accounts[accountId], -SETTLEMENT_REWARD.toInt256());
        // The real market gives this amount a positive sign too.
        emit AccountCharged(accountId, SETTLEMENT_REWARD.toInt256(), _accounts[accountId].debt);
        _pay(msg.sender, SETTLEMENT_REWARD);
        emit OrderCancelled(
            request.marketId,
            accountId,
            request.acceptablePrice,
            price,
            request.sizeDelta,
            SETTLEMENT_REWARD,
            request.trackingCode,
            msg.sender
        );
    }

    /// The pool takes all collateral and writes off the debt. The order and every position go.
    function liquidate(uint128 accountId) external returns (uint256 reward) {
        _requireFeature(PERPS_SYSTEM);
        Exposure memory exposure = _exposure(accountId, STRICT_TOLERANCE);
        if (!_isLiquidatable(exposure)) revert NotEligibleForLiquidation(accountId);
        reward = _liquidationReward(exposure);
        emit AccountFlaggedForLiquidation(accountId, exposure.available, exposure.maintenance, reward, 0);

        PerpsAccount storage account = _accounts[accountId];
        _setCollateral(account, 0);
        account.debt = 0;
        account.order.request.sizeDelta = 0;
        for (uint256 i; i < _marketIds.length; ++i) {
            Position storage position = account.positions[_marketIds[i]];
            if (position.size == 0) continue;
            emit PositionLiquidated(accountId, _marketIds[i], SignedMath.abs(position.size), 0);
            _resize(_marketIds[i], position, 0);
        }
        _pay(msg.sender, reward);
        emit AccountLiquidationAttempt(accountId, reward, true);
    }

    function updateReferrerShare(address referrer, uint256 share) external {
        _requireOwner();
        if (share > UNIT) revert InvalidReferrerShareRatio(share);
        getReferrerShare[referrer] = share;
        emit ReferrerShareUpdated(referrer, share);
    }

    /// An order that expires stays here. One that is settled, cancelled or liquidated loses only its size.
    function getOrder(uint128 accountId) external view returns (Order memory) {
        return _accounts[accountId].order;
    }

    function getSettlementStrategy(uint128 marketId, uint256 strategyId)
        external
        view
        returns (SettlementStrategy memory strategy)
    {
        _requireStrategy(marketId, strategyId);
        strategy.settlementDelay = SETTLEMENT_DELAY;
        strategy.settlementWindowDuration = SETTLEMENT_WINDOW;
        strategy.priceVerificationContract = address(FEED);
        strategy.feedId = feedOf(marketId);
        strategy.settlementReward = SETTLEMENT_REWARD;
        strategy.commitmentPriceDelay = PRICE_DELAY;
    }

    function getSettlementRewardCost(uint128 marketId, uint128 strategyId) external view returns (uint256) {
        _requireStrategy(marketId, strategyId);
        return SETTLEMENT_REWARD;
    }

    /// With the order's fees, but without the settlement reward.
    function requiredMarginForOrder(uint128 accountId, uint128 marketId, int128 sizeDelta)
        external
        view
        returns (uint256)
    {
        (uint256 fees,) = computeOrderFees(marketId, sizeDelta);
        int128 size = _accounts[accountId].positions[marketId].size;
        return fees + _marginAfter(_exposure(accountId, DEFAULT_TOLERANCE), marketId, size, size + sizeDelta);
    }

    /// Clears an order that is in its window, and gives the price for its time.
    function _takeOrder(uint128 accountId) private returns (OrderRequest memory request, uint256 price) {
        _requireFeature(PERPS_SYSTEM);
        Order storage order = _accounts[accountId].order;
        request = order.request;
        if (request.sizeDelta == 0) revert OrderNotValid();
        uint256 opens = order.commitmentTime + SETTLEMENT_DELAY;
        if (block.timestamp < opens) revert SettlementWindowNotOpen(block.timestamp, opens);
        if (block.timestamp > _expiry(order)) {
            revert SettlementWindowExpired(block.timestamp, opens, _expiry(order));
        }
        order.request.sizeDelta = 0;
        uint64 priceTime = (order.commitmentTime + PRICE_DELAY).toUint64();
        price = FEED.getBenchmarkPrice(feedOf(request.marketId), priceTime).toUint256();
    }

    function _resize(uint128 marketId, Position storage position, int128 newSize) private {
        Market storage market = _markets[marketId];
        market.skew += newSize - position.size;
        market.size = market.size + SignedMath.abs(newSize) - SignedMath.abs(position.size);
        position.size = newSize;
    }

    /// Runs at commitment and again at settlement.
    function _check(OrderRequest memory request, uint256 price) private view returns (Fill memory fill) {
        if (request.sizeDelta == 0) revert ZeroSizeOrder();
        Exposure memory exposure = _exposure(request.accountId, DEFAULT_TOLERANCE);
        if (_isLiquidatable(exposure)) revert AccountLiquidatable(request.accountId);

        int128 size = _accounts[request.accountId].positions[request.marketId].size;
        fill.newSize = size + request.sizeDelta;
        (fill.fees, fill.price) = computeOrderFeesWithPrice(request.marketId, request.sizeDelta, price);
        fill.fees += SETTLEMENT_REWARD;
        // A fill worse than the index is a loss at once. A better one does not count yet.
        int256 available =
            exposure.available + SignedMath.min(_profit(request.sizeDelta, fill.price, price), 0);
        if (available < fill.fees.toInt256()) revert InsufficientMargin(available, fill.fees);
        _checkOpenInterest(request.marketId, size, fill.newSize);
        uint256 needed = fill.fees + _marginAfter(exposure, request.marketId, size, fill.newSize);
        if (available < needed.toInt256()) revert InsufficientMargin(available, needed);
    }

    function _checkOpenInterest(uint128 marketId, int128 size, int128 newSize) private view {
        if (_reduces(size, newSize)) return;
        Market storage market = _markets[marketId];
        int256 both = (market.size + SignedMath.abs(newSize) - SignedMath.abs(size)).toInt256();
        int256 newSkew = market.skew + newSize - size;
        int256 side = (newSize > 0 ? both + newSkew : both - newSkew) / 2;
        if (side > market.maxSize.toInt256()) revert MaxOpenInterestReached(marketId, market.maxSize, side);
    }

    /// An order that only reduces a position needs none. This overwrites `exposure`.
    function _marginAfter(Exposure memory exposure, uint128 marketId, int128 size, int128 newSize)
        private
        view
        returns (uint256)
    {
        if (_reduces(size, newSize)) return 0;
        uint256 price = indexPrice(marketId);
        Exposure memory old = _requirement(marketId, size, price);
        Exposure memory next = _requirement(marketId, newSize, price);
        exposure.initial = exposure.initial - old.initial + next.initial;
        exposure.notional = exposure.notional - old.notional + next.notional;
        return exposure.initial + _liquidationReward(exposure);
    }

    function _requireStrategy(uint128 marketId, uint256 strategyId) private view {
        if (strategyId != 0 || _markets[marketId].skewScale == 0) {
            revert InvalidSettlementStrategy(strategyId);
        }
    }

    function _reduces(int128 size, int128 newSize) private pure returns (bool) {
        return int256(size) * newSize >= 0 && SignedMath.abs(newSize) < SignedMath.abs(size);
    }

    function _isAcceptable(OrderRequest memory request, uint256 price) private pure returns (bool) {
        return request.sizeDelta > 0 ? price <= request.acceptablePrice : price >= request.acceptablePrice;
    }

    function _emitCommitted(OrderRequest memory request) private {
        emit OrderCommitted(
            request.marketId,
            request.accountId,
            0,
            request.sizeDelta,
            request.acceptablePrice,
            block.timestamp,
            block.timestamp + PRICE_DELAY,
            block.timestamp + SETTLEMENT_DELAY,
            block.timestamp + SETTLEMENT_DELAY + SETTLEMENT_WINDOW,
            request.trackingCode,
            msg.sender
        );
    }

    function _emitSettled(OrderRequest memory request, Fill memory fill) private {
        emit OrderSettled(
            request.marketId,
            request.accountId,
            fill.price,
            fill.profit,
            0,
            request.sizeDelta,
            fill.newSize,
            fill.fees,
            fill.referral,
            0,
            SETTLEMENT_REWARD,
            request.trackingCode,
            msg.sender
        );
    }
}
