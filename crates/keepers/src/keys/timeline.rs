//! A list of key updates that a chain has taken or a simulation has passed, so none is checked again.

use alloy::primitives::{Address, B256, keccak256};
use holdfast_protocol::{KeyImage, KeyUpdate, Proposal};

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Step {
    /// The same for two signatures of one update. For a proposal, its id.
    pub id: B256,
    pub update: KeyUpdate,
}

impl Step {
    pub fn new(account: Address, update: KeyUpdate) -> Self {
        let id = match update {
            KeyUpdate::Completion { proposal, .. } => keccak256(proposal),
            _ => update.digest(account).unwrap_or_default(),
        };
        Self { id, update }
    }

    /// The proposal whose keys it moves to.
    pub fn adopted_proposal(&self) -> Option<B256> {
        match self.update {
            KeyUpdate::Activation { proposal, .. } | KeyUpdate::Completion { proposal, .. } => Some(proposal),
            _ => None,
        }
    }
}

pub(crate) struct Timeline {
    first_keys: KeyImage,
    pub steps: Vec<Step>,
}

impl Timeline {
    pub fn new(first_keys: KeyImage, steps: Vec<Step>) -> Self {
        Self { first_keys, steps }
    }

    pub fn version(&self) -> u32 {
        self.adoptions().next_back().map_or(0, |(version, _)| version)
    }

    pub fn keys(&self) -> &KeyImage {
        self.adoptions().next_back().map_or(&self.first_keys, |(_, keys)| keys)
    }

    pub fn keys_at(&self, version: u32) -> Option<&KeyImage> {
        self.adoptions().chain([(0, &self.first_keys)]).find(|(at, _)| *at == version).map(|(_, keys)| keys)
    }

    pub fn has(&self, id: B256) -> bool {
        self.steps.iter().any(|step| step.id == id)
    }

    pub fn has_rejected(&self, id: B256) -> bool {
        (self.steps.iter())
            .any(|step| matches!(step.update, KeyUpdate::Rejection { proposal, .. } if proposal == id))
    }

    /// Each key's highest-numbered proposal since the last change, unless it is rejected. Oldest first.
    pub fn pending(&self) -> Vec<Proposal> {
        let current = self.version();
        let mut pending: Vec<Proposal> = Vec::new();
        for step in self.steps.iter().filter(|step| step.update.version() == current) {
            if let KeyUpdate::Proposal { ref keys, proposer, number, .. } = step.update
                && !pending.iter().any(|other| other.proposer == proposer && other.number >= number)
            {
                pending.retain(|other| other.proposer != proposer);
                pending.push(Proposal { id: step.id, proposer, number, keys: keys.clone() });
            }
        }
        pending.retain(|proposal| !self.has_rejected(proposal.id));
        pending
    }

    pub fn latest_number(&self, key: Address) -> u64 {
        let numbers = self.steps.iter().filter_map(|step| match step.update {
            KeyUpdate::Proposal { proposer, number, .. } if proposer == key => Some(number),
            _ => None,
        });
        numbers.max().unwrap_or(0)
    }

    fn adoptions(&self) -> impl DoubleEndedIterator<Item = (u32, &KeyImage)> {
        self.steps.iter().filter_map(|step| Some((step.update.version() + 1, step.update.adopted_keys()?)))
    }
}
