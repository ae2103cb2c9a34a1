//! An Owner who pays a third party's relayer, which sponsors nothing.

use std::collections::BTreeSet;

use alloy::primitives::{U256, hex};
use alloy::providers::Provider;
use holdfast_api::ErrorCode::*;
use holdfast_api::{OperationStatus, RelayQuoteRequest, SubmitOperation};
use holdfast_chain::OP_GAS_PRICE_ORACLE;
use holdfast_client::SoftwarePasskey;
use holdfast_devnet::{Chain, keys};
use holdfast_keepers::{Payment, Sponsorship};
use holdfast_protocol::{Call, Key, Operation, Role, Signature};
use holdfast_relayer::{Error, Rejected};
use serde_json::Value;

use crate::support::{
    TWO_FACED, User, World, address, assert_refused, away_from_midnight, call_to, eventually, set_code, usdc,
};

/// 3,000 USDC.
const ETHER_PRICE: u64 = 3_000_000_000;
const ETHER: u128 = 1_000_000_000_000_000_000;

async fn as_third_party(world: &mut World, unpaid_gas: u64) {
    let payment = Some(Payment { recipient: address("till"), ether_price: ETHER_PRICE, markup_percent: 0 });
    world.relaying.sponsorship =
        Sponsorship { actions: BTreeSet::new(), unpaid_gas, payment, ..Sponsorship::default() };
    world.relaying.operations_key = None;
    world.start().await;
}

fn request(user: &User, chain: &Chain, calls: &[Call]) -> RelayQuoteRequest {
    RelayQuoteRequest { chain_id: chain.id(), account: user.address, calls: calls.to_vec() }
}

async fn quote(world: &World, user: &User, chain: &Chain, calls: &[Call]) -> u64 {
    let quote = world.engine.relay_quote(request(user, chain, calls)).await.unwrap();
    assert_eq!(quote.recipient, address("till"));
    quote.amount
}

fn with_fee(chain: &Chain, calls: &[Call], fee: u64) -> Vec<Call> {
    [calls, &[Call::transfer(chain.usdc(), address("till"), U256::from(fee))]].concat()
}

#[tokio::test]
async fn a_quoted_payment_gets_an_operation_sent_and_covers_its_gas() {
    let (mut world, l1, l2) = World::two_chains().await;
    let mut user = world.user("ann").await;
    let calls = [Call::transfer(l2.usdc(), address("shop"), usdc(5))];
    assert_refused(
        world.engine.relay_quote(request(&user, &l2, &calls)).await,
        PaymentNotAccepted,
        "chain 31338",
    );
    as_third_party(&mut world, u64::MAX).await;
    let too_many = vec![calls[0].clone(); 17];
    assert_refused(
        world.engine.relay_quote(request(&user, &l2, &too_many)).await,
        InvalidRequest,
        "16 calls",
    );

    let deferred = user.change(&[Key::address(Role::Rescue, address("kit"))], &[]);
    world.update(&user, deferred).await.unwrap();
    let submit = async |calls| world.engine.submit_operation(user.calls(&l2, 0, calls)).await;
    assert_refused(submit(calls.to_vec()).await, NotSponsored, "`actions`");
    assert_refused(submit(with_fee(&l2, &calls, 1)).await, RelayFeeTooLow, "pays the relayer 0.000001 usdc");

    let before = world.spending().await;
    let withdrawal = [Call::withdraw(user.address, l2.usdc(), address("shop"), usdc(5))];
    for (sequence, calls) in (0..).zip([&calls[..], &calls, &withdrawal, &call_to(address("game"))]) {
        let paying = user.calls(&l2, sequence, with_fee(&l2, calls, quote(&world, &user, &l2, calls).await));
        world.execute(user.signed(&l2, Operation { max_fee: 1_000_000, ..paying.operation })).await;
    }
    // A passkey costs several times as much on a chain without the precompile.
    let mut passkey = SoftwarePasskey::new("sign.localhost", "http://sign.localhost").unwrap();
    let bob = world.fund(User::with("bob", &[Key::passkey(Role::Sudo, &passkey.public_key())])).await;
    let mut fees = Vec::new();
    for chain in [&l1, &l2] {
        fees.push(quote(&world, &bob, chain, &[]).await);
        let paying = bob.calls(chain, 0, with_fee(chain, &[], fees[fees.len() - 1]));
        let proof = passkey.prove(paying.operation.digest(bob.address, chain.id())).unwrap();
        let signature = Signature::new(&bob.keys, [proof]).unwrap().pack();
        world.execute(SubmitOperation { signature, ..paying }).await;
    }
    assert!(fees[0] > fees[1] * 2, "{fees:?}");

    for (chain, (before, after)) in [&l1, &l2].into_iter().zip(before.iter().zip(world.spending().await)) {
        let cost = (before.1 - after.1) * U256::from(ETHER_PRICE) / U256::from(ETHER);
        let earned = chain.usdc_balance(address("till")).await.unwrap();
        assert!(cost <= earned && earned < cost * U256::from(4), "{earned} for {cost}");
    }
}

