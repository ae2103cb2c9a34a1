//! What the operator pays for, and that nobody can make it pay more.

use alloy::consensus::Transaction;
use alloy::primitives::{B256, U256};
use alloy::providers::Provider;
use futures::future::join_all;
use holdfast_api::ErrorCode::{CallFailed, NotSponsored};
use holdfast_api::{KeyStatus, NotificationKind, OperationStatus, SubmitOperation};
use holdfast_devnet::Chain;
use holdfast_keepers::{Action, Sponsorship};
use holdfast_protocol::{Call, Key, Operation, Role, Signature};
use serde_json::Value;

use crate::support::{
    TWO_FACED, User, World, address, assert_refused, away_from_midnight, call_to, eventually, set_code,
    slot_writer, usdc,
};

const GWEI: u128 = 1_000_000_000;

async fn restart_with(world: &mut World, sponsorship: Sponsorship) {
    world.relaying.sponsorship = sponsorship;
    world.start().await;
}

/// Runs operations until one is refused under `rule`, and says how many came before it.
async fn until_refused(world: &World, rule: &str, mut next: impl AsyncFnMut(u64) -> SubmitOperation) -> u64 {
    for count in 0..10 {
        match world.engine.submit_operation(next(count).await).await {
            Ok(state) => {
                let is_over = async || {
                    world.engine.operation(state.id).await.unwrap().status.is_outcome().then_some(())
                };
                eventually("an outcome", is_over).await;
            }
            refused => {
                assert_refused(refused, NotSponsored, rule);
                return count;
            }
        }
    }
    panic!("never refused under {rule}");
}

async fn set_base_fee(chain: &Chain, wei: u128) {
    chain.request::<Value>("anvil_setNextBlockBaseFeePerGas", [U256::from(wei)]).await.unwrap();
    chain.mine(1).await.unwrap();
}

#[tokio::test]
async fn only_the_listed_actions_and_targets_are_sponsored_however_they_are_asked_for() {
    let (mut world, chain) = World::one_chain().await;
    let (actions, targets) = ([Action::Transfer, Action::Call].into(), Some([address("game")].into()));
    restart_with(&mut world, Sponsorship { actions, targets, ..Sponsorship::default() }).await;
    let user = world.user("ann").await;
    world.execute(user.payment(&chain, 0, 1)).await;
    world.execute(user.calls(&chain, 1, call_to(address("game")))).await;

    let calls = |calls| user.calls(&chain, 2, calls);
    let withdrawal = calls(vec![Call::withdraw(user.address, chain.usdc(), address("shop"), usdc(5))]);
    let withdrawal = user.signed(&chain, Operation { max_fee: 1_000_000, ..withdrawal.operation });
    let pay = Call::transfer(chain.usdc(), address("shop"), usdc(1));
    let elsewhere = format!("`targets` does not include {}", address("casino")).to_lowercase();
    for (request, rule) in [
        (withdrawal, "`actions` does not include `withdraw`"),
        (calls(Vec::new()), "`actions` does not include `settings`"),
        (calls(call_to(address("casino"))), &elsewhere),
        (calls([vec![pay.clone()], call_to(address("casino"))].concat()), &elsewhere),
        (calls(vec![Call { to: address("casino"), ..pay }]), &elsewhere),
    ] {
        assert_refused(world.engine.submit_operation(request).await, NotSponsored, rule);
    }
    let inner = user
        .signed(&chain, Operation { lane: 1, ..user.calls(&chain, 0, call_to(address("casino"))).operation });
    let data = inner.operation.calldata(&Signature::unpack(&inner.signature).unwrap()).unwrap();
    assert!(
        world.engine.submit_operation(calls(vec![Call { to: user.address, value: 0, data }])).await.is_err()
    );

    let change = user.clone().change(&[Key::address(Role::Rescue, address("kit"))], &[]);
    assert_refused(world.update(&user, change).await, NotSponsored, "`actions` does not include `keys`");
    assert_eq!(world.sent().await, [2]);
}

#[tokio::test]
async fn one_account_throwaway_accounts_and_all_together_each_stop_at_their_budget() {
    away_from_midnight().await;
    let (mut world, chain) = World::one_chain().await;
    let policy = Sponsorship {
        account_gas: 700_000,
        unfunded_gas: 800_000,
        total_gas: 2_500_000,
        ..Sponsorship::default()
    };
    restart_with(&mut world, policy).await;

    let ann = world.user("ann").await;
    let sent = until_refused(&world, "`account_gas`", async |count| ann.payment(&chain, count, 1)).await;
    assert!(sent > 0);
    world.start().await;
    assert_refused(
        world.engine.submit_operation(ann.payment(&chain, sent, 1)).await,
        NotSponsored,
        "`account_gas`",
    );

    let throwaway = async |count| {
        let user = User::new(&format!("throwaway {count}"));
        world.engine.register(user.first_keys.clone()).await.unwrap();
        user.payment(&chain, 0, 0)
    };
    assert!(until_refused(&world, "`unfunded_gas`", throwaway).await > 0);

    // Two instances at once cannot give out the same gas.
    let other = world.another_instance().await;
    let mut payments = Vec::new();
    for count in 0..8 {
        payments.push(world.user(&format!("customer {count}")).await.payment(&chain, 0, 1));
    }
    let engines = [&world.engine, &other].into_iter().cycle();
    let answers =
        join_all(engines.zip(payments).map(|(engine, payment)| engine.submit_operation(payment))).await;
    let (accepted, refused): (Vec<_>, Vec<_>) = answers.into_iter().partition(Result::is_ok);
    assert!(!accepted.is_empty() && !refused.is_empty());
    refused.into_iter().for_each(|answer| assert_refused(answer, NotSponsored, "`total_gas`"));
    join_all(accepted.into_iter().map(|answer| world.executed(answer.unwrap().id))).await;
    assert!(world.engine.relay_stats().await.unwrap()[0].sponsored_gas_today <= 2_500_000);
}

