//! Taking in jobs that are not operations: key updates, and the keepers' calls.

use std::sync::Arc;

use alloy::primitives::{Address, B256};
use holdfast_store::Job;

use crate::admission::{Answer, Kind, Request};
use crate::purpose::Purpose;
use crate::rehearsal::{Rehearsed, Trial};
use crate::{Rejected, Relayer, Result};

impl Relayer {
    /// Whether each of one account's jobs would hold, in this order. Nothing is queued.
    pub async fn check(&self, account: Address, jobs: &[Job]) -> Result<Vec<Result<(), Rejected>>> {
        Ok(self.rehearse_behind_queue(account, jobs).await?.into_iter().map(Rehearsed::verdict).collect())
    }

    /// Whether the last job would hold, and be sponsored now. One that keeps funds safe need only hold, since
    /// it is worth keeping until it can be sent.
    pub async fn check_sponsored(&self, account: Address, jobs: &[Job]) -> Result<()> {
        let (Some(job), Some(last)) = (jobs.last(), self.rehearse_behind_queue(account, jobs).await?.pop())
        else {
            return Ok(());
        };
        let Rehearsed::Passed { gas, .. } = last else { return Ok(last.verdict()?) };
        if Purpose::of(job, self.usdc).is_safety {
            return Ok(());
        }
        let is_funded = !self.funded_among(&[account]).await?.is_empty();
        let charge = self.sponsored_charge(job, gas, false, &self.market().await?, is_funded)?;
        Ok(self.has_room(charge).await?.map_err(Rejected::from)?)
    }

    /// Queues those of one account's jobs that hold and are sponsored. One that is queued already counts as such.
    pub async fn submit(
        self: &Arc<Self>,
        account: Address,
        jobs: &[Job],
    ) -> Result<Vec<Result<(), Rejected>>> {
        self.submit_defending(account, jobs, Vec::new()).await
    }

    /// The same. The jobs with the ids in `defences` reject proposals that are pending on this chain.
    pub async fn submit_defending(
        self: &Arc<Self>,
        account: Address,
        jobs: &[Job],
        defences: Vec<B256>,
    ) -> Result<Vec<Result<(), Rejected>>> {
        let request = Request { account, jobs: jobs.to_vec(), kind: Kind::Separate { defences } };
        Ok(match self.take_in(request).await? {
            Answer::Verdicts(verdicts) => verdicts,
            Answer::Known(_) => Vec::new(),
        })
    }

    async fn rehearse_behind_queue(&self, account: Address, jobs: &[Job]) -> Result<Vec<Rehearsed>> {
        let open = self.store.open_jobs(self.chain_id(), account).await?;
        let histories = self.store.job_histories(&jobs.iter().map(|job| job.id).collect::<Vec<_>>()).await?;
        self.rehearse(&Trial::new(&open.iter().collect::<Vec<_>>(), jobs, &histories)).await
    }
}
