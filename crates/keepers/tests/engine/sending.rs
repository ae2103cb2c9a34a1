use std::collections::HashSet;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use alloy::consensus::Transaction;
use alloy::primitives::{B256, Bytes, U256};
use alloy::providers::Provider;
use futures::future::join_all;
use holdfast_api::{ErrorCode, OperationStatus};
use holdfast_devnet::{Chain, keys};
use holdfast_store::Sender;
use serde_json::Value;

use crate::support::{Answer, Gateway, World, address, assert_refused, eventually, usdc};

const SEND: &str = "eth_sendRawTransaction";

/// Waits until the node has the operation's latest transaction.
async fn in_pool(world: &World, chain: &Chain, id: B256) -> alloy::rpc::types::Transaction {
    eventually("the transaction in the pool", async || {
        let hash = world.engine.operation(id).await.unwrap().tx_hash?;
        chain.provider.get_transaction_by_hash(hash).await.unwrap()
    })
    .await
}

async fn assert_shop_has(chain: &Chain, whole: u64) {
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(whole));
}

/// Leaves an operation signed and stored, with the engine stopped before any node has seen it.
async fn stop_before_broadcast(world: &mut World, request: holdfast_api::SubmitOperation) -> (B256, B256) {
    world.gateways[0].on(SEND, |_| Answer::Refuse("try later"));
    let id = world.submit(request).await;
    let tx_hash = world.reaches(id, OperationStatus::Sent).await.tx_hash.unwrap();
    world.stop().await;
    // A broadcast may still be on its way to the old one, which must go on refusing.
    world.gateways[0] = Gateway::start(world.chains[0].rpc.clone()).await;
    (id, tx_hash)
}

#[tokio::test]
async fn a_restart_between_signing_and_broadcast_sends_the_same_bytes() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let (id, signed) = stop_before_broadcast(&mut world, user.payment(&chain, 0, 30)).await;
    world.start().await;
    assert_eq!(world.executed(id).await, signed);
    assert_eq!(world.sent().await, [1]);
}

#[tokio::test]
async fn a_transaction_mined_while_the_service_was_down_is_not_sent_again() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    chain.set_automine(false).await.unwrap();
    let id = world.submit(user.payment(&chain, 0, 30)).await;
    let pooled = *in_pool(&world, &chain, id).await.inner.tx_hash();
    world.stop().await;
    chain.mine(1).await.unwrap();
    chain.set_automine(true).await.unwrap();
    world.start().await;

    assert_eq!(world.executed(id).await, pooled);
    world.execute(user.payment(&chain, 1, 1)).await;
    assert_eq!(world.sent().await, [2]);
}

#[tokio::test]
async fn a_nonce_taken_by_another_transaction_gives_the_job_a_new_one() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let (id, lost) = stop_before_broadcast(&mut world, user.payment(&chain, 0, 30)).await;
    chain.send(&keys::relayer(), address("elsewhere"), Bytes::new()).await.unwrap();
    world.start().await;

    assert_ne!(world.executed(id).await, lost);
    assert_shop_has(&chain, 30).await;
}

#[tokio::test]
async fn a_gap_below_a_stored_nonce_does_not_stall_the_queue() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    chain.send(&keys::relayer(), address("elsewhere"), Bytes::new()).await.unwrap();
    let (id, _) = stop_before_broadcast(&mut world, user.payment(&chain, 0, 30)).await;
    chain.request::<Value>("anvil_setNonce", (keys::relayer().address(), U256::ZERO)).await.unwrap();
    world.start().await;

    world.executed(id).await;
    assert_eq!(world.sent().await, [1]);
}

#[tokio::test]
async fn a_broadcast_that_is_answered_with_an_error_but_mined_is_done_once() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let answers = ["FeeTooLow", "AlreadyKnown", "Transaction nonce too low", "a fault nobody has seen"];
    for (sequence, answer) in (0..).zip(answers) {
        world.gateways[0].on(SEND, move |_| Answer::ForwardAndRefuse(answer));
        world.execute(user.payment(&chain, sequence, 1)).await;
    }
    assert_eq!(world.sent().await, [4]);
    assert_shop_has(&chain, 4).await;
}

#[tokio::test]
async fn a_dropped_transaction_is_broadcast_again() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let broadcasts = Arc::new(Mutex::new(Vec::new()));
    let seen = broadcasts.clone();
    world.gateways[0].on(SEND, move |params| {
        let mut seen = seen.lock().unwrap();
        seen.push(params.clone());
        if seen.len() == 1 { Answer::With(B256::ZERO.to_string().into()) } else { Answer::Forward }
    });
    world.execute(user.payment(&chain, 0, 30)).await;
    let broadcasts = broadcasts.lock().unwrap();
    assert_eq!(broadcasts[0], broadcasts[1]);
}

