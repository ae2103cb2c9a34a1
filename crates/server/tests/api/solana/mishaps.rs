//! Whatever the node and the service do, an operation pays once.

use std::collections::HashSet;
use std::sync::{Arc, Mutex};

use alloy::primitives::B256;
use holdfast_api::ErrorCode::*;
use holdfast_api::OperationStatus;
use holdfast_devnet::{solana_address, solana_key};
use holdfast_protocol::{Key, KeyImage, KeyUpdate, Message, Role, SolanaOperation};
use holdfast_solana::approvals_address;
use holdfast_solana::token::TOKEN_PROGRAM;
use serde_json::{Value, json};

use super::gateway::Answer;
use super::{DOLLAR, Solana};
use crate::user::User;
use crate::world::{PATIENCE, code_of, eventually};

type Swallowed = Arc<Mutex<Vec<String>>>;

/// The node takes each transaction, and none lands.
fn swallow(solana: &Solana) -> Swallowed {
    let swallowed = Swallowed::default();
    let kept = swallowed.clone();
    solana.gateway.on("sendTransaction", move |params| {
        kept.lock().unwrap().push(params[0].as_str().unwrap().into());
        Answer::With(json!("accepted"))
    });
    swallowed
}

async fn until_sent(swallowed: &Swallowed, times: usize) -> HashSet<String> {
    eventually(async || Some(swallowed.lock().unwrap().clone()).filter(|sent| sent.len() >= times))
        .await
        .into_iter()
        .collect()
}

async fn submit(user: &mut User, operation: SolanaOperation) -> B256 {
    let signature = user.sign_for_solana(&operation).await;
    user.vault().submit(operation, signature).await.unwrap().id
}

#[tokio::test]
async fn the_same_bytes_are_sent_across_a_restart_and_new_ones_only_once_their_blockhash_has_expired() {
    let (solana, mut world) = Solana::with_world().await;
    let mut user = world.sign_up("ada").await;
    solana.open(&mut user).await;

    let (swallowed, payment) = (swallow(&solana), user.vault().paying("friend", 10).await);
    let id = submit(&mut user, payment).await;
    until_sent(&swallowed, 1).await;
    assert_eq!(user.client.solana_operation(id).await.unwrap().status, OperationStatus::Sent);
    let rival = user.vault().paying("friend", 11).await;
    assert_eq!(code_of(user.run_on_solana(rival).await), QueueFull);

    world.restart().await;
    user.client = world.client();
    let before = swallowed.lock().unwrap().len();
    let first = until_sent(&swallowed, before + 2).await;
    assert_eq!(first.len(), 1);

    solana.cluster.expire_blockhashes().await.unwrap();
    eventually(async || swallowed.lock().unwrap().iter().any(|sent| !first.contains(sent)).then_some(()))
        .await;
    solana.gateway.heal();
    user.client.wait_for_solana_operation(id, PATIENCE).await.unwrap();
    for late in until_sent(&swallowed, 1).await {
        assert!(solana.cluster.call("sendTransaction", json!([late, {"encoding": "base64"}])).await.is_err());
    }
    assert_eq!(solana.usdc_of(solana_address("friend")).await, 10 * DOLLAR);
}

#[tokio::test]
async fn an_operation_counts_as_executed_when_the_node_forgets_it_or_someone_else_sends_it() {
    let (solana, world) = Solana::with_world().await;
    let (mut user, friend) = (world.sign_up("ada").await, solana_address("friend"));
    let vault = solana.open(&mut user).await;

    solana.gateway.behave(|method, _| match method {
        "sendTransaction" => Answer::ForwardAndRefuse("the connection was lost"),
        "getSignatureStatuses" => Answer::With(json!({"context": {"slot": 0}, "value": [Value::Null]})),
        _ => Answer::Forward,
    });
    let payment = user.vault().paying("friend", 10).await;
    let id = submit(&mut user, payment).await;
    eventually(async || (solana.usdc_of(friend).await > 0).then_some(())).await;
    solana.cluster.expire_blockhashes().await.unwrap();
    user.client.wait_for_solana_operation(id, PATIENCE).await.unwrap();
    assert_eq!(solana.usdc_of(friend).await, 10 * DOLLAR);

    let (swallowed, payment) = (swallow(&solana), user.vault().paying("friend", 5).await);
    let (id, signature) = (submit(&mut user, payment).await, user.sign_for_solana(&payment).await);
    until_sent(&swallowed, 1).await;
    solana
        .send(vault.execute(solana.outsider.address(), &payment, &signature, Some(TOKEN_PROGRAM)).unwrap())
        .await;
    solana.gateway.heal();
    user.client.wait_for_solana_operation(id, PATIENCE).await.unwrap();
    assert_eq!(solana.usdc_of(friend).await, 15 * DOLLAR);

    let (swallowed, payment) = (swallow(&solana), user.vault().paying("friend", 1).await);
    let id = submit(&mut user, payment).await;
    until_sent(&swallowed, 1).await;
    solana.cluster.advance_time(3600).await.unwrap();
    solana.gateway.heal();
    assert_eq!(code_of(user.client.wait_for_solana_operation(id, PATIENCE).await), DeadlinePassed);
    assert_eq!(solana.usdc_of(friend).await, 15 * DOLLAR);
}

