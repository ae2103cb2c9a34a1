// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {BTC, ETH} from "../../devnet/synthetix/MarketIds.sol";
import {OrderRequest} from "../../interfaces/IPerpsMarket.sol";
import {Fixture, failure, inCall, notPermitted} from "../support/Fixture.sol";
import {Key, list} from "../support/Images.sol";
import {Action, IAccount} from "../support/Interfaces.sol";
import {Call, calls} from "../support/Messages.sol";
import {vm} from "../support/Vm.sol";
import {TradingFixture} from "./TradingFixture.sol";

contract TradingTest is TradingFixture {
    /// $1,000 of margin buys 1 ETH at 2,000 as a taker, and sells it at 2,100 as a maker.
    function test_EveryUnitOfARoundTripIsAccountedFor() public {
        setRates(ETH, 5, 1);
        perps.updateReferrerShare(REVENUE_POOL, 0.2e18);
        accepts(signed(operation(browser, calls(marginIn(1000e6), order(ETH, 1e18))), list(browser)));
        settle();
        movePrice(ETH, 2100e18);
        trade(browser, closing(ETH));
        accepts(by(browser, marginOut(ALL)));

        uint256 profit = 2100.00105e18 - 2000.001e18;
        uint256 marketFees = 1.2000006e18 + 0.42000021e18;
        uint256 ourFees = 0.2000001e18 + 1.050000525e18;
        uint256 left = 1000e18 + profit - marketFees - ourFees - 2 * SETTLEMENT_REWARD;
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE - 1000e6 + left / 1e12);
        vm.assertEq(collateral(), left % 1e12);
        vm.assertEq(usd.balanceOf(TRADING_FEE_POOL), ourFees);
        vm.assertEq(usd.balanceOf(REVENUE_POOL), marketFees / 5);
        vm.assertEq(usd.balanceOf(SETTLER), 2 * SETTLEMENT_REWARD);
        vm.assertEq(usd.balanceOf(address(perps)) - collateral(), POOL * 1e12 - profit + marketFees * 4 / 5);
        vm.assertEq(spot.devSurplus(), 0);
    }

    function testFuzz_MarginGoesInAndComesOutWhole(uint256 amount, uint256 part) public {
        amount = 2 + amount % (BALANCE - 1);
        part = 1 + part % (amount - 1);
        accepts(by(browser, marginIn(amount)));
        vm.assertEq(collateral(), amount * 1e12);
        accepts(by(browser, marginOut(part)));
        vm.assertEq(collateral(), (amount - part) * 1e12);
        accepts(by(browser, marginOut(ALL)));
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE);
        refuses(by(browser, marginOut(ALL)), inCall(failure("NoFreeMargin()")));
    }

    function test_TheFirstDepositOpensThePerpsAccount() public {
        refuses(by(browser, order(ETH, 1e18)), inCall(failure("NoPerpsAccount()")));
        accepts(by(browser, marginIn(1e6)));
        uint128 id = perpsAccount();
        vm.assertEq(perps.getAccountOwner(id), address(account));
        accepts(by(browser, marginIn(1e6)));
        vm.assertEq(perps.getCollateralAmount(id, 0), 2e18);
    }

    function test_AnOrderReachesTheMarketAsSigned() public {
        accepts(by(browser, marginIn(1000e6)));
        accepts(by(browser, order(BTC, -0.1e18, 59_000e18)));
        vm.assertEq(
            abi.encode(perps.getOrder(perpsAccount()).request),
            abi.encode(OrderRequest(BTC, perpsAccount(), -0.1e18, 0, 59_000e18, "HOLDFAST", REVENUE_POOL))
        );
        refuses(by(browser, order(ETH, 1e18)), inCall(failure("PendingOrderExists()")));
        refuses(by(browser, marginOut(1e6)), inCall(failure("PendingOrderExists()")));
    }

    function test_OwnersAndBrowserKeysTradeInactiveOnesToo() public {
        proposeInactiveKey();
        Key[3] memory traders = [sudo, browser, inactive];
        for (uint256 i; i < traders.length; ++i) {
            accepts(by(traders[i], marginIn(1000e6)));
            trade(traders[i], order(ETH, -1e18));
            vm.assertEq(position(ETH), -1e18);
            trade(traders[i], closing(ETH));
            accepts(by(traders[i], marginOut(ALL)));
            vm.assertLe(collateral(), 1e12 - 1);
        }
    }

    function test_NoOtherKeyAddsMarginOrRisk() public {
        accepts(by(browser, marginIn(1000e6)));
        Key[3] memory others = [operations, rescue, emergency];
        for (uint256 i; i < others.length; ++i) {
            refuses(by(others[i], marginIn(1e6)), inCall(notPermitted(Action.AddMargin)));
            refuses(by(others[i], order(ETH, 1e18)), inCall(notPermitted(Action.Trade)));
        }
        refuses(marginIn(1e6).data, failure("NotInOperation()"));
        refuses(order(ETH, 1e18).data, failure("NotInOperation()"));
    }

    function test_ALimitedInactiveKeyCanOnlyClose() public {
        fallIntoDebt();
        proposeInactiveKey();
        accepts(by(sudo, limiting(true)));
        // Even the smallest reduction would pay its settler from the margin.
        Call[6] memory forbidden = [
            order(BTC, 1), order(BTC, -1), marginIn(1e6), marginOut(1e6), marginOutAsUsd(), debtPayment(ALL)
        ];
        for (uint256 i; i < forbidden.length; ++i) {
            refuses(by(inactive, forbidden[i]), inCall(failure("InactiveKeysOnlyReduce()")));
        }
        trade(inactive, closing(BTC));
        vm.assertEq(position(BTC), 0);
        trade(browser, order(ETH, 1e18));
        accepts(by(sudo, limiting(false)));
        trade(inactive, order(ETH, 1e18));
        vm.assertEq(position(ETH), 2e18);
    }

    function test_OnlyAnOwnerLimitsInactiveKeys() public {
        proposeInactiveKey();
        Key[5] memory others = [browser, inactive, operations, rescue, emergency];
        for (uint256 i; i < others.length; ++i) {
            refuses(by(others[i], limiting(false)), inCall(notPermitted(Action.LimitInactiveKeys)));
        }
    }

    function test_UnrealisedProfitCannotBeWithdrawn() public {
        accepts(by(browser, marginIn(1000e6)));
        trade(browser, order(ETH, 1e18));
        movePrice(ETH, 4000e18);
        accepts(by(browser, marginOut(ALL)));
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE - 1000e6 + 998.399999e6);
    }

    function test_DebtIsPaidFromTheAccountUpToTheSignedAmount() public {
        uint256 debt = fallIntoDebt();
        accepts(by(browser, marginIn(100e6)));
        refuses(by(browser, marginOut(ALL)), inCall(failure("NoFreeMargin()")));
        accepts(by(browser, debtPayment(200e6)));
        vm.assertEq(perps.debt(perpsAccount()), debt - 200e18);
        accepts(by(browser, debtPayment(ALL)));
        refuses(by(browser, debtPayment(ALL)), inCall(failure("NoDebt()")));
        accepts(by(browser, marginOut(ALL)));
        uint256 dust = usd.balanceOf(address(account));
        vm.assertLe(dust, 1e12 - 1);
        vm.assertEq(usdc.balanceOf(address(account)) * 1e12 + dust, (BALANCE - 1000e6) * 1e12 - debt);
    }

    function test_APerpsAccountThatWasGivenAwayIsNoLongerOurs() public {
        fallIntoDebt();
        accepts(by(browser, marginIn(1000e6)));
        uint128 given = perpsAccount();
        bytes memory gift = abi.encodeCall(IERC721.transferFrom, (address(account), STRANGER, given));
        Call memory giving = Call(perps.getAccountTokenAddress(), 0, gift);
        refuses(by(browser, giving), notPermitted(Action.CallAnything));
        accepts(by(sudo, giving));
        refuses(by(rescue, debtPayment(ALL)), inCall(failure("NoPerpsAccount()")));
        accepts(by(browser, marginIn(1e6)));
        vm.assertEq(perpsAccount(), given + 1);
        vm.assertEq(collateral(), 1e18);
    }
}

contract NoVenueTest is Fixture {
    function test_AChainWithNoVenueSaysSo() public {
        bytes memory noVenue = failure("NoVenueOnThisChain()");
        refuses(by(browser, own(abi.encodeCall(IAccount.depositMargin, (1e6)))), inCall(noVenue));
        refuses(by(rescue, own(abi.encodeCall(IAccount.closePosition, (ETH, 0)))), inCall(noVenue));
        refuses(abi.encodeCall(IAccount.collectTradingFee, ()), noVenue);
    }
}
