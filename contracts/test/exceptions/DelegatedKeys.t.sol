// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {ETH} from "../../devnet/synthetix/MarketIds.sol";
import {DelegationFixture} from "../delegation/DelegationFixture.sol";
import {Shop} from "../delegation/Shop.sol";
import {failure, inCall, notPermitted} from "../support/Fixture.sol";
import {Function, Limit, uuid} from "../support/Grants.sol";
import {Action} from "../support/Interfaces.sol";
import {Call} from "../support/Messages.sol";
import {Token} from "../support/Token.sol";
import {vm} from "../support/Vm.sol";

/// The exceptions in docs/security.md that concern delegated keys, each with its bounds.
contract DelegatedKeysTest is DelegationFixture {
    function test_ATradingKeyLosesTheMarginAndNoMore() public {
        accepts(by(sudo, marginIn(1000e6)));
        refuses(delegated(marginIn(1)), inCall(notPermitted(Action.AddMargin)));
        accepts(delegated(order(ETH, 5e18)));
        settle();
        movePrice(ETH, 1000e18);
        perps.liquidate(perpsAccount());
        vm.assertEq(collateral(), 0);
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE - 1000e6);
    }

    function test_AnExpiredKeyBackDatesOrdersWithTheOperationsKeyUntilItIsRevoked() public {
        accepts(by(sudo, marginIn(5000e6)));
        uint256 inTime = block.timestamp;
        skip(365 days);
        publishPrices();
        refuses(delegated(order(ETH, 1e18)), failure("GrantExpired()"));
        accepts(triggering(inTime, true));
        settle();
        vm.assertEq(position(ETH), 1e18);

        accepts(by(browser, revocation()));
        refuses(triggering(inTime + 1, true), failure("GrantRevoked()"));
    }

    function test_ATradingKeyKeepsTheMarginFromARescueKeyUntilItExpires() public {
        accepts(by(sudo, marginIn(1000e6)));
        refuses(by(rescue, revocation()), inCall(notPermitted(Action.ManageDelegatedKeys)));
        accepts(delegated(order(ETH, 1e18)));
        refuses(by(rescue, marginOut(ALL)), inCall(failure("PendingOrderExists()")));
        accepts(by(rescue, fundsRecovery(address(usdc))));
        vm.assertEq(usdc.balanceOf(recoveryAddress.id), BALANCE - 1000e6);

        skip(30 days);
        publishPrices();
        refuses(delegated(order(ETH, 1e18)), failure("GrantExpired()"));
        accepts(by(rescue, marginOut(ALL)));
        vm.assertEq(usdc.balanceOf(address(account)), 1000e6);
    }

    function test_AGrantThatIsDatedAheadOutlivesAnInvalidationButNotItsRevocation() public {
        accepts(by(sudo, marginIn(1000e6)));
        grantNonce = uuid(block.timestamp + 365 days);
        refuses(delegated(order(ETH, 1e18)), failure("NonceFromTheFuture()"));
        accepts(by(sudo, invalidation(block.timestamp + 60)));
        refuses(by(sudo, invalidation(block.timestamp + 61)), inCall(failure("NonceFromTheFuture()")));

        uint256 early = vm.snapshotState();
        skip(365 days);
        publishPrices();
        accepts(delegated(order(ETH, 1e18)));

        vm.revertToState(early);
        accepts(by(sudo, revocation()));
        skip(365 days);
        refuses(delegated(order(ETH, 1e18)), failure("GrantRevoked()"));
    }

    function test_UnderAStandingApprovalAnInflowHidesAsMuchOfAnOutflow() public {
        Shop shop = _grantAShop(usdc, Shop.skim.selector);
        Call memory skimming = Call(address(shop), 0, abi.encodeCall(Shop.skim, (5000e6)));
        refuses(delegated(skimming), _unapproved());
        _approveForGood(usdc, shop);
        accepts(delegated(skimming));
        vm.assertEq(usdc.balanceOf(address(shop)), 5000e6);
        vm.assertEq(usdc.balanceOf(address(account)), BALANCE);
    }

    function test_UnderAStandingApprovalATokenWithNoLimitIsNotCounted() public {
        Token other = new Token(18);
        other.mint(address(account), 7e18);
        Shop shop = _grantAShop(other, Shop.buy.selector);
        Call memory purchase = Call(address(shop), 0, abi.encodeCall(Shop.buy, (7e18)));
        refuses(delegated(purchase), _unapproved());
        _approveForGood(other, shop);
        accepts(delegated(purchase));
        vm.assertEq(other.balanceOf(address(shop)), 7e18);
    }

    /// The grant's one limit is a dollar.
    function _grantAShop(Token token, bytes4 selector) private returns (Shop shop) {
        shop = new Shop(token);
        functions.push(Function(address(shop), selector));
        limits.push(Limit(address(usdc), 1e6, 0));
    }

    function _approveForGood(Token token, Shop shop) private {
        accepts(by(sudo, Call(address(token), 0, abi.encodeCall(Token.approve, (address(shop), ALL)))));
    }

    function _unapproved() private pure returns (bytes memory) {
        return inCall(abi.encodeWithSignature("Error(string)", "ERC20: transfer amount exceeds allowance"));
    }
}
