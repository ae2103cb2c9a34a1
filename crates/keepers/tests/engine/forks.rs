use holdfast_api::ErrorCode::*;
use holdfast_api::KeyStatus::*;
use holdfast_api::{Account, NoDepositReason, NotificationKind, SubmitKeyUpdate};
use holdfast_devnet::Chain;
use holdfast_protocol::{Key, KeyUpdate, Role};

use crate::support::{User, World, address, assert_refused};

fn add(user: &mut User, name: &str) -> KeyUpdate {
    user.change(&[Key::address(Role::Sudo, address(name))], &[])
}

async fn repair(
    world: &World,
    chain: &Chain,
    user: &User,
    update: KeyUpdate,
) -> holdfast_keepers::Result<Account> {
    world.engine.submit_key_update(user.address, SubmitKeyUpdate { update, chain_id: Some(chain.id()) }).await
}

#[tokio::test]
async fn two_chains_that_took_different_changes_are_reported_and_repaired() {
    let (world, l1, l2) = World::two_chains().await;
    let mut user = world.user("ann").await;
    let mut stray = user.clone();
    let change = add(&mut user, "laptop");
    user.send_directly(&l1, change.calldata()).await;
    world.told(&user, NotificationKind::KeysChanged).await;
    let change = add(&mut stray, "phone");
    user.send_directly(&l2, change.calldata()).await;

    assert_eq!(world.keys_are(&user, [(1, InStep), (1, Diverged)]).await.chains[1].keys, stray.keys);
    assert_eq!(world.told(&user, NotificationKind::KeysDiverged).await.chain_id, l2.id());
    let deposit = world.engine.deposit(user.address).await.unwrap().chains;
    assert_eq!((deposit[0].reason, deposit[1].reason), (None, Some(NoDepositReason::KeysDiverged)));
    world.execute(stray.payment(&l2, 0, 1)).await;

    let to_main = stray.clone().change_to(user.keys.clone());
    assert_refused(repair(&world, &l2, &user, to_main.clone()).await, WrongVersion, "empty change");
    let empty = user.change(&[], &[]);
    assert_refused(repair(&world, &l1, &user, empty.clone()).await, InvalidRequest, "not diverged");
    world.update(&user, empty).await.unwrap();
    assert_refused(repair(&world, &l2, &user, add(&mut stray, "tablet")).await, InvalidKeys, "a repair is");
    repair(&world, &l2, &user, to_main).await.unwrap();
    world.keys_are(&user, [(2, InStep), (2, InStep)]).await;

    let change = add(&mut user, "tablet");
    world.update(&user, change).await.unwrap();
    world.keys_are(&user, [(3, InStep), (3, InStep)]).await;
}

#[tokio::test]
async fn an_account_whose_every_chain_has_strayed_can_still_be_repaired() {
    let (world, l1, l2) = World::two_chains().await;
    let mut user = world.user("ann").await;
    let mut stray = user.clone();
    let deferred = add(&mut user, "laptop");
    world.update(&user, deferred).await.unwrap();
    let change = add(&mut stray, "phone");
    for chain in [&l1, &l2] {
        user.send_directly(chain, change.calldata()).await;
    }
    world.keys_are(&user, [(1, Diverged), (1, Diverged)]).await;

    assert_refused(world.update(&user, add(&mut user.clone(), "tablet")).await, KeysNotInStep, "repair");
    let by_friend = User { owner: user.recovery.clone(), ..user.clone() }.change(&[], &[]);
    assert_refused(world.update(&user, by_friend).await, KeysNotInStep, "repair");
    let empty = user.change(&[], &[]);
    world.update(&user, empty).await.unwrap();
    let to_main = stray.change_to(user.keys.clone());
    for chain in [&l1, &l2] {
        repair(&world, chain, &user, to_main.clone()).await.unwrap();
    }
    world.keys_are(&user, [(2, InStep), (2, InStep)]).await;
}
