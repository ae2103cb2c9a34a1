//! The vault follows the account's key updates, under the same signatures and the same rules.

use alloy_primitives::{Address, B256};
use holdfast_protocol::Role::{self, *};
use holdfast_protocol::{Key, KeyImage, KeyUpdate, MAX_KEYS, Message, RECOVERY_DELAY, SolanaAction};
use holdfast_solana::Refusal::*;
use holdfast_solana::Vault;

use crate::signers::Signer::{self, Frost, Operator, Passkey, Solana, Wallet, WebCrypto};
use crate::world::Outcome::{Ran, Refused};
use crate::world::*;

pub const DEVICE: Signer = WebCrypto(1);
pub const MFA: Signer = Frost(2);
pub const RECOVERY: Signer = Frost(3);
pub const NEW_DEVICE: Signer = WebCrypto(4);

pub fn mfa_keys() -> KeyImage {
    image(1, &[(DEVICE, Browser), (MFA, Mfa), (RECOVERY, Recovery), (Wallet(5), Rescue)])
}

/// It checks no rule, so that the program must.
pub fn edited(keys: &KeyImage, added: &[Key], removed: &[Signer]) -> KeyImage {
    let mut keys = keys.clone();
    keys.keys.retain(|key| removed.iter().all(|signer| signer.id() != key.id));
    keys.keys.extend(added);
    keys.keys.sort_by_key(|key| (key.role, key.id));
    keys
}

impl World {
    pub async fn update(&self, vault: &Vault, update: &KeyUpdate) -> Outcome {
        let outcome = self.run(vault.update(payer(), update).unwrap()).await;
        if let Some(digest) = update.digest(vault.account).filter(|_| outcome != Ran) {
            self.run(vec![holdfast_solana::discard(vault.site.program, payer(), digest)]).await;
        }
        outcome
    }

    pub async fn signed_change(&self, vault: &Vault, keys: &KeyImage, signers: &[Signer]) -> KeyUpdate {
        let state = self.state(vault).await;
        let (version, previous) = (state.version, &state.keys);
        let digest = Message::Change { version, previous, keys }.digest(vault.account);
        KeyUpdate::Change { version, keys: keys.clone(), signature: sign_under(previous, signers, digest) }
    }

    pub async fn change(&self, vault: &Vault, keys: &KeyImage, signers: &[Signer]) -> Outcome {
        self.update(vault, &self.signed_change(vault, keys, signers).await).await
    }

    /// In the name of [`RECOVERY`]. Gives its id too.
    pub async fn propose(
        &self,
        vault: &Vault,
        keys: &KeyImage,
        number: u64,
        signer: Signer,
    ) -> (Outcome, B256) {
        self.propose_as(vault, keys, (RECOVERY.id(), number), signer).await
    }

    pub async fn propose_as(
        &self,
        vault: &Vault,
        keys: &KeyImage,
        (proposer, number): (Address, u64),
        signer: Signer,
    ) -> (Outcome, B256) {
        let state = self.state(vault).await;
        let (version, previous) = (state.version, &state.keys);
        let id = Message::Proposal { version, previous, keys, proposer, number }.digest(vault.account);
        let signature = sign_under(previous, &[signer], id);
        let update = KeyUpdate::Proposal { version, keys: keys.clone(), proposer, number, signature };
        (self.update(vault, &update).await, id)
    }

    pub async fn reject(&self, vault: &Vault, proposal: B256, signer: Signer) -> Outcome {
        let signature = sign(&[signer], Message::Rejection { proposal }.digest(vault.account));
        self.update(vault, &KeyUpdate::Rejection { version: 0, proposal, signature }).await
    }

    pub async fn activate(&self, vault: &Vault, keys: &KeyImage, proposal: B256, signer: Signer) -> Outcome {
        let signature = sign(&[signer], Message::Activation { proposal }.digest(vault.account));
        let (keys, proposer) = (keys.clone(), RECOVERY.id());
        self.update(vault, &KeyUpdate::Activation { version: 0, keys, proposer, proposal, signature }).await
    }

