// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {ATOM, BTC, ETH, feedOf} from "./synthetix/MarketIds.sol";

/// A stand-in for Synthetix's wrapper of Pyth. A keeper publishes the prices, with 18 decimals.
contract PriceFeed {
    struct Price {
        uint64 time;
        int192 value;
    }

    address private immutable KEEPER;
    mapping(bytes32 feedId => Price[]) private _history;

    event DevPricePublished(uint128 indexed marketId, uint256 price, uint256 time);

    error OracleDataRequired(address oracleContract, bytes oracleQuery);
    error DevNotKeeper();
    error DevInvalidPrices();

    constructor(address keeper) {
        KEEPER = keeper;
        _publish(ETH, 2000e18);
        _publish(BTC, 60_000e18);
        _publish(ATOM, 8e18);
    }

    function getLatestPrice(bytes32 feedId, uint256 stalenessTolerance) external view returns (int256) {
        Price[] storage history = _history[feedId];
        if (history.length == 0 || block.timestamp - history[history.length - 1].time > stalenessTolerance) {
            revert OracleDataRequired(address(this), abi.encode(feedId));
        }
        return history[history.length - 1].value;
    }

    /// The first price published at or after a time, so that a settler cannot pick among later ones.
    function getBenchmarkPrice(bytes32 feedId, uint64 time) external view returns (int256) {
        Price[] storage history = _history[feedId];
        uint256 index = history.length;
        while (index != 0 && history[index - 1].time >= time) --index;
        if (index == history.length) revert OracleDataRequired(address(this), abi.encode(feedId, time));
        return history[index].value;
    }

    /// Devnet only: the real prices come signed from Pyth.
    function devPublish(uint128[] calldata marketIds, uint256[] calldata prices) external {
        if (msg.sender != KEEPER) revert DevNotKeeper();
        if (marketIds.length != prices.length) revert DevInvalidPrices();
        for (uint256 i; i < prices.length; ++i) {
            _publish(marketIds[i], prices[i]);
        }
    }

    function _publish(uint128 marketId, uint256 price) private {
        if (price == 0) revert DevInvalidPrices();
        int192 value = SafeCast.toInt192(SafeCast.toInt256(price));
        _history[feedOf(marketId)].push(Price({time: SafeCast.toUint64(block.timestamp), value: value}));
        emit DevPricePublished(marketId, price, block.timestamp);
    }
}
