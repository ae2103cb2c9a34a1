// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {BTC, ETH} from "../../devnet/synthetix/MarketIds.sol";
import {failure, inCall, notPermitted} from "../support/Fixture.sol";
import {Grants, IDelegation, RestingOrder, uuid} from "../support/Grants.sol";
import {Key, list} from "../support/Images.sol";
import {Action} from "../support/Interfaces.sol";
import {Call} from "../support/Messages.sol";
import {Signing} from "../support/Signing.sol";
import {vm} from "../support/Vm.sol";
import {DelegationFixture} from "./DelegationFixture.sol";

contract RestingOrdersTest is DelegationFixture {
    using Signing for bytes;

    uint8 private constant STOP_LOSS = 1;
    uint8 private constant TAKE_PROFIT = 2;

    /// Starts as a limit order to buy 1 ETH at up to $2,010, which would fill at once.
    RestingOrder private _order;

    function setUp() public override {
        super.setUp();
        accepts(by(sudo, marginIn(5000e6)));
        _order = RestingOrder(uuid(block.timestamp), grantId(), 0, ETH, 1e18, 0, 2010e18, false, 0, 10e6);
    }

    function _id() private view returns (bytes32) {
        return Grants.orderId(_order, address(account));
    }

    function _trigger(bytes32 signedId, bytes memory receipt) private view returns (bytes memory) {
        bytes memory proof = Signing.body(delegate, signedId);
        return abi.encodeCall(IDelegation.triggerOrder, (_order, proof, grant(), grantSignature(), receipt));
    }

    function _trigger() private view returns (bytes memory) {
        return _trigger(_id(), "");
    }

    function _receiptOf(Key memory key) private view returns (bytes memory) {
        return keys.sign(Grants.receipt(_id(), address(account)), list(key));
    }

    function _cancellation(address of_, uint128 marketId, uint256 time) private view returns (Call memory) {
        return own(abi.encodeCall(IDelegation.cancelRestingOrders, (of_, marketId, uuid(time))));
    }

    function test_ALimitOrderWaitsForItsPriceAndFillsOnce() external {
        _order.acceptablePrice = 1900e18;
        refuses(_trigger(), failure("PriceNotReached()"));
        movePrice(ETH, 1890e18);
        accepts(_trigger());
        settle();
        vm.assertEq(position(ETH), 1e18);
        refuses(_trigger(), failure("OrderClosed()"));
    }

    function testFuzz_StopsFireOnALossAndTakeProfitsOnAGain(bool stops, bool buys) external {
        (_order.kind, _order.triggerPrice) = (stops ? STOP_LOSS : TAKE_PROFIT, 2000e18);
        (_order.sizeDelta, _order.acceptablePrice) = buys ? (int128(1e18), ALL) : (-1e18, 0);
        // A long position is closed by a sale: it loses as the price falls. A short one loses as it rises.
        bool waitsAbove = stops ? !buys : buys;
        movePrice(ETH, waitsAbove ? 2001e18 : 1999e18);
        refuses(_trigger(), failure("PriceNotReached()"));
        movePrice(ETH, 2000e18);
        accepts(_trigger());
    }

    function test_AReduceOnlyOrderNeverOpensOrFlipsAPosition() external {
        (_order.reduceOnly, _order.sizeDelta) = (true, 5e18);
        refuses(_trigger(), failure("NothingToReduce()"));
        trade(sudo, order(ETH, 1e18));
        refuses(_trigger(), failure("NothingToReduce()"));
        trade(sudo, order(ETH, -3e18));
        accepts(_trigger());
        settle();
        vm.assertEq(position(ETH), 0);
    }

    function test_TheKeeperCanChangeNothingThatWasSigned() external {
        bytes32 signedId = _id();
        RestingOrder memory original = _order;
        for (uint256 i; i < 4; ++i) {
            _order = original;
            if (i == 0) _order.marketId = BTC;
            if (i == 1) _order.sizeDelta += 1;
            if (i == 2) _order.acceptablePrice += 1;
            if (i == 3) _order.maxFee += 1;
            refuses(_trigger(signedId, ""), failure("NotSignedByDelegatedKey()"));
        }
    }

    function test_AnOrderPaysNoMoreThanItsSignedFee() external {
        setRates(ETH, 50, 50);
        (bool ok, bytes memory reason) = address(account).call(_trigger());
        vm.assertFalse(ok, "it was accepted");
        vm.assertEq(
            bytes32(bytes4(reason)), bytes32(bytes4(keccak256("FeeAboveSignedLimit(uint256,uint256)")))
        );
    }

    function test_AnOrderNeedsItsOwnGrantAndOneThatTrades() external {
        mayTrade = false;
        refuses(_trigger(), failure("GrantDoesNotTrade()"));
        _order.grant = grantId();
        refuses(_trigger(), failure("GrantDoesNotTrade()"));
    }

    function test_AfterExpiryAnOrderNeedsTheOperationsKeysReceipt() external {
        skip(30 days);
        publishPrices();
        refuses(_trigger(), failure("OrderNeedsReceipt()"));
        refuses(_trigger(_id(), _receiptOf(rescue)), notPermitted(Action.VouchForOrder));
        accepts(_trigger(_id(), _receiptOf(operations)));
    }

    function test_AnOrderDatedOutsideItsGrantsLifeIsRefusedEvenWithAReceipt() external {
        _order.nonce = grantNonce;
        refuses(_trigger(), failure("OrderOutsideGrantLife()"));
        skip(30 days);
        _order.nonce = uuid(block.timestamp);
        refuses(_trigger(_id(), _receiptOf(operations)), failure("OrderOutsideGrantLife()"));
    }

    /// IDEX's finding A L-2: there is no delay in which an invalidated order could still settle.
    function test_RevocationAndInvalidationEndOrders() external {
        uint256 before = vm.snapshotState();
        accepts(by(sudo, revocation()));
        refuses(_trigger(), failure("GrantRevoked()"));
        vm.revertToState(before);
        accepts(by(sudo, invalidation(block.timestamp)));
        refuses(_trigger(), failure("GrantInvalidated()"));
    }

    function test_ACancelByIdMarketKeyOrAccountIsFinal() external {
        Call[5] memory cancels = [
            own(abi.encodeCall(IDelegation.cancelRestingOrder, (_id()))),
            _cancellation(grantId(), ETH, block.timestamp),
            _cancellation(grantId(), 0, block.timestamp),
            _cancellation(address(0), ETH, block.timestamp),
            _cancellation(address(0), 0, block.timestamp)
        ];
        for (uint256 i; i < cancels.length; ++i) {
            uint256 before = vm.snapshotState();
            refuses(by(rescue, cancels[i]), inCall(notPermitted(Action.CancelOrders)));
            accepts(delegated(cancels[i]));
            accepts(delegated(_cancellation(address(0), 0, block.timestamp - 10)));
            refuses(_trigger(), failure("OrderClosed()"));
            vm.revertToState(before);
        }
    }

    function test_ACancelLeavesOtherMarketsKeysAndLaterOrders() external {
        accepts(by(browser, _cancellation(address(0), BTC, block.timestamp)));
        accepts(by(browser, _cancellation(STRANGER, 0, block.timestamp)));
        accepts(by(browser, _cancellation(address(0), 0, block.timestamp - 1)));
        accepts(_trigger());
    }
}
