use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use alloy::primitives::{U64, U256};
use holdfast_api::ActivityKind::{self, *};
use holdfast_api::{ErrorCode, NoDepositReason, PageQuery};
use holdfast_devnet::{Chain, Network, deployment, keys, settings};
use holdfast_keepers::Engine;
use holdfast_protocol::contracts::{AccountInterface, Beacon};
use holdfast_protocol::{Call, ETHER, Key, Operation, Role};
use serde_json::{Value, json};

use crate::support::{Answer, User, World, address, assert_refused, eventually, set_code, usdc};

/// Oldest first, with each amount.
async fn activity(world: &World, user: &User) -> Vec<(ActivityKind, U256)> {
    let page = world.engine.activity(user.address, PageQuery::default()).await.unwrap();
    page.items.iter().rev().map(|item| (item.kind, item.transfer.map_or(U256::ZERO, |t| t.amount))).collect()
}

/// Waits for the activity, and checks the balance that the follower then stores.
async fn assert_follows(world: &World, chain: &Chain, user: &User, wanted: &[(ActivityKind, U256)]) {
    eventually(&format!("{wanted:?}"), async || (activity(world, user).await == wanted).then_some(())).await;
    let stored = async || world.store.account_chain(user.address, chain.id()).await.unwrap()?.usdc_balance;
    let balance = chain.usdc_balance(user.address).await.unwrap();
    assert_eq!(eventually("a stored balance", stored).await, balance);
    assert_eq!(world.engine.balances(user.address).await.unwrap().items[0].amount, balance);
}

#[tokio::test]
async fn a_transfer_shows_for_both_accounts_and_an_empty_one_for_neither() {
    let (world, chain) = World::one_chain().await;
    let [ann, bob] = [world.user("ann").await, world.user("bob").await];
    let transfers = [7, 0].map(|whole| Call::transfer(chain.usdc(), bob.address, usdc(whole)));
    world.execute(ann.calls(&chain, 0, transfers.into())).await;
    assert_follows(&world, &chain, &ann, &[(Received, usdc(100)), (Sent, usdc(7))]).await;
    assert_follows(&world, &chain, &bob, &[(Received, usdc(100)), (Received, usdc(7))]).await;
}

#[tokio::test]
async fn funds_that_came_before_the_account_was_registered_show_at_once() {
    let (world, chain) = World::one_chain().await;
    let user = User::new("ann");
    chain.faucet(user.address, usdc(42)).await.unwrap();
    chain.request::<Value>("anvil_setBalance", (user.address, U256::from(5))).await.unwrap();
    world.user("bob").await;
    world.engine.register(user.first_keys.clone()).await.unwrap();

    let balances = world.engine.balances(user.address).await.unwrap().items;
    let amounts: Vec<_> = balances.iter().map(|balance| (balance.token, balance.amount)).collect();
    assert_eq!(amounts, [(chain.usdc(), usdc(42)), (ETHER, U256::from(5))]);
    assert_follows(&world, &chain, &user, &[(Received, usdc(42))]).await;
}

#[tokio::test]
async fn a_withdrawal_is_one_entry_with_its_fee() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let fee = world.engine.chain_state(chain.id()).await.unwrap().beacon.withdrawal_fee;
    let calls = vec![
        Call::withdraw(user.address, chain.usdc(), address("shop"), usdc(10)),
        Call::recover_funds(user.address, chain.usdc()),
    ];
    let operation = Operation { max_fee: fee.to(), ..user.calls(&chain, 0, calls).operation };
    world.execute(user.signed(&chain, operation)).await;

    let wanted = [(Received, usdc(100)), (Withdrawn, usdc(10) - fee), (FundsRecovered, usdc(90))];
    assert_follows(&world, &chain, &user, &wanted).await;
    let page = world.engine.activity(user.address, PageQuery::default()).await.unwrap();
    assert_eq!(page.items[1].transfer.unwrap().fee, U256::from(500_000));
}

#[tokio::test]
async fn an_upgrade_shows_in_the_account_and_its_activity() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let upgrade = settings().plan().upgrade;
    let implementation = chain.create(&keys::council(), upgrade.init_code).await.unwrap();
    let offer = Beacon::setLatestAccountImplementationCall { implementation };
    chain.transact(&keys::council(), deployment().beacon, offer).await.unwrap();
    let offered = world.engine.chain_state(chain.id()).await.unwrap().beacon.latest_implementation;
    assert_eq!(offered.unwrap().address, implementation);

    let call = Call::new(user.address, &AccountInterface::upgradeToCall { implementation });
    world.execute(user.calls(&chain, 0, vec![call])).await;
    assert_eq!(world.engine.account(user.address).await.unwrap().chains[0].implementation, implementation);
    assert_follows(&world, &chain, &user, &[(Received, usdc(100)), (Upgraded, U256::ZERO)]).await;
}

