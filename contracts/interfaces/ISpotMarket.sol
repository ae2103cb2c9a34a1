// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

struct SpotFees {
    uint256 fixedFees;
    uint256 utilizationFees;
    int256 skewFees;
    int256 wrapperFees;
}

/// The part of Synthetix V3's spot market that turns USDC into snxUSD and back.
interface ISpotMarket {
    function wrap(uint128 marketId, uint256 amount, uint256 minReceived)
        external
        returns (uint256, SpotFees memory);
    function unwrap(uint128 marketId, uint256 amount, uint256 minReceived)
        external
        returns (uint256, SpotFees memory);
    function sell(uint128 marketId, uint256 amount, uint256 minReceived, address referrer)
        external
        returns (uint256, SpotFees memory);
    function buy(uint128 marketId, uint256 amount, uint256 minReceived, address referrer)
        external
        returns (uint256, SpotFees memory);
}
