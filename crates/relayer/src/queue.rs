//! Taking jobs in: each is tried behind what is queued for its account, and stored only if it holds.

use alloy::primitives::Address;
use holdfast_api::OperationStatus;
use holdfast_store::{Job, QueuedJob};
use tokio::sync::MutexGuard;

use crate::simulation::Verdict;
use crate::{MAX_JOB_BYTES, MAX_JOB_GAS, Rejected, Relayer, Result};

/// A job that passes simulation and then fails on chain is not paid for again and again.
pub(crate) const MAX_SENDINGS: u64 = 3;

impl Relayer {
    /// Whether each of one account's jobs would hold, in this order. Nothing is queued.
    pub async fn check(&self, account: Address, jobs: &[Job]) -> Result<Vec<Result<(), Rejected>>> {
        let open = self.store.open_jobs(self.chain_id(), account).await?;
        Ok(without_gas(self.rehearse(&open, jobs).await?))
    }

    /// Queues those of one account's jobs that hold. One that is queued already counts as holding.
    pub async fn submit(&self, account: Address, jobs: &[Job]) -> Result<Vec<Result<(), Rejected>>> {
        let _turn = self.turn_of(account).await;
        let head = self.node.head().await?;
        let open = self.store.open_jobs(self.chain_id(), account).await?;
        let verdicts = self.rehearse(&open, jobs).await?;
        self.enqueue(jobs, &verdicts, head.number).await?;
        Ok(without_gas(verdicts))
    }

    /// Held from reading an account's queue until adding to it.
    pub(crate) async fn turn_of(&self, account: Address) -> MutexGuard<'_, ()> {
        self.turns[usize::from(account[19])].lock().await
    }

    /// In front go the open jobs that `jobs` can depend on: all but other lanes' operations.
    pub(crate) async fn rehearse(&self, open: &[QueuedJob], jobs: &[Job]) -> Result<Vec<Verdict>> {
        let lane_of = |job: &Job| job.nonce.map(|(lane, _)| lane);
        let mut run: Vec<(&Job, u32)> = (open.iter())
            .filter(|front| {
                front.job.nonce.is_none() || jobs.iter().any(|job| lane_of(job) == lane_of(&front.job))
            })
            .map(|front| (&front.job, front.gas))
            .collect();
        let in_front = run.len();

        let mut known = Vec::new();
        for job in jobs {
            let verdict = self.known_verdict(open, job).await?;
            if verdict.is_none() {
                run.push((job, MAX_JOB_GAS));
            }
            known.push(verdict);
        }
        let simulated = if run.len() > in_front { self.simulate(&run).await?.1 } else { Vec::new() };
        let mut simulated = simulated.into_iter().skip(in_front);
        Ok(known.into_iter().filter_map(|verdict| verdict.or_else(|| simulated.next())).collect())
    }

    pub(crate) async fn enqueue(&self, jobs: &[Job], verdicts: &[Verdict], queued_block: u64) -> Result<()> {
        let mut write = self.store.write().await?;
        for (job, verdict) in jobs.iter().zip(verdicts) {
            if let Ok(gas) = *verdict {
                write.enqueue(self.chain_id(), &QueuedJob { job: job.clone(), gas, queued_block }).await?;
            }
        }
        write.commit().await?;
        self.work.notify_one();
        Ok(())
    }

    /// The verdict on a job that needs no simulation.
    async fn known_verdict(&self, open: &[QueuedJob], job: &Job) -> Result<Option<Verdict>> {
        if let Some(queued) = open.iter().find(|queued| queued.job.id == job.id) {
            return Ok(Some(Ok(queued.gas)));
        }
        if job.data.len() > MAX_JOB_BYTES {
            return Ok(Some(Err(Rejected::TooLarge(job.data.len()))));
        }
        let earlier = self.store.job_state(job.id).await?;
        let given_up = earlier.is_some_and(|(state, sendings)| {
            state.status == OperationStatus::Failed && sendings >= MAX_SENDINGS
        });
        Ok(given_up.then_some(Err(Rejected::FailedOnChain)))
    }
}

fn without_gas(verdicts: Vec<Verdict>) -> Vec<Result<(), Rejected>> {
    verdicts.into_iter().map(|verdict| verdict.map(drop)).collect()
}