#[tokio::test]
async fn a_stuck_transaction_is_replaced_with_a_higher_cap_and_tip() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    chain.set_automine(false).await.unwrap();
    let id = world.submit(user.payment(&chain, 0, 30)).await;
    let first = in_pool(&world, &chain, id).await;
    let base_fee = first.max_fee_per_gas() * 20;
    chain.request::<Value>("anvil_setNextBlockBaseFeePerGas", [U256::from(base_fee)]).await.unwrap();
    world.tuning.bump_after = Duration::from_millis(300);
    chain.mine(1).await.unwrap();
    chain.set_automine(true).await.unwrap();
    world.start().await;

    let mined = chain.provider.get_transaction_by_hash(world.executed(id).await).await.unwrap().unwrap();
    assert_eq!(mined.nonce(), first.nonce());
    assert!(mined.max_fee_per_gas() > first.max_fee_per_gas() * 11 / 10);
    assert!(mined.max_priority_fee_per_gas() > first.max_priority_fee_per_gas().map(|tip| tip * 11 / 10));
    assert_shop_has(&chain, 30).await;
}

#[tokio::test]
async fn the_first_attempt_counts_if_it_is_mined_after_a_bump() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    chain.set_automine(false).await.unwrap();
    let id = world.submit(user.payment(&chain, 0, 30)).await;
    let first = *in_pool(&world, &chain, id).await.inner.tx_hash();
    world.gateways[0].on(SEND, |_| Answer::Refuse("replacement transaction underpriced"));
    world.start().await;
    eventually("a bump", async || {
        world.engine.operation(id).await.unwrap().tx_hash.filter(|hash| *hash != first)
    })
    .await;
    chain.mine(1).await.unwrap();

    assert_eq!(world.executed(id).await, first);
    let sender = Sender { chain_id: chain.id(), address: keys::relayer().address() };
    eventually("the nonce settled", async || world.store.mined(sender).await.unwrap().pop()).await;
}

#[tokio::test]
async fn a_sender_without_ether_carries_on_once_it_is_topped_up() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    chain.request::<Value>("anvil_setBalance", (keys::relayer().address(), U256::ZERO)).await.unwrap();
    let id = world.submit(user.payment(&chain, 0, 30)).await;
    assert_eq!(world.engine.operation(id).await.unwrap().status, OperationStatus::Queued);
    chain.give_ether(keys::relayer().address()).await.unwrap();
    world.executed(id).await;
}

#[tokio::test]
async fn transactions_that_a_reorg_removes_are_sent_again_in_order() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.execute(user.payment(&chain, 0, 30)).await;
    let second = world.submit(user.payment(&chain, 1, 5)).await;
    world.executed(second).await;
    world.stop().await;
    chain.reorg(2).await.unwrap();
    assert_shop_has(&chain, 0).await;
    world.start().await;

    world.execute_when_possible(user.payment(&chain, 2, 1)).await;
    world.executed(second).await;
    assert_shop_has(&chain, 36).await;
    assert_eq!(world.sent().await, [3]);
}

#[tokio::test]
async fn a_chain_that_restarts_behind_the_database_gets_its_operations_again() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let saved: U256 = chain.request("evm_snapshot", ()).await.unwrap();
    world.execute(user.payment(&chain, 0, 30)).await;
    chain.mine(world.tuning.finality_blocks).await.unwrap();
    let sender = Sender { chain_id: chain.id(), address: keys::relayer().address() };
    world.execute(user.payment(&chain, 1, 5)).await;
    eventually("the first final", async || {
        world.store.mined(sender).await.unwrap().first().filter(|m| m.nonce == 1).copied()
    })
    .await;
    world.engine.account(user.address).await.unwrap();
    world.stop().await;
    assert!(chain.request::<bool>("evm_revert", [saved]).await.unwrap());
    chain.faucet(address("stranger"), usdc(1)).await.unwrap();
    world.start().await;

    world.execute_when_possible(user.payment(&chain, 2, 1)).await;
    assert_shop_has(&chain, 36).await;
}

#[tokio::test]
async fn a_node_that_is_down_is_named_and_loses_nothing() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.gateways[0].behave(|_, _| Answer::Refuse("upstream is down"));
    let refused = world.engine.submit_operation(user.payment(&chain, 0, 30)).await;
    assert_refused(refused, ErrorCode::NodeUnavailable, "chain 31338");
    world.gateways[0].heal();
    world.execute(user.payment(&chain, 0, 30)).await;
}

#[tokio::test]
async fn restarts_at_any_point_of_the_work_lose_nothing_and_repeat_nothing() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let mut ids = Vec::new();
    for sequence in 0..20 {
        ids.push(world.submit(user.payment(&chain, sequence, 1)).await);
        // Each round stops the engine a little further into its work.
        tokio::time::sleep(Duration::from_millis(sequence * 5)).await;
        world.start().await;
    }
    let carriers: HashSet<B256> =
        join_all(ids.iter().map(|id| world.executed(*id))).await.into_iter().collect();
    assert_shop_has(&chain, 20).await;
    assert_eq!(world.sent().await, [carriers.len() as u64]);
}
