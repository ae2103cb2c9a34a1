use alloy::primitives::U256;
use holdfast_api::DelegatedKeyStatus::{Active, Expired, Revoked, SignerRemoved};
use holdfast_api::{CancelReason, ErrorCode, OrderStatus, PageQuery, SubmitGrant, SubmitOperation};
use holdfast_devnet::keys;
use holdfast_protocol::delegation::{GRANT_LIFETIME, Grant, GrantedFunction, Nonce, SpendLimit};
use holdfast_protocol::{Call, Key, Role};

use super::{Bot, nonce, order_when, trader};
use crate::support::{User, World, address, assert_refused, usdc};

const HOUR: u32 = 3600;

fn may_spend(token: alloy::primitives::Address) -> impl FnOnce(&mut Grant) {
    move |grant| {
        grant.functions = vec![GrantedFunction::transfer(token)];
        grant.limits = vec![SpendLimit { token, amount: usdc(10).to(), period: HOUR }];
    }
}

#[tokio::test]
async fn a_grant_is_stored_only_if_the_contract_would_take_it() {
    let (world, chain) = World::one_chain().await;
    let others = [(Role::Browser, "laptop"), (Role::Rescue, "kit")]
        .map(|(role, name)| Key::address(role, address(name)));
    let user = world.fund(User::with("ann", &others)).await;
    let submit = async |request| world.engine.submit_grant(user.address, request).await;
    let bot = async || Bot::new(&world, &user, "bot").await;
    let dated = async |shift: i64| {
        let time = nonce(&world, user.address).await.time().unwrap().saturating_add_signed(shift * 1000);
        bot().await.with(|grant| grant.nonce = Nonce::new(time, [7; 8])).signed_by(&user, &user.owner)
    };

    let (trading, spending) = (bot().await, bot().await.with(may_spend(chain.usdc())));
    let good = trading.signed_by(&user, &user.owner);
    let version_4 = bot().await.with(|grant| grant.nonce = Nonce::from(grant.nonce.number() ^ 5 << 76));
    let stranger = User::new("eve");
    for (request, code, cause) in [
        (spending.signed_by(&user, &keys::named("laptop")), ErrorCode::NotPermitted, "owner"),
        (trading.signed_by(&user, &keys::named("kit")), ErrorCode::NotPermitted, "owner"),
        (trading.signed_by(&stranger, &stranger.owner), ErrorCode::WrongKeys, "other keys"),
        (
            SubmitGrant { grant: spending.grant.clone(), ..good.clone() },
            ErrorCode::InvalidSignature,
            "something else",
        ),
        (SubmitGrant { label: Some("a\nb".into()), ..good.clone() }, ErrorCode::InvalidRequest, "one line"),
        (
            bot().await.with(|it| it.may_trade = false).signed_by(&user, &user.owner),
            ErrorCode::InvalidGrant,
            "nothing",
        ),
        (version_4.signed_by(&user, &user.owner), ErrorCode::InvalidNonce, "version 1"),
        (dated(3600).await, ErrorCode::InvalidNonce, "future"),
        (dated(-GRANT_LIFETIME.cast_signed() - 2).await, ErrorCode::GrantExpired, "expired"),
    ] {
        assert_refused(submit(request).await, code, cause);
    }
    assert_eq!(world.engine.delegated_keys(user.address, PageQuery::default()).await.unwrap().items, []);

    let request =
        SubmitGrant { label: Some(" <b>bot ".into()), ..trading.signed_by(&user, &keys::named("laptop")) };
    let key = submit(request).await.unwrap();
    assert_eq!((key.status, key.label.as_deref(), key.orders_outlive_key), (Active, Some("<b>bot"), false));
    assert_eq!(submit(good).await.unwrap(), key);
    assert_eq!(world.sent().await, [0]);
}

