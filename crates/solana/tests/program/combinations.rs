//! What one instruction leaves behind must not weaken another.

use alloy_primitives::{Address, B256};
use holdfast_devnet::{keys, solana_key};
use holdfast_protocol::Role::*;
use holdfast_protocol::SolanaAction::{Recover, SetRecoveryAddress, Withdraw};
use holdfast_protocol::{Key, KeyUpdate, MAX_KEYS, RECOVERY_DELAY};
use holdfast_solana::Refusal::*;
use holdfast_solana::client::{Payer, Rpc};

use crate::key_updates::{DEVICE, MFA, NEW_DEVICE, RECOVERY, edited, mfa_keys};
use crate::signers::Signer::{Frost, Operator, Passkey, Wallet, WebCrypto};
use crate::world::Outcome::{Ran, Refused};
use crate::world::*;

#[tokio::test]
async fn approvals_that_were_noted_early_die_with_their_key() {
    let world = World::start().await;
    let (user, co_signer) = (Wallet(1), Operator("co-signer"));
    let keys = image(2, &[(user, Sudo), (co_signer, Sudo), (RECOVERY, Recovery)]);
    let vault = world.funded(&keys).await;
    let mut notes = world.steps(&vault, &world.operation(&vault, Withdraw, SOL).await, &[user, co_signer]);
    let withdrawal = notes.split_off(2);
    assert_eq!(world.run(notes).await, Ran);

    world.cluster.set_co_signer(keys::named("next").address()).await.unwrap();
    assert_eq!(world.run(withdrawal.clone()).await, Refused(NotPermitted));
    world.cluster.set_co_signer(keys::co_signer().address()).await.unwrap();
    let next = edited(&keys, &[Wallet(6).key(Sudo)], &[user]);
    assert_eq!(world.propose(&vault, &next, 1, RECOVERY).await.0, Ran);
    world.cluster.advance_time(RECOVERY_DELAY).await.unwrap();
    assert_eq!(world.complete(&vault, &next).await, Ran);
    assert_eq!(world.run(withdrawal).await, Refused(NotPermitted));
    assert_eq!(world.withdraw(&vault, &[Wallet(6), co_signer]).await, Ran);
}

#[tokio::test]
async fn payments_and_reopening_leave_proposals_alone_and_a_recovery_resets_no_nonce_or_address() {
    let world = World::start().await;
    let vault = world.funded(&mfa_keys()).await;
    let (rival, owner) = (Frost(7), [DEVICE, MFA]);
    let keys = edited(&mfa_keys(), &[rival.key(Recovery)], &[]);
    assert_eq!(world.change(&vault, &keys, &owner).await, Ran);
    let [wanted, hostile] = [NEW_DEVICE, WebCrypto(6)].map(|new| edited(&keys, &[new.key(Browser)], &[]));
    assert_eq!(world.propose(&vault, &wanted, 1, RECOVERY).await.0, Ran);
    assert_eq!(world.propose(&vault, &hostile, 2, rival).await.0, Refused(NotPermitted));
    let (_, id) = world.propose_as(&vault, &hostile, (rival.id(), u64::MAX), rival).await;
    assert_eq!(world.reject(&vault, id, DEVICE).await, Ran);
    let proposals = world.state(&vault).await.proposals;

    assert_eq!(world.act(&vault, SetRecoveryAddress, &owner).await, Ran);
    let paid = world.operation(&vault, Withdraw, SOL).await;
    assert_eq!(world.execute(&vault, &paid, &owner).await, Ran);
    let rescued = world.operation(&vault, Recover, world.cluster.usdc).await;
    assert_eq!(world.execute(&vault, &rescued, &[Wallet(5)]).await, Ran);
    assert_eq!(world.run(vec![vault.open(payer())]).await, Ran);
    assert_eq!(world.state(&vault).await.proposals, proposals);

    world.cluster.advance_time(RECOVERY_DELAY).await.unwrap();
    let theft =
        KeyUpdate::Completion { version: 1, keys: hostile, proposer: rival.id(), proposal: B256::ZERO };
    assert_eq!(world.update(&vault, &theft).await, Refused(NoSuchProposal));
    assert_eq!(world.complete(&vault, &wanted).await, Ran);
    assert_eq!(world.run(vec![vault.open(payer())]).await, Ran);
    assert_eq!(world.execute(&vault, &paid, &owner).await, Refused(WrongNonce));
    assert_eq!(world.execute(&vault, &rescued, &[Wallet(5)]).await, Refused(WrongNonce));
    assert_eq!(
        world.act(&vault, SetRecoveryAddress, &[NEW_DEVICE, MFA]).await,
        Refused(RecoveryAddressIsSetOnce)
    );
    let state = world.state(&vault).await;
    assert_eq!((state.version, state.keys, state.proposals), (2, wanted, vec![]));
}

