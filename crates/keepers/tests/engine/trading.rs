use alloy::primitives::U256;
use holdfast_api::{ActivityKind, PageQuery, TradingEvent};
use holdfast_devnet::{market, venue};
use holdfast_protocol::contracts::AccountInterface;
use holdfast_protocol::trading::{Perps, UNIT};
use holdfast_protocol::{Call, Operation};

use crate::support::{User, World, eventually, usdc};

/// Oldest first, read one a page.
async fn history(world: &World, user: &User) -> Vec<TradingEvent> {
    let (mut events, mut cursor) = (Vec::new(), None);
    loop {
        let page =
            world.engine.trading_history(user.address, PageQuery { cursor, limit: Some(1) }).await.unwrap();
        events.splice(0..0, page.items.into_iter().map(|entry| entry.event));
        cursor = page.next;
        if cursor.is_none() {
            return events;
        }
    }
}

#[tokio::test]
async fn trades_from_before_the_service_knew_the_account_are_found_and_a_reorg_undoes_later_ones() {
    use TradingEvent::{FeePaid, Filled, MarginDeposited, MarginWithdrawn, Placed};
    let chain = holdfast_devnet::Chain::start(holdfast_devnet::Network::L2).await.unwrap();
    let (user, perps) = (User::new("ann"), venue::settings().perps);
    let account = user.address;
    chain.faucet(account, usdc(100)).await.unwrap();
    let calls = vec![
        Call::deposit_margin(account, usdc(100)),
        Call::commit_order(account, 100, UNIT.to(), U256::MAX),
    ];
    let operation =
        Operation { max_fee: 200_001, ..Operation::by_owner(calls, 0, chain.time().await.unwrap() + 600) };
    user.run_directly(&chain, &user.signed(&chain, operation)).await;
    chain.advance_time(2).await.unwrap();
    market::refresh_prices(&chain).await.unwrap();
    let id = chain.read(account, AccountInterface::tradingStateCall {}).await.unwrap().accountId;
    chain.transact(&market::settler(), perps, Perps::settleOrderCall { accountId: id }).await.unwrap();

    let world = World::on(vec![chain]).await;
    let chain = &world.chains[0];
    world.engine.register(user.first_keys.clone()).await.unwrap();
    let before = eventually("the fill's fee is collected", async || {
        let events = history(&world, &user).await;
        matches!(events[..], [MarginDeposited { .. }, Placed { .. }, Filled { .. }, FeePaid { .. }])
            .then_some(events)
    })
    .await;

    user.run_directly(chain, &user.calls(chain, 1, vec![Call::withdraw_margin(account, usdc(5))])).await;
    assert_eq!(history(&world, &user).await.pop(), Some(MarginWithdrawn { amount: UNIT * U256::from(5) }));
    let activity = world.engine.activity(account, PageQuery::default()).await.unwrap().items;
    let kinds: Vec<_> = activity.iter().map(|entry| entry.kind).collect();
    assert_eq!(kinds, [ActivityKind::MarginWithdrawn, ActivityKind::MarginDeposited, ActivityKind::Received]);
    chain.reorg(1).await.unwrap();
    eventually("the withdrawal is forgotten", async || {
        (history(&world, &user).await == before).then_some(())
    })
    .await;
}
