//! Whichever of a trigger and an ending is mined first decides, and the service comes to say the same.

use std::sync::Arc;

use alloy::primitives::B256;
use holdfast_api::DelegatedKeyStatus::{Revoked, Revoking};
use holdfast_api::{CancelReason, ErrorCode, OrderStatus, SubmitOperation};
use holdfast_devnet::Chain;
use holdfast_protocol::Call;
use holdfast_protocol::delegation::OrderScope;

use super::{Bot, TENTH, committed, order_when, set_price, trader};
use crate::support::{Answer, User, World, assert_refused, eventually};

struct Race {
    world: World,
    chain: Arc<Chain>,
    user: User,
    bot: Bot,
    order: B256,
}

impl Race {
    /// An order is open, and none of the relayer's transactions reaches the chain.
    async fn start() -> Self {
        let (world, chain) = World::one_chain().await;
        let user = trader(&world, "ann").await;
        let bot = Bot::new(&world, &user, "bot").await.granted(&world, &user).await;
        let order = bot.bid(&world, 1950).await;
        world.gateways[0].on("eth_sendRawTransaction", |_| Answer::Refuse("try later"));
        Self { world, chain, user, bot, order }
    }

    fn revocation(&self) -> SubmitOperation {
        self.user.calls(&self.chain, 1, vec![Call::revoke_delegated_key(self.user.address, self.bot.id)])
    }

    async fn send_trigger(&self) {
        set_price(&self.chain, 1940).await;
        let is_sent = async || self.world.engine.operation(self.order).await.ok()?.tx_hash;
        eventually("the trigger signed", is_sent).await;
    }

    fn let_through(&self) {
        self.world.gateways[0].heal();
    }

    async fn ends_cancelled(&self) {
        let order = order_when(&self.world, self.order, OrderStatus::Cancelled).await;
        assert_eq!((order.cancel_reason, order.is_final), (Some(CancelReason::KeyRevoked), true));
        assert_eq!(
            (self.bot.status(&self.world).await, committed(&self.chain, &self.user).await),
            (Revoked, 0)
        );
    }
}

#[tokio::test]
async fn a_revocation_in_the_queue_stops_the_key_and_its_orders_at_once() {
    let race = Race::start().await;
    let Race { world, bot, .. } = &race;
    world.submit(race.revocation()).await;
    assert_eq!(bot.status(world).await, Revoking);
    assert_refused(bot.place(world, bot.limit(world, 3000).await).await, ErrorCode::GrantRevoked, "revoked");
    set_price(&race.chain, 1940).await;
    eventually("the order held", async || world.engine.order(race.order).await.unwrap().hold).await;

    race.let_through();
    race.ends_cancelled().await;
    assert_eq!(world.sent().await, [1]);
}

#[tokio::test]
async fn a_revocation_that_overtakes_a_signed_trigger_cancels_the_order() {
    let race = Race::start().await;
    race.send_trigger().await;
    race.user.run_directly(&race.chain, &race.revocation()).await;
    race.let_through();
    assert!(race.world.fails(race.order, ErrorCode::GrantRevoked).await.is_some());
    race.ends_cancelled().await;
}

#[tokio::test]
async fn a_trigger_that_comes_first_stands_through_a_cancellation_a_revocation_and_a_restart() {
    let mut race = Race::start().await;
    race.send_trigger().await;
    let reached = race.bot.cancel(&race.world, OrderScope::Order { id: race.order }).await.unwrap();
    assert_eq!(reached[0].status, OrderStatus::Triggering);
    race.world.submit(race.revocation()).await;
    race.world.start().await;
    race.let_through();

    race.bot.becomes(&race.world, Revoked).await;
    let order = race.world.engine.order(race.order).await.unwrap();
    assert_eq!((order.status, order.cancel_reason), (OrderStatus::Triggered, None));
    assert_eq!(committed(&race.chain, &race.user).await, TENTH);
}