    pub async fn complete(&self, vault: &Vault, keys: &KeyImage) -> Outcome {
        let (keys, proposer) = (keys.clone(), RECOVERY.id());
        self.update(vault, &KeyUpdate::Completion { version: 0, keys, proposer, proposal: B256::ZERO }).await
    }
}

#[tokio::test]
async fn a_removed_key_controls_nothing_and_an_old_change_cannot_be_replayed() {
    let world = World::start().await;
    let vault = world.funded(&usual_keys()).await;
    let next = edited(&usual_keys(), &[Passkey(3).key(Sudo), Solana(4).key(Sudo)], &[OWNER]);
    assert_eq!(world.change(&vault, &next, &[RESCUE]).await, Refused(NotPermitted));
    let removal = world.signed_change(&vault, &next, &[OWNER]).await;
    assert_eq!(world.update(&vault, &removal).await, Ran);
    assert_eq!(world.withdraw(&vault, &[OWNER]).await, Refused(NotPermitted));
    assert_eq!(world.withdraw(&vault, &[Passkey(3)]).await, Ran);

    assert_eq!(world.change(&vault, &usual_keys(), &[Solana(4)]).await, Ran);
    assert_eq!(world.update(&vault, &removal).await, Refused(NotApproved));
    let state = world.state(&vault).await;
    assert_eq!((state.version, state.keys, state.nonce), (2, usual_keys(), 1));
}

#[tokio::test]
async fn the_vault_refuses_the_keys_that_an_account_refuses_and_takes_a_full_image() {
    let world = World::start().await;
    let filler = |role: Role, n: u8| Key::address(role, Address::repeat_byte(n));
    let keys = edited(&mfa_keys(), &[Passkey(9).key(Sudo), filler(RecoveryAddress, 1)], &[]);
    let vault = world.funded(&keys).await;
    let with = |added: &[Key]| edited(&keys, added, &[]);
    let allowlist: Vec<Key> = (1..=27).map(|n| filler(Allowlisted, n)).collect();
    let mut reversed = keys.clone();
    reversed.keys.reverse();
    let mut other_address = keys.clone();
    *other_address.keys.last_mut().unwrap() = filler(RecoveryAddress, 2);

    let invalid = [
        with(&[Passkey(9).key(Sudo)]),
        reversed,
        KeyImage { threshold: 0, ..keys.clone() },
        KeyImage { threshold: 2, ..with(&[Solana(1).key(Sudo)]) },
        with(&[filler(Sudo, 0)]),
        with(&[Key::address(Rescue, vault.account)]),
        with(&[filler(Sudo, 2).with_weight(0)]),
        with(&[filler(Rescue, 2).with_weight(1)]),
        with(&[Passkey(8).key(Emergency)]),
        with(&[Solana(8).key(Browser)]),
        with(&[filler(RecoveryAddress, 2)]),
        other_address,
        edited(&keys, &[], &[MFA]),
        edited(&keys, &[], &[RECOVERY]),
        with(&allowlist),
    ];
    for next in invalid {
        assert!(keys.validate_successor(&next, vault.account).is_err(), "{next:?}");
        assert_eq!(world.change(&vault, &next, &[Passkey(9)]).await, Refused(InvalidKeys), "{next:?}");
    }
    let full = with(&allowlist[1..]);
    assert_eq!(full.keys.len(), MAX_KEYS);
    assert_eq!(world.change(&vault, &full, &[Passkey(9)]).await, Ran);
    assert_eq!(
        world.propose(&vault, &edited(&full, &[NEW_DEVICE.key(Browser)], &[]), 1, RECOVERY).await.0,
        Ran
    );
    assert_eq!(world.withdraw(&vault, &[DEVICE, MFA]).await, Ran);
    assert_eq!(world.run(vec![world.vault(&full).open(payer())]).await, Ran);
}