#[tokio::test]
async fn operations_that_pass_simulation_and_then_fail_or_grow_burn_no_more_than_the_budget() {
    away_from_midnight().await;
    let (mut world, chain) = World::one_chain().await;
    restart_with(&mut world, Sponsorship { account_gas: 800_000, ..Sponsorship::default() }).await;
    set_code(&chain, address("trap"), &TWO_FACED).await;
    let eve = world.user("eve").await;
    let burner = |count: u64| {
        let operation = eve.calls(&chain, 0, call_to(address("trap"))).operation;
        eve.signed(&chain, Operation { deadline: operation.deadline + count, ..operation })
    };
    assert!(until_refused(&world, "`account_gas`", async |count| burner(count)).await > 0);
    world.fails(burner(0).operation.digest(eve.address, chain.id()), CallFailed).await;
    let burnt = world.engine.relay_stats().await.unwrap()[0].gas_used;
    assert!((1..=800_000).contains(&burnt), "{burnt}");

    let mallory = world.user("mallory").await;
    world.stop().await;
    let id = world.submit(mallory.calls(&chain, 0, call_to(address("growing")))).await;
    set_code(&chain, address("growing"), &slot_writer(40)).await;
    world.start().await;
    assert_eq!(world.fails(id, NotSponsored).await, None);
}

#[tokio::test]
async fn above_the_fee_ceiling_new_operations_are_refused_and_accepted_ones_wait() {
    let (mut world, chain) = World::one_chain().await;
    restart_with(&mut world, Sponsorship { max_fee_per_gas: 20 * GWEI, ..Sponsorship::default() }).await;
    let user = world.user("ann").await;
    world.stop().await;
    let id = world.submit(user.payment(&chain, 0, 1)).await;
    set_base_fee(&chain, 100 * GWEI).await;
    world.start().await;

    assert_refused(
        world.engine.submit_operation(user.payment(&chain, 1, 1)).await,
        NotSponsored,
        "`max_fee_gwei`, is 20",
    );
    assert_eq!(world.engine.operation(id).await.unwrap().status, OperationStatus::Queued);
    set_base_fee(&chain, 15 * GWEI).await;
    let mined = chain.provider.get_transaction_by_hash(world.executed(id).await).await.unwrap().unwrap();
    assert_eq!(mined.max_fee_per_gas(), 20 * GWEI);
}

#[tokio::test]
async fn with_every_budget_spent_and_gas_too_dear_a_pending_proposal_is_still_rejected() {
    let (mut world, chain) = World::one_chain().await;
    let nothing = Sponsorship {
        account_gas: 0,
        total_gas: 0,
        safety_gas: 0,
        max_fee_per_gas: 1,
        ..Sponsorship::default()
    };
    restart_with(&mut world, nothing).await;
    let user = world.user("ann").await;
    let (id, proposal) = user.proposal("thief", 1);
    user.send_directly(&chain, proposal.calldata()).await;
    world.told(&user, NotificationKind::RecoveryStarted).await;

    // Anyone can make up proposals to reject, so those rejections wait like all else.
    world.update(&user, user.rejection(B256::repeat_byte(7))).await.unwrap();
    world.update(&user, user.rejection(id)).await.unwrap();
    let account = world.account_when(&user, "no proposal", |account| account.proposals.is_empty()).await;
    assert_eq!(account.chains[0].key_status, KeyStatus::Syncing);
    eventually("the rejection settled", async || {
        (world.engine.relay_stats().await.unwrap()[0].executed == 1).then_some(())
    })
    .await;
    assert_eq!(world.sent().await, [1]);
}

#[tokio::test]
async fn the_reserve_pays_for_removing_a_key_and_recovering_funds_but_for_nothing_else() {
    away_from_midnight().await;
    let (mut world, chain) = World::one_chain().await;
    let stolen = Key::address(Role::Browser, address("stolen"));
    let mut user =
        world.fund(User::with("ann", &[stolen, Key::address(Role::RecoveryAddress, address("vault"))])).await;
    world.execute(user.payment(&chain, 0, 1)).await;
    restart_with(&mut world, Sponsorship { total_gas: 0, ..Sponsorship::default() }).await;

    assert_refused(
        world.engine.submit_operation(user.payment(&chain, 1, 1)).await,
        NotSponsored,
        "`total_gas`",
    );
    let addition = user.clone().change(&[Key::address(Role::Rescue, address("kit"))], &[]);
    assert_refused(world.update(&user, addition).await, NotSponsored, "`total_gas`");

    let removal = user.change(&[], &[stolen]);
    world.update(&user, removal).await.unwrap();
    world.account_when(&user, "the key removed", |account| account.chains[0].version == 1).await;
    let recovery = user.calls(&chain, 1, vec![Call::recover_funds(user.address, chain.usdc())]);

    restart_with(&mut world, Sponsorship { total_gas: 0, safety_gas: 1_000_000, ..Sponsorship::default() })
        .await;
    assert_refused(world.engine.submit_operation(recovery.clone()).await, NotSponsored, "`safety_gas`");
    restart_with(&mut world, Sponsorship { total_gas: 0, ..Sponsorship::default() }).await;
    world.execute(recovery).await;
    assert_eq!(chain.usdc_balance(address("vault")).await.unwrap(), usdc(99));
}
