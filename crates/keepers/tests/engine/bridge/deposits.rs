use alloy::primitives::U256;
use alloy::providers::Provider;
use holdfast_api::{ActivityKind, BridgeTransferKind, HoldReason, KeyStatus, PageQuery};
use holdfast_devnet::iris::Mode;
use holdfast_devnet::{bridge, deployment, keys};
use holdfast_protocol::contracts::{AccountInterface, Beacon};
use holdfast_protocol::{Call, Key, Role};

use super::{Bridged, after_fast_fee, operations_key};
use crate::support::{User, address, usdc};

#[tokio::test]
async fn a_deposit_past_the_minimum_is_deployed_burned_and_minted_with_no_signature() {
    let it = Bridged::start().await;
    let Bridged { world, l1, l2, .. } = &it;
    let ada = it.depositor("ada", 9).await;
    assert!(it.holds(&ada, HoldReason::BelowMinimum).await.contains("10 USDC"));
    assert!(l1.provider.get_code_at(ada.address).await.unwrap().is_empty());

    l1.faucet(ada.address, usdc(1)).await.unwrap();
    let transfer = it.completes(&ada).await;
    assert_eq!((transfer.kind, transfer.recipient), (BridgeTransferKind::Deposit, ada.address));
    assert_eq!(
        (transfer.amount, transfer.fee, transfer.bridge_fee),
        (usdc(10), U256::ZERO, U256::from(1300))
    );
    assert_eq!(transfer.destination_chain_id, Some(l2.id()));
    assert!(l2.provider.get_transaction_receipt(transfer.mint_tx_hash.unwrap()).await.unwrap().is_some());
    assert_eq!(l2.usdc_balance(ada.address).await.unwrap(), usdc(10) - transfer.bridge_fee);
    assert_eq!(l2.usdc_balance(bridge::owner().address()).await.unwrap(), transfer.bridge_fee);
    assert_eq!(world.sent().await, [1, 1]);
    let activity = world.engine.activity(ada.address, PageQuery::default()).await.unwrap().items;
    let on_l1: Vec<_> = activity.iter().filter(|it| it.chain_id == l1.id()).map(|it| it.kind).collect();
    assert_eq!(on_l1, [ActivityKind::DepositForwarded, ActivityKind::Received, ActivityKind::Received]);

    // Ten equal burns, in two operations: their messages differ only in their order.
    bridge::set_burn_limit(l1, usdc(100)).await.unwrap();
    let whale = it.depositor("whale", 1000).await;
    it.has(l2, whale.address, after_fast_fee(usdc(1000))).await;
    let amounts: Vec<_> = it.transfers(&whale).await.iter().map(|transfer| transfer.amount).collect();
    assert_eq!(amounts, [usdc(100); 10]);
}

#[tokio::test]
async fn a_deposit_stays_while_it_could_not_arrive_safely_and_moves_once_it_can() {
    let mut it = Bridged::start().await;
    let (l1, l2) = (it.l1.clone(), it.l2.clone());
    it.set_mode(Mode::Down);
    let early = it.depositor("early", 20).await;
    assert!(it.holds(&early, HoldReason::Unavailable).await.contains("503"));
    it.set_mode(Mode::Working);
    it.completes(&early).await;

    let stranger = Key::address(Role::Operations, address("another operator"));
    let mut loner = it.user("loner", &[stranger], &l1, 20).await;
    it.holds(&loner, HoldReason::NoOperationsKey).await;
    it.world.update(&loner.clone(), loner.change(&[operations_key()], &[])).await.unwrap();
    it.completes(&loner).await;

    let banned = User::with("banned", &[operations_key()]).address;
    l2.blacklist(banned, true).await.unwrap();
    let banned = it.depositor("banned", 20).await;
    assert!(it.holds(&banned, HoldReason::BurnRefused).await.contains("blacklisted"));

    let mut forked = it.depositor("forked", 1).await;
    it.world.stop().await;
    let mut stray = forked.clone();
    let emergency = |name| [Key::address(Role::Emergency, address(name))];
    forked.clone().send_directly(&l1, forked.change(&emergency("mine"), &[]).calldata()).await;
    stray.clone().send_directly(&l2, stray.change(&emergency("a thief's"), &[]).calldata()).await;
    it.world.start().await;
    let has_forked = |account: &holdfast_api::Account| {
        account.chains.iter().any(|on| on.key_status == KeyStatus::Diverged)
    };
    it.world.account_when(&forked, "a fork", has_forked).await;
    l1.faucet(forked.address, usdc(19)).await.unwrap();
    it.holds(&forked, HoldReason::KeysNotInStep).await;

    bridge::set_burn_limit(&l1, U256::ZERO).await.unwrap();
    let late = it.depositor("late", 20).await;
    assert!(it.holds(&late, HoldReason::Unavailable).await.contains("does not take"));
    for user in [banned, forked, late] {
        assert_eq!(l1.usdc_balance(user.address).await.unwrap(), usdc(20));
    }
}

#[tokio::test]
async fn new_bridge_settings_count_only_for_an_account_that_has_accepted_them() {
    let it = Bridged::start().await;
    let (l1, bridge, domain) = (&it.l1, bridge::messenger(), 2);
    let offer = Beacon::setBridgeSettingsCall::from((l1.usdc(), bridge, domain));
    l1.transact(&keys::council(), deployment().beacon, offer).await.unwrap();

    let eager = it.depositor("eager", 1).await;
    let accept = AccountInterface::acceptBridgeSettingsCall::from((l1.usdc(), bridge, domain));
    it.world.execute(eager.calls(l1, 0, vec![Call::new(eager.address, &accept)])).await;
    l1.faucet(eager.address, usdc(19)).await.unwrap();
    it.holds(&eager, HoldReason::NoRoute).await;

    it.completes(&it.depositor("wary", 20).await).await;
    assert_eq!(l1.usdc_balance(eager.address).await.unwrap(), usdc(20));
}