#[tokio::test]
async fn keys_short_of_an_owner_make_only_the_changes_that_are_theirs() {
    let world = World::start().await;
    let keys = edited(&mfa_keys(), &[WebCrypto(6).key(Browser)], &[]);
    let vault = world.funded(&keys).await;
    let new_device = edited(&keys, &[NEW_DEVICE.key(Browser)], &[]);
    let new_mfa = edited(&keys, &[Frost(7).key(Mfa)], &[MFA]);
    let fewer_devices = edited(&keys, &[], &[WebCrypto(6)]);
    for (next, signers) in [
        (&new_device, &[DEVICE][..]),
        (&new_device, &[MFA, RECOVERY]),
        (&new_mfa, &[DEVICE]),
        (&fewer_devices, &[RECOVERY]),
        (&keys, &[DEVICE, RECOVERY]),
        (&KeyImage { threshold: 2, ..fewer_devices.clone() }, &[DEVICE, RECOVERY]),
        (&edited(&keys, &[Wallet(8).key(Sudo)], &[]), &[DEVICE, RECOVERY]),
        (&edited(&keys, &[], &[Wallet(5)]), &[DEVICE, RECOVERY]),
    ] {
        assert_eq!(world.change(&vault, next, signers).await, Refused(NotPermitted), "{next:?} {signers:?}");
    }
    assert_eq!(world.change(&vault, &fewer_devices, &[DEVICE]).await, Ran);
    assert_eq!(world.change(&vault, &new_mfa, &[DEVICE, RECOVERY]).await, Ran);
    assert_eq!(world.withdraw(&vault, &[DEVICE, MFA]).await, Refused(NotPermitted));
}

#[tokio::test]
async fn a_recovery_key_brings_a_new_device_after_seven_days() {
    let world = World::start().await;
    let vault = world.funded(&mfa_keys()).await;
    let next = edited(&mfa_keys(), &[NEW_DEVICE.key(Browser)], &[]);
    for signer in [DEVICE, MFA, Wallet(5)] {
        assert_eq!(world.propose(&vault, &next, 1, signer).await.0, Refused(NotPermitted));
    }
    for more in [
        edited(&next, &[], &[DEVICE]),
        edited(&next, &[WebCrypto(6).key(Browser)], &[]),
        edited(&mfa_keys(), &[Wallet(6).key(Sudo)], &[]),
        edited(&mfa_keys(), &[Frost(6).key(Mfa)], &[MFA]),
        KeyImage { threshold: 2, ..next.clone() },
    ] {
        assert_eq!(world.propose(&vault, &more, 1, RECOVERY).await.0, Refused(NotProposable), "{more:?}");
    }
    let (outcome, id) = world.propose(&vault, &next, 1, RECOVERY).await;
    assert_eq!((outcome, world.state(&vault).await.proposals[0].id), (Ran, id));

    world.cluster.advance_time(RECOVERY_DELAY - 3600).await.unwrap();
    assert_eq!(world.complete(&vault, &next).await, Refused(ProposalNotReady));
    assert_eq!(world.withdraw(&vault, &[NEW_DEVICE, MFA]).await, Refused(NotPermitted));
    world.cluster.advance_time(3600).await.unwrap();
    let other = edited(&mfa_keys(), &[WebCrypto(6).key(Browser)], &[]);
    assert_eq!(world.complete(&vault, &other).await, Refused(NoSuchProposal));
    assert_eq!(world.complete(&vault, &next).await, Ran);
    assert_eq!(world.withdraw(&vault, &[NEW_DEVICE, MFA]).await, Ran);
    assert_eq!(world.complete(&vault, &next).await, Refused(NoSuchProposal));
}

