//! IDEX's delegated keys: one signature, then orders with no prompt, until a key expires or is revoked.

mod moves;

use alloy::primitives::Address;
use anyhow::{Result, ensure};
use holdfast_api::{CancelReason, DelegatedKeyStatus, ErrorCode, OrderStatus, OrdersQuery};
use holdfast_client::Client;
use holdfast_devnet::keys;
use holdfast_protocol::delegation::{
    GRANT_LIFETIME, KeyRefusal, Nonce, Order, OrderKind, OrderScope, SpendLimit,
};
use holdfast_protocol::{Authority, Call, Message};
use serde::de::IgnoredAny;
use serde_json::json;

use self::moves::{Key, dollars, set_price};
use super::journeys::expect_refusal;
use super::user::{User, new_address, usdc};
use super::{Chain, PATIENCE, Played, Stage, eventually};
use crate::node::balance_of;
use crate::payer::Payer;

const ETH: u64 = 100;
const BTC: u64 = 200;
const TENTH: i128 = 100_000_000_000_000_000;
const DAY: u32 = 24 * 60 * 60;

alloy::sol! {
    function approve(address spender, uint256 amount);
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
        set_price(client, 2000).await?;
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

        self.misdate(&session).await?;
        self.trade(&session).await?;
        self.cancel(&session).await?;
        self.spend().await?;
        self.expire(&session).await?;
        self.race().await?;
        self.invalidate().await
    }

    async fn misdate(&mut self, key: &Key) -> Result<()> {
        let now = self.nonce().await?;
        let tomorrow = Nonce::new(now.time()? + u64::from(DAY) * 1000, [0; 8]);
        let version_4 = "04afc000-833b-41ee-8000-010203040506".parse()?;
        for (nonce, refusal) in
            [(tomorrow, KeyRefusal::NonceFromTheFuture), (version_4, KeyRefusal::NotUuidV1)]
        {
            let order = Order::new((key.held.id, nonce), OrderKind::Limit, (ETH, TENTH), dollars(9000), 0);
            expect_refusal(self.client.place_order(&key.held, order).await, ErrorCode::InvalidNonce)?;
            ensure!(self.try_on_chain(key, &order).await? == refusal, "the chain would take {nonce}");
        }
        self.user.did("see server and contract refuse a nonce from the future, and one of another version");
        Ok(())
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
        let approval = Call::new(l2.usdc, &approveCall { spender: shop, amount: usdc("50")? });
        for call in [approval, Call::withdraw(self.user.account, l2.usdc, shop, usdc("50")?)] {
            expect_refusal(self.act(&key, call).await, ErrorCode::OutsideGrant)?;
        }
        let left = client.delegated_key(self.user.account, key.held.id).await?.remainders.unwrap_or_default();
        ensure!(left.iter().map(|it| it.remaining).eq([usdc("5")?]), "the remainder is not 5 USDC");
        self.user.did_on(
            "grant 25 USDC a day, pay 20, and be refused 20 more, an approval and a withdrawal",
            l2,
            hash,
        );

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

    /// Either may win, and the service must then say what the market says.
    async fn race(&mut self) -> Result<()> {
        let (client, account) = (self.client, self.user.account);
        let key = self.grant(Vec::new()).await?;
        let id = self.place(&key, OrderKind::Limit, (ETH, TENTH), 1850).await?;
        let revocation =
            self.user.operate(client, self.l2, Call::revoke_delegated_key(account, key.held.id), 0);
        let (hash, ()) = tokio::try_join!(revocation, set_price(client, 1840))?;

        let order = client.wait_for_resting_order(id, PATIENCE).await?;
        let market = client.trading_account(account).await?;
        let has_traded = market.order.is_some() || !market.positions.is_empty();
        ensure!(
            order.is_final && (order.status == OrderStatus::Triggered) == has_traded,
            "the service and the market disagree about {order:?}"
        );
        ensure!(self.chain_says(&key, id).await? == KeyRefusal::Revoked, "the chain still takes the key");
        self.user.did_on("revoke a key as its order's price comes, and end in one state", self.l2, hash);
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
}
