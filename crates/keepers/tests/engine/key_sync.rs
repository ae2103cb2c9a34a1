use alloy::primitives::hex;
use alloy::signers::SignerSync;
use holdfast_api::ErrorCode::*;
use holdfast_api::KeyStatus::*;
use holdfast_api::NotificationKind;
use holdfast_protocol::contracts::AccountInterface;
use holdfast_protocol::{ALLOWLIST_DELAY, Key, KeyUpdate, Proof, Role, Signature};

use crate::support::{User, World, address, assert_refused, set_code, sign};

/// Answers every call with ERC-1271's magic value.
const APPROVES_ALL: [u8; 14] = hex!("631626ba7e60e01b5f5260205ff3");

fn laptop() -> [Key; 1] {
    [Key::address(Role::Sudo, address("laptop"))]
}

/// The same change, with other proofs.
fn proved(change: &KeyUpdate, proofs: &[(&str, Proof)]) -> KeyUpdate {
    let mut change = change.clone();
    let signature = change.signature_mut().unwrap();
    let proofs = proofs.iter().map(|(name, proof)| (address(name), proof.clone()));
    *signature = Signature::new(signature.keys(), proofs).unwrap();
    change
}

#[tokio::test]
async fn an_added_key_waits_for_the_first_use_of_a_chain() {
    let (world, l1, _) = World::two_chains().await;
    let mut user = world.user("ann").await;
    let change = user.change(&laptop(), &[]);
    let account = world.update(&user, change.clone()).await.unwrap();
    assert_eq!(world.update(&user, change).await.unwrap(), account);
    world.keys_are(&user, [(0, Deferred), (0, Deferred)]).await;

    assert_refused(
        world.engine.submit_operation(user.payment(&l1, 0, 101)).await,
        InsufficientBalance,
        "balance",
    );
    user.owner = holdfast_devnet::keys::named("laptop");
    world.execute(user.payment(&l1, 0, 30)).await;
    world.keys_are(&user, [(1, InStep), (0, Deferred)]).await;
    assert_eq!(world.sent().await, [1, 0]);
}

#[tokio::test]
async fn a_removal_reaches_every_chain_at_once_with_what_was_deferred() {
    let (world, l1, l2) = World::two_chains().await;
    let mut user = world.user("ann").await;
    for change in [user.change(&laptop(), &[]), user.change(&[], &laptop())] {
        world.update(&user, change).await.unwrap();
    }
    world.keys_are(&user, [(2, InStep), (2, InStep)]).await;
    for chain in [l1, l2] {
        let state = chain.read(user.address, AccountInterface::keyStateCall {}).await.unwrap();
        assert_eq!((state.version, state.imageHash), (2, user.keys.hash()));
    }
    assert_eq!(world.notifications(&user).await.len(), 2);
}

#[tokio::test]
async fn an_allowlist_entry_starts_its_day_everywhere_and_is_told() {
    let (world, l1, _) = World::two_chains().await;
    let mut user = world.user("ann").await;
    let change = user.change(&[Key::address(Role::Allowlisted, address("shop"))], &[]);
    world.update(&user, change).await.unwrap();
    let kinds: Vec<_> = world.notifications(&user).await.iter().map(|told| told.kind).collect();
    assert_eq!(kinds, [NotificationKind::AddressAllowlisted]);

    let account = world.keys_are(&user, [(1, InStep), (1, InStep)]).await;
    assert_eq!(account.chains[0].allowlist[0].usable_from, l1.time().await.unwrap() + ALLOWLIST_DELAY);
}

#[tokio::test]
async fn bad_updates_are_refused_by_name_and_change_nothing() {
    let (world, ..) = World::two_chains().await;
    let user = world.user("ann").await;
    let good = user.clone().change(&laptop(), &[]);
    let by_friend = sign(&user.keys, &user.recovery, good.digest(user.address).unwrap());
    let friends_proof = by_friend.proofs().next().unwrap().1.clone();
    let thiefs = User { address: user.address, ..User::new("thief") }.change(&laptop(), &[]);
    let without_vault = user.clone().change(&[], &[Key::address(Role::RecoveryAddress, address("vault"))]);
    let (proposal, KeyUpdate::Proposal { keys, proposer, .. }) = user.proposal("heir", 1) else {
        unreachable!()
    };

    for (update, code, cause) in [
        (User { version: 1, ..user.clone() }.change(&laptop(), &[]), WrongVersion, "version 0"),
        (proved(&good, &[("ann's friend", friends_proof.clone())]), NotPermitted, "only an owner"),
        (proved(&good, &[("ann", friends_proof)]), InvalidSignature, "another key"),
        (proved(&good, &[("ann", Proof::Contract(Default::default()))]), InvalidSignature, "invalid"),
        (proved(&good, &[("ann", Proof::Caller)]), InvalidSignature, "caller"),
        (thiefs, WrongKeys, "other keys"),
        (without_vault, InvalidKeys, "recovery address"),
        (user.proposal("heir", 0).1, InvalidProposal, "number"),
        (KeyUpdate::Completion { version: 0, keys, proposer, proposal }, UnknownProposal, "no such proposal"),
    ] {
        assert_refused(world.update(&user, update).await, code, cause);
    }
    assert_eq!(world.engine.account(user.address).await.unwrap().updates, []);
    assert_eq!(world.notifications(&user).await, []);
    assert_eq!(world.sent().await, [0, 0]);
}

