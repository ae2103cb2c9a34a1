// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {IPerpsOrderEvents} from "../../devnet/synthetix/IPerpsOrderEvents.sol";
import {BTC, ETH, feedOf} from "../../devnet/synthetix/MarketIds.sol";
import {OrderRequest} from "../../interfaces/IPerpsMarket.sol";
import {failure} from "../support/Fixture.sol";
import {vm} from "../support/Vm.sol";
import {TradingFixture, failureOf, switchedOff} from "./TradingFixture.sol";

/// The stand-in keeps Synthetix's rules, for a trader with $1,000 of margin. No account of ours takes part.
contract PerpsStandInTest is TradingFixture {
    uint128 private id;

    function setUp() public override {
        super.setUp();
        id = openForTrader(1000e6);
    }

    function test_AnAccountIsAnNftThatItsOwnerMustBeAbleToReceive() public {
        vm.assertEq(id, type(uint128).max / 2);
        refusesAt(
            address(perps),
            abi.encodeCall(perps.createAccount, ()),
            failure("ERC721InvalidReceiver(address)", address(this))
        );
        IERC721 token = IERC721(perps.getAccountTokenAddress());
        vm.prank(TRADER);
        token.transferFrom(TRADER, STRANGER, id);
        vm.assertEq(perps.getAccountOwner(id), STRANGER);
        _refuses(_modify(-1), _denied("PERPS_MODIFY_COLLATERAL"));
        _refuses(_commit(request(id, ETH, 1e18)), _denied("PERPS_COMMIT_ASYNC_ORDER"));
    }

    function test_MalformedRequestsAreRefused() public {
        _refuses(_commit(request(id, 1, 1e18)), failure("InvalidMarket(uint128)", 1));
        _refuses(_commit(request(7, ETH, 1e18)), failure("AccountNotFound(uint128)", 7));
        _refuses(_commit(request(id, ETH, 0)), failure("ZeroSizeOrder()"));
        OrderRequest memory wanted = request(id, ETH, 1e18);
        wanted.settlementStrategyId = 1;
        _refuses(_commit(wanted), failure("InvalidSettlementStrategy(uint256)", 1));
        _refuses(_modify(0), failure("InvalidAmountDelta(int256)", uint256(0)));
        _refuses(
            abi.encodeCall(perps.modifyCollateral, (id, 1, 1)), failure("InvalidDistributor(uint128)", 1)
        );
        _refuses(abi.encodeCall(perps.payDebt, (id, 1)), failure("NonexistentDebt(uint128)", id));
        _refuses(_settle(), failure("OrderNotValid()"));
    }

    function test_APendingOrderBlocksTheAccountUntilItExpires() public {
        _accepts(_commit(request(id, ETH, 1e18)));
        uint256 committed = block.timestamp;
        skip(62);
        _refuses(_commit(request(id, BTC, 1)), failure("PendingOrderExists()"));
        _refuses(_modify(-1), failure("PendingOrderExists()"));
        _refuses(abi.encodeCall(perps.payDebt, (id, 1)), failure("PendingOrderExists()"));
        skip(1);
        _accepts(_modify(-1));
        vm.assertEq(perps.getOrder(id).request.sizeDelta, 1e18);
        vm.expectEmit(address(perps));
        emit IPerpsOrderEvents.PreviousOrderExpired(ETH, id, 1e18, ALL, committed, "");
        _accepts(_commit(request(id, BTC, 1)));
    }

    function test_TheSettlementWindowIncludesBothEnds() public {
        _accepts(_commit(request(id, ETH, 1e18)));
        uint256 opens = block.timestamp + 2;
        skip(1);
        _refuses(_settle(), failureOf("SettlementWindowNotOpen(uint256,uint256)", opens - 1, opens));
        skip(1);
        publishPrices();
        uint256 open = vm.snapshotState();
        _accepts(_settle());
        vm.revertToState(open);
        vm.warp(opens + 61);
        _refuses(
            _settle(),
            abi.encodeWithSignature(
                "SettlementWindowExpired(uint256,uint256,uint256)", opens + 61, opens, opens + 60
            )
        );
        vm.warp(opens + 60);
        _accepts(_settle());
        _refuses(_settle(), failure("OrderNotValid()"));
    }

    function test_AnOrderFillsAtTheFirstPriceAfterItsDelay() public {
        _accepts(_commit(request(id, ETH, 1e18)));
        skip(1);
        movePrice(ETH, 1900e18);
        skip(1);
        _refuses(_settle(), _needsPrice(abi.encode(feedOf(ETH), block.timestamp)));
        movePrice(ETH, 2100e18);
        skip(1);
        movePrice(ETH, 2200e18);
        _accepts(_settle());
        (int256 profit,,,) = perps.getOpenPosition(id, ETH);
        vm.assertEq(profit, 2200e18 - 2100.00105e18);
    }

    /// Skew 10, size -30, price 2,000, scale 1,000,000, at 2 and 6 basis points.
    function test_AnOrderThatCrossesTheSkewIsPartMakerAndPartTaker() public {
        skewBy(ETH, 10e18);
        id = openForTrader(10_000e6);
        perps.updateReferrerShare(STRANGER, 0.2e18);
        OrderRequest memory wanted = request(id, ETH, -30e18);
        wanted.referrer = STRANGER;
        (uint256 fees, uint256 price) = perps.computeOrderFees(ETH, -30e18);
        vm.assertEq(price, 1999.99e18);
        vm.assertEq(fees, 27.99986e18);
        vm.prank(TRADER);
        (, fees) = perps.commitOrder(wanted);
        vm.assertEq(fees, 28.39986e18);

        openWindow();
        vm.expectEmit(address(perps));
        emit IPerpsOrderEvents.OrderSettled(
            ETH, id, 1999.99e18, 0, 0, -30e18, -30e18, 28.39986e18, 5.599972e18, 0, 0.4e18, "", TRADER
        );
        _accepts(_settle());
        vm.assertEq(perps.getCollateralAmount(id, 0), 10_000e18 - 28.39986e18);
        vm.assertEq(usd.balanceOf(STRANGER), 5.599972e18);
        vm.assertEq(usd.balanceOf(TRADER), SETTLEMENT_REWARD);
        vm.assertEq(perps.skew(ETH), -20e18);
        vm.assertEq(perps.getMarketSummary(ETH).size, 40e18);
    }

    function test_OnlyAnOrderAtAnUnacceptablePriceCanBeCancelled() public {
        OrderRequest memory wanted = request(id, ETH, 1e18);
        wanted.acceptablePrice = 2000.001e18;
        _accepts(_commit(wanted));
        openWindow();
        bytes memory cancel = abi.encodeCall(perps.cancelOrder, (id));
        _refuses(cancel, failureOf("AcceptablePriceNotExceeded(uint256,uint256)", 2000.001e18, 2000.001e18));
        skewBy(ETH, 1e18);
        _refuses(_settle(), failureOf("AcceptablePriceExceeded(uint256,uint256)", 2000.003e18, 2000.001e18));
        vm.prank(STRANGER);
        perps.cancelOrder(id);
        vm.assertEq(usd.balanceOf(STRANGER), SETTLEMENT_REWARD);
        vm.assertEq(perps.getCollateralAmount(id, 0), 1000e18 - SETTLEMENT_REWARD);
        vm.assertEq(perps.getOrder(id).request.sizeDelta, 0);
    }

    function test_MarginIsCheckedAtCommitmentAndAgainAtSettlement() public {
        uint256 needed = perps.requiredMarginForOrder(id, ETH, 25e18) + SETTLEMENT_REWARD;
        vm.assertEq(needed, 1001.45e18 + 15e18 + 15e18 + 30.000375e18 + 0.4e18);
        _refuses(
            _commit(request(id, ETH, 25e18)),
            failureOf("InsufficientMargin(int256,uint256)", 999.375e18, needed)
        );
        _accepts(_commit(request(id, ETH, 20e18)));
        movePrice(ETH, 2500e18);
        openWindow();
        needed = perps.requiredMarginForOrder(id, ETH, 20e18) + SETTLEMENT_REWARD;
        _refuses(_settle(), failureOf("InsufficientMargin(int256,uint256)", 999.5e18, needed));
    }

    function test_APositionUnderItsInitialMarginCanShrinkButNotGrowOrPayOut() public {
        tradeAsTrader(request(id, ETH, 20e18));
        movePrice(ETH, 1980e18);
        _refuses(_modify(-1), failure("AccountLiquidatable(uint128)", id));
        uint256 needed = perps.requiredMarginForOrder(id, ETH, 1) + SETTLEMENT_REWARD;
        _refuses(
            _commit(request(id, ETH, 1)),
            failureOf("InsufficientMargin(int256,uint256)", 575.19976e18, needed)
        );
        tradeAsTrader(request(id, ETH, -1e18));
        vm.assertEq(perps.getOpenPositionSize(id, ETH), 19e18);
    }

    function test_OnlyMarginAboveTheInitialAndTheRewardCanLeave() public {
        tradeAsTrader(request(id, ETH, 1e18));
        (uint256 initial, uint256 maintenance, uint256 reward) = perps.getRequiredMargins(id);
        vm.assertEq(reward, 1e18);
        vm.assertEq(initial, 40.00232e18 + 15e18 + reward);
        vm.assertEq(maintenance, 11.2006496e18 + 15e18 + reward);
        vm.assertEq(perps.getAvailableMargin(id), 998.3989994e18);
        _refuses(
            _modify(-942.3966794e18 - 1),
            failureOf(
                "InsufficientCollateralAvailableForWithdraw(int256,uint256)",
                942.3966794e18,
                942.3966794e18 + 1
            )
        );
        _accepts(_modify(-942.3966794e18));
        vm.assertEq(perps.getAccountOpenPositions(id)[0], ETH);
    }

    function test_NobodyTakesAnothersCollateral() public {
        _refuses(_modify(-1001e18), _short("InsufficientCollateral(uint128,uint256,uint256)"));
        openForTrader(1000e6);
        _refuses(_modify(-1001e18), _short("InsufficientSynthCollateral(uint128,uint256,uint256)"));
    }

    function test_OpenInterestIsLimitedOnEachSide() public {
        skewBy(ETH, 100_000e18);
        _refuses(
            _commit(request(id, ETH, 1)),
            abi.encodeWithSignature(
                "MaxOpenInterestReached(uint128,uint256,int256)", ETH, 100_000e18, 100_000e18 + 1
            )
        );
        _accepts(_commit(request(id, ETH, -1)));
    }

    function test_ALiquidationGivesThePoolEverythingButTheReward() public {
        tradeAsTrader(request(id, ETH, 20e18));
        bytes memory liquidation = abi.encodeCall(perps.liquidate, (id));
        _refuses(liquidation, failure("NotEligibleForLiquidation(uint128)", id));
        _accepts(_commit(request(id, ETH, -20e18)));
        movePrice(ETH, 1960e18);
        openWindow();
        vm.assertTrue(perps.canLiquidate(id), "it can be liquidated");
        _refuses(_settle(), failure("AccountLiquidatable(uint128)", id));

        int256 pool = perps.devPool();
        vm.expectEmit(address(perps));
        emit IPerpsOrderEvents.PositionLiquidated(id, ETH, 20e18, 0);
        _accepts(liquidation);
        vm.assertEq(usd.balanceOf(TRADER), 11.76e18);
        vm.assertEq(perps.devPool(), pool + 975.59976e18 - 11.76e18);
        vm.assertEq(perps.getAvailableMargin(id), 0);
        vm.assertEq(perps.getOrder(id).request.sizeDelta, 0);
        vm.assertEq(perps.skew(ETH), 0);
    }

    function test_AWithdrawalNeedsAFresherPriceThanAnOrder() public {
        tradeAsTrader(request(id, ETH, 1e18));
        skip(61);
        _refuses(_modify(-1), _needsPrice(abi.encode(feedOf(ETH))));
        _accepts(_commit(request(id, ETH, -1e18)));
        skip(1 hours);
        _refuses(_commit(request(id, ETH, -1e18)), _needsPrice(abi.encode(feedOf(ETH))));
    }

    function test_OnlyTheOwnerGovernsAndOnlyTheKeeperPublishes() public {
        bytes memory unauthorized = failure("Unauthorized(address)", TRADER);
        _refuses(abi.encodeCall(perps.updateReferrerShare, (TRADER, 1e18)), unauthorized);
        _refuses(abi.encodeCall(perps.setFeatureFlagDenyAll, ("perpsSystem", true)), unauthorized);
        perps.setFeatureFlagDenyAll("perpsSystem", true);
        _refuses(_modify(-1), switchedOff("perpsSystem"));
        vm.prank(TRADER);
        refusesAt(
            address(feed),
            abi.encodeCall(feed.devPublish, (new uint128[](0), new uint256[](0))),
            failure("DevNotKeeper()")
        );
    }

    function _commit(OrderRequest memory wanted) private view returns (bytes memory) {
        return abi.encodeCall(perps.commitOrder, (wanted));
    }

    function _modify(int256 amount) private view returns (bytes memory) {
        return abi.encodeCall(perps.modifyCollateral, (id, 0, amount));
    }

    function _settle() private view returns (bytes memory) {
        return abi.encodeCall(perps.settleOrder, (id));
    }

    function _denied(bytes32 permission) private view returns (bytes memory) {
        return abi.encodeWithSignature("PermissionDenied(uint128,bytes32,address)", id, permission, TRADER);
    }

    function _short(string memory signature) private pure returns (bytes memory) {
        return abi.encodeWithSignature(signature, 0, 1000e18, 1001e18);
    }

    function _needsPrice(bytes memory query) private view returns (bytes memory) {
        return abi.encodeWithSignature("OracleDataRequired(address,bytes)", feed, query);
    }

    function _accepts(bytes memory data) private {
        vm.prank(TRADER);
        acceptsAt(address(perps), data);
    }

    function _refuses(bytes memory data, bytes memory reason) private {
        vm.prank(TRADER);
        refusesAt(address(perps), data, reason);
    }
}
