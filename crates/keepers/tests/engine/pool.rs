//! Several senders, and many operations at once.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use alloy::primitives::{Address, B256, Bytes, U256};
use alloy::providers::Provider;
use futures::future::join_all;
use holdfast_api::{ErrorCode, OperationStatus};
use holdfast_devnet::{Chain, keys};
use holdfast_protocol::Operation;
use holdfast_store::{Job, Sender, SignedTransaction};

use crate::support::{Answer, User, World, address, assert_refused, eventually, usdc};

/// Adds senders, and gives the addresses of all.
fn add_senders(world: &mut World, count: usize) -> Vec<Address> {
    world.relaying.sender_keys.extend((0..count).map(|number| keys::named(&format!("sender {number}"))));
    world.relaying.sender_keys.iter().map(|key| key.address()).collect()
}

async fn sender_of(chain: &Chain, hash: B256) -> Address {
    chain.provider.get_transaction_receipt(hash).await.unwrap().unwrap().from
}

async fn users(world: &World, count: usize) -> Vec<User> {
    join_all((0..count).map(async |number| world.user(&format!("user {number}")).await)).await
}

#[tokio::test]
async fn the_first_sender_tops_up_the_others_through_its_queue_and_outlives_refusals() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let senders = add_senders(&mut world, 2);
    let mut refusals = ["replacement transaction underpriced", "a fault nobody has seen"].into_iter();
    world.gateways[0]
        .on("eth_sendRawTransaction", move |_| refusals.next().map_or(Answer::Forward, Answer::Refuse));
    world.start().await;

    let target = U256::from(2 * world.tuning.min_sender_balance);
    for sender in &senders[1..] {
        let is_filled = async || (chain.provider.get_balance(*sender).await.unwrap() == target).then_some(());
        eventually("a top-up", is_filled).await;
    }
    assert_eq!(world.sent().await, [2]);
    world.execute(user.payment(&chain, 0, 1)).await;
    assert_eq!(world.engine.relay_stats().await.unwrap()[0].top_ups, 2);
}

#[tokio::test]
async fn senders_work_side_by_side_and_an_account_keeps_its_order_through_a_reorg() {
    let (mut world, chain) = World::one_chain().await;
    for sender in add_senders(&mut world, 2) {
        chain.give_ether(sender).await.unwrap();
    }
    let users = users(&world, 3).await;
    world.tuning.finality_blocks = 1000;
    world.start().await;

    chain.set_automine(false).await.unwrap();
    let start = chain.provider.get_block_number().await.unwrap();
    let mut ids = Vec::new();
    for user in &users {
        ids.push(world.submit(user.payment(&chain, 0, 1)).await);
        world.reaches(ids[ids.len() - 1], OperationStatus::Sent).await;
    }
    for sequence in 1..4 {
        ids.extend(join_all(users.iter().map(|user| world.submit(user.payment(&chain, sequence, 1)))).await);
    }
    chain.set_automine(true).await.unwrap();
    chain.mine(1).await.unwrap();
    let mut carriers = Vec::new();
    for id in &ids {
        carriers.push(sender_of(&chain, world.executed(*id).await).await);
    }
    assert_eq!(HashSet::<&Address>::from_iter(&carriers).len(), 3);
    assert!(carriers.chunks(3).all(|round| round == &carriers[..3]));

    world.stop().await;
    chain.reorg(chain.provider.get_block_number().await.unwrap() - start).await.unwrap();
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(0));
    world.start().await;
    join_all(users.iter().map(|user| world.execute_when_possible(user.payment(&chain, 4, 1)))).await;
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(15));
}

#[tokio::test]
async fn a_key_that_leaves_the_pool_has_its_transaction_seen_through_and_frees_its_accounts() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.gateways[0].on("eth_sendRawTransaction", |_| Answer::Refuse("try later"));
    let first = world.submit(user.payment(&chain, 0, 1)).await;
    world.reaches(first, OperationStatus::Sent).await;
    world.stop().await;
    world.gateways[0].heal();
    world.relaying.sender_keys = vec![keys::named("heir")];
    chain.give_ether(address("heir")).await.unwrap();
    world.start().await;

    assert_eq!(sender_of(&chain, world.executed(first).await).await, keys::relayer().address());
    let second = world.submit(user.payment(&chain, 1, 1)).await;
    chain.mine(world.tuning.finality_blocks).await.unwrap();
    assert_eq!(sender_of(&chain, world.executed(second).await).await, address("heir"));
}

