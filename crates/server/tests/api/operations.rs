use alloy::primitives::Bytes;
use alloy::providers::Provider;
use holdfast_api::ErrorCode::*;
use holdfast_api::{ActivityKind, PageQuery, SubmitOperation};
use holdfast_devnet::{Chain, Network, keys};
use holdfast_protocol::{Authority, Key, KeyImage, Operation, Role};
use holdfast_server::Payment;
use serde_json::json;

use crate::user::{RECIPIENT, User, sign_with, usdc};
use crate::world::{L2, PATIENCE, World, code_of, eventually, refused, succeeds};

const SUBMIT: &str = "/v1/operations";

async fn funded(world: &World) -> User {
    let user = world.sign_up("ada").await;
    for chain in &world.chains {
        chain.faucet(user.account, usdc(100)).await.unwrap();
    }
    user
}

async fn relayed(chain: &Chain) -> u64 {
    chain.provider.get_transaction_count(keys::relayer().address()).pending().await.unwrap()
}

#[tokio::test]
async fn one_transaction_deploys_the_account_and_pays_on_each_chain() {
    let world = World::on(&Network::ALL, |_| {}).await;
    let mut user = funded(&world).await;
    for chain in &world.chains {
        assert!(chain.provider.get_code_at(user.account).await.unwrap().is_empty());
        let before = relayed(chain).await;
        let request = user.signed(chain.id(), user.payment(chain, 30).await).await;
        user.execute(&request).await;
        assert_eq!(chain.usdc_balance(RECIPIENT).await.unwrap(), usdc(30));
        assert_eq!(relayed(chain).await, before + 1);

        eventually(async || {
            let balances = user.client.balances(user.account).await.unwrap().items;
            balances
                .into_iter()
                .find(|b| (b.chain_id, b.token, b.amount) == (chain.id(), chain.usdc(), usdc(70)))
        })
        .await;
    }
}

#[tokio::test]
async fn activity_is_paged_newest_first() {
    let world = World::start().await;
    let mut user = funded(&world).await;
    let request = user.signed(L2, user.payment(world.l2(), 30).await).await;
    let tx_hash = user.execute(&request).await;

    let page = async |cursor, limit| user.client.activity(&PageQuery { cursor, limit: Some(limit) }).await;
    let first =
        eventually(async || Some(page(None, 1).await.unwrap()).filter(|page| page.next.is_some())).await;
    let (sent, second) = (&first.items[0], page(first.next.clone(), 1).await.unwrap());
    assert_eq!((sent.kind, sent.tx_hash), (ActivityKind::Sent, tx_hash));
    assert_eq!(sent.transfer.map(|sent| (sent.counterparty, sent.amount)), Some((RECIPIENT, usdc(30))));
    assert_eq!((second.items[0].kind, second.next), (ActivityKind::Received, None));

    assert_eq!(code_of(page(Some("soon".into()), 1).await), InvalidRequest);
    for limit in [0, 201] {
        assert_eq!(code_of(page(None, limit).await), InvalidRequest);
    }
}

#[tokio::test]
async fn an_operation_that_is_sent_again_and_across_a_restart_runs_once() {
    let mut world = World::start().await;
    let mut user = funded(&world).await;
    let request = user.signed(L2, user.payment(world.l2(), 30).await).await;
    let before = relayed(world.l2()).await;
    world.l2().set_automine(false).await.unwrap();
    tokio::join!(succeeds(world.post(SUBMIT, &request)), succeeds(world.post(SUBMIT, &request)));
    assert_eq!(user.payment(world.l2(), 1).await.sequence, 1);

    world.restart().await;
    user.client = world.client();
    world.l2().set_automine(true).await.unwrap();
    world.l2().mine(1).await.unwrap();
    let id = request.operation.digest(user.account, L2);
    let tx_hash = user.client.wait_for_operation(id, PATIENCE).await.unwrap();
    assert_eq!(user.execute(&request).await, tx_hash);
    assert_eq!(world.l2().usdc_balance(RECIPIENT).await.unwrap(), usdc(30));
    assert_eq!(relayed(world.l2()).await, before + 1);
}

