// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {BTC, ETH} from "../../devnet/synthetix/MarketIds.sol";
import {OrderRequest} from "../../interfaces/IPerpsMarket.sol";
import {Key} from "../support/Images.sol";
import {OrderFee} from "../support/Interfaces.sol";
import {Markets} from "../support/Markets.sol";
import {Call} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";

function failureOf(string memory signature, uint256 first, uint256 second) pure returns (bytes memory) {
    return abi.encodeWithSignature(signature, first, second);
}

function switchedOff(bytes32 feature) pure returns (bytes memory) {
    return abi.encodeWithSignature("FeatureUnavailable(bytes32)", feature);
}

abstract contract TradingFixture is Markets {
    /// Deals with the market directly.
    address internal constant TRADER = address(0x7EADE5);

    function trade(Key memory key, Call memory call) internal {
        accepts(by(key, call));
        settle();
    }

    function setRates(uint128 marketId, uint16 makerBps, uint16 takerBps) internal {
        vm.prank(COUNCIL);
        beacon.setDefaultTradingFees(marketId, makerBps, takerBps);
    }

    function collateral() internal view returns (uint256) {
        return perps.getCollateralAmount(perpsAccount(), 0);
    }

    function position(uint128 marketId) internal view returns (int256) {
        return perps.getOpenPositionSize(perpsAccount(), marketId);
    }

    function feeDue() internal view returns (uint256) {
        (,,, OrderFee memory due) = account.tradingState();
        return due.amount;
    }

    /// All that the trading fee pool has, once a stranger has had any due fee paid.
    function feesCollected() internal returns (uint256) {
        vm.prank(STRANGER);
        account.collectTradingFee();
        return usd.balanceOf(TRADING_FEE_POOL);
    }

    /// Leaves no collateral, a debt of a little over $500, and a BTC position that is $2,000 in profit.
    function fallIntoDebt() internal returns (uint256 debt) {
        accepts(by(browser, marginIn(1000e6)));
        trade(browser, order(ETH, 5e18));
        trade(browser, order(BTC, 0.2e18));
        movePrice(BTC, 70_000e18);
        movePrice(ETH, 1700e18);
        trade(browser, closing(ETH));
        debt = perps.debt(perpsAccount());
        vm.assertGe(debt, 500e18);
        vm.assertEq(collateral(), 0);
    }

    /// Gives `TRADER` snxUSD, which the market may take.
    function fundTrader(uint256 amount) internal {
        usdc.mint(TRADER, amount);
        vm.startPrank(TRADER);
        usdc.approve(address(spot), amount);
        (uint256 wrapped,) = spot.wrap(1, amount, 0);
        spot.sell(1, wrapped, 0, address(0));
        usd.approve(address(perps), ALL);
        vm.stopPrank();
    }

    function openForTrader(uint64 margin) internal returns (uint128 id) {
        fundTrader(margin);
        vm.startPrank(TRADER);
        id = perps.createAccount();
        perps.modifyCollateral(id, 0, int256(uint256(margin)) * 1e12);
        vm.stopPrank();
    }

    /// At any price.
    function request(uint128 id, uint128 marketId, int128 size) internal pure returns (OrderRequest memory) {
        return OrderRequest(marketId, id, size, 0, size > 0 ? ALL : 0, "", address(0));
    }

    function tradeAsTrader(OrderRequest memory wanted) internal {
        vm.prank(TRADER);
        perps.commitOrder(wanted);
        settle(wanted.accountId);
    }

    function skewBy(uint128 marketId, int128 size) internal {
        tradeAsTrader(request(openForTrader(50_000_000e6), marketId, size));
    }
}
