use alloy::primitives::U256;
use holdfast_api::{CancelReason, ErrorCode, OrderAccess, OrderStatus, OrdersQuery, PlaceOrder};
use holdfast_devnet::keys;
use holdfast_protocol::delegation::{GRANT_LIFETIME, GrantedFunction, Nonce, Order, OrderKind, OrderScope};
use holdfast_protocol::trading::UNIT;
use holdfast_protocol::{Call, Key, Message, Role};

use super::{Bot, ETH, TENTH, committed, nonce, order_when, set_price, trader, with_margin};
use crate::support::{User, World, address, assert_refused, eventually};

const EVERY_ORDER: OrderScope = OrderScope::Orders { grant: None, market_id: None };

#[tokio::test]
async fn only_an_active_trading_key_of_the_account_places_cancels_and_lists() {
    let (world, chain) = World::one_chain().await;
    let (user, other_user) = (trader(&world, "ann").await, trader(&world, "eve").await);
    let bot = Bot::new(&world, &user, "bot").await.granted(&world, &user).await;
    let stranger = Bot::new(&world, &other_user, "stranger").await.granted(&world, &other_user).await;
    let function = GrantedFunction { target: address("game"), selector: [1; 4].into() };
    let caller = Bot::new(&world, &user, "caller")
        .await
        .with(|it| (it.may_trade, it.functions) = (false, vec![function]));
    let caller = caller.granted(&world, &user).await;

    let good = bot.limit(&world, 1000).await;
    let dated =
        |shift: i64| Nonce::new(good.nonce.time().unwrap().saturating_add_signed(shift * 1000), [7; 8]);
    for (order, code, cause) in [
        (Order { size_delta: 0, ..good }, ErrorCode::InvalidRequest, "size is zero"),
        (Order { kind: OrderKind::StopLoss, ..good }, ErrorCode::InvalidRequest, "trigger price"),
        (Order { market_id: 5, ..good }, ErrorCode::UnknownMarket, "no market 5"),
        (Order { grant: stranger.id, ..good }, ErrorCode::UnknownGrant, "no delegated key"),
        (Order { nonce: bot.grant.nonce, ..good }, ErrorCode::InvalidNonce, "after its grant"),
        (Order { nonce: dated(3600), ..good }, ErrorCode::InvalidNonce, "future"),
        (
            Order { nonce: Nonce::from(good.nonce.number() ^ 5 << 76), ..good },
            ErrorCode::InvalidNonce,
            "version 1",
        ),
    ] {
        assert_refused(bot.place(&world, order).await, code, cause);
    }
    let forged = PlaceOrder { order: good, proof: stranger.prove(good.digest(user.address, chain.id())) };
    assert_refused(
        world.engine.place_order(user.address, forged).await,
        ErrorCode::InvalidSignature,
        "proof",
    );
    assert_refused(
        caller.place(&world, caller.limit(&world, 1000).await).await,
        ErrorCode::OutsideGrant,
        "trade",
    );

    let id = bot.place(&world, good).await.unwrap().id;
    assert_refused(caller.cancel(&world, EVERY_ORDER).await, ErrorCode::OutsideGrant, "trade");
    assert_refused(
        stranger.cancel(&world, OrderScope::Order { id }).await,
        ErrorCode::UnknownOrder,
        "no order",
    );
    assert_eq!(stranger.cancel(&world, EVERY_ORDER).await.unwrap(), []);
    let access = async |of: &Bot, by: &Bot, nonce| {
        let proof = by.prove(Message::OrderAccess { chain_id: chain.id(), nonce }.digest(user.address));
        world.engine.check_order_access(user.address, &OrderAccess { key: of.id, nonce, proof }).await
    };
    access(&bot, &bot, good.nonce).await.unwrap();
    assert_refused(access(&bot, &stranger, good.nonce).await, ErrorCode::InvalidSignature, "proof");
    assert_refused(access(&caller, &caller, good.nonce).await, ErrorCode::OutsideGrant, "trade");
    assert_refused(access(&bot, &bot, dated(-3600)).await, ErrorCode::InvalidNonce, "seconds old");

    let early = bot.limit(&world, 999).await;
    assert_eq!(bot.cancel(&world, EVERY_ORDER).await.unwrap()[0].id, id);
    assert_eq!(bot.place(&world, good).await.unwrap().status, OrderStatus::Cancelled);
    let cut_off = Call::cancel_resting_orders(user.address, EVERY_ORDER, nonce(&world, user.address).await);
    world.execute(bot.operation(0, cut_off)).await;
    assert_refused(bot.place(&world, early).await, ErrorCode::OrderClosed, "cancelled");
    let latest = bot.bid(&world, 998).await;
    let open =
        world.engine.orders(user.address, OrdersQuery { open: true, ..Default::default() }).await.unwrap();
    assert_eq!(Vec::from_iter(open.items.iter().map(|order| order.id)), [latest]);
}

