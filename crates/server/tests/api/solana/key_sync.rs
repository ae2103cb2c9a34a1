//! The vault follows the account's keys, and never differs from them in silence.

use alloy::primitives::B256;
use holdfast_api::ErrorCode::*;
use holdfast_api::{KeyStatus, NoDepositReason, NotificationKind, PageQuery, SOLANA_CHAIN_ID};
use holdfast_devnet::{keys, solana_address, solana_key};
use holdfast_protocol::{Key, KeyImage, KeyUpdate, Message, RECOVERY_DELAY, Role, Signature};
use holdfast_solana::Refusal;
use holdfast_solana::client::{self, Keypair, Rejection};
use holdfast_solana::token::TOKEN_PROGRAM;

use super::{DOLLAR, Solana};
use crate::user::{User, sign_with};
use crate::world::{code_of, eventually};

fn key(role: Role, name: &str) -> Key {
    Key::address(role, keys::named(name).address())
}

async fn until_told(user: &User, kind: NotificationKind) -> Option<B256> {
    eventually(async || {
        let told = user.client.notifications(&PageQuery::default()).await.unwrap().items;
        told.into_iter().find(|it| (it.kind, it.chain_id) == (kind, SOLANA_CHAIN_ID)).map(|it| it.proposal)
    })
    .await
}

/// The Recovery key `friend` proposes `heir` in place of the passkey.
async fn propose_heir(user: &User, number: u64) -> (B256, KeyUpdate) {
    let ((version, previous), friend) = (user.keys().await, keys::named("friend"));
    let passkey = Key::passkey(Role::Sudo, &user.passkey.public_key());
    let (keys, proposer) =
        (previous.changed(&[key(Role::Sudo, "heir")], &[passkey]).unwrap(), friend.address());
    let id = Message::Proposal { version, previous: &previous, keys: &keys, proposer, number }
        .digest(user.account);
    (
        id,
        KeyUpdate::Proposal { version, keys, proposer, number, signature: sign_with(&friend, &previous, id) },
    )
}

#[tokio::test]
async fn a_removed_passkey_controls_nothing_and_solana_accounts_sign_in_its_place() {
    let (solana, world) = Solana::with_world().await;
    let mut user = world.sign_up("ada").await;
    let vault = solana.open(&mut user).await;
    let [wallet, rescuer] = ["wallet", "rescuer"].map(|name| Keypair::from(solana_key(name)));
    let payment = user.vault().paying("friend", 10).await;
    let by_passkey = user.sign_for_solana(&payment).await;

    let added =
        [key(Role::Sudo, "heir"), wallet.address().key(Role::Sudo), rescuer.address().key(Role::Rescue)];
    user.change_keys(&added, &[Key::passkey(Role::Sudo, &user.passkey.public_key())]).await;
    assert_eq!(code_of(user.vault().submit(payment, by_passkey.clone()).await), WrongKeys);
    user.vault().until(|state| (state.version, state.key_status) == (1, KeyStatus::InStep)).await;
    let theft = vault.execute(solana.outsider.address(), &payment, &by_passkey, Some(TOKEN_PROGRAM)).unwrap();
    let refusal = solana.outsider.send(theft, 0).await.unwrap_err();
    assert!(matches!(refusal, client::Error::Rejected(Rejection::Vault(Refusal::NotPermitted))), "{refusal}");

    let (handle, recovery) = (user.vault(), user.vault().recovering().await);
    let signed =
        async |key: &Keypair, operation| handle.signature(vec![key.prove(handle.digest(&operation))]).await;
    assert_eq!(code_of(handle.run(payment, signed(&rescuer, payment).await).await), NotPermitted);
    handle.run(payment, signed(&wallet, payment).await).await.unwrap();
    handle.run(recovery, signed(&rescuer, recovery).await).await.unwrap();
    assert_eq!(solana.usdc_of(solana_address("safe place")).await, 90 * DOLLAR);
}

