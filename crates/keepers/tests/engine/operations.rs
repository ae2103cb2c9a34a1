use alloy::primitives::{Address, Log, keccak256};
use alloy::providers::Provider;
use alloy::sol_types::SolEvent;
use futures::future::join_all;
use holdfast_api::{ErrorCode, OperationStatus, SequenceQuery, SubmitOperation};
use holdfast_chain::Node;
use holdfast_client::SoftwarePasskey;
use holdfast_devnet::{Chain, Network, deployment};
use holdfast_protocol::contracts::Erc20;
use holdfast_protocol::{Authority, Call, Key, Operation, Role, Signature};
use holdfast_relayer::{Relayer, RelayerConfig};
use holdfast_store::Job;

use crate::support::{TWO_FACED, User, World, address, call_to, set_code, slot_writer, usdc};

#[tokio::test]
async fn one_transaction_deploys_the_account_and_pays() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let first = world.execute(user.payment(&chain, 0, 30)).await;
    let second = world.execute(user.payment(&chain, 1, 5)).await;

    let target = async |hash| chain.provider.get_transaction_receipt(hash).await.unwrap().unwrap().to;
    assert_eq!(target(first).await, Some(deployment().factory));
    assert_eq!(target(second).await, Some(user.address));
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(35));
    assert_eq!(world.sent().await, [2]);
}

#[tokio::test]
async fn an_operation_sent_many_times_at_once_and_again_later_is_done_once() {
    let (world, chain) = World::one_chain().await;
    let payment = world.user("ann").await.payment(&chain, 0, 30);
    let ids = join_all((0..8).map(|_| world.submit(payment.clone()))).await;
    assert_eq!(ids, [ids[0]; 8]);
    let tx_hash = world.executed(ids[0]).await;

    let again = world.engine.submit_operation(payment).await.unwrap();
    assert_eq!((again.status, again.tx_hash), (OperationStatus::Executed, Some(tx_hash)));
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(30));
    assert_eq!(world.sent().await, [1]);
}

#[tokio::test]
async fn operations_queued_before_a_restart_go_in_one_batch_and_in_order() {
    let (mut world, chain) = World::one_chain().await;
    let users = [world.user("ann").await, world.user("bob").await];
    world.stop().await;
    let mut ids = Vec::new();
    for sequence in 0..4 {
        for user in &users {
            let lane = SequenceQuery {
                chain_id: chain.id(),
                authority: Authority::Owner,
                actor: Address::ZERO,
                lane: 0,
            };
            assert_eq!(world.engine.sequence(user.address, lane).await.unwrap().sequence, sequence);
            ids.push(world.submit(user.payment(&chain, sequence, 10)).await);
        }
    }
    world.start().await;

    let hashes = join_all(ids.iter().map(|id| world.executed(*id))).await;
    assert_eq!(hashes, [hashes[0]; 8]);
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(80));
}

#[tokio::test]
async fn an_operation_that_burns_its_gas_on_chain_harms_no_other() {
    let (mut world, chain) = World::one_chain().await;
    let [ann, eve, bob] = [world.user("ann").await, world.user("eve").await, world.user("bob").await];
    set_code(&chain, address("trap"), &TWO_FACED).await;
    world.stop().await;
    let before = world.submit(ann.payment(&chain, 0, 1)).await;
    let burner = world.submit(eve.calls(&chain, 0, call_to(address("trap")))).await;
    let after = world.submit(bob.payment(&chain, 0, 2)).await;
    world.start().await;

    let tx_hash = world.executed(before).await;
    assert_eq!(world.executed(after).await, tx_hash);
    assert_eq!(world.fails(burner, ErrorCode::CallFailed).await, Some(tx_hash));
    assert_eq!(world.sent().await, [1]);
}

#[tokio::test]
async fn a_lone_operation_that_fails_on_chain_is_not_paid_for_twice() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("eve").await;
    set_code(&chain, address("trap"), &TWO_FACED).await;
    let burner = user.calls(&chain, 0, call_to(address("trap")));
    assert!(world.fails(world.submit(burner.clone()).await, ErrorCode::CallFailed).await.is_some());

    assert_eq!(world.engine.submit_operation(burner).await.unwrap().status, OperationStatus::Failed);
    world.execute(user.payment(&chain, 0, 1)).await;
    assert_eq!(world.sent().await, [2]);
}

