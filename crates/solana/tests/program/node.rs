//! The client and the stand-in, on the limits and shapes of a real node's methods.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use holdfast_devnet::{solana_address, solana_key};
use holdfast_protocol::SolanaAction::Withdraw;
use holdfast_protocol::SolanaOperation;
use holdfast_solana::client::{Error, Payer, Rpc, Unfit};
use holdfast_solana::token::TOKEN_PROGRAM;
use holdfast_solana::{AccountMeta, Instruction};
use serde_json::{Value, json};

use crate::world::*;

/// The count of signatures, and the payer's.
const MESSAGE_AT: usize = 65;
const MAX_ACCOUNT_SIZE: u64 = 10 << 20;

fn rpc(world: &World) -> Rpc {
    Rpc::new(world.cluster.rpc.clone()).unwrap()
}

#[tokio::test]
async fn the_quoted_fee_is_the_one_charged_and_an_old_blockhash_has_none() {
    let world = World::start().await;
    let vault = world.funded(&usual_keys()).await;
    let instructions = world.steps(&vault, &world.operation(&vault, Withdraw, SOL).await, &[OWNER]).concat();
    let relayer = Payer { rpc: rpc(&world), key: solana_key("relayer").into(), max_priority_fee: 12_345 };
    let signed = relayer.sign(&instructions, 0, true).await.unwrap();
    let message = json!([STANDARD.encode(&signed.bytes[MESSAGE_AT..])]);
    let quote =
        async || world.cluster.call("getFeeForMessage", message.clone()).await.unwrap()["value"].clone();

    let (quoted, before) = (quote().await, world.balance(payer(), SOL).await);
    relayer.rpc.broadcast(&signed.bytes).await.unwrap();
    assert_eq!(quoted, before - world.balance(payer(), SOL).await);
    assert_eq!(quoted, 2 * 5000 + 12_345);
    world.cluster.expire_blockhashes().await.unwrap();
    assert_eq!(quote().await, Value::Null);
}

#[tokio::test]
async fn the_stand_in_refuses_what_a_node_refuses_and_the_client_stays_within_it() {
    let world = World::start().await;
    let vault = world.funded(&usual_keys()).await;
    for (method, params, cause) in [
        ("getMultipleAccounts", json!([vec![SOL; 101]]), "max 100"),
        ("getRecentPrioritizationFees", json!([vec![SOL; 129]]), "max 128"),
        ("getRecentPrioritizationFees", json!([["abc"]]), "WrongSize"),
        ("getMinimumBalanceForRentExemption", json!([MAX_ACCOUNT_SIZE + 1]), "Invalid request"),
        ("getEpochInfo", json!([{"minContextSlot": 1_u64 << 40}]), "Minimum context slot"),
    ] {
        let error = world.cluster.call(method, params).await.unwrap_err().to_string();
        assert!(error.contains(cause), "{method}: {error}");
    }
    let others = (0..60).map(|n| solana_address(&n.to_string()));
    let mints = Vec::from_iter(others.chain([world.cluster.usdc]));
    let held = rpc(&world).holdings_of(vault.address, &mints, 0).await.unwrap();
    assert_eq!(held.iter().map(|it| (it.mint, it.amount)).collect::<Vec<_>>(), [(world.cluster.usdc, USDC)]);
}

#[tokio::test]
async fn a_read_waits_for_a_node_that_is_a_block_behind() {
    let world = World::start().await;
    let slot = world.cluster.call("getSlot", json!([])).await.unwrap().as_u64().unwrap();
    assert!(rpc(&world).lamports(payer(), slot + 1).await.unwrap() > 0);
}

#[tokio::test]
async fn a_recipient_of_the_largest_size_is_refused_for_what_it_is_and_not_for_the_size_of_the_reply() {
    let world = World::start().await;
    let vault = world.funded(&usual_keys()).await;
    let (rpc, huge) = (rpc(&world), solana_address("huge"));
    let rent = rpc.rent(MAX_ACCOUNT_SIZE as usize).await.unwrap();
    let create = Instruction {
        program_id: SOL.0.into(),
        accounts: vec![AccountMeta::new(payer().0.into(), true), AccountMeta::new(huge.0.into(), true)],
        data: [&[0; 4][..], &rent.to_le_bytes(), &MAX_ACCOUNT_SIZE.to_le_bytes(), &TOKEN_PROGRAM.0].concat(),
    };
    world.cluster.send(&[create], &[&solana_key("relayer"), &solana_key("huge")]).await.unwrap();

    let operation = SolanaOperation { to: huge, ..world.operation(&vault, Withdraw, huge).await };
    let now = rpc.snapshot(&vault, &usual_keys(), 0).await.unwrap();
    let refusal = rpc.payment(&vault, &operation, &now).await.unwrap_err();
    assert!(matches!(refusal, Error::Unfit(Unfit::TokenAccount(_))), "{refusal}");
}