#[tokio::test]
async fn a_key_spends_within_its_limit_across_key_changes_until_its_signer_goes_or_it_expires() {
    let (world, chain) = World::one_chain().await;
    let mut user = world.user("ann").await;
    let bot = Bot::new(&world, &user, "bot").await.with(may_spend(chain.usdc())).granted(&world, &user).await;
    let pay =
        |sequence, whole| bot.operation(sequence, Call::transfer(chain.usdc(), address("shop"), usdc(whole)));
    let refused = async |request, code, cause| {
        assert_refused(world.engine.submit_operation(request).await, code, cause)
    };
    let left = async || -> Vec<U256> {
        let remainders = world.engine.delegated_key(bot.account, bot.id).await.unwrap().remainders;
        remainders.unwrap().iter().map(|it| it.remaining).collect()
    };

    // The account has no code yet, and this change waits for its first operation.
    let heir = Key::address(Role::Sudo, address("heir"));
    let change = user.change(&[heir], &[]);
    world.update(&user, change).await.unwrap();
    assert_eq!(left().await, [usdc(10)]);
    world.execute(pay(0, 7)).await;
    assert_eq!(left().await, [usdc(3)]);
    refused(pay(1, 4), ErrorCode::SpendLimitExceeded, "3000000 base units are left").await;
    refused(pay(0, 1), ErrorCode::NonceSpent, "spent").await;
    refused(
        SubmitOperation { signature: pay(1, 1).signature, ..pay(1, 2) },
        ErrorCode::InvalidSignature,
        "proof",
    )
    .await;
    let withdrawal = Call::withdraw(user.address, chain.usdc(), address("shop"), usdc(50));
    refused(bot.operation(1, withdrawal), ErrorCode::NotPermitted, "withdrawing takes").await;
    chain.advance_time(HOUR.into()).await.unwrap();
    world.execute(pay(1, 4)).await;

    let first = Key::address(Role::Sudo, user.owner.address());
    let change = user.change(&[], &[first]);
    world.update(&user, change).await.unwrap();
    assert_eq!(bot.status(&world).await, SignerRemoved);
    refused(pay(2, 1), ErrorCode::GrantRevoked, "left the account").await;

    user.owner = keys::named("heir");
    let next =
        Bot::new(&world, &user, "next bot").await.with(may_spend(chain.usdc())).granted(&world, &user).await;
    chain.advance_time(GRANT_LIFETIME + 60).await.unwrap();
    assert_eq!(next.status(&world).await, Expired);
    let late = next.operation(0, Call::transfer(chain.usdc(), address("shop"), usdc(1)));
    refused(late, ErrorCode::GrantExpired, "expired").await;
}

#[tokio::test]
async fn an_invalidation_sent_while_the_service_is_down_ends_earlier_keys_and_a_reorg_of_it_is_followed() {
    let (mut world, chain) = World::one_chain().await;
    let user = trader(&world, "ann").await;
    let old = Bot::new(&world, &user, "old").await.granted(&world, &user).await;
    let (order, unseen) = (old.bid(&world, 1000).await, Bot::new(&world, &user, "unseen").await);
    let cut_off = Nonce::new(unseen.grant.nonce.time().unwrap(), [9; 8]);
    let later = Nonce::new(cut_off.time().unwrap() + 1, [9; 8]);
    let new = Bot::new(&world, &user, "new").await.with(|it| it.nonce = later).granted(&world, &user).await;
    let kept = new.bid(&world, 1000).await;

    world.stop().await;
    user.run_directly(&chain, &user.calls(&chain, 1, vec![Call::invalidate_nonces(user.address, cut_off)]))
        .await;
    world.start().await;
    let ended = order_when(&world, order, OrderStatus::Cancelled).await;
    assert_eq!((ended.cancel_reason, ended.is_final), (Some(CancelReason::KeyRevoked), true));
    let row = world.engine.delegated_key(user.address, old.id).await.unwrap();
    assert_eq!((row.status, row.signature), (Revoked, old.signed_by(&user, &user.owner).signature));
    assert_eq!(
        (new.status(&world).await, world.engine.order(kept).await.unwrap().status),
        (Active, OrderStatus::Open)
    );
    let request = unseen.signed_by(&user, &user.owner);
    assert_refused(
        world.engine.submit_grant(user.address, request).await,
        ErrorCode::GrantRevoked,
        "revoked",
    );

    // The chain takes the key again, so the list must not say otherwise.
    chain.reorg(1).await.unwrap();
    old.becomes(&world, Active).await;
    let ended = world.engine.order(order).await.unwrap();
    assert_eq!((ended.status, ended.is_final), (OrderStatus::Cancelled, false));
}