#[tokio::test]
async fn a_rejection_holds_only_once_its_proposal_has_arrived_and_for_no_other() {
    let world = World::start().await;
    let vault = world.funded(&mfa_keys()).await;
    let next = edited(&mfa_keys(), &[NEW_DEVICE.key(Browser)], &[]);
    let (_, id) = world.propose(&vault, &next, 1, MFA).await;
    assert_eq!(world.reject(&vault, id, DEVICE).await, Refused(NoSuchProposal));
    assert_eq!(world.propose(&vault, &next, 1, RECOVERY).await, (Ran, id));

    // The proposer gets in just before the rejection, and so starts its 7 days again.
    world.cluster.advance_time(RECOVERY_DELAY - 3600).await.unwrap();
    let (_, second) = world.propose(&vault, &next, 2, RECOVERY).await;
    assert_eq!(world.reject(&vault, id, DEVICE).await, Refused(NoSuchProposal));
    assert_eq!(world.activate(&vault, &next, id, DEVICE).await, Refused(NotApproved));
    world.cluster.advance_time(3600).await.unwrap();
    assert_eq!(world.complete(&vault, &next).await, Refused(ProposalNotReady));
    assert_eq!(world.reject(&vault, second, DEVICE).await, Ran);
    assert_eq!(world.activate(&vault, &next, second, DEVICE).await, Refused(NoSuchProposal));
}

#[tokio::test]
async fn the_co_signers_admin_gains_nothing_by_naming_another_of_the_vaults_keys() {
    let world = World::start().await;
    let (user, co_signer, friend) = (Wallet(1), Operator("co-signer"), Wallet(3));
    let keys = image(2, &[(user, Sudo), (co_signer, Sudo), (RESCUE, Rescue), (friend, Recovery)]);
    let vault = world.funded(&keys).await;
    let next = edited(&keys, &[Wallet(6).key(Sudo)], &[user]);
    let (_, id) = world.propose_as(&vault, &next, (friend.id(), 1), friend).await;
    for named in [RESCUE, friend] {
        world.cluster.set_co_signer(named.id()).await.unwrap();
        assert_eq!(world.withdraw(&vault, &[named]).await, Refused(NotPermitted));
        assert_eq!(world.change(&vault, &next, &[named]).await, Refused(NotPermitted));
        assert_eq!(world.reject(&vault, id, named).await, Refused(NotPermitted));
    }
    assert_eq!(world.reject(&vault, id, user).await, Ran);
}

#[tokio::test]
async fn the_largest_image_of_a_co_signed_vault_fits_beside_a_priority_fee() {
    let world = World::start().await;
    let owner = [Passkey(1), Operator("co-signer")];
    let keys = image(2, &[(owner[0], Sudo), (owner[1], Sudo), (RECOVERY, Recovery)]);
    let filler = (1..).map(|n| Key::address(Allowlisted, Address::repeat_byte(n)));
    let full = edited(&keys, &Vec::from_iter(filler.take(MAX_KEYS - keys.keys.len())), &[]);
    let rpc = Rpc::new(world.cluster.rpc.clone()).unwrap();
    let relayer = Payer { rpc, key: solana_key("relayer").into(), max_priority_fee: 50_000 };
    let vault = world.vault(&full);
    relayer.send(vec![vault.open(payer())], 0).await.unwrap();

    let overfull = edited(&full, &[NEW_DEVICE.key(Browser)], &[]);
    let (_, id) = world.propose(&vault, &overfull, 1, RECOVERY).await;
    assert_eq!(world.activate(&vault, &overfull, id, owner[0]).await, Refused(NotPermitted));
    world.cluster.advance_time(RECOVERY_DELAY).await.unwrap();
    assert_eq!(world.complete(&vault, &overfull).await, Ran);
    let swapped = edited(&overfull, &[DEVICE.key(Browser)], &[NEW_DEVICE]);
    let change = world.signed_change(&vault, &swapped, &owner).await;
    relayer.send(vault.update(payer(), &change).unwrap(), 0).await.unwrap();
    assert_eq!(world.state(&vault).await.keys, swapped);
}
