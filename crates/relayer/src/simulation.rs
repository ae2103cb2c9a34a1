//! Trying jobs on a node's latest state, at no cost.

use std::collections::HashSet;

use alloy::primitives::{Address, Bytes, U256};
use alloy::sol_types::{SolCall, SolError};
use futures::future::try_join_all;
use holdfast_chain::ErrorClass;
use holdfast_protocol::contracts::{AccountInterface, Batcher, Factory};
use holdfast_protocol::{BatchItem, Refusal, pack_batch};
use holdfast_store::Job;

use crate::{MAX_JOB_GAS, Rejected, Relayer, Result};

/// Covers storage that was warm in a simulation only because of the jobs in front.
const GAS_SLACK: u32 = 60_000;
/// Above what the batcher needs to call an address that has no code, the copying of the data aside.
const EMPTY_CALL_GAS: usize = 6_000;

/// A job that has passed.
#[derive(Debug, Clone)]
pub(crate) struct Passed {
    /// As it was routed, with the gas that it was given.
    pub item: BatchItem,
    pub used: u32,
}

pub(crate) type Verdict = Result<Passed, Rejected>;

impl Relayer {
    /// Runs the jobs one after another, each within its gas. Those for an account with no code go through
    /// the factory.
    pub(crate) async fn simulate(&self, jobs: &[(&Job, u32)]) -> Result<Vec<Verdict>> {
        let data = try_join_all(jobs.iter().map(|(job, _)| self.with_current_cosignature(&job.data))).await?;
        let verdicts = self.simulate_routed(jobs, &data, &HashSet::new()).await?;

        // A call to an address with no code passes and uses less than any signature's check. That saves asking.
        let did_nothing =
            |passed: &Passed| (passed.used as usize) < EMPTY_CALL_GAS + passed.item.data.len() / 2;
        let undeployed: HashSet<Address> = (jobs.iter().zip(&verdicts))
            .filter(|((job, _), verdict)| job.salt.is_some() && verdict.as_ref().is_ok_and(did_nothing))
            .map(|((job, _), _)| job.target)
            .collect();
        // The factory passes a call on to an account that exists already, so a mistake here only costs gas.
        if undeployed.is_empty() {
            Ok(verdicts)
        } else {
            self.simulate_routed(jobs, &data, &undeployed).await
        }
    }

    async fn simulate_routed(
        &self,
        jobs: &[(&Job, u32)],
        data: &[Bytes],
        undeployed: &HashSet<Address>,
    ) -> Result<Vec<Verdict>> {
        let item = |(&(job, gas), data): (&(&Job, u32), Bytes)| match job.salt {
            Some(salt) if undeployed.contains(&job.target) => {
                let call = Factory::deployAndCallCall { mainModule: self.deployment.startup, salt, data };
                BatchItem { target: self.deployment.factory, gas, data: call.abi_encode().into() }
            }
            _ => BatchItem { target: job.target, gas, data },
        };
        let items: Vec<BatchItem> = jobs.iter().zip(data.iter().cloned()).map(item).collect();
        let call = Batcher::simulateCall { items: packed(&items)?, count: U256::from(items.len()) };
        let outcomes = match self.node.read(self.deployment.batcher, call).await {
            // The jobs in front have left less gas than the last may use.
            Err(error) if error.class == ErrorClass::Reverted => return Err(Rejected::QueueFull.into()),
            outcomes => outcomes?,
        };
        let verdicts = jobs.iter().zip(items).zip(outcomes).map(|(((job, _), item), outcome)| {
            let used: u32 = outcome.gasUsed.saturating_to();
            if outcome.ok {
                return Ok(Passed { item, used });
            }
            Err(match explain(job, &outcome.reason) {
                // Each level of calls holds back a 64th, so a job that runs dry has not used it all.
                Rejected::ByChain(Refusal::Silent) if used > MAX_JOB_GAS / 8 * 7 => Rejected::TooMuchGas,
                other => other,
            })
        });
        Ok(verdicts.collect())
    }
}

pub(crate) fn packed(items: &[BatchItem]) -> Result<Bytes, Rejected> {
    Ok(pack_batch(items)?)
}

/// From a job's revert data.
pub(crate) fn explain(job: &Job, reason: &[u8]) -> Rejected {
    match (job.nonce, AccountInterface::WrongSequence::abi_decode(reason).map(|error| error.expected)) {
        (Some((_, sequence)), Ok(expected)) if sequence < expected => {
            Rejected::NonceSpent { sequence, expected }
        }
        (Some((_, sequence)), Ok(expected)) => Rejected::NonceTooHigh { sequence, expected },
        _ => Rejected::ByChain(Refusal::decode(reason)),
    }
}

/// Gas used is never enough as a limit: each level of calls holds some back, and state may change.
pub(crate) fn allowance(used: u32) -> u32 {
    used.saturating_add(used / 4).saturating_add(GAS_SLACK).min(MAX_JOB_GAS)
}