#[tokio::test]
async fn a_proposal_ends_for_good_when_it_is_rejected_replaced_or_overtaken() {
    let world = World::start().await;
    let vault = world.funded(&mfa_keys()).await;
    let [first, second] = [4, 6].map(|n| edited(&mfa_keys(), &[WebCrypto(n).key(Browser)], &[]));
    let (_, id) = world.propose(&vault, &first, 1, RECOVERY).await;
    for signer in [RECOVERY, MFA, NEW_DEVICE, Wallet(5)] {
        assert_eq!(world.reject(&vault, id, signer).await, Refused(NotPermitted));
        assert_eq!(world.activate(&vault, &first, id, signer).await, Refused(NotPermitted));
    }
    assert_eq!(world.reject(&vault, id, DEVICE).await, Ran);
    assert_eq!(world.propose(&vault, &first, 1, RECOVERY).await.0, Refused(ProposalNumberTooLow));
    world.cluster.advance_time(RECOVERY_DELAY).await.unwrap();
    assert_eq!(world.complete(&vault, &first).await, Refused(NoSuchProposal));

    assert_eq!(world.propose(&vault, &first, 2, RECOVERY).await.0, Ran);
    world.cluster.advance_time(RECOVERY_DELAY).await.unwrap();
    assert_eq!(world.propose(&vault, &second, 3, RECOVERY).await.0, Ran);
    assert_eq!(world.complete(&vault, &first).await, Refused(NoSuchProposal));
    assert_eq!(world.complete(&vault, &second).await, Refused(ProposalNotReady));

    assert_eq!(world.change(&vault, &mfa_keys(), &[DEVICE, MFA]).await, Ran);
    world.cluster.advance_time(RECOVERY_DELAY).await.unwrap();
    assert_eq!(world.complete(&vault, &second).await, Refused(NoSuchProposal));

    let (_, id) = world.propose(&vault, &first, 4, RECOVERY).await;
    assert_eq!(world.activate(&vault, &first, id, DEVICE).await, Ran);
    assert_eq!(world.state(&vault).await.keys, first);
}

#[tokio::test]
async fn a_swap_of_a_sudo_key_cannot_be_hurried_or_vetoed_by_the_co_signer() {
    let world = World::start().await;
    let (user, co_signer) = (Wallet(1), Operator("co-signer"));
    let keys = image(2, &[(user, Sudo), (co_signer, Sudo), (DEVICE, Browser), (RECOVERY, Recovery)]);
    let vault = world.funded(&keys).await;
    let heavier = edited(&keys, &[Wallet(6).key(Sudo).with_weight(2)], &[user]);
    assert_eq!(world.propose(&vault, &heavier, 1, RECOVERY).await.0, Refused(NotProposable));

    let next = edited(&keys, &[Wallet(6).key(Sudo)], &[user]);
    let (_, id) = world.propose(&vault, &next, 1, RECOVERY).await;
    assert_eq!(world.activate(&vault, &next, id, DEVICE).await, Refused(NotPermitted));
    assert_eq!(world.reject(&vault, id, co_signer).await, Refused(NotPermitted));
    assert_eq!(world.reject(&vault, id, user).await, Ran);

    world.propose(&vault, &next, 2, RECOVERY).await;
    world.cluster.advance_time(RECOVERY_DELAY).await.unwrap();
    assert_eq!(world.complete(&vault, &next).await, Ran);
    assert_eq!(world.withdraw(&vault, &[user, co_signer]).await, Refused(NotPermitted));
    assert_eq!(world.withdraw(&vault, &[Wallet(6), co_signer]).await, Ran);
}

#[tokio::test]
async fn the_co_signer_never_owns_a_vault_alone_and_counts_only_as_a_sudo_key() {
    let world = World::start().await;
    let (user, co_signer) = (Wallet(1), Operator("co-signer"));
    let keys = image(2, &[(user, Sudo), (co_signer, Sudo)]);
    let vault = world.funded(&keys).await;
    let more = [co_signer.key(Mfa), co_signer.key(Rescue), DEVICE.key(Browser)];
    let next = KeyImage { threshold: 1, ..edited(&keys, &more, &[]) };
    assert_eq!(world.change(&vault, &next, &[user, co_signer]).await, Ran);
    assert_eq!(world.act(&vault, SolanaAction::SetRecoveryAddress, &[user]).await, Ran);
    for action in [SolanaAction::Withdraw, SolanaAction::Recover] {
        assert_eq!(world.act(&vault, action, &[co_signer, DEVICE]).await, Refused(NotPermitted));
    }
}
