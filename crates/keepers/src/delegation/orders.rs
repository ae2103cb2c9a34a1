//! Placing, listing and cancelling resting orders.

use alloy::primitives::{Address, B256};
use holdfast_api::{
    CancelOrders, CancelReason, CancelledOrders, OrderAccess, OrdersQuery, PageQuery, PlaceOrder,
    RestingOrder, RestingOrderPage,
};
use holdfast_protocol::Message;
use holdfast_protocol::delegation::{Ending, KeyRefusal, Order, OrderKind};
use holdfast_store::{NewOrder, StoredOrder};

use super::standing::expiry_of;
use crate::limits::{ACCESS_LIFETIME, MAX_OPEN_ORDERS};
use crate::{DelegationError, Engine, Result, paging};

/// How far an order may be dated ahead of the chain, in seconds. It is less than the contract allows, so that
/// a cancellation can always be dated later still.
const MAX_LEAD: u64 = 30;

impl Engine {
    /// The key must be active now, whatever the order's date. That is what the Operations key later vouches for.
    pub async fn place_order(&self, account: Address, request: PlaceOrder) -> Result<RestingOrder> {
        let PlaceOrder { order, proof } = request;
        check_terms(&order)?;
        let (key, standing) = self.fresh_key(account, order.grant).await?;
        let (chain_id, id) = (key.chain_id, order.digest(account, key.chain_id));
        key.grant.verify_proof(id, &proof)?;
        if let Some(known) = self.store.order(id).await? {
            return Ok(known.state);
        }

        standing.require_trader(&key)?;
        let placed_at = order.nonce.time()?;
        if placed_at / 1000 > standing.time + MAX_LEAD {
            return Err(KeyRefusal::NonceFromTheFuture.into());
        }
        if placed_at <= key.granted_at || placed_at >= expiry_of(&key) {
            return Err(KeyRefusal::OrderOutsideGrantLife.into());
        }
        if self.require_market(order.market_id).await? != chain_id {
            return Err(DelegationError::OtherChain(key.id, chain_id).into());
        }

        let new = NewOrder { id, account, chain_id, order, proof, placed_at };
        let mut write = self.store.write().await?;
        if write.has_key_ended(&key).await? {
            return Err(KeyRefusal::Revoked.into());
        }
        if write.has_order_ended(&new).await? {
            return Err(KeyRefusal::OrderClosed.into());
        }
        if write.open_orders(account).await?.len() >= MAX_OPEN_ORDERS {
            return Err(DelegationError::TooManyOrders.into());
        }
        write.add_order(&new).await?;
        write.commit().await?;
        Ok(self.stored_order(id).await?.state)
    }

    /// Off chain, so it is free and at once, and rests on the service keeping the orders' proofs to itself.
    pub async fn cancel_orders(&self, account: Address, request: CancelOrders) -> Result<CancelledOrders> {
        let CancelOrders { key, cancellation, proof } = request;
        let (key, standing) = self.fresh_key(account, key).await?;
        key.grant.verify_proof(cancellation.digest(account, key.chain_id), &proof)?;
        standing.require_trader(&key)?;
        cancellation.nonce.time_by(standing.time)?;
        let ending = cancellation.ending()?;

        let mut write = self.store.write().await?;
        let open = write.open_orders(account).await?.into_iter().map(|stored| stored.state);
        let reached = open.filter(|it| it.chain_id == key.chain_id && ending.cancels(it.id, &it.order));
        let mut ids: Vec<B256> = reached.map(|it| it.id).collect();
        for id in &ids {
            write.cancel_order(*id, CancelReason::Requested).await?;
        }
        write.commit().await?;

        // One that is named is reported even if it had closed, so that its owner learns how.
        if let Ending::Order(id) = ending {
            let is_own = self.stored_order(id).await?.account == account;
            ids = is_own.then(|| vec![id]).ok_or(DelegationError::UnknownOrder)?;
        }
        let mut items = Vec::new();
        for id in ids {
            items.push(self.stored_order(id).await?.state);
        }
        Ok(CancelledOrders { items })
    }

    /// An id cannot be guessed, so whoever has it may ask.
    pub async fn order(&self, id: B256) -> Result<RestingOrder> {
        let StoredOrder { account, state, .. } = self.stored_order(id).await?;
        self.chain(state.chain_id)?.following.catch_up(&self.stored_account(account).await?).await;
        Ok(self.stored_order(id).await?.state)
    }

    /// Only for the account's user or its keys: a stop's price would help whoever wants to hit it.
    pub async fn orders(&self, account: Address, query: OrdersQuery) -> Result<RestingOrderPage> {
        let (before, size) = paging::read(&PageQuery { cursor: query.cursor, limit: query.limit })?;
        self.catch_up(&self.stored_account(account).await?).await;
        let mut orders = self.store.orders(account, query.open, before, size + 1).await?;
        let next = paging::cut(&mut orders, size).map(|last| last.number.to_string());
        Ok(RestingOrderPage { items: orders.into_iter().map(|stored| stored.state).collect(), next })
    }

    pub async fn check_order_access(&self, account: Address, access: &OrderAccess) -> Result<()> {
        let (key, standing) = self.fresh_key(account, access.key).await?;
        let message = Message::OrderAccess { chain_id: key.chain_id, nonce: access.nonce };
        key.grant.verify_proof(message.digest(account), &access.proof)?;
        standing.require_trader(&key)?;
        let is_fresh = access.nonce.time_by(standing.time)? / 1000 + ACCESS_LIFETIME >= standing.time;
        Ok(is_fresh.then_some(()).ok_or(DelegationError::StaleAccess)?)
    }

    async fn stored_order(&self, id: B256) -> Result<StoredOrder> {
        Ok(self.store.order(id).await?.ok_or(DelegationError::UnknownOrder)?)
    }
}

fn check_terms(order: &Order) -> Result<(), DelegationError> {
    let cause = match order.kind {
        _ if order.size_delta == 0 => "the order's size is zero",
        _ if order.acceptable_price.is_zero() => "the order's acceptable price is zero",
        OrderKind::Limit if !order.trigger_price.is_zero() => "a limit order has no trigger price",
        OrderKind::StopLoss | OrderKind::TakeProfit if order.trigger_price.is_zero() => {
            "a stop-loss or take-profit order needs a trigger price"
        }
        _ => return Ok(()),
    };
    Err(DelegationError::InvalidOrder(cause))
}
