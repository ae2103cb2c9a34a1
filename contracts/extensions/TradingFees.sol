// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {SignedMath} from "@openzeppelin/contracts/utils/math/SignedMath.sol";
import {IAccount} from "../account/IAccount.sol";
import {OrderFee, State} from "../account/State.sol";
import {FeeCaps} from "../governance/FeeCaps.sol";
import {BeaconReader} from "./BeaconReader.sol";
import {Venue, Venues} from "./Venue.sol";

/// The operator's fee on top of the market's: fixed when an order is committed, paid once it has filled.
library TradingFees {
    /// @param amount In snxUSD.
    event TradingFeePaid(uint128 marketId, address pool, uint256 amount);

    /// In snxUSD. The part of an order that reduces the skew is maker, the rest taker, as in Synthetix.
    function feeFor(int256 skew, int256 sizeDelta, uint256 fillPrice, uint256 makerBps, uint256 takerBps)
        internal
        pure
        returns (uint256)
    {
        uint256 size = SignedMath.abs(sizeDelta);
        uint256 maker = (skew < 0) == (sizeDelta < 0) ? 0 : Math.min(size, SignedMath.abs(skew));
        return Math.mulDiv(maker * makerBps + (size - maker) * takerBps, fillPrice, 1e18 * FeeCaps.BPS);
    }

    function quote(Venue memory venue, address beacon, uint128 marketId, int128 sizeDelta)
        internal
        view
        returns (uint256)
    {
        (uint256 makerBps, uint256 takerBps) = BeaconReader.tradingFees(beacon, address(this), marketId);
        (, uint256 fillPrice) = venue.perps.computeOrderFees(marketId, sizeDelta);
        return feeFor(venue.perps.skew(marketId), sizeDelta, fillPrice, makerBps, takerBps);
    }

    /// Pays the latest order's fee if the order has filled, and forgets it once the order is gone.
    /// What free margin cannot cover is waived, so the fee never blocks a close or causes a liquidation.
    function collect(Venue memory venue, uint128 accountId) internal {
        OrderFee memory due = State.stored().orderFee;
        // The market keeps an order's size until it is settled or cancelled, even after it expires.
        if (due.amount == 0 || venue.perps.getOrder(accountId).request.sizeDelta != 0) return;
        delete State.stored().orderFee;
        if (venue.perps.getOpenPositionSize(accountId, due.marketId) != due.sizeWhenFilled) return;

        address pool = BeaconReader.tradingFeePool(IAccount(address(this)).settings().beacon);
        uint256 amount = Math.min(due.amount, venue.freeMargin(accountId));
        if (pool == address(0) || amount == 0) return;
        // Taking margin needs a fresher price than closing does. The fee then waits, and the close goes on.
        try venue.perps.modifyCollateral(accountId, Venues.USD_COLLATERAL, -SafeCast.toInt256(amount)) {
            emit TradingFeePaid(due.marketId, pool, amount);
            SafeERC20.safeTransfer(venue.usd, pool, amount);
        } catch {
            State.stored().orderFee = due;
        }
    }
}
