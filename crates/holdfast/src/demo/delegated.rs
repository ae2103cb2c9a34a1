//! IDEX's delegated keys: one signature, then orders with no prompt, until a key expires or is revoked.

use alloy::primitives::{Address, B256, U256};
use alloy::rpc::types::TransactionRequest;
use anyhow::{Context, Result, bail, ensure};
use holdfast_api::{CancelReason, DelegatedKeyStatus, ErrorCode, OrderStatus, OrdersQuery, SubmitGrant};
use holdfast_client::{Client, Delegate, Error, SoftwareDevice};
use holdfast_devnet::keys;
use holdfast_protocol::delegation::{
    GRANT_LIFETIME, Grant, GrantedFunction, KeyRefusal, Nonce, Order, OrderKind, OrderScope, SpendLimit,
};
use holdfast_protocol::trading::UNIT;
use holdfast_protocol::{Authority, Call, Message, Refusal, Signature};
use serde::de::IgnoredAny;
use serde_json::json;

use super::journeys::expect_refusal;
use super::user::{User, new_address, usdc};
use super::{Chain, PATIENCE, Played, Stage, eventually};
use crate::exit::Payer;
use crate::node::balance_of;

const ETH: u64 = 100;
const BTC: u64 = 200;
const TENTH: i128 = 100_000_000_000_000_000;
const DAY: u32 = 24 * 60 * 60;

/// A delegated key, with what the chain needs besides its proof.
struct Key {
    held: Delegate,
    grant: Grant,
    signature: Signature,
}

struct Play<'a> {
    client: &'a Client,
    l2: &'a Chain,
    user: User,
}

pub async fn play(Stage { client, l2, .. }: &Stage) -> Result<Played> {
    let mut play = Play { client, l2, user: User::sign_up(client).await? };
    let played = play.all().await;
    client.post::<IgnoredAny>("dev/market", &json!({"moving": true})).await?;
    played.map(|()| play.user.finish())
}