#[tokio::test]
async fn an_operation_waits_for_a_payer_that_has_run_dry() {
    let (solana, mut world) = Solana::with_world().await;
    world.config.solana.as_mut().unwrap().payer = solana_key("penniless").into();
    world.restart().await;
    let mut user = world.sign_up("ada").await;

    let simulations = Arc::new(Mutex::new(0));
    let counted = simulations.clone();
    solana.gateway.on("simulateTransaction", move |_| {
        *counted.lock().unwrap() += 1;
        Answer::Forward
    });
    let setting = user.vault().setting("safe place").await;
    let id = submit(&mut user, setting).await;
    eventually(async || (*simulations.lock().unwrap() >= 2).then_some(())).await;
    assert_eq!(user.client.solana_operation(id).await.unwrap().status, OperationStatus::Queued);
    solana.cluster.faucet(solana_address("penniless"), 1_000_000_000, 0).await.unwrap();
    user.client.wait_for_solana_operation(id, PATIENCE).await.unwrap();
}

#[tokio::test]
async fn many_signers_take_several_transactions_and_the_rent_of_unused_approvals_comes_back() {
    let (solana, world) = Solana::with_world().await;
    let mut user = world.sign_up("ada").await;
    let vault = solana.open(&mut user).await;
    let mut passkeys = vec![user.passkey.clone()];
    for _ in 0..3 {
        passkeys.push(user.client.new_passkey().await.unwrap());
    }
    let (version, previous) = user.keys().await;
    let added =
        Vec::from_iter(passkeys[1..].iter().map(|passkey| Key::passkey(Role::Sudo, &passkey.public_key())));
    let keys = KeyImage { threshold: 4, ..previous.changed(&added, &[]).unwrap() };
    let signature =
        user.sign(Message::Change { version, previous: &previous, keys: &keys }.digest(user.account)).await;
    user.client
        .submit_key_update(user.account, KeyUpdate::Change { version, keys, signature }, None)
        .await
        .unwrap();

    let (handle, payment) = (user.vault(), user.vault().paying("friend", 10).await);
    let mut proofs =
        |operation| passkeys.iter_mut().map(|it| it.prove(handle.digest(&operation)).unwrap()).collect();
    handle.run(payment, handle.signature(proofs(payment)).await).await.unwrap();
    assert_eq!(solana.usdc_of(solana_address("friend")).await, 10 * DOLLAR);

    // Only the first transaction of the next one lands before its deadline.
    let mut first = None;
    solana.gateway.on("sendTransaction", move |params| {
        match *first.get_or_insert(params[0].clone()) == params[0] {
            true => Answer::Forward,
            false => Answer::With(json!("accepted")),
        }
    });
    let payment = handle.paying("friend", 10).await;
    let id = handle.submit(payment, handle.signature(proofs(payment)).await).await.unwrap().id;
    let approvals = approvals_address(vault.site.program, solana_address("relayer"), id);
    eventually(async || (solana.lamports_of(approvals).await > 0).then_some(())).await;
    solana.cluster.advance_time(3600).await.unwrap();
    solana.gateway.heal();
    assert_eq!(code_of(user.client.wait_for_solana_operation(id, PATIENCE).await), DeadlinePassed);
    eventually(async || (solana.lamports_of(approvals).await == 0).then_some(())).await;
    assert_eq!(solana.usdc_of(solana_address("friend")).await, 10 * DOLLAR);
}
