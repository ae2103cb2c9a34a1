//! Taking a key update from a user: into the main history, or to one chain as a repair.

use alloy::primitives::Address;
use futures::StreamExt;
use futures::stream::FuturesUnordered;
use holdfast_api::{Account, KeyStatus, SubmitKeyUpdate};
use holdfast_protocol::{Authority, KeyUpdate, Proof, RECOVERY_DELAY, Refusal};
use holdfast_relayer::{Rejected, time_at};

use super::timeline::Step;
use super::{OnChain, Picture, notices};
use crate::{Engine, Error, Result};

impl Engine {
    /// Returns once the update is stored. One that was stored before changes nothing.
    pub async fn submit_key_update(&self, address: Address, request: SubmitKeyUpdate) -> Result<Account> {
        let step = Step::new(address, request.update);
        if let Some(signature) = step.update.signature() {
            if signature.proofs().any(|(_, proof)| *proof == Proof::Caller) {
                return Err(Rejected::CallerProof.into());
            }
            if let KeyUpdate::Change { keys, .. } | KeyUpdate::Proposal { keys, .. } = &step.update {
                signature.keys().validate_successor(keys, address)?;
            }
            signature.verify(step.id).map_err(Rejected::from)?;
        }
        match request.chain_id {
            Some(chain_id) => self.fresh_picture(address).await?.0.repair(chain_id, &step).await?,
            None => while !self.extend_main(address, &step).await? {},
        }
        self.key_work.notify_one();
        Ok(self.picture(address).await?.view(self.deployment()))
    }

    /// False if the account's keys have moved meanwhile, and it has to be tried again.
    async fn extend_main(&self, address: Address, step: &Step) -> Result<bool> {
        let (picture, _) = self.fresh_picture(address).await?;
        let known = picture.main.steps.iter().position(|known| known.id == step.id);
        let notices = match known {
            Some(position) if picture.unsticks(step, &picture.main.steps[position]).await? => Vec::new(),
            Some(_) => return Ok(true),
            None => {
                let on = picture.check(step).await?;
                let ready_at = match step.update {
                    KeyUpdate::Proposal { .. } => {
                        Some(time_at(&on.chain.node.head().await?) + RECOVERY_DELAY)
                    }
                    _ => None,
                };
                notices::about(step, on.chain.id, ready_at)
            }
        };

        let mut write = self.store.write().await?;
        if !picture.save(&mut write).await? {
            return Ok(false);
        }
        write.put_key_update(address, known.unwrap_or(picture.main.steps.len()), &step.update).await?;
        write.notify(address, &notices).await?;
        write.commit().await?;
        Ok(true)
    }
}

