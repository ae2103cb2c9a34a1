//! How a vault's keys stand to an account's history, and which update it needs next.

use alloy_primitives::{Address, B256};
use holdfast_protocol::{KeyImage, KeyUpdate, Proof, Role};

use crate::VaultState;

/// The `ready_at` of a proposal that was rejected.
const REJECTED: u64 = 0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Standing<'a> {
    InStep,
    Needs(&'a KeyUpdate),
    /// One of the two has adopted a proposal whose 7 days end later for the other.
    Ripening {
        ready_at: u64,
    },
    /// It has taken a step that the history lacks, or can never take the next.
    Diverged,
}

impl<'a> Standing<'a> {
    /// `time` is the cluster's.
    pub fn of(
        state: &VaultState,
        time: u64,
        (account, first_keys): (Address, &KeyImage),
        updates: &'a [KeyUpdate],
    ) -> Self {
        let images: Vec<&KeyImage> =
            [first_keys].into_iter().chain(updates.iter().filter_map(KeyUpdate::adopted_keys)).collect();
        match images.get(state.version as usize) {
            Some(keys) if **keys == state.keys => {}
            None if state.version as usize == images.len() && is_proposed(state, account, updates) => {
                return Self::Ripening { ready_at: time };
            }
            _ => return Self::Diverged,
        }
        let current: Vec<&KeyUpdate> = updates.iter().filter(|it| it.version() == state.version).collect();
        match current.iter().find(|update| update.adopted_keys().is_some()) {
            Some(
                &update @ (KeyUpdate::Activation { proposal, .. } | KeyUpdate::Completion { proposal, .. }),
            ) => match ready_at(state, *proposal) {
                Some(REJECTED) => Self::Diverged,
                Some(ready_at) if ready_at > time && update.signature().is_none() => {
                    Self::Ripening { ready_at }
                }
                Some(_) => Self::Needs(update),
                None => (current.iter().find(|it| it.digest(account) == Some(*proposal)))
                    .filter(|proposal| is_news(state, proposal))
                    .map_or(Self::Diverged, |proposal| Self::Needs(proposal)),
            },
            Some(change) => Self::Needs(change),
            None => {
                // A rejected proposal is sent too, and then its rejection, or anyone could replay it later.
                let rejection = current.iter().find(|update| match update {
                    KeyUpdate::Rejection { proposal, .. } => {
                        ready_at(state, *proposal).is_some_and(|at| at != REJECTED)
                    }
                    _ => false,
                });
                let proposal = || current.iter().rev().find(|update| is_news(state, update));
                rejection.or_else(proposal).map_or(Self::InStep, |update| Self::Needs(update))
            }
        }
    }
}

/// Whether the vault's keys are those of a proposal that is still pending in the history.
fn is_proposed(state: &VaultState, account: Address, updates: &[KeyUpdate]) -> bool {
    let is_rejected = |id: Option<B256>| {
        updates.iter().any(|it| matches!(it, KeyUpdate::Rejection { proposal, .. } if Some(*proposal) == id))
    };
    updates.iter().any(|update| {
        matches!(update, KeyUpdate::Proposal { version, keys, .. } if version + 1 == state.version && *keys == state.keys)
            && !is_rejected(update.digest(account))
    })
}

fn ready_at(state: &VaultState, id: B256) -> Option<u64> {
    state.proposals.iter().find(|pending| pending.id == id).map(|pending| pending.ready_at)
}

/// Whether it is a proposal that the vault lacks and can take. With no beacon, it takes no new key service.
fn is_news(state: &VaultState, update: &KeyUpdate) -> bool {
    let KeyUpdate::Proposal { keys, proposer, number, signature, .. } = update else { return false };
    signature.proofs().any(|(key, proof)| key.id == *proposer && matches!(proof, Proof::Signature(_)))
        && !keys.only_in(&state.keys).any(|key| matches!(key.role, Role::Mfa | Role::Recovery))
        && !state.proposals.iter().any(|known| known.proposer == *proposer && known.number >= *number)
}
