// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ATOM, BTC, ETH} from "../../devnet/synthetix/MarketIds.sol";
import {GreedyBeacon} from "../support/Doubles.sol";
import {inCall} from "../support/Fixture.sol";
import {list} from "../support/Images.sol";
import {Operation, calls} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";
import {TradingFixture, failureOf} from "./TradingFixture.sol";

/// With XIP-7's example rates on the beacon, and $5,000 of margin.
contract TradingFeesTest is TradingFixture {
    event OrderPlaced(uint128 marketId, int128 sizeDelta, uint256 acceptablePrice, uint256 fee);
    event TradingFeePaid(uint128 marketId, address pool, uint256 amount);

    function setUp() public override {
        super.setUp();
        setRates(BTC, 5, 1);
        setRates(ETH, 5, 1);
        setRates(ATOM, 6, 2);
        accepts(by(browser, marginIn(5000e6)));
    }

    function test_Xip7sTableOfSynthetixFees() public {
        setRates(BTC, 0, 0);
        setRates(ETH, 0, 0);
        setRates(ATOM, 0, 0);
        _pays(BTC, [2, 6], [0, 0]);
        _pays(ETH, [2, 6], [0, 0]);
        _pays(ATOM, [4, 8], [0, 0]);
    }

    function test_Xip7sTablesOfIncrementalAndTotalFees() public {
        _pays(BTC, [7, 7], [5, 1]);
        _pays(ETH, [7, 7], [5, 1]);
        _pays(ATOM, [10, 10], [6, 2]);
    }

    function test_Xip7sTableOfVipFees() public {
        vm.prank(COUNCIL);
        beacon.enableUserTradingFees(address(account), true);
        _pays(BTC, [2, 6], [0, 0]);
        _pays(ETH, [2, 6], [0, 0]);
        _pays(ATOM, [4, 8], [0, 0]);
    }

    function test_VipRatesHoldForOneAccountAndOnlyWhileEnabled() public {
        vm.startPrank(COUNCIL);
        beacon.setUserTradingFees(address(account), ETH, 3, 4);
        beacon.enableUserTradingFees(STRANGER, true);
        vm.stopPrank();
        _pays(ETH, [7, 7], [5, 1]);
        vm.prank(COUNCIL);
        beacon.enableUserTradingFees(address(account), true);
        _pays(ETH, [5, 10], [3, 4]);
    }

    function test_ABeaconWithNoCapsStillGets50BasisPointsAtMost() public {
        vm.etch(address(beacon), address(new GreedyBeacon(ALL, TRADING_FEE_POOL)).code);
        _pays(ETH, [52, 56], [50, 50]);
    }

    function test_AnOrderThatCrossesTheSkewIsPartMakerAndPartTaker() public {
        skewBy(ETH, 10e18);
        bytes memory placing = by(browser, order(ETH, -30e18));
        uint256 fee = 1999.99e18 * (10 * 5 + 20 * 1) / 10_000;
        vm.expectEmit(address(account));
        emit OrderPlaced(ETH, -30e18, 0, fee);
        accepts(placing);
        settle();
        vm.expectEmit(address(account));
        emit TradingFeePaid(ETH, TRADING_FEE_POOL, fee);
        vm.assertEq(feesCollected(), fee);
    }

    function testFuzz_AtTheMarketsOwnRatesOurFeeIsTheMarkets(int64 skew, int64 size) public {
        vm.assume(size != 0);
        setRates(ETH, 2, 6);
        if (skew != 0) skewBy(ETH, skew);
        (uint256 marketFee,) = perps.computeOrderFees(ETH, size);
        trade(browser, order(ETH, size));
        vm.assertEq(feesCollected(), marketFee);
    }

    function test_TheFeeIsPaidOnceAndOnlyAfterTheFill() public {
        accepts(by(browser, order(ETH, 1e18)));
        vm.assertEq(feesCollected(), 0);
        settle();
        vm.assertEq(feesCollected(), 0.2000001e18);
        vm.assertEq(feesCollected(), 0.2000001e18);
    }

    function test_TheNextStepPaysAFeeThatNobodyCollected() public {
        trade(browser, order(ETH, 1e18));
        trade(browser, order(ETH, 1e18));
        vm.assertEq(usd.balanceOf(TRADING_FEE_POOL), 0.2000001e18);
        accepts(by(browser, marginIn(1e6)));
        vm.assertEq(usd.balanceOf(TRADING_FEE_POOL), 0.2000001e18 + 0.2000003e18);
    }

    function test_AM4_TheFeeStaysWithinTheSignedLimitAndIsFixedAtCommitment() public {
        Operation memory op = operation(browser, calls(order(ETH, 1e18)));
        op.maxFee = 200_000;
        refuses(
            signed(op, list(browser)),
            inCall(failureOf("FeeAboveSignedLimit(uint256,uint256)", 200_001, 200_000))
        );
        op.maxFee = 200_001;
        accepts(signed(op, list(browser)));
        setRates(ETH, 50, 50);
        movePrice(ETH, 3000e18);
        settle();
        vm.assertEq(feesCollected(), 0.2000001e18);
    }

    function test_AnOrderThatExpiresCostsNothing() public {
        accepts(by(browser, order(ETH, 1e18)));
        skip(63);
        vm.assertEq(feesCollected(), 0);
        accepts(by(browser, marginOut(ALL)));
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE);
    }

    function test_ARetryOfAnExpiredOrderPaysOneFee() public {
        accepts(by(browser, order(ETH, 1e18)));
        skip(63);
        trade(browser, order(ETH, 1e18));
        vm.assertEq(feesCollected(), 0.2000001e18);
    }

    function test_AnOrderThatIsCancelledCostsOnlyTheMarketsReward() public {
        accepts(by(browser, order(ETH, 1e18, 1999e18)));
        openWindow();
        perps.cancelOrder(perpsAccount());
        vm.assertEq(feesCollected(), 0);
        vm.assertEq(feeDue(), 0);
        vm.assertEq(collateral(), 5000e18 - SETTLEMENT_REWARD);
    }

    function test_ALiquidationIsNotChargedAsAFilledClose() public {
        proposeInactiveKey();
        trade(browser, order(ETH, 100e18));
        accepts(by(browser, closing(ETH)));
        uint256 paid = usd.balanceOf(TRADING_FEE_POOL);
        movePrice(ETH, 1900e18);
        perps.liquidate(perpsAccount());
        uint256 liquidated = vm.snapshotState();
        accepts(by(browser, marginIn(1000e6)));
        vm.assertEq(feesCollected(), paid);
        vm.revertToState(liquidated);
        accepts(by(inactive, marginIn(1000e6)));
        vm.assertEq(feesCollected(), paid);
    }

    function test_AnInactiveKeyPaysNoFeeAndNamesNoReferrer() public {
        proposeInactiveKey();
        perps.updateReferrerShare(REVENUE_POOL, 0.2e18);
        trade(inactive, order(ETH, 1e18));
        trade(inactive, closing(ETH));
        vm.assertEq(feesCollected(), 0);
        vm.assertEq(usd.balanceOf(REVENUE_POOL), 0);
    }

    function test_ThePoolAndTheReferrerAreTheBeaconsLatest() public {
        (address pool, address referrer) = (address(0xA), address(0xB));
        perps.updateReferrerShare(referrer, 0.2e18);
        vm.startPrank(COUNCIL);
        beacon.setTradingFeePool(pool);
        beacon.setRevenuePool(referrer);
        vm.stopPrank();
        trade(sudo, order(ETH, 1e18));
        vm.assertEq(feesCollected(), 0);
        vm.assertEq(usd.balanceOf(pool), 0.2000001e18);
        vm.assertEq(usd.balanceOf(referrer), 1.2000006e18 / 5);
    }

    function test_TheFeeNeverTakesMarginThatAPositionNeeds() public {
        setRates(ETH, 50, 50);
        trade(browser, order(ETH, 115e18));
        uint256 due = feeDue();
        uint256 paid = feesCollected();
        vm.assertTrue(paid != 0 && paid < due, "part of the fee is waived");
        vm.assertEq(perps.getWithdrawableMargin(perpsAccount()), 0);
        vm.assertEq(feeDue(), 0);
    }

    function test_AFeeThatTheMarketWillNotReleaseWaitsAndBlocksNoClose() public {
        trade(browser, order(ETH, 1e18));
        skip(61);
        vm.assertEq(feesCollected(), 0);
        vm.assertEq(feeDue(), 0.2000001e18);
        trade(browser, closing(ETH));
        vm.assertEq(position(ETH), 0);
    }

    /// Buys into a market with no skew, as a taker, and sells the same again, as a maker.
    /// @param total The maker and taker rates that leave the margin, beside the settlement reward.
    /// @param ours The part of them that reaches the trading fee pool.
    function _pays(uint128 marketId, uint8[2] memory total, uint8[2] memory ours) private {
        _paysFor(marketId, 1e18, total[1], ours[1]);
        _paysFor(marketId, -1e18, total[0], ours[0]);
    }

    function _paysFor(uint128 marketId, int128 size, uint256 totalBps, uint256 ourBps) private {
        (uint256 marginBefore, uint256 poolBefore) = (collateral(), usd.balanceOf(TRADING_FEE_POOL));
        (, uint256 notional) = perps.computeOrderFees(marketId, size);
        trade(browser, order(marketId, size));
        vm.assertEq(feesCollected() - poolBefore, notional * ourBps / 10_000);
        // Each of the two fees is rounded down by itself.
        uint256 marketFee = notional * (totalBps - ourBps) / 10_000;
        vm.assertEq(marginBefore - collateral(), marketFee + notional * ourBps / 10_000 + SETTLEMENT_REWARD);
    }
}
