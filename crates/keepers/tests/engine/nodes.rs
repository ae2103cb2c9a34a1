//! Several nodes, and what nodes and contracts ask of a transaction's fees and gas.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use alloy::consensus::{Transaction, TxEnvelope};
use alloy::eips::Decodable2718;
use alloy::primitives::{Address, B256, Bytes, U256, hex};
use alloy::providers::Provider;
use holdfast_devnet::Network;
use holdfast_keepers::Engine;
use serde_json::json;

use crate::support::{Answer, Gateway, World, address, call_to, eventually, set_code, slot_writer, usdc};

const SEND: &str = "eth_sendRawTransaction";

async fn failovers(world: &World) -> u64 {
    world.engine.relay_stats().await.unwrap()[0].node_failovers
}

#[tokio::test]
async fn a_node_that_fails_sticks_or_swallows_transactions_is_passed_over() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let spare = Gateway::start(chain.rpc.clone()).await;
    world.relaying.spare_nodes = vec![spare.url.clone()];
    world.start().await;

    // A refused transaction says nothing about the node.
    for (sequence, answer) in (0..).zip(["Transaction nonce too low", "a fault nobody has seen"]) {
        world.gateways[0].on(SEND, move |_| Answer::ForwardAndRefuse(answer));
        world.execute(user.payment(&chain, sequence, 1)).await;
    }
    world.gateways[0].on(SEND, |_| Answer::With(B256::ZERO.to_string().into()));
    world.execute(user.payment(&chain, 2, 1)).await;
    assert_eq!(failovers(&world).await, 0);

    for (sequence, fault) in (3..).zip(["upstream is down", "project ID request rate exceeded"]) {
        world.gateways[0].behave(move |_, _| Answer::Refuse(fault));
        world.execute(user.payment(&chain, sequence, 1)).await;
    }
    let away = failovers(&world).await;
    world.gateways[0].heal();
    eventually("the way back", async || (failovers(&world).await > away).then_some(())).await;

    let stuck = chain.request::<serde_json::Value>("eth_getBlockByNumber", ("latest", false)).await.unwrap();
    world.gateways[0].behave(move |method, params| match method {
        "eth_blockNumber" => Answer::With(stuck["number"].clone()),
        "eth_getBlockByNumber" if params[0] == "latest" => Answer::With(stuck.clone()),
        "eth_getBlockByNumber" | "eth_getTransactionReceipt" => Answer::With(json!(null)),
        _ => Answer::Forward,
    });
    chain.mine(5).await.unwrap();
    world.execute(user.payment(&chain, 5, 1)).await;
    assert_eq!(chain.usdc_balance(address("shop")).await.unwrap(), usdc(6));
    assert_eq!(world.sent().await, [6]);

    spare.on("eth_chainId", |_| Answer::With(json!(U256::from(Network::L1.id()))));
    let error = Engine::start(world.store.clone(), world.config()).await.err().unwrap();
    assert_eq!(error.to_string(), "the node of chain 31338 failed: it serves chain 31337");
}

#[tokio::test]
async fn a_chain_that_refuses_its_own_suggested_tip_gets_the_least_that_is_set_for_it() {
    const FLOOR: u128 = 25_000_000_000;
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    let refusals = Arc::new(AtomicU32::new(0));
    let count = refusals.clone();
    world.gateways[0].on(SEND, move |params| {
        let raw: Bytes = serde_json::from_value(params[0].clone()).unwrap();
        if TxEnvelope::decode_2718_exact(&raw).unwrap().max_priority_fee_per_gas() >= Some(FLOOR) {
            return Answer::Forward;
        }
        count.fetch_add(1, Relaxed);
        Answer::Refuse("transaction underpriced")
    });
    world.tuning.min_tip = FLOOR;
    world.start().await;
    world.execute(user.payment(&chain, 0, 1)).await;
    assert_eq!(refusals.load(Relaxed), 0);
}

#[tokio::test]
async fn an_inner_call_gets_all_its_gas_whether_its_failure_is_swallowed_or_far_down() {
    let (world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    world.execute(user.payment(&chain, 0, 1)).await;
    let last_slot = async |at: Address| chain.provider.get_storage_at(at, U256::from(30)).await.unwrap();
    set_code(&chain, address("writer"), &slot_writer(30)).await;

    // Calls the writer, and stops whatever came of that.
    let careless = [&hex!("5f5f5f5f5f73")[..], address("writer").as_slice(), &hex!("5af100")].concat();
    set_code(&chain, address("careless"), &careless).await;
    world.execute(user.calls(&chain, 1, call_to(address("careless")))).await;
    assert_eq!(last_slot(address("writer")).await, U256::ONE);

    // Each delegates to the one before, and reverts if that fails. Together they hold back half of the gas.
    let mut next = address("writer");
    for depth in 1..=45 {
        let code = [&hex!("5f5f5f5f73")[..], next.as_slice(), &hex!("5af46021575f5ffd5b00")].concat();
        next = Address::repeat_byte(depth);
        set_code(&chain, next, &code).await;
    }
    world.execute(user.calls(&chain, 2, call_to(next))).await;
    assert_eq!(last_slot(next).await, U256::ONE);
    assert_eq!(world.sent().await, [3]);
}
