//! Which work a vault needs next.

use alloy::primitives::{Address, B256};
use holdfast_protocol::KeyUpdate;
use holdfast_solana::client::Standing;
use holdfast_store::{WaitingSolanaOperation, unix_time};

use super::allowance;
use super::look::Look;

/// In seconds.
const PAUSE_AFTER_REFUSAL: u64 = 60 * 60;

pub(super) enum Job<'a> {
    Open,
    Update(&'a KeyUpdate),
    Operation(&'a WaitingSolanaOperation),
}

impl Job<'_> {
    /// What its signers signed, or zero.
    pub(super) fn digest(&self, account: Address) -> B256 {
        match self {
            Self::Open => B256::ZERO,
            Self::Update(update) => update.digest(account).unwrap_or_default(),
            Self::Operation(operation) => operation.id,
        }
    }
}

/// Key updates go first, so that a key which the account has removed gets nothing more sent.
pub(super) fn next_job<'a>(look: &'a Look, waiting: Option<&'a WaitingSolanaOperation>) -> Option<Job<'a>> {
    let is_due =
        |update| look.refused_at(update).is_none_or(|time| time + PAUSE_AFTER_REFUSAL <= unix_time());
    match look.hope() {
        _ if !look.now.is_open => waiting.map(|_| Job::Open),
        Standing::Needs(update) if is_due(update) && !is_held_up(look) => Some(Job::Update(update)),
        _ => waiting.map(Job::Operation),
    }
}

/// Whether the update that the vault needs must wait for the next day's allowance.
pub(super) fn is_held_up(look: &Look) -> bool {
    let Standing::Needs(update) = look.hope() else { return false };
    !has_begun(look, update)
        && allowance::spend(look.followed.progress.updates, update, unix_time()).is_none()
}

pub(super) fn has_begun(look: &Look, update: &KeyUpdate) -> bool {
    let digest = Job::Update(update).digest(look.vault.account);
    look.followed.progress.work.as_ref().is_some_and(|work| work.digest == digest)
}
