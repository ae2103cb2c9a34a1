//! Trying jobs on a node's latest state, at no cost.

use std::collections::{BTreeSet, HashSet};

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

/// The gas to allow a job, or why it fails.
pub(crate) type Verdict = Result<u32, Rejected>;

impl Relayer {
    /// Each job as a call with its gas. Those for an account with no code go through the factory.
    async fn route(&self, jobs: &[(&Job, u32)]) -> Result<Vec<BatchItem>> {
        let accounts: BTreeSet<Address> =
            jobs.iter().filter(|(job, _)| job.salt.is_some()).map(|(job, _)| job.target).collect();
        let has_code = try_join_all(accounts.iter().map(|account| self.node.has_code(*account))).await?;
        let deployed: HashSet<Address> =
            accounts.into_iter().zip(has_code).filter_map(|(account, has)| has.then_some(account)).collect();
        let data = try_join_all(jobs.iter().map(|(job, _)| self.with_current_cosignature(&job.data))).await?;

        let item = |(&(job, gas), data): (&(&Job, u32), Bytes)| match job.salt {
            Some(salt) if !deployed.contains(&job.target) => {
                let call = Factory::deployAndCallCall { mainModule: self.deployment.startup, salt, data };
                BatchItem { target: self.deployment.factory, gas, data: call.abi_encode().into() }
            }
            _ => BatchItem { target: job.target, gas, data },
        };
        Ok(jobs.iter().zip(data).map(item).collect())
    }

    /// Runs the jobs one after another, each within its gas. Returns them as routed, and a verdict for each.
    pub(crate) async fn simulate(&self, jobs: &[(&Job, u32)]) -> Result<(Vec<BatchItem>, Vec<Verdict>)> {
        let items = self.route(jobs).await?;
        let call = Batcher::simulateCall { items: packed(&items)?, count: U256::from(items.len()) };
        let outcomes = match self.node.read(self.deployment.batcher, call).await {
            // The jobs in front have left less gas than the last may use.
            Err(error) if error.class == ErrorClass::Reverted => return Err(Rejected::QueueFull.into()),
            outcomes => outcomes?,
        };
        let verdicts = jobs.iter().zip(outcomes).map(|((job, _), outcome)| {
            let used: u32 = outcome.gasUsed.saturating_to();
            if outcome.ok {
                return Ok(allowance(used));
            }
            Err(match explain(job, &outcome.reason) {
                // Each level of calls holds back a 64th, so a job that runs dry has not used it all.
                Rejected::ByChain(Refusal::Silent) if used > MAX_JOB_GAS / 8 * 7 => Rejected::TooMuchGas,
                other => other,
            })
        });
        Ok((items, verdicts.collect()))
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
fn allowance(used: u32) -> u32 {
    used.saturating_add(used / 4).saturating_add(GAS_SLACK).min(MAX_JOB_GAS)
}