#[tokio::test]
async fn pages_of_activity_join_up_and_a_bad_cursor_is_refused() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    for whole in 1..=3 {
        chain.faucet(user.address, usdc(whole)).await.unwrap();
    }
    let page = async |cursor, limit| {
        world.engine.activity(user.address, PageQuery { cursor, limit: Some(limit) }).await
    };
    let first = page(None, 2).await.unwrap();
    let second = page(first.next, 2).await.unwrap();
    assert_eq!(second.next, None);
    let amounts: Vec<_> =
        first.items.iter().chain(&second.items).map(|item| item.transfer.unwrap().amount).collect();
    assert_eq!(amounts, [3, 2, 1, 100].map(usdc));
    assert_refused(page(Some("1 OR 1".into()), 2).await, ErrorCode::InvalidRequest, "cursor");
    assert_refused(page(None, 0).await, ErrorCode::InvalidRequest, "limit");
    assert_refused(page(None, 201).await, ErrorCode::InvalidRequest, "limit");
}

#[tokio::test]
async fn a_deposit_that_a_reorg_removes_leaves_balance_and_activity() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    chain.faucet(user.address, usdc(5)).await.unwrap();
    chain.mine(2).await.unwrap();
    assert_follows(&world, &chain, &user, &[(Received, usdc(100)), (Received, usdc(5))]).await;
    chain.reorg(3).await.unwrap();
    assert_follows(&world, &chain, &user, &[(Received, usdc(100))]).await;
}

#[tokio::test]
async fn a_chain_that_restarts_before_the_first_followed_block_is_read_anew() {
    let chain = Chain::start(Network::L2).await.unwrap();
    let user = User::new("ann");
    chain.faucet(user.address, usdc(1)).await.unwrap();
    let saved: U256 = chain.request("evm_snapshot", ()).await.unwrap();
    chain.faucet(user.address, usdc(2)).await.unwrap();
    let world = World::on(vec![chain]).await;
    let chain = &world.chains[0];
    world.engine.register(user.first_keys.clone()).await.unwrap();
    assert_follows(&world, chain, &user, &[(Received, usdc(1)), (Received, usdc(2))]).await;

    assert!(chain.request::<bool>("evm_revert", [saved]).await.unwrap());
    chain.faucet(user.address, usdc(3)).await.unwrap();
    assert_follows(&world, chain, &user, &[(Received, usdc(1)), (Received, usdc(3))]).await;
}

#[tokio::test]
async fn a_long_absence_is_made_up_within_range_and_rate_limits() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.stop().await;
    let mut wanted = vec![(Received, usdc(100))];
    for whole in 1..=4 {
        chain.faucet(user.address, usdc(whole)).await.unwrap();
        chain.mine(40).await.unwrap();
        wanted.push((Received, usdc(whole)));
    }
    let refusals = Arc::new(AtomicU32::new(0));
    let count = refusals.clone();
    world.gateways[0].on("eth_getLogs", move |params| {
        let block = |end: &str| serde_json::from_value::<U64>(params[0][end].clone()).unwrap_or_default();
        if block("toBlock") - block("fromBlock") < U64::from(10) {
            return Answer::Forward;
        }
        match count.fetch_add(1, Relaxed) {
            1 => Answer::Refuse("project ID request rate exceeded"),
            _ => Answer::Refuse("range 100 exceeds limit of 10"),
        }
    });
    world.start().await;
    assert_follows(&world, &chain, &user, &wanted).await;
    assert!(refusals.load(Relaxed) > 2);
}

#[tokio::test]
async fn a_node_that_lags_behind_the_one_that_gave_the_head_hides_no_log() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let mut lagging = 3;
    world.gateways[0].on("eth_getLogs", move |params| match params[0].get("blockHash") {
        // As Geth answers for blocks that it lacks.
        None => Answer::With(json!([])),
        Some(_) if lagging > 0 => {
            lagging -= 1;
            Answer::Refuse("unknown block")
        }
        Some(_) => Answer::Forward,
    });
    chain.faucet(user.address, usdc(5)).await.unwrap();
    assert_follows(&world, &chain, &user, &[(Received, usdc(100)), (Received, usdc(5))]).await;
}

#[tokio::test]
async fn there_is_no_deposit_address_without_a_way_back_or_without_the_release() {
    let (world, l1, _) = World::two_chains().await;
    set_code(&l1, settings().plan().steps[4].address, &[]).await;
    let mut user = world.fund(User::with("ann", &[])).await;
    let account = user.address;
    let deposit = async || {
        let chains = world.engine.deposit(account).await.unwrap().chains;
        chains.iter().map(|chain| (chain.address, chain.reason)).collect::<Vec<_>>()
    };
    assert_eq!(deposit().await, [(None, Some(NoDepositReason::NoRecoveryMethod)); 2]);

    let change = user.change(&[Key::address(Role::Rescue, address("kit"))], &[]);
    world.update(&user, change).await.unwrap();
    assert_eq!(deposit().await, [(None, Some(NoDepositReason::NoRecoveryAddress)); 2]);

    let change = user.change(&[Key::address(Role::RecoveryAddress, address("vault"))], &[]);
    world.update(&user, change).await.unwrap();
    assert_eq!(deposit().await, [(None, Some(NoDepositReason::CodeMismatch)), (Some(account), None)]);
}

#[tokio::test]
async fn a_node_of_another_chain_is_refused_at_the_start() {
    let (world, _) = World::one_chain().await;
    let mut config = world.config();
    config.nodes[0].chain_id = Network::L1.id();
    let error = Engine::start(world.store.clone(), config).await.err().unwrap();
    assert_eq!(error.to_string(), "the node of chain 31337 failed: it serves chain 31338");
}
