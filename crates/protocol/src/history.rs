//! The state that a list of key updates leads to.

use std::collections::{BTreeMap, BTreeSet};

use alloy_primitives::{Address, B256};

use crate::{KeyError, KeyImage, KeyUpdate, SignatureError};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum HistoryError {
    #[error("the update follows version {follows} of the keys, but they are at version {current}")]
    WrongVersion { follows: u32, current: u32 },
    #[error("the update was signed under other keys than the account's")]
    WrongKeys,
    #[error(transparent)]
    Keys(#[from] KeyError),
    #[error(transparent)]
    Signature(#[from] SignatureError),
}

/// A proposal that nothing has ended yet.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Proposal {
    pub id: B256,
    pub proposer: Address,
    pub number: u64,
    pub keys: KeyImage,
}

/// It checks that updates chain up and that their proofs hold. Whether the signers may make an update
/// is for the account's permission table alone.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct KeyHistory {
    account: Address,
    version: u32,
    keys: KeyImage,
    earlier: Vec<KeyImage>,
    pending: BTreeMap<Address, Proposal>,
    numbers: BTreeMap<Address, u64>,
    rejected: BTreeSet<B256>,
}

impl KeyHistory {
    pub fn new(account: Address, first_keys: KeyImage) -> Self {
        let (earlier, pending, numbers, rejected) = Default::default();
        Self { account, version: 0, keys: first_keys, earlier, pending, numbers, rejected }
    }

    pub fn replay<'a>(
        account: Address,
        first_keys: KeyImage,
        updates: impl IntoIterator<Item = &'a KeyUpdate>,
    ) -> Result<Self, HistoryError> {
        let mut history = Self::new(account, first_keys);
        updates.into_iter().try_for_each(|update| history.apply(update))?;
        Ok(history)
    }

    /// On an error, nothing has changed.
    pub fn apply(&mut self, update: &KeyUpdate) -> Result<(), HistoryError> {
        if update.version() != self.version {
            return Err(HistoryError::WrongVersion { follows: update.version(), current: self.version });
        }
        let digest = update.digest(self.account);
        if let Some((signature, digest)) = update.signature().zip(digest) {
            if *signature.keys() != self.keys {
                return Err(HistoryError::WrongKeys);
            }
            signature.verify(digest)?;
        }

        if let Some(keys) = update.adopted_keys() {
            self.keys.validate_successor(keys, self.account)?;
            self.earlier.push(std::mem::replace(&mut self.keys, keys.clone()));
            self.version += 1;
            self.pending.clear();
        } else if let (&KeyUpdate::Proposal { ref keys, proposer, number, .. }, Some(id)) = (update, digest) {
            self.keys.validate_successor(keys, self.account)?;
            // Chains may see one key's proposals in any order, and the highest number wins on each.
            if number > self.latest_number(proposer) {
                self.numbers.insert(proposer, number);
                self.pending.insert(proposer, Proposal { id, proposer, number, keys: keys.clone() });
            }
        } else if let KeyUpdate::Rejection { proposal, .. } = update {
            self.rejected.insert(*proposal);
        }
        Ok(())
    }

    /// How many times the keys have changed.
    pub fn version(&self) -> u32 {
        self.version
    }

    pub fn keys(&self) -> &KeyImage {
        &self.keys
    }

    pub fn keys_at(&self, version: u32) -> Option<&KeyImage> {
        self.earlier.iter().chain([&self.keys]).nth(version.try_into().ok()?)
    }

    pub fn pending(&self) -> impl Iterator<Item = &Proposal> {
        self.pending.values().filter(|proposal| !self.rejected.contains(&proposal.id))
    }

    /// A key's next proposal needs a higher number than this.
    pub fn latest_number(&self, proposer: Address) -> u64 {
        self.numbers.get(&proposer).copied().unwrap_or(0)
    }
}
