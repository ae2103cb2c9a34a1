// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ATOM, BTC, ETH, feedOf} from "../../devnet/synthetix/MarketIds.sol";
import {failure, inCall, notPermitted} from "../support/Fixture.sol";
import {hostileBeacons} from "../support/HostileBeacons.sol";
import {Key, list} from "../support/Images.sol";
import {Action} from "../support/Interfaces.sol";
import {Call, Operation, calls} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";
import {TradingFixture, failureOf, switchedOff} from "./TradingFixture.sol";

/// Closing positions and bringing collateral back. Ids in names are findings of Macro's reports on Infinex and IDEX.
contract UnwindingTest is TradingFixture {
    /// What is left of $1,000 after buying and selling 1 ETH at 2,000, with the market's fees and none of ours.
    uint256 private constant AFTER_ROUND_TRIP = 997.599999e6;

    function test_RescueAndEmergencyLeaveFreeOfOurFeeUnderEveryBeacon() public {
        _openLong();
        setRates(ETH, 50, 50);
        perps.updateReferrerShare(REVENUE_POOL, 1e18);
        Key[2] memory leavers = [rescue, emergency];
        address[10] memory beacons = hostileBeacons(REVENUE_POOL);
        uint256 start = vm.snapshotState();
        for (uint256 i; i < leavers.length; ++i) {
            // The first round has the real beacon, at its highest rates.
            for (uint256 j; j <= beacons.length; ++j) {
                if (j != 0) vm.etch(address(beacon), beacons[j - 1].code);
                _acceptsWithNoFee(leavers[i], closing(ETH));
                settle();
                _acceptsWithNoFee(leavers[i], marginOut(ALL));
                vm.assertEq(usdc.balanceOf(address(account)), BALANCE - 1000e6 + AFTER_ROUND_TRIP);
                vm.assertEq(feesCollected() + usd.balanceOf(REVENUE_POOL), 0);
                vm.revertToState(start);
            }
        }
    }

    function test_AnOwnerLeavesUnderEveryBeaconForTheCappedFeeAtMost() public {
        _openLong();
        address[10] memory beacons = hostileBeacons(REVENUE_POOL);
        uint256 start = vm.snapshotState();
        for (uint256 i; i < beacons.length; ++i) {
            vm.etch(address(beacon), beacons[i].code);
            trade(sudo, closing(ETH));
            accepts(by(sudo, marginOut(ALL)));
            vm.assertGe(usdc.balanceOf(address(account)), BALANCE - 1000e6 + AFTER_ROUND_TRIP - 10.000005e6);
            vm.revertToState(start);
        }
    }

    function test_ARescuePaysNoFeeThatWasStillDue() public {
        setRates(ETH, 50, 50);
        _openLong();
        vm.assertEq(feeDue(), 10.000005e18);
        trade(rescue, closing(ETH));
        accepts(by(rescue, marginOut(ALL)));
        accepts(by(rescue, fundsRecovery(address(usdc))));
        vm.assertEq(usdc.balanceOf(recoveryAddress.id), BALANCE - 1000e6 + AFTER_ROUND_TRIP);
    }

    function test_4H2_TheOperationsKeyUnwindsNothingAndNoAllowanceIsLeft() public {
        fallIntoDebt();
        Call[4] memory steps = [debtPayment(ALL), marginOut(1e6), marginOutAsUsd(), closing(BTC)];
        accepts(by(browser, marginIn(1000e6)));
        for (uint256 i; i < steps.length; ++i) {
            refuses(by(operations, steps[i]), inCall(notPermitted(Action.Unwind)));
            refuses(steps[i].data, failure("NotInOperation()"));
            accepts(by(rescue, steps[i]));
        }
        vm.assertEq(usdc.allowance(address(account), address(spot)), 0);
        vm.assertEq(usd.allowance(address(account), address(spot)), 0);
        vm.assertEq(usd.allowance(address(account), address(perps)), 0);
    }

    function test_ACloseTakesAtMostTwoPercentOffTheIndex() public {
        _openLong();
        trade(browser, order(ATOM, -10e18));
        refuses(by(rescue, closing(BTC)), inCall(failure("NoPosition(uint128)", BTC)));
        accepts(by(rescue, closing(ATOM)));
        vm.assertEq(perps.getOrder(perpsAccount()).request.acceptablePrice, 8.16e18);
        settle();
        accepts(by(rescue, closing(ETH)));
        movePrice(ETH, 1900e18);
        openWindow();
        refusesAt(
            address(perps),
            abi.encodeCall(perps.settleOrder, (perpsAccount())),
            failureOf("AcceptablePriceExceeded(uint256,uint256)", 1900.00095e18, 1960e18)
        );
    }

    /// Otherwise the key could commit it again and again, and earn the reward for cancelling it.
    function test_4H1_ACloseIntoASkewedMarketIsRefusedAtOnce() public {
        _openLong();
        trade(browser, order(ATOM, -10e18));
        skewBy(ETH, -30_000e18);
        skewBy(ATOM, 150_000e18);
        string memory wouldNotFill = "CloseWouldNotFill(uint256,uint256)";
        refuses(by(rescue, closing(ETH)), inCall(failureOf(wouldNotFill, 1940.001e18, 1960e18)));
        refuses(by(rescue, closing(ATOM)), inCall(failureOf(wouldNotFill, 8.239992e18, 8.16e18)));
        trade(sudo, order(ETH, -1e18));
        vm.assertEq(position(ETH), 0);
    }

    function test_4H1_AConversionMoreThanOnePercentOffParIsRefused() public {
        accepts(by(browser, marginIn(1000e6)));
        spot.setAtomicFixedFee(1, 0.011e18);
        bytes memory tooLittle =
            inCall(failureOf("InsufficientAmountReceived(uint256,uint256)", 990e18, 989e18));
        refuses(by(rescue, marginOut(ALL)), tooLittle);
        refuses(by(browser, marginIn(1000e6)), tooLittle);
    }

    function test_4L1_ConversionsThatAreNotAtParPassOnWhatArrived() public {
        spot.setAtomicFixedFee(1, 0.005e18);
        accepts(by(browser, marginIn(1000e6)));
        vm.assertEq(collateral(), 995e18);
        accepts(by(rescue, marginOut(ALL)));
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE - 1000e6 + 990.025e6);
    }

    function test_AM2_AStalePriceClosesNothing() public {
        _openLong();
        skip(1 hours + 1);
        bytes memory stale =
            abi.encodeWithSignature("OracleDataRequired(address,bytes)", feed, abi.encode(feedOf(ETH)));
        refuses(by(rescue, closing(ETH)), inCall(stale));
        publishPrices();
        trade(rescue, closing(ETH));
        vm.assertEq(position(ETH), 0);
    }

    function test_BM1_DonatedSynthsBlockNothingAndCanBeRecovered() public {
        accepts(by(browser, marginIn(1000e6)));
        vm.startPrank(address(spot));
        usd.mint(address(account), 1);
        synth.mint(address(account), 1);
        vm.stopPrank();
        accepts(by(rescue, marginOut(ALL)));
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE);
        accepts(by(rescue, fundsRecovery(address(usd))));
        vm.assertEq(usd.balanceOf(recoveryAddress.id), 1);
    }

    function test_MarginLeavesAsSnxUsdWhenTheSpotMarketIsOff() public {
        accepts(by(browser, marginIn(1000e6)));
        spot.setFeatureFlagDenyAll("spotMarketEnabled", true);
        bytes memory off = switchedOff("spotMarketEnabled");
        refuses(by(rescue, marginOut(ALL)), inCall(off));
        accepts(signed(operation(rescue, calls(marginOutAsUsd(), fundsRecovery(address(usd)))), list(rescue)));
        vm.assertEq(usd.balanceOf(recoveryAddress.id), 1000e18);
        refuses(by(rescue, marginOutAsUsd()), inCall(failure("NoFreeMargin()")));
    }

    function test_ARescuePaysDebtOnlyWhenThatFreesMore() public {
        fallIntoDebt();
        refuses(by(rescue, debtPayment(ALL)), inCall(failure("DebtAboveCollateral()")));
        refuses(by(emergency, debtPayment(1)), inCall(failure("DebtAboveCollateral()")));
        accepts(by(browser, marginIn(600e6)));
        accepts(by(rescue, debtPayment(ALL)));
        vm.assertEq(perps.debt(perpsAccount()), 0);
    }

    function test_ClosingAProfitablePositionPaysTheDebt() public {
        fallIntoDebt();
        trade(rescue, closing(BTC));
        vm.assertEq(perps.debt(perpsAccount()), 0);
        accepts(by(rescue, marginOut(ALL)));
        vm.assertGe(usdc.balanceOf(address(account)), BALANCE + 475e6);
    }

    function _openLong() private {
        accepts(by(browser, marginIn(1000e6)));
        trade(browser, order(ETH, 1e18));
    }

    function _acceptsWithNoFee(Key memory key, Call memory call) private {
        Operation memory op = operation(key, calls(call));
        op.maxFee = 0;
        accepts(signed(op, list(key)));
    }
}