#[tokio::test]
async fn of_two_changes_that_race_one_is_taken() {
    let (world, ..) = World::two_chains().await;
    let user = world.user("ann").await;
    let add = async |name| {
        world.update(&user, user.clone().change(&[Key::address(Role::Sudo, address(name))], &[])).await
    };
    let (taken, refused) = match tokio::join!(add("laptop"), add("phone")) {
        (Ok(taken), refused) | (refused, Ok(taken)) => (taken, refused),
        neither => panic!("{neither:?}"),
    };
    assert_refused(refused, WrongVersion, "version 1");
    assert_eq!(world.engine.account(user.address).await.unwrap().updates, taken.updates);
}

#[tokio::test]
async fn changes_sent_straight_to_a_chain_while_the_service_was_down_are_mirrored() {
    let (mut world, l1, _) = World::two_chains().await;
    let mut user = world.user("ann").await;
    world.stop().await;
    let changes = [user.change(&laptop(), &[]), user.change(&[], &laptop())];
    for change in &changes {
        user.send_directly(&l1, change.calldata()).await;
    }
    world.start().await;

    assert_eq!(world.keys_are(&user, [(2, InStep), (2, InStep)]).await.updates, changes);
    assert_eq!(world.told(&user, NotificationKind::KeysChanged).await.chain_id, l1.id());
    assert_eq!(world.sent().await, [0, 1]);
}

#[tokio::test]
async fn an_account_registered_after_its_keys_changed_has_its_history() {
    let (world, _, l2) = World::two_chains().await;
    let mut user = User::with("ann", &laptop());
    user.send_directly(&l2, user.clone().change(&[], &laptop()).calldata()).await;
    user.change(&[], &laptop());
    world.user("bob").await;

    assert_eq!(world.engine.register(user.first_keys.clone()).await.unwrap().keys, user.keys);
    world.keys_are(&user, [(1, InStep), (1, InStep)]).await;
}

#[tokio::test]
async fn a_change_that_a_reorg_removes_is_sent_again() {
    let (world, l1, _) = World::two_chains().await;
    let mut user = world.fund(User::with("ann", &laptop())).await;
    let change = user.change(&[], &laptop());
    user.send_directly(&l1, change.calldata()).await;
    world.keys_are(&user, [(1, InStep), (1, InStep)]).await;
    l1.reorg(1).await.unwrap();

    world.keys_are(&user, [(1, InStep), (1, InStep)]).await;
    assert_eq!(world.sent().await, [1, 1]);
}

#[tokio::test]
async fn proofs_that_hold_on_one_chain_only_are_left_out_elsewhere() {
    let (world, l1, _) = World::two_chains().await;
    set_code(&l1, address("safe"), &APPROVES_ALL).await;
    let others = [Key::address(Role::Sudo, address("safe")), laptop()[0]];
    let mut user = world.fund(User::with("ann", &others)).await;
    world.execute(user.payment(&l1, 0, 1)).await;
    let change = user.change(&[], &laptop());
    let signature =
        holdfast_devnet::keys::named("laptop").sign_hash_sync(&change.digest(user.address).unwrap());
    let proofs = [
        ("ann", Proof::Caller),
        ("safe", Proof::Contract(Default::default())),
        ("laptop", Proof::ecdsa(&signature.unwrap())),
    ];
    user.send_directly(&l1, proved(&change, &proofs).calldata()).await;
    world.keys_are(&user, [(1, InStep), (1, InStep)]).await;
}

#[tokio::test]
async fn a_change_that_cannot_hold_elsewhere_burns_no_gas_and_can_be_signed_again() {
    let (world, l1, l2) = World::two_chains().await;
    let mut user = world.fund(User::with("ann", &laptop())).await;
    world.execute(user.payment(&l1, 0, 1)).await;
    let change = user.change(&[], &laptop());
    user.send_directly(&l1, proved(&change, &[("ann", Proof::Caller)]).calldata()).await;
    world.keys_are(&user, [(1, InStep), (0, Diverged)]).await;
    assert_eq!(world.told(&user, NotificationKind::KeysDiverged).await.chain_id, l2.id());
    assert_eq!(world.sent().await, [1, 0]);

    world.update(&user, change.clone()).await.unwrap();
    assert_eq!(world.keys_are(&user, [(1, InStep), (1, InStep)]).await.updates, [change]);
}

#[tokio::test]
async fn a_change_that_passes_simulation_and_fails_on_chain_is_given_up() {
    let (world, l1, l2) = World::two_chains().await;
    set_code(&l1, address("safe"), &APPROVES_ALL).await;
    // Approves only if the transaction's origin is zero, as in a simulation.
    set_code(&l2, address("safe"), &[&hex!("3215600657005b")[..], &APPROVES_ALL].concat()).await;
    let mut user =
        world.fund(User::with("ann", &[Key::address(Role::Sudo, address("safe")), laptop()[0]])).await;
    let change = proved(&user.change(&[], &laptop()), &[("safe", Proof::Contract(Default::default()))]);
    world.update(&user, change).await.unwrap();

    world.keys_are(&user, [(1, InStep), (0, Diverged)]).await;
    assert_eq!(world.sent().await, [1, 3]);
}