impl Picture<'_> {
    /// Finds a chain where a new update holds. The first to say so is enough, so a node that is down cannot
    /// keep a user from rejecting a proposal.
    async fn check(&self, step: &Step) -> Result<&OnChain<'_>> {
        self.check_place(step)?;
        let mut trials: FuturesUnordered<_> = (self.chains.iter().filter(|on| !self.is_forked(on)))
            .map(|on| async move { (on, self.try_on(on, step).await) })
            .collect();
        let mut failures = Vec::new();
        while let Some((on, result)) = trials.next().await {
            match result {
                Ok(()) => return Ok(on),
                Err(error) => failures.push((self.missing(on).len(), error)),
            }
        }
        // The chain that lacks least has the truest reason.
        match (failures.into_iter().min_by_key(|(lacking, _)| *lacking), self.chains.first()) {
            (Some((_, error)), _) => Err(error),
            // With every chain astray, a repair still needs a version to go to.
            (None, Some(on)) if self.is_owners_empty_change(step) => Ok(on),
            (None, _) => Err(Error::NoChainInStep),
        }
    }

    /// What no single chain can tell: whether the update follows from the main history.
    fn check_place(&self, step: &Step) -> Result<()> {
        require_version(step, self.main.version())?;
        let refusal = match step.update {
            _ if step.update.signature().is_some_and(|signature| signature.keys() != self.main.keys()) => {
                Refusal::WrongKeys
            }
            KeyUpdate::Proposal { .. } if self.main.has_rejected(step.id) => Refusal::AlreadyRejected,
            KeyUpdate::Proposal { proposer, number, .. } if number <= self.main.latest_number(proposer) => {
                Refusal::ProposalNumberTooLow { latest: self.main.latest_number(proposer) }
            }
            KeyUpdate::Activation { proposal, ref keys, proposer, .. }
            | KeyUpdate::Completion { proposal, ref keys, proposer, .. }
                if !self
                    .main
                    .pending()
                    .iter()
                    .any(|p| (p.id, &p.keys, p.proposer) == (proposal, keys, proposer)) =>
            {
                Refusal::NoSuchProposal
            }
            _ => return Ok(()),
        };
        Err(Rejected::ByChain(refusal).into())
    }

    /// Simulates the update behind all that must come before it on a chain.
    async fn try_on(&self, on: &OnChain<'_>, step: &Step) -> Result<()> {
        let before: Vec<Step> =
            self.missing(on).into_iter().take_while(|missing| missing.id != step.id).collect();
        let mut jobs = self.jobs(on, &before).await?;
        jobs.push(self.job(on, step));
        // An update that waits for the first operation costs nothing yet.
        if on.is_deployed() || !step.update.can_be_deferred() {
            return Ok(on.chain.relayer.check_sponsored(self.account.address, &jobs).await?);
        }
        let verdicts = on.chain.relayer.check(self.account.address, &jobs).await?;
        Ok(verdicts.into_iter().next_back().transpose().map(drop)?)
    }

    /// Whether a new signature of a known update holds on a chain that has refused the old one.
    async fn unsticks(&self, step: &Step, known: &Step) -> Result<bool> {
        let is_stuck =
            |on: &&OnChain| self.status(on) == KeyStatus::Diverged && self.missing(on).contains(known);
        let Some(on) = self.chains.iter().find(is_stuck).filter(|_| step != known) else { return Ok(false) };
        require_version(step, known.update.version())?;
        self.try_on(on, step).await.map(|()| true)
    }

    fn is_owners_empty_change(&self, step: &Step) -> bool {
        let KeyUpdate::Change { keys, signature, .. } = &step.update else { return false };
        let verified = signature.retaining(|_, proof| matches!(proof, Proof::Signature(_)));
        keys == self.main.keys() && verified.is_some_and(|rest| rest.proves(Authority::Owner, Address::ZERO))
    }

    /// A repair is signed on the stray chain's state, and goes to that chain alone.
    async fn repair(&self, chain_id: u64, step: &Step) -> Result<()> {
        let on =
            self.chains.iter().find(|on| on.chain.id == chain_id).ok_or(Error::UnknownChain(chain_id))?;
        if on.timeline.has(step.id) {
            return Ok(());
        }
        if self.status(on) != KeyStatus::Diverged {
            return Err(Error::NotDiverged(chain_id));
        }
        require_version(step, on.timeline.version())?;
        let next = on.timeline.version() + 1;
        match (&step.update, self.main.keys_at(next)) {
            (KeyUpdate::Rejection { .. }, _) => {}
            (KeyUpdate::Change { keys, .. }, Some(wanted)) if keys == wanted => {}
            (KeyUpdate::Change { .. }, None) => return Err(Error::NoVersionToRepairTo(next)),
            _ => return Err(Error::NotARepair(next)),
        }
        let verdicts = self.send(on, std::slice::from_ref(step), &[self.job(on, step)]).await?;
        Ok(verdicts.into_iter().collect::<Result<(), Rejected>>()?)
    }
}

fn require_version(step: &Step, current: u32) -> Result<()> {
    match step.update.version() {
        follows if follows == current => Ok(()),
        follows => Err(Error::WrongVersion { follows, current }),
    }
}