#[tokio::test]
async fn an_operation_that_stops_holding_in_the_queue_fails_at_no_cost() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.stop().await;
    let first = world.submit(user.payment(&chain, 0, 80)).await;
    let second = world.submit(user.payment(&chain, 1, 1)).await;
    let in_other_lane = Operation { lane: 1, ..user.payment(&chain, 0, 50).operation };
    user.run_directly(&chain, &user.signed(&chain, in_other_lane)).await;
    world.start().await;

    assert_eq!(world.fails(first, ErrorCode::InsufficientBalance).await, None);
    assert_eq!(world.fails(second, ErrorCode::NonceTooHigh).await, None);
    assert_eq!(world.sent().await, [0]);
}

#[tokio::test]
async fn an_operation_that_needs_more_gas_than_when_it_was_queued_gets_it() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.stop().await;
    let id = world.submit(user.calls(&chain, 0, call_to(address("growing")))).await;
    set_code(&chain, address("growing"), &slot_writer(30)).await;
    world.start().await;

    let receipt = chain.provider.get_transaction_receipt(world.executed(id).await).await.unwrap().unwrap();
    assert!(receipt.gas_used > 600_000);
}

#[tokio::test]
async fn an_operation_that_someone_else_lands_first_is_executed() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.stop().await;
    let payment = user.payment(&chain, 0, 30);
    let id = world.submit(payment.clone()).await;
    let theirs = user.run_directly(&chain, &payment).await;
    world.start().await;

    assert_eq!(world.executed(id).await, theirs);
    assert_eq!(world.sent().await, [0]);
}

#[tokio::test]
async fn a_failed_operation_that_someone_lands_later_becomes_executed() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.stop().await;
    let payment = user.payment(&chain, 0, 30);
    let id = world.submit(payment.clone()).await;
    chain.blacklist(address("shop"), true).await.unwrap();
    world.start().await;
    world.fails(id, ErrorCode::CallFailed).await;

    chain.blacklist(address("shop"), false).await.unwrap();
    let theirs = user.run_directly(&chain, &payment).await;
    assert_eq!(world.executed(id).await, theirs);
}

#[tokio::test]
async fn a_passkey_gets_the_gas_that_it_needs_on_a_chain_without_the_precompile() {
    let world = World::on(vec![Chain::start(Network::L1).await.unwrap()]).await;
    let mut passkey = SoftwarePasskey::new("sign.localhost", "http://sign.localhost").unwrap();
    let user = world.fund(User::with("ann", &[Key::passkey(Role::Sudo, &passkey.public_key())])).await;
    let payment = user.payment(&world.chains[0], 0, 30);
    let proof = passkey.prove(payment.operation.digest(user.address, payment.chain_id)).unwrap();
    let signature = Signature::new(&user.keys, [proof]).unwrap().pack();
    world.execute(SubmitOperation { signature, ..payment }).await;
    assert_eq!(world.sent().await, [1]);
}

#[tokio::test]
async fn a_keepers_call_is_judged_by_its_evidence_and_not_by_its_receipt() {
    let (world, chain) = World::one_chain().await;
    let node = Node::new(chain.id(), chain.rpc.clone()).unwrap();
    let config = RelayerConfig {
        deployment: deployment(),
        usdc: chain.usdc(),
        chain_ids: Vec::new(),
        sender_keys: Vec::new(),
        co_signer_keys: Vec::new(),
        tuning: world.tuning,
        sponsorship: world.relaying.sponsorship.clone(),
    };
    let relayer = Relayer::new(world.store.clone(), node, config);
    let job = |target| Job {
        id: keccak256(target),
        account: address("ann"),
        target,
        data: Call::transfer(chain.usdc(), address("shop"), usdc(0)).data,
        salt: None,
        evidence: Log::new_unchecked(target, vec![Erc20::Transfer::SIGNATURE_HASH], Default::default()),
        nonce: None,
    };
    let jobs = [job(chain.usdc()), job(address("no code"))];
    assert!(relayer.submit(address("ann"), &jobs).await.unwrap().iter().all(Result::is_ok));

    let tx_hash = world.executed(jobs[0].id).await;
    assert_eq!(world.fails(jobs[1].id, ErrorCode::CallFailed).await, Some(tx_hash));
}