#[tokio::test]
async fn requests_that_come_together_share_a_simulation_and_a_bad_one_harms_no_other() {
    let (mut world, chain) = World::one_chain().await;
    let users = users(&world, 12).await;
    join_all(users.iter().map(|user| world.execute(user.payment(&chain, 0, 1)))).await;
    world.stop().await;
    let calls = Arc::new(AtomicU32::new(0));
    let count = calls.clone();
    world.gateways[0].on("eth_call", move |_| {
        count.fetch_add(1, Relaxed);
        // Time for the others to arrive, however slow the database is.
        Answer::ForwardAfter(Duration::from_millis(250))
    });
    let ids = join_all(users.iter().map(|user| world.submit(user.payment(&chain, 1, 1)))).await;
    assert!(calls.load(Relaxed) <= 6, "{calls:?}");
    world.gateways[0].heal();

    let amounts = [1, 1000].into_iter().cycle();
    let mixed = users
        .iter()
        .zip(amounts)
        .map(|(user, whole)| world.engine.submit_operation(user.payment(&chain, 2, whole)));
    let (good, bad): (Vec<_>, Vec<_>) = join_all(mixed).await.into_iter().partition(Result::is_ok);
    assert_eq!((good.len(), bad.len()), (6, 6));
    bad.into_iter().for_each(|answer| assert_refused(answer, ErrorCode::InsufficientBalance, "balance"));
    world.start().await;
    let hashes: HashSet<B256> =
        join_all(ids.iter().map(|id| world.executed(*id))).await.into_iter().collect();
    assert_eq!(hashes.len(), 1);
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(30));
}

#[tokio::test]
async fn the_database_lets_instances_neither_accept_nor_send_anything_twice() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.stop().await;
    let other = world.another_instance().await;
    for sequence in 0..4 {
        let one = world.engine.submit_operation(user.payment(&chain, sequence, 1));
        let (one, rival) = tokio::join!(one, other.submit_operation(user.payment(&chain, sequence, 2)));
        assert_ne!(one.is_ok(), rival.is_ok());
        assert_refused(if one.is_ok() { rival } else { one }, ErrorCode::NonceSpent, "spent");
    }

    let open = world.store.open_jobs(chain.id(), user.address).await.unwrap();
    let signed = |nonce, attempt, byte| SignedTransaction { nonce, attempt, raw: Bytes::from(vec![byte]) };
    let sender = |name| Sender { chain_id: chain.id(), address: address(name) };
    let add = async |name, transaction: SignedTransaction, job: &Job| {
        let mut write = world.store.write().await.unwrap();
        let is_added = write.add_transaction(sender(name), &transaction, &[job]).await.unwrap();
        is_added && write.commit().await.is_ok()
    };
    assert!(add("one", signed(0, 0, 1), &open[0].job).await);
    assert!(!add("other", signed(0, 0, 2), &open[0].job).await, "a job went twice");
    assert!(!add("one", signed(0, 0, 3), &open[1].job).await, "a nonce went twice");
    assert!(!add("one", signed(1, 0, 4), &open[1].job).await, "two transactions are in flight");
    assert!(!add("other", signed(0, 0, 5), &open[1].job).await, "an account has two senders");

    let mut write = world.store.write().await.unwrap();
    assert!(write.add_fee_bump(sender("one"), &signed(0, 0, 1), &signed(0, 1, 6)).await.unwrap());
    assert!(!write.add_fee_bump(sender("one"), &signed(0, 0, 1), &signed(0, 1, 7)).await.unwrap());
    write.release_nonce(sender("one"), 0).await.unwrap();
    assert!(!write.add_fee_bump(sender("one"), &signed(0, 1, 6), &signed(0, 2, 8)).await.unwrap());
}

#[tokio::test]
async fn an_operation_that_its_owner_cancels_in_the_queue_leaves_no_hole_in_the_nonces() {
    let (mut world, chain) = World::one_chain().await;
    let [ann, bob] = [world.user("ann").await, world.user("bob").await];
    world.stop().await;
    let cancelled = world.submit(ann.payment(&chain, 0, 30)).await;
    let later = world.submit(bob.payment(&chain, 0, 1)).await;
    let in_its_place = Operation { calls: Vec::new(), ..ann.payment(&chain, 0, 30).operation };
    ann.run_directly(&chain, &ann.signed(&chain, in_its_place)).await;
    world.start().await;

    assert_eq!(world.fails(cancelled, ErrorCode::NonceSpent).await, None);
    world.executed(later).await;
    assert_eq!(world.sent().await, [1]);
}
