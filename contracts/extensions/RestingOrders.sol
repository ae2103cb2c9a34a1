// SPDX-License-Identifier: MIT OR Apache-2.0
pragma solidity ^0.8.37;

import {SignedMath} from "@openzeppelin/contracts/utils/math/SignedMath.sol";
import {Acting} from "../account/Acting.sol";
import {IAccount} from "../account/IAccount.sol";
import {Lock} from "../account/Lock.sol";
import {Action, Authority, Permissions} from "../account/Permissions.sol";
import {State, Stored} from "../account/State.sol";
import {TypedData} from "../account/TypedData.sol";
import {IPerpsMarket} from "../interfaces/IPerpsMarket.sol";
import {Grant} from "./Grant.sol";
import {Trading} from "./Trading.sol";
import {Uuid} from "./Uuid.sol";

enum OrderKind {
    Limit,
    StopLoss,
    TakeProfit
}

struct RestingOrder {
    /// A version 1 UUID, which dates the order.
    uint128 nonce;
    /// The id of the grant whose key signs it.
    address grant;
    OrderKind kind;
    uint128 marketId;
    int128 sizeDelta;
    /// The index price at which a stop-loss or take-profit fires. A limit order has none.
    uint256 triggerPrice;
    /// The highest price for a buy, the lowest for a sale.
    uint256 acceptablePrice;
    /// It then shrinks to the position's size, and needs a position to reduce.
    bool reduceOnly;
    uint128 strategyId;
    uint64 maxFee;
}

/// Orders that a delegated key signs and that wait off chain for their price.
contract RestingOrders {
    using Grant for bytes;

    address private constant ANY_GRANT = address(0);
    uint128 private constant ANY_MARKET = 0;

    bytes32 private constant ORDER_TYPE = keccak256(
        "Order(uint128 nonce,address grant,uint8 kind,uint128 marketId,int128 sizeDelta,uint256 triggerPrice,"
        "uint256 acceptablePrice,bool reduceOnly,uint128 strategyId,uint64 maxFee)"
    );
    bytes32 private constant RECEIPT_TYPE = keccak256("OrderReceipt(bytes32 order)");

    event RestingOrderTriggered(bytes32 order, int128 sizeDelta);
    event RestingOrderCancelled(bytes32 order);
    /// @param through Orders dated up to this time, in milliseconds.
    event RestingOrdersCancelled(address grant, uint128 marketId, uint256 through);

    error GrantDoesNotTrade();
    error OrderOutsideGrantLife();
    error OrderNeedsReceipt();
    error OrderClosed();
    error PriceNotReached();
    error NothingToReduce();

    /// Anyone may trigger an order while its key lives. After that, the key's holder could back-date a
    /// new one, so it also needs a receipt: the Operations key's word that it was placed in time.
    /// @param proof The delegated key's signature of the order.
    function triggerOrder(
        RestingOrder calldata order,
        bytes calldata proof,
        bytes calldata grant,
        bytes calldata grantSignature,
        bytes calldata receipt
    ) external {
        Lock.take();
        bytes32 id = TypedData.forThisChain(keccak256(abi.encode(ORDER_TYPE, order)));
        (address grantId, uint256 grantedAt) = grant.verify(grantSignature);
        if (grantId != order.grant || !grant.mayTrade()) revert GrantDoesNotTrade();
        grant.requireSignedByKey(id, proof);
        if (Grant.hasExpired(grantedAt)) _checkReceipt(id, receipt);
        _close(order, id, grantedAt);

        int128 sizeDelta = _sizeToCommit(order);
        emit RestingOrderTriggered(id, sizeDelta);
        Acting.begin(Authority.Delegated, grantId, order.maxFee, address(0));
        Trading(address(this)).commitOrder(order.marketId, sizeDelta, order.acceptablePrice, order.strategyId);
        Acting.end();
        Lock.release();
    }

    function cancelRestingOrder(bytes32 order) external {
        Acting.enforce(Action.CancelOrders);
        State.stored().closedOrders[order] = true;
        emit RestingOrderCancelled(order);
    }

    /// Cancels every order dated up to the time in `nonce`.
    /// @param grant Zero for every key's.
    /// @param marketId Zero for every market's.
    function cancelRestingOrders(address grant, uint128 marketId, uint128 nonce) external {
        Acting.enforce(Action.CancelOrders);
        uint256 through = Uuid.timeOf(nonce);
        mapping(uint128 => uint256) storage cutOffs = State.stored().ordersCancelledThrough[grant];
        // An earlier time must not bring orders back.
        if (through > cutOffs[marketId]) cutOffs[marketId] = through;
        emit RestingOrdersCancelled(grant, marketId, through);
    }

    /// Whether the order has been triggered, or cancelled by its id.
    function isOrderClosed(bytes32 order) external view returns (bool) {
        return State.stored().closedOrders[order];
    }

    function _checkReceipt(bytes32 id, bytes calldata receipt) private view {
        if (receipt.length == 0) revert OrderNeedsReceipt();
        bytes32 digest = TypedData.forThisChain(keccak256(abi.encode(RECEIPT_TYPE, id)));
        (, uint256 held) = IAccount(address(this)).checkSignature(digest, receipt, address(0));
        Permissions.enforce(held, Action.VouchForOrder);
    }

    /// An order is younger than its grant, so an invalidation that reaches it has ended the grant too.
    function _close(RestingOrder calldata order, bytes32 id, uint256 grantedAt) private {
        uint256 placedAt = Uuid.timeOf(order.nonce);
        if (placedAt <= grantedAt || Grant.isExpired(grantedAt, placedAt)) revert OrderOutsideGrantLife();
        Stored storage stored = State.stored();
        if (
            stored.closedOrders[id] || placedAt <= stored.ordersCancelledThrough[order.grant][order.marketId]
                || placedAt <= stored.ordersCancelledThrough[order.grant][ANY_MARKET]
                || placedAt <= stored.ordersCancelledThrough[ANY_GRANT][order.marketId]
                || placedAt <= stored.ordersCancelledThrough[ANY_GRANT][ANY_MARKET]
        ) revert OrderClosed();
        stored.closedOrders[id] = true;
    }

    /// Reverts unless the order would fill now, since it can be triggered only once.
    function _sizeToCommit(RestingOrder calldata order) private view returns (int128 sizeDelta) {
        (address market, uint128 accountId,,) = Trading(address(this)).tradingState();
        IPerpsMarket perps = IPerpsMarket(market);
        sizeDelta = order.sizeDelta;
        bool buys = sizeDelta > 0;
        if (order.reduceOnly) {
            int128 position = perps.getOpenPositionSize(accountId, order.marketId);
            if (position == 0 || (position > 0) == buys) revert NothingToReduce();
            if (SignedMath.abs(sizeDelta) > SignedMath.abs(position)) sizeDelta = -position;
        }

        if (order.kind != OrderKind.Limit) {
            uint256 index = perps.indexPrice(order.marketId);
            bool firesOnRise = buys == (order.kind == OrderKind.StopLoss);
            if (firesOnRise ? index < order.triggerPrice : index > order.triggerPrice) {
                revert PriceNotReached();
            }
        }
        (, uint256 fillPrice) = perps.computeOrderFees(order.marketId, sizeDelta);
        if (buys ? fillPrice > order.acceptablePrice : fillPrice < order.acceptablePrice) {
            revert PriceNotReached();
        }
    }
}
