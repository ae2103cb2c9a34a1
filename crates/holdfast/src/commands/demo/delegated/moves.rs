//! What the user and the keys do again and again in this journey.

use alloy::primitives::{B256, U256};
use alloy::rpc::types::TransactionRequest;
use anyhow::{Context, Result, bail, ensure};
use holdfast_api::SubmitGrant;
use holdfast_client::{Client, Delegate, Error, SoftwareDevice};
use holdfast_protocol::delegation::{
    Grant, GrantedFunction, KeyRefusal, Nonce, Order, OrderKind, SpendLimit,
};
use holdfast_protocol::trading::UNIT;
use holdfast_protocol::{Call, Message, Refusal, Signature};
use serde::de::IgnoredAny;
use serde_json::json;

use super::{ETH, PATIENCE, Play};

/// A delegated key, with what the chain needs besides its proof.
pub(super) struct Key {
    pub held: Delegate,
    pub signature: Signature,
    grant: Grant,
}

impl Play<'_> {
    /// With no limits, a key that only trades.
    pub(super) async fn grant(&mut self, limits: Vec<SpendLimit>) -> Result<Key> {
        let (account, chain_id, device) =
            (self.user.account, self.l2.node.chain_id(), SoftwareDevice::new()?);
        let functions = limits.iter().map(|limit| GrantedFunction::transfer(limit.token)).collect();
        let (public, nonce) = (device.key(), self.nonce().await?);
        let grant = Grant {
            kind: public.kind,
            key: public.id,
            nonce,
            may_trade: limits.is_empty(),
            functions,
            limits,
        };
        let keys = self.client.checked_account(account).await?.1.keys().clone();
        let signature = self.user.sign(&keys, Message::Grant { chain_id, grant: &grant })?;
        let request =
            SubmitGrant { chain_id, grant: grant.clone(), signature: signature.pack(), label: None };
        let id = self.client.submit_grant(account, &request).await?.id;
        let held = Delegate::new(account, chain_id, id, move |digest| Ok(device.prove(digest)?.1));
        Ok(Key { held, grant, signature })
    }

    pub(super) async fn act(&self, key: &Key, call: Call) -> Result<B256, Error> {
        let id = self.client.act_as(&key.held, vec![call], 0).await?.id;
        self.client.wait_for_operation(id, PATIENCE).await
    }

    /// All but limit orders only reduce.
    pub(super) async fn place(
        &self,
        key: &Key,
        kind: OrderKind,
        lot: (u64, i128),
        price: u64,
    ) -> Result<B256> {
        let order = Order::new((key.held.id, self.nonce().await?), kind, lot, dollars(price), 100);
        Ok(self
            .client
            .place_order(&key.held, Order { reduce_only: kind != OrderKind::Limit, ..order })
            .await?
            .id)
    }

    /// Moves the price, and waits for the order to leave a position of `size`.
    pub(super) async fn trigger(&self, id: B256, price: u64, size: i128) -> Result<B256> {
        set_price(self.client, price).await?;
        let order = self.client.wait_for_resting_order(id, PATIENCE).await?;
        let hash = order.tx_hash.with_context(|| format!("the order was not triggered: {order:?}"))?;
        let end = self.client.wait_for_order(self.user.account, hash, PATIENCE).await?;
        let positions = self.client.trading_account(self.user.account).await?.positions;
        ensure!(positions.iter().map(|it| it.size).sum::<i128>() == size, "the order did not fill: {end:?}");
        Ok(hash)
    }

    pub(super) async fn chain_says(&self, key: &Key, id: B256) -> Result<KeyRefusal> {
        self.try_on_chain(key, &self.client.order(id).await?.order).await
    }

    /// Why the contract refuses an order that the key's holder brings to it, past the server.
    pub(super) async fn try_on_chain(&self, key: &Key, order: &Order) -> Result<KeyRefusal> {
        let proof = key.held.sign(order.digest(key.held.account, key.held.chain_id))?;
        let data = order.calldata(proof, (&key.grant, &key.signature), None);
        let request = TransactionRequest::default().to(key.held.account).input(data.into());
        match self.l2.node.estimate_gas(request).await? {
            Err(Refusal::Delegated(refusal)) => Ok(refusal),
            other => bail!("the contract answered {other:?} to an order that it should refuse"),
        }
    }

    pub(super) async fn nonce(&self) -> Result<Nonce> {
        Ok(self.client.next_nonce(self.user.account, self.l2.node.chain_id()).await?)
    }
}

pub(super) async fn set_price(client: &Client, whole: u64) -> Result<()> {
    let held = json!({"price": {"marketId": ETH, "value": dollars(whole).to_string()}, "moving": false});
    Ok(client.post::<IgnoredAny>("dev/market", &held).await.map(drop)?)
}

pub(super) fn dollars(whole: u64) -> U256 {
    UNIT * U256::from(whole)
}