#[tokio::test]
async fn bad_operations_are_refused_with_their_cause_and_cost_no_gas() {
    let world = World::on(&Network::ALL, |_| {}).await;
    let (mut user, chain) = (funded(&world).await, world.l2());
    let before = relayed(chain).await;
    // Before the account has code, and after.
    for sequence in 0..2 {
        let good = user.payment(chain, 10).await;
        let request = user.signed(L2, good.clone()).await;
        refuse_bad_signatures(&world, &request).await;

        let for_l1 = SubmitOperation { chain_id: L2, ..user.signed(Network::L1.id(), good.clone()).await };
        refused(world.post(SUBMIT, &for_l1), 422, WrongChain, "chain").await;
        refused(world.post(SUBMIT, &user.signed(5, good.clone()).await), 404, UnknownChain, "5").await;

        let past = chain.time().await.unwrap() - 1;
        for (operation, status, code, cause) in [
            (Operation { deadline: past, ..good.clone() }, 422, DeadlinePassed, "deadline"),
            (Operation { sequence: sequence + 2, ..good }, 409, NonceTooHigh, "not due"),
            (user.payment(chain, 101).await, 422, InsufficientBalance, "balance"),
        ] {
            refused(world.post(SUBMIT, &user.signed(L2, operation).await), status, code, cause).await;
        }

        let rival = user.signed(L2, user.payment(chain, 11).await).await;
        user.execute(&request).await;
        refused(world.post(SUBMIT, &rival), 409, NonceSpent, "spent").await;
    }
    assert_eq!(relayed(chain).await, before + 2);
    assert_eq!(chain.usdc_balance(RECIPIENT).await.unwrap(), usdc(20));
}

async fn refuse_bad_signatures(world: &World, good: &SubmitOperation) {
    let with = |signature: Bytes| world.post(SUBMIT, &SubmitOperation { signature, ..good.clone() });
    refused(with(Bytes::new()), 400, MalformedSignature, "signature").await;
    refused(with(good.signature.slice(..good.signature.len() - 1)), 400, MalformedSignature, "signature")
        .await;
    let mut not_hex = json!(good);
    not_hex["signature"] = "0xzz".into();
    refused(world.post(SUBMIT, &not_hex), 400, MalformedSignature, "signature").await;

    let mut altered = good.clone();
    altered.operation.deadline += 1;
    refused(world.post(SUBMIT, &altered), 403, InvalidSignature, "").await;

    let stranger = keys::named("stranger");
    let own_keys = KeyImage::new(1, [Key::address(Role::Sudo, stranger.address())]).unwrap();
    let signature = sign_with(&stranger, &own_keys, good.operation.digest(good.account, good.chain_id));
    refused(with(signature.pack()), 409, WrongKeys, "keys").await;
}

#[tokio::test]
async fn neither_the_operations_key_nor_the_rescue_key_can_pay_a_stranger() {
    let world = World::start().await;
    let user = funded(&world).await;
    let (payment, (_, image)) = (user.payment(world.l2(), 10).await, user.keys().await);
    for (key, own) in
        [(keys::operations(), Authority::Operations), (keys::named("rescue"), Authority::Rescue)]
    {
        for operation in
            [payment.clone(), Operation { authority: own, actor: key.address(), ..payment.clone() }]
        {
            let signature = sign_with(&key, &image, operation.digest(user.account, L2));
            let result = user.client.submit_operation(L2, user.account, operation, &signature).await;
            assert_eq!(code_of(result), NotPermitted);
        }
    }
}

#[tokio::test]
async fn an_owner_whom_nobody_sponsors_pays_the_relayer_within_a_limit() {
    let till = keys::named("till").address();
    let world = World::on(&[Network::L2], |config| {
        let payment = Payment { recipient: till, ether_price: 3_000_000_000, markup_percent: 10 };
        let policy = &mut config.chains[0].sponsorship;
        (policy.actions, policy.payment) = (Default::default(), Some(payment));
    })
    .await;
    let (mut user, chain) = (funded(&world).await, world.l2());
    let free = user.signed(L2, user.payment(chain, 30).await).await;
    let reply = world.post(SUBMIT, &free).send().await.unwrap();
    assert_eq!(reply.status(), 402);

    let calls = free.operation.calls.clone();
    let within = |most| user.client.with_relay_fee(L2, user.account, calls.clone(), (chain.usdc(), most));
    assert!(matches!(within(1).await, Err(holdfast_client::Error::RelayFeeTooHigh { most: 1, .. })));
    let calls = within(10_000_000).await.unwrap();
    let paid = user.signed(L2, Operation { calls, ..free.operation }).await;
    user.execute(&paid).await;
    let fee = chain.usdc_balance(till).await.unwrap();
    assert!(!fee.is_zero());
    assert_eq!(chain.usdc_balance(user.account).await.unwrap(), usdc(70) - fee);
}