#[tokio::test]
async fn an_order_waits_for_its_price_and_its_turn_and_ends_with_its_signer() {
    let (world, chain) = World::one_chain().await;
    let mut user = trader(&world, "ann").await;
    let bot = Bot::new(&world, &user, "bot").await;
    world.engine.submit_grant(user.address, bot.signed_by(&user, &keys::named("laptop"))).await.unwrap();
    let held = async |id, cause: &str| {
        let look = async || world.engine.order(id).await.unwrap().hold.filter(|hold| hold.contains(cause));
        eventually(cause, look).await
    };

    let terms = (bot.id, nonce(&world, user.address).await);
    let stop = Order::new(terms, OrderKind::StopLoss, (ETH, -TENTH), UNIT * U256::from(1960), 100);
    let stop = bot.place(&world, Order { reduce_only: true, ..stop }).await.unwrap().id;
    let (near, far) = (bot.bid(&world, 1950).await, bot.bid(&world, 1900).await);
    set_price(&chain, 1955).await;
    held(stop, "no position").await;
    assert_eq!(committed(&chain, &user).await, 0);

    set_price(&chain, 1949).await;
    assert!(order_when(&world, near, OrderStatus::Triggered).await.is_final);
    assert_eq!((committed(&chain, &user).await, world.engine.order(far).await.unwrap().hold), (TENTH, None));
    set_price(&chain, 1890).await;
    held(far, "An order is pending").await;

    let change = user.change(&[], &[Key::address(Role::Browser, address("laptop"))]);
    world.update(&user, change).await.unwrap();
    let ended = order_when(&world, far, OrderStatus::Cancelled).await;
    assert_eq!(ended.cancel_reason, Some(CancelReason::SignerRemoved));
}

#[tokio::test]
async fn an_order_outlives_its_key_only_where_the_operations_key_vouches_for_it() {
    let (world, chain) = World::one_chain().await;
    let (vouched, alone) = (trader(&world, "ann").await, with_margin(&world, User::new("bob")).await);
    let mut placed = Vec::new();
    for user in [&vouched, &alone] {
        let bot = Bot::new(&world, user, "bot").await.granted(&world, user).await;
        placed.push((bot.bid(&world, 1950).await, bot.limit(&world, 3000).await, bot));
    }
    chain.advance_time(GRANT_LIFETIME + 60).await.unwrap();
    set_price(&chain, 1940).await;

    order_when(&world, placed[0].0, OrderStatus::Triggered).await;
    let ended = order_when(&world, placed[1].0, OrderStatus::Cancelled).await;
    assert_eq!(ended.cancel_reason, Some(CancelReason::KeyExpired));
    assert_eq!([committed(&chain, &vouched).await, committed(&chain, &alone).await], [TENTH, 0]);
    let (_, backdated, bot) = &placed[0];
    assert_refused(bot.place(&world, *backdated).await, ErrorCode::GrantExpired, "expired");
}

#[tokio::test]
async fn an_account_has_at_most_200_open_orders_which_come_in_pages() {
    let (world, _chain) = World::one_chain().await;
    let user = trader(&world, "ann").await;
    let bot = Bot::new(&world, &user, "bot").await.granted(&world, &user).await;
    let first = bot.limit(&world, 1000).await;
    let numbered = |number: i128| Order { size_delta: TENTH + number, ..first };
    let mut ids = Vec::new();
    for number in 0..200 {
        ids.insert(0, bot.place(&world, numbered(number)).await.unwrap().id);
    }
    assert_refused(bot.place(&world, numbered(200)).await, ErrorCode::TooManyOpen, "200 open orders");

    let page = async |cursor| {
        world.engine.orders(user.address, OrdersQuery { open: true, cursor, limit: Some(150) }).await.unwrap()
    };
    let newest = page(None).await;
    let oldest = page(newest.next).await;
    assert_eq!(Vec::from_iter(newest.items.iter().chain(&oldest.items).map(|order| order.id)), ids);
    assert_eq!(oldest.next, None);
    bot.cancel(&world, OrderScope::Order { id: ids[0] }).await.unwrap();
    bot.place(&world, numbered(200)).await.unwrap();
}
