//! Key updates as jobs for one chain's relayer.

use alloy::primitives::{B256, Log, U256, keccak256};
use alloy::sol_types::{SolEvent, SolValue};
use holdfast_protocol::contracts::AccountInterface as Account;
use holdfast_protocol::{KeyUpdate, Proof, Refusal};
use holdfast_relayer::Rejected;
use holdfast_store::Job;

use super::timeline::Step;
use super::{OnChain, Picture};
use crate::Result;

/// A longer history reaches a chain in several rounds.
const MAX_STEPS_AT_ONCE: usize = 16;

impl Picture<'_> {
    /// What goes in front of an operation on a chain.
    pub async fn prerequisites(&self, chain_id: u64) -> Result<Vec<Job>> {
        match self.chains.iter().find(|on| on.chain.id == chain_id) {
            Some(on) => self.jobs(on, &self.missing(on)).await,
            None => Ok(Vec::new()),
        }
    }

    /// Leaves out contracts' proofs that do not hold on this chain, since the others may be enough.
    pub(super) async fn jobs(&self, on: &OnChain<'_>, steps: &[Step]) -> Result<Vec<Job>> {
        let steps = &steps[..steps.len().min(MAX_STEPS_AT_ONCE)];
        let mut jobs: Vec<Job> = steps.iter().map(|step| self.job(on, step)).collect();
        let mut updates: Vec<KeyUpdate> = steps.iter().map(|step| step.update.clone()).collect();
        while updates.iter().any(has_contract_proof) {
            let verdicts = on.chain.relayer.check(self.account.address, &jobs).await?;
            // Only the first, since those after it may fail for its sake.
            let stripped =
                (updates.iter_mut().zip(&mut jobs).zip(verdicts)).any(|((update, job), verdict)| {
                    let is_stripped = verdict.is_err_and(|rejected| strip(update, &rejected));
                    job.data = update.calldata();
                    is_stripped
                });
            if !stripped {
                break;
            }
        }
        Ok(jobs)
    }

    /// Queues the jobs of `steps`. The rejection of a proposal that is pending there goes whatever the budgets say.
    pub(super) async fn send(
        &self,
        on: &OnChain<'_>,
        steps: &[Step],
        jobs: &[Job],
    ) -> Result<Vec<Result<(), Rejected>>> {
        let pending = on.timeline.pending();
        let defends = |step: &Step| matches!(step.update, KeyUpdate::Rejection { proposal, .. } if pending.iter().any(|one| one.id == proposal));
        let defences =
            steps.iter().zip(jobs).filter(|(step, _)| defends(step)).map(|(_, job)| job.id).collect();
        Ok(on.chain.relayer.submit_defending(self.account.address, jobs, defences).await?)
    }

    pub(super) fn job(&self, on: &OnChain, step: &Step) -> Job {
        let (account, data) = (self.account.address, step.update.calldata());
        let (topic, first_word) = match step.update {
            KeyUpdate::Proposal { .. } => (Account::KeysProposed::SIGNATURE_HASH, step.id),
            KeyUpdate::Rejection { proposal, .. } => (Account::ProposalRejected::SIGNATURE_HASH, proposal),
            _ => {
                let version = u64::from(step.update.version()) + 1;
                (Account::KeysChanged::SIGNATURE_HASH, B256::from(U256::from(version)))
            }
        };
        Job {
            id: keccak256((on.chain.id, account, step.id, keccak256(&data)).abi_encode()),
            account,
            target: account,
            data,
            // The factory passes on only what can be an account's first call.
            salt: step.adopted_proposal().is_none().then(|| self.account.first_keys.hash()),
            evidence: Log::new_unchecked(account, vec![topic], first_word.into()),
            nonce: None,
        }
    }
}

fn has_contract_proof(update: &KeyUpdate) -> bool {
    update
        .signature()
        .is_some_and(|signature| signature.proofs().any(|(_, proof)| matches!(proof, Proof::Contract(_))))
}

/// Takes out the contract's proof that the chain has refused, and says whether there was one to spare.
fn strip(update: &mut KeyUpdate, rejected: &Rejected) -> bool {
    let (Rejected::ByChain(Refusal::InvalidProof { key_index }), Some(signature)) =
        (rejected, update.signature_mut())
    else {
        return false;
    };
    let refused = signature.keys().keys.get(*key_index as usize);
    let rest = signature.retaining(|key, proof| Some(key) != refused || !matches!(proof, Proof::Contract(_)));
    rest.filter(|rest| rest != signature).map(|rest| *signature = rest).is_some()
}
