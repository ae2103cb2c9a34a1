// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {FeeCaps} from "../governance/FeeCaps.sol";
import {IPerpsMarket} from "../interfaces/IPerpsMarket.sol";
import {ISpotMarket} from "../interfaces/ISpotMarket.sol";

/// A Synthetix V3 deployment. It is fixed in the extension's code, out of the beacon's reach.
struct Venue {
    uint256 chainId;
    IPerpsMarket perps;
    ISpotMarket spot;
    IERC20 usdc;
    /// snxUSD, the margin's currency.
    IERC20 usd;
    /// The spot market of sUSDC.
    uint128 spotMarketId;
}

using Venues for Venue global;

/// Moves money between USDC (6 decimals) and margin (18).
library Venues {
    uint128 internal constant USD_COLLATERAL = 0;
    /// The least that a conversion must return. It is measured against par and not against a quote,
    /// which whoever skews the market would control.
    uint256 private constant MIN_RETURN_BPS = 9_900;

    function usdFromUsdc(Venue memory venue, uint256 usdc) internal returns (uint256 usd) {
        uint256 least = _atLeast(usdc * FeeCaps.USD_PER_USDC_UNIT);
        SafeERC20.forceApprove(venue.usdc, address(venue.spot), usdc);
        (uint256 synth,) = venue.spot.wrap(venue.spotMarketId, usdc, least);
        (usd,) = venue.spot.sell(venue.spotMarketId, synth, least, address(0));
    }

    function usdcFromUsd(Venue memory venue, uint256 usd) internal returns (uint256 usdc) {
        uint256 least = _atLeast(usd);
        SafeERC20.forceApprove(venue.usd, address(venue.spot), usd);
        (uint256 synth,) = venue.spot.buy(venue.spotMarketId, usd, least, address(0));
        (usdc,) = venue.spot.unwrap(venue.spotMarketId, synth, least / FeeCaps.USD_PER_USDC_UNIT);
    }

    function addMargin(Venue memory venue, uint128 accountId, uint256 usd) internal {
        SafeERC20.forceApprove(venue.usd, address(venue.perps), usd);
        venue.perps.modifyCollateral(accountId, USD_COLLATERAL, SafeCast.toInt256(usd));
    }

    function takeMargin(Venue memory venue, uint128 accountId, uint256 usd) internal {
        venue.perps.modifyCollateral(accountId, USD_COLLATERAL, -SafeCast.toInt256(usd));
    }

    /// Unrealised profit counts as withdrawable, but only collateral can be taken.
    function freeMargin(Venue memory venue, uint128 accountId) internal view returns (uint256) {
        int256 withdrawable = venue.perps.getWithdrawableMargin(accountId);
        if (withdrawable <= 0) return 0;
        return Math.min(
            SafeCast.toUint256(withdrawable), venue.perps.getCollateralAmount(accountId, USD_COLLATERAL)
        );
    }

    function _atLeast(uint256 par) private pure returns (uint256) {
        return par * MIN_RETURN_BPS / FeeCaps.BPS;
    }
}