impl Play<'_> {
    async fn all(&mut self) -> Result<()> {
        let (client, l2, account) = (self.client, self.l2, self.user.account);
        self.set_price(2000).await?;
        self.user.receive_only("1000", client, l2).await?;
        let hash = self.user.operate(client, l2, Call::deposit_margin(account, usdc("900")?), 0).await?;
        self.user.did_on("move 900 USDC into margin", l2, hash);

        let session = self.grant(Vec::new()).await?;
        self.user.did("sign one grant for a new key, for no gas");
        let thief = new_address();
        for (call, code) in [
            (Call::withdraw(account, l2.usdc, thief, usdc("50")?), ErrorCode::NotPermitted),
            (Call::withdraw_margin(account, usdc("50")?), ErrorCode::NotPermitted),
            (Call::revoke_delegated_key(account, session.held.id), ErrorCode::NotPermitted),
            (Call::transfer(l2.usdc, thief, usdc("50")?), ErrorCode::OutsideGrant),
        ] {
            expect_refusal(self.act(&session, call).await, code)?;
        }
        self.user.did("see the key refused a withdrawal, a move of margin, a revocation and a transfer");

        self.trade(&session).await?;
        self.cancel(&session).await?;
        self.spend().await?;
        self.expire(&session).await?;
        self.invalidate().await
    }

    async fn trade(&mut self, key: &Key) -> Result<()> {
        let entry = self.place(key, OrderKind::Limit, (ETH, 2 * TENTH), 1950).await?;
        ensure!(self.client.order(entry).await?.status == OrderStatus::Open, "the order did not wait");
        let hash = self.trigger(entry, 1940, 2 * TENTH).await?;
        self.user.did_on("have a limit order buy 0.2 ETH when the price falls", self.l2, hash);
        ensure!(self.chain_says(key, entry).await? == KeyRefusal::OrderClosed, "the order could run twice");

        let exit = self.place(key, OrderKind::TakeProfit, (ETH, -TENTH), 2100).await?;
        let hash = self.trigger(exit, 2110, TENTH).await?;
        self.user.did_on("have a take-profit order sell half when it rises", self.l2, hash);
        Ok(())
    }

    async fn cancel(&mut self, key: &Key) -> Result<()> {
        let (client, account) = (self.client, self.user.account);
        let other = self.grant(Vec::new()).await?;
        let mut ids = Vec::new();
        for (by, market) in [(key, ETH), (key, BTC), (&other, ETH), (key, ETH)] {
            ids.push(self.place(by, OrderKind::Limit, (market, TENTH), 1000).await?);
        }
        let scope = |grant, market_id| OrderScope::Orders { grant, market_id };
        let scopes = [
            OrderScope::Order { id: ids[0] },
            scope(None, Some(BTC)),
            scope(Some(other.held.id), None),
            scope(None, None),
        ];
        for (scope, id) in scopes.into_iter().zip(&ids) {
            let reached = client.cancel_orders(&key.held, scope).await?;
            ensure!(
                reached.iter().map(|it| (it.id, it.status)).eq([(*id, OrderStatus::Cancelled)]),
                "{scope:?} reached {reached:?}"
            );
        }
        self.user.did("cancel orders by id, by market, by key and by account");

        let hash = self
            .act(key, Call::cancel_resting_orders(account, scope(None, None), self.nonce().await?))
            .await?;
        for id in &ids[..2] {
            ensure!(client.order(*id).await?.is_final, "the service did not follow the cancellation");
            ensure!(
                self.chain_says(key, *id).await? == KeyRefusal::OrderClosed,
                "the chain would still take it"
            );
        }
        self.user.did_on("make those cancellations final on chain", self.l2, hash);
        Ok(())
    }

    async fn spend(&mut self) -> Result<()> {
        let (client, l2, shop) = (self.client, self.l2, new_address());
        let key =
            self.grant(vec![SpendLimit { token: l2.usdc, amount: usdc("25")?.to(), period: DAY }]).await?;
        let pay = Call::transfer(l2.usdc, shop, usdc("20")?);
        let hash = self.act(&key, pay.clone()).await?;
        expect_refusal(self.act(&key, pay.clone()).await, ErrorCode::SpendLimitExceeded)?;
        let left = client.delegated_key(self.user.account, key.held.id).await?.remainders.unwrap_or_default();
        ensure!(left.iter().map(|it| it.remaining).eq([usdc("5")?]), "the remainder is not 5 USDC");
        self.user.did_on("grant 25 USDC a day, pay 20, and be refused 20 more", l2, hash);

        client.advance_time(DAY.into()).await?;
        let hash = self.act(&key, pay).await?;
        ensure!(balance_of(&l2.node, l2.usdc, shop).await? == usdc("40")?, "the shop was not paid twice");
        self.user.did_on("pay 20 again the next day", l2, hash);
        Ok(())
    }

    async fn expire(&mut self, key: &Key) -> Result<()> {
        let (client, account) = (self.client, self.user.account);
        let stop = self.place(key, OrderKind::StopLoss, (ETH, -5 * TENTH), 1900).await?;
        let kept = self.place(key, OrderKind::Limit, (ETH, TENTH), 1000).await?;
        let backdated =
            Order::new((key.held.id, self.nonce().await?), OrderKind::Limit, (ETH, TENTH), dollars(9000), 0);
        client.advance_time(GRANT_LIFETIME).await?;
        expect_refusal(client.place_order(&key.held, backdated).await, ErrorCode::GrantExpired)?;
        ensure!(
            self.try_on_chain(key, &backdated).await? == KeyRefusal::OrderNeedsReceipt,
            "the chain would take it"
        );
        self.user.did("after 30 days, see a back-dated order refused by the server and by the contract");

        let hash = self.trigger(stop, 1890, 0).await?;
        self.user.did_on("have a reduce-only stop-loss, placed in time, close the position", self.l2, hash);

        let hash =
            self.user.operate(client, self.l2, Call::revoke_delegated_key(account, key.held.id), 0).await?;
        let row = client.delegated_key(account, key.held.id).await?;
        ensure!(
            (row.status, row.signature) == (DelegatedKeyStatus::Revoked, key.signature.pack()),
            "the row is wrong"
        );
        ensure!(
            client.order(kept).await?.cancel_reason == Some(CancelReason::KeyRevoked),
            "its order stayed"
        );
        self.user.did_on("revoke the expired key, which cancels its open order", self.l2, hash);
        Ok(())
    }

    async fn invalidate(&mut self) -> Result<()> {
        let (client, account, chain_id) = (self.client, self.user.account, self.l2.node.chain_id());
        let key = self.grant(Vec::new()).await?;
        let order = self.place(&key, OrderKind::Limit, (ETH, TENTH), 1000).await?;
        let calls = vec![Call::invalidate_nonces(account, self.nonce().await?)];
        let operation = client.prepare(chain_id, account, (Authority::Owner, Address::ZERO), calls).await?;
        let keys = client.checked_account(account).await?.1.keys().clone();
        let signature = self.user.sign(&keys, Message::Operation { chain_id, operation: &operation })?;
        let call = Call { to: account, value: 0, data: operation.calldata(&signature)? };
        let hash = Payer { node: &self.l2.node, key: keys::council() }.send(call, 0).await?.transaction_hash;

        eventually("the service has followed the invalidation", async || {
            let keys = client.delegated_keys(account).await?;
            Ok(keys.iter().all(|key| key.status == DelegatedKeyStatus::Revoked).then_some(()))
        })
        .await?;
        let open = OrdersQuery { open: true, ..OrdersQuery::default() };
        ensure!(client.orders(account, None, &open).await?.items.is_empty(), "an order stayed open");
        ensure!(self.chain_says(&key, order).await? == KeyRefusal::Revoked, "the chain would still take it");
        self.user.did_on(
            "invalidate the nonce past the server, which follows and ends every key",
            self.l2,
            hash,
        );
        Ok(())
    }

    /// With no limits, a key that only trades.
    async fn grant(&mut self, limits: Vec<SpendLimit>) -> Result<Key> {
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

    async fn act(&self, key: &Key, call: Call) -> Result<B256, Error> {
        let id = self.client.act_as(&key.held, vec![call], 0).await?.id;
        self.client.wait_for_operation(id, PATIENCE).await
    }

    /// All but limit orders only reduce.
    async fn place(&self, key: &Key, kind: OrderKind, lot: (u64, i128), price: u64) -> Result<B256> {
        let order = Order::new((key.held.id, self.nonce().await?), kind, lot, dollars(price), 100);
        Ok(self
            .client
            .place_order(&key.held, Order { reduce_only: kind != OrderKind::Limit, ..order })
            .await?
            .id)
    }

    /// Moves the price, and waits for the order to leave a position of `size`.
    async fn trigger(&self, id: B256, price: u64, size: i128) -> Result<B256> {
        self.set_price(price).await?;
        let order = self.client.wait_for_resting_order(id, PATIENCE).await?;
        let hash = order.tx_hash.with_context(|| format!("the order was not triggered: {order:?}"))?;
        let end = self.client.wait_for_order(self.user.account, hash, PATIENCE).await?;
        let positions = self.client.trading_account(self.user.account).await?.positions;
        ensure!(positions.iter().map(|it| it.size).sum::<i128>() == size, "the order did not fill: {end:?}");
        Ok(hash)
    }

    async fn chain_says(&self, key: &Key, id: B256) -> Result<KeyRefusal> {
        self.try_on_chain(key, &self.client.order(id).await?.order).await
    }

    /// Why the contract refuses an order that the key's holder brings to it, past the server.
    async fn try_on_chain(&self, key: &Key, order: &Order) -> Result<KeyRefusal> {
        let proof = key.held.sign(order.digest(key.held.account, key.held.chain_id))?;
        let data = order.calldata(proof, (&key.grant, &key.signature), None);
        let request = TransactionRequest::default().to(key.held.account).input(data.into());
        match self.l2.node.estimate_gas(request).await? {
            Err(Refusal::Delegated(refusal)) => Ok(refusal),
            other => bail!("the contract answered {other:?} to an order that it should refuse"),
        }
    }

    async fn nonce(&self) -> Result<Nonce> {
        Ok(self.client.next_nonce(self.user.account, self.l2.node.chain_id()).await?)
    }

    async fn set_price(&self, whole: u64) -> Result<()> {
        let held = json!({"price": {"marketId": ETH, "value": dollars(whole).to_string()}, "moving": false});
        Ok(self.client.post::<IgnoredAny>("dev/market", &held).await.map(drop)?)
    }
}

fn dollars(whole: u64) -> U256 {
    UNIT * U256::from(whole)
}