#[tokio::test]
async fn a_proposal_sent_to_solana_alone_is_reported_and_rejected_and_a_wanted_one_completes() {
    let (solana, world) = Solana::with_world().await;
    let mut user = world.sign_up("ada").await;
    user.change_keys(&[key(Role::Recovery, "friend")], &[]).await;
    let vault = solana.open(&mut user).await;

    let (proposal, hostile) = propose_heir(&user, 1).await;
    solana.send(vault.update(solana.outsider.address(), &hostile).unwrap()).await;
    assert_eq!(until_told(&user, NotificationKind::RecoveryStarted).await, Some(proposal));
    assert_eq!(user.vault().state().await.proposals[0].id, proposal);
    let signature = user.sign(Message::Rejection { proposal }.digest(user.account)).await;
    let rejection = KeyUpdate::Rejection { version: 1, proposal, signature };
    user.client.submit_key_update(user.account, rejection, None).await.unwrap();
    user.vault().until(|state| state.proposals.is_empty()).await;

    let (id, wanted) = propose_heir(&user, 2).await;
    user.client.submit_key_update(user.account, wanted, None).await.unwrap();
    user.vault().until(|state| state.proposals.iter().any(|pending| pending.id == id)).await;
    eventually(async || {
        let proposals = user.client.account(user.account).await.unwrap().proposals;
        proposals.iter().any(|pending| pending.id == id && !pending.chains.is_empty()).then_some(())
    })
    .await;
    world.l2().advance_time(RECOVERY_DELAY).await.unwrap();
    let state = user.vault().until(|state| state.key_status == KeyStatus::Syncing).await;
    assert_eq!((state.version, state.deposit_address), (1, None));
    let (payment, keys) = (user.vault().paying("friend", 10).await, user.keys().await.1);
    let by_heir = |payment| sign_with(&keys::named("heir"), &keys, user.vault().digest(payment));
    assert_eq!(code_of(user.vault().submit(payment, by_heir(&payment)).await), KeysNotInStep);

    solana.cluster.advance_time(RECOVERY_DELAY).await.unwrap();
    user.vault().until(|state| state.version == 2 && state.deposit_address.is_some()).await;
    let payment = user.vault().paying("friend", 10).await;
    user.vault().run(payment, by_heir(&payment)).await.unwrap();
}

#[tokio::test]
async fn a_vault_that_took_another_change_is_reported_hidden_and_repaired() {
    let (solana, world) = Solana::with_world().await;
    let mut user = world.sign_up("ada").await;
    let vault = solana.open(&mut user).await;
    let stray = user.signed_change(&[key(Role::Sudo, "stray")], &[]).await;
    solana.send(vault.update(solana.outsider.address(), &stray).unwrap()).await;

    until_told(&user, NotificationKind::KeysDiverged).await;
    let state = user.vault().state().await;
    assert_eq!((state.deposit_address, state.no_deposit_reason), (None, Some(NoDepositReason::KeysDiverged)));
    let payment = user.vault().paying("friend", 10).await;
    user.run_on_solana(payment).await.unwrap();

    user.change_keys(&[], &[]).await;
    user.change_keys(&[key(Role::Sudo, "spare")], &[]).await;
    let (account, main) = (user.account, user.keys().await.1);
    let digest =
        |keys: &KeyImage| Message::Change { version: 1, previous: &state.keys, keys }.digest(account);
    let mut repair = |keys: &KeyImage| {
        let signature = Signature::new(&state.keys, [user.passkey.prove(digest(keys)).unwrap()]).unwrap();
        KeyUpdate::Change { version: 1, keys: keys.clone(), signature }
    };
    let (elsewhere, right) = (repair(&state.keys), repair(&main));
    let signature = sign_with(&keys::named("rescue"), &state.keys, digest(&main));
    let by_rescue = KeyUpdate::Change { version: 1, keys: main.clone(), signature };
    assert_eq!(code_of(user.client.repair_solana_vault(account, elsewhere).await), InvalidKeys);
    assert_eq!(code_of(user.client.repair_solana_vault(account, by_rescue).await), NotPermitted);
    user.client.repair_solana_vault(account, right.clone()).await.unwrap();
    assert_eq!(user.vault().until(|state| state.deposit_address.is_some()).await.keys, main);
    assert_eq!(code_of(user.client.repair_solana_vault(account, right).await), InvalidRequest);
}

#[tokio::test]
async fn a_recovery_address_that_a_removed_key_set_gives_no_deposit_address_until_an_owner_confirms_it() {
    let (solana, world) = Solana::with_world().await;
    let mut user = world.sign_up("ada").await;
    let (vault, setting) =
        (user.client.solana_vault(user.account).await.unwrap().0, user.vault().setting("thief").await);
    let by_passkey = user.sign_for_solana(&setting).await;
    user.change_keys(&[key(Role::Sudo, "heir")], &[Key::passkey(Role::Sudo, &user.passkey.public_key())])
        .await;

    let payer = solana.outsider.address();
    solana
        .send([vec![vault.open(payer)], vault.execute(payer, &setting, &by_passkey, None).unwrap()].concat())
        .await;
    let state = user.vault().until(|state| state.key_status == KeyStatus::InStep).await;
    assert_eq!((state.version, state.recovery_address), (1, Some(solana_address("thief"))));
    assert_eq!(
        (state.deposit_address, state.no_deposit_reason),
        (None, Some(NoDepositReason::NoRecoveryAddress))
    );

    let confirmation = user.vault().setting("thief").await;
    let signed_by = |name| sign_with(&keys::named(name), &state.keys, user.vault().digest(&confirmation));
    assert_eq!(code_of(user.vault().run(confirmation, signed_by("rescue")).await), NotPermitted);
    user.vault().run(confirmation, signed_by("heir")).await.unwrap();
    assert_eq!(user.vault().state().await.deposit_address, Some(vault.address));
}