#[tokio::test]
async fn a_paid_operation_gets_only_the_gas_that_it_pays_for_and_failures_stop_at_their_budget() {
    away_from_midnight().await;
    let (mut world, chain) = World::one_chain().await;
    as_third_party(&mut world, 450_000).await;
    set_code(&chain, address("trap"), &TWO_FACED).await;
    let eve = world.user("eve").await;
    let burner =
        |fee: u64| eve.calls(&chain, 0, with_fee(&chain, &call_to(address("trap")), 50_000_000 + fee));

    assert!(world.fails(world.submit(burner(0)).await, CallFailed).await.is_some());
    assert_refused(world.engine.submit_operation(burner(1)).await, NotSponsored, "`unpaid_gas`");
    assert_eq!(world.sent().await, [1]);

    // With the least fee that is taken, it runs, within the gas that this fee buys.
    as_third_party(&mut world, u64::MAX).await;
    world.execute(eve.calls(&chain, 0, with_fee(&chain, &[], 50_000_000))).await;
    world.stop().await;
    let paying = |fee| eve.calls(&chain, 1, with_fee(&chain, &[], fee));
    let refusal = world.engine.submit_operation(paying(1)).await.unwrap_err();
    let holdfast_keepers::Error::Relayer(Error::Rejected(Rejected::RelayFeeTooLow { due, .. })) = refusal
    else {
        panic!("{refusal}")
    };
    let id = world.submit(paying(due)).await;
    let gas = world.store.open_jobs(chain.id(), eve.address).await.unwrap()[0].gas;
    let price = chain.provider.get_gas_price().await.unwrap();
    assert!(u128::from(gas) * price * u128::from(ETHER_PRICE) / ETHER <= due.into());
    world.start().await;
    world.executed(id).await;
}

/// Stands in for the gas price oracle: `getOperatorFee` gives `flat`, and any other call its argument times `per_byte`.
async fn set_oracle(chain: &Chain, per_byte: u64, flat: u64) {
    let give = hex!("5f5260205ff3");
    let code = [
        &hex!("5f3560e01c63275aedd214602157" "60043567")[..],
        &per_byte.to_be_bytes(),
        &hex!("02"),
        &give,
        &hex!("5b67"),
        &flat.to_be_bytes(),
        &give,
    ];
    set_code(chain, OP_GAS_PRICE_ORACLE, &code.concat()).await;
}

#[tokio::test]
async fn a_rollups_data_and_operator_fees_count_in_the_price_the_budget_and_the_senders_balance() {
    let (mut world, chain) = World::one_chain().await;
    let user = world.user("ann").await;
    as_third_party(&mut world, u64::MAX).await;
    let plain = quote(&world, &user, &chain, &[]).await;
    // 0.03 USDC for each byte, and then 30 USDC for each transaction.
    for (per_byte, flat, at_least) in [(ETHER / 100_000, 0, 400 * 30_000), (0, ETHER / 100, 30_000_000)] {
        set_oracle(&chain, per_byte as u64, flat as u64).await;
        world.start().await;
        assert!(quote(&world, &user, &chain, &[]).await >= plain + at_least);
    }
    let short = user.calls(&chain, 0, with_fee(&chain, &[], plain));
    assert_refused(world.engine.submit_operation(short).await, RelayFeeTooLow, "are due");

    // At the ceiling of 50 gwei, the fee is worth 200,000 gas.
    world.relaying.sponsorship = Sponsorship { account_gas: 400_000, ..Sponsorship::default() };
    world.start().await;
    assert_refused(
        world.engine.submit_operation(user.payment(&chain, 0, 1)).await,
        NotSponsored,
        "`account_gas`",
    );

    // The first sender can pay for the gas alone, so the second takes the job.
    let (poor, rich) = (keys::relayer().address(), keys::named("second sender"));
    chain.request::<Value>("anvil_setBalance", (poor, U256::from(ETHER / 200))).await.unwrap();
    world.relaying.sponsorship = Sponsorship::default();
    world.relaying.sender_keys.push(rich.clone());
    world.start().await;
    let id = world.submit(user.payment(&chain, 0, 1)).await;
    assert_eq!(world.engine.operation(id).await.unwrap().status, OperationStatus::Queued);
    chain.give_ether(rich.address()).await.unwrap();
    let hash = world.executed(id).await;
    let receipt =
        eventually("the receipt", async || chain.provider.get_transaction_receipt(hash).await.unwrap());
    assert_eq!(receipt.await.from, rich.address());
}
