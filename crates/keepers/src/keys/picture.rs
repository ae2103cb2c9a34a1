//! An account's main history beside each chain's, from the store alone, and how they stand to each other.

use std::collections::HashMap;

use alloy::primitives::{Address, B256};
use alloy::sol_types::SolEvent;
use holdfast_api::KeyStatus;
use holdfast_protocol::contracts::AccountInterface;
use holdfast_protocol::{ALLOWLIST_DELAY, KeyUpdate, Proof, Role};
use holdfast_store::{AccountChain, Event, StoredAccount, Write};

use super::timeline::{Step, Timeline};
use crate::engine::Chain;
use crate::{Engine, Result};

/// With more than these waiting, an account is deployed, so that its first operation stays small.
const MAX_DEFERRED: usize = 8;

pub(crate) struct Picture<'a> {
    pub account: StoredAccount,
    /// With what the chains add to it.
    pub main: Timeline,
    pub chains: Vec<OnChain<'a>>,
    revision: u64,
    /// How many of the main history's steps are in the store.
    stored: usize,
}

pub(crate) struct OnChain<'a> {
    pub chain: &'a Chain,
    /// `None` until the account's past there has been read.
    pub row: Option<AccountChain>,
    /// The first is the deployment.
    pub events: Vec<Event>,
    pub timeline: Timeline,
    pub ready_at: HashMap<B256, u64>,
    pub allowlisted_from: HashMap<Address, u64>,
}

impl Engine {
    pub(crate) async fn picture(&self, address: Address) -> Result<Picture<'_>> {
        let account = self.stored_account(address).await?;
        let revision = self.store.key_revision(address).await?;
        let updates = self.store.key_updates(address).await?;
        let steps: Vec<Step> = updates.into_iter().map(|update| Step::new(address, update)).collect();

        let mut chains = Vec::new();
        for chain in self.chains.iter() {
            let row = self.store.account_chain(address, chain.id).await?;
            // Before its adoption, an account may have its latest events and not its first.
            let events = if row.is_some() { self.store.events(address, chain.id).await? } else { Vec::new() };
            chains.push(OnChain::new(chain, &account, row, events));
        }
        let (stored, main) = (steps.len(), Timeline::new(account.first_keys.clone(), steps));
        let mut picture = Picture { account, main, chains, revision, stored };
        while picture.mirror_one_version() {}
        Ok(picture)
    }

    /// The picture once the follower has caught up, and for each chain whether it has.
    pub(crate) async fn fresh_picture(&self, address: Address) -> Result<(Picture<'_>, Vec<bool>)> {
        let caught_up = self.catch_up(&self.stored_account(address).await?).await;
        Ok((self.picture(address).await?, caught_up))
    }
}

impl<'a> OnChain<'a> {
    fn new(chain: &'a Chain, account: &StoredAccount, row: Option<AccountChain>, events: Vec<Event>) -> Self {
        let mut timeline = Timeline::new(account.first_keys.clone(), Vec::new());
        let (mut ready_at, mut allowlisted_from) = (HashMap::new(), HashMap::new());
        for event in &events {
            let Some(update) = KeyUpdate::from_log(&event.log, timeline.version()) else { continue };
            if let Ok(proposed) = AccountInterface::KeysProposed::decode_log_data(&event.log) {
                ready_at.insert(proposed.proposal, proposed.readyAt.to());
            }
            if let Some(keys) = update.adopted_keys() {
                let listed = keys.only_in(timeline.keys()).filter(|key| key.role == Role::Allowlisted);
                allowlisted_from.extend(listed.map(|key| (key.id, event.time + ALLOWLIST_DELAY)));
            }
            timeline.steps.push(Step::new(account.address, update));
        }
        Self { chain, row, events, timeline, ready_at, allowlisted_from }
    }

    pub fn is_deployed(&self) -> bool {
        !self.events.is_empty()
    }
}

impl Picture<'_> {
    pub fn status(&self, on: &OnChain) -> KeyStatus {
        let Some(row) = on.row else { return KeyStatus::Syncing };
        let missing = self.missing(on);
        if self.is_forked(on) || !missing.is_empty() && row.stuck_at == Some(on.timeline.version().into()) {
            KeyStatus::Diverged
        } else if missing.is_empty() {
            // A proposal that a later one has replaced elsewhere would still ripen here.
            let pending = self.main.pending();
            let has_stray = on.timeline.pending().iter().any(|proposal| !pending.contains(proposal));
            if has_stray { KeyStatus::Diverged } else { KeyStatus::InStep }
        } else if !on.is_deployed()
            && missing.len() <= MAX_DEFERRED
            && missing.iter().all(|step| step.update.can_be_deferred())
        {
            KeyStatus::Deferred
        } else {
            KeyStatus::Syncing
        }
    }

    /// Whether the chain has other keys than the main history has at that version.
    pub fn is_forked(&self, on: &OnChain) -> bool {
        self.main.keys_at(on.timeline.version()) != Some(on.timeline.keys())
    }

    /// What the chain needs from the main history, in order. A proposal that has ended is not spread.
    pub fn missing(&self, on: &OnChain) -> Vec<Step> {
        if self.is_forked(on) {
            return Vec::new();
        }
        let pending = self.main.pending().into_iter().map(|proposal| proposal.id);
        let wanted: Vec<B256> =
            pending.chain(self.main.steps.iter().filter_map(Step::adopted_proposal)).collect();
        let version = on.timeline.version();
        (self.main.steps.iter())
            .filter(|step| step.update.version() >= version)
            .filter(|step| !matches!(step.update, KeyUpdate::Proposal { .. }) || wanted.contains(&step.id))
            .filter(|step| !on.timeline.has(step.id))
            .cloned()
            .collect()
    }

    pub fn has_unsaved_steps(&self) -> bool {
        self.main.steps.len() > self.stored
    }

    /// Stores the main history's new steps. False, with nothing stored, if the picture is out of date.
    pub async fn save(&self, write: &mut Write) -> Result<bool> {
        let address = self.account.address;
        if !write.is_key_revision(address, self.revision).await? {
            return Ok(false);
        }
        for (position, step) in self.main.steps.iter().enumerate().skip(self.stored) {
            write.put_key_update(address, position, &step.update).await?;
        }
        Ok(true)
    }

    /// Takes in what chains have done from the main history's last state, and says whether that has moved it.
    /// Rejections from all chains come first, so that a proposal completed on one is not spread past them.
    fn mirror_one_version(&mut self) -> bool {
        let version = self.main.version();
        let (adoptions, others): (Vec<&Step>, Vec<&Step>) = (self.chains.iter())
            .filter(|on| on.timeline.keys_at(version) == Some(self.main.keys()))
            .flat_map(|on| &on.timeline.steps)
            .filter(|step| step.update.version() == version)
            .partition(|step| step.update.adopted_keys().is_some());
        for step in others {
            if !self.main.has(step.id) {
                self.main.steps.push(without_caller_proofs(step));
            }
        }
        let is_rejected = |step: &Step| step.adopted_proposal().is_some_and(|id| self.main.has_rejected(id));
        let adoption = adoptions.into_iter().find(|step| !is_rejected(step));
        self.main.steps.extend(adoption.map(without_caller_proofs));
        adoption.is_some()
    }
}

/// A caller proof holds only in its own transaction. The other proofs may be enough.
fn without_caller_proofs(step: &Step) -> Step {
    let mut step = step.clone();
    if let Some(signature) = step.update.signature_mut()
        && let Some(rest) = signature.retaining(|_, proof| *proof != Proof::Caller)
    {
        *signature = rest;
    }
    step
}
