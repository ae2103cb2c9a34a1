//! A job is executed when its evidence is on chain, whoever sent the transaction, and never otherwise.

use alloy::primitives::{B256, Log, U256};
use alloy::rpc::types::{Filter, TransactionReceipt};
use alloy::sol_types::SolEvent;
use holdfast_protocol::Refusal;
use holdfast_protocol::contracts::Batcher;
use holdfast_store::{Funding, Job, Mined, QueuedJob, Sender, Write};

use crate::budget::Charge;
use crate::rehearsal::MAX_SENDINGS;
use crate::simulation::explain;
use crate::{MAX_JOB_GAS, Rejected, Relayer, Result, lock};

enum Outcome {
    Executed { tx_hash: B256, block: u64 },
    Failed { tx_hash: Option<B256>, reason: Rejected },
}

struct Mishap<'a> {
    queued: &'a QueuedJob,
    outcome: Outcome,
    may_hold: bool,
    /// What the gas that it has burnt, or a second try, asks of the budgets.
    charge: Charge,
}

impl Relayer {
    /// Records a mined transaction, with the outcome of each job in it.
    pub(crate) async fn settle(
        &self,
        sender: Sender,
        mined: Mined,
        receipt: &TransactionReceipt,
    ) -> Result<()> {
        let tx_hash = receipt.transaction_hash;
        let logs: Vec<&Log> = receipt.logs().iter().map(|log| &log.inner).collect();
        let jobs = self.store.carried_jobs(sender, mined.nonce).await?;

        let (mut executed, mut others) = (Vec::new(), Vec::new());
        for (index, queued) in jobs.iter().enumerate() {
            if logs.iter().any(|log| is_evidence(&queued.job, log)) {
                executed.push(queued.job.id);
            } else {
                others.push(self.look_into(queued, index, tx_hash, &logs).await?);
            }
        }

        let mut write = self.store.write().await?;
        if !write.mark_mined(sender, mined).await? {
            return Ok(());
        }
        write.mark_all_executed(&executed, tx_hash, mined.block).await?;
        if !others.is_empty() {
            lock(&self.proven).forget();
        }
        let charges: Vec<Charge> = others.iter().map(|mishap| mishap.charge).collect();
        let mut ledger = self.ledger(&mut write, &charges).await?;
        for Mishap { queued, outcome, may_hold, charge } in others {
            let goes_again = may_hold && write.send_again(queued.job.id, MAX_SENDINGS).await?;
            let is_unpaid = queued.funding == Funding::Paid && matches!(outcome, Outcome::Failed { .. });
            if goes_again || is_unpaid {
                ledger.force(&charge);
            }
            if !goes_again {
                self.record(&mut write, &queued.job, outcome).await?;
            }
        }
        ledger.save(&mut write).await?;
        write.commit().await?;
        self.counts.executed.add(executed.len() as u64);
        self.counts.gas_used.add(receipt.gas_used);
        Ok(())
    }

    /// For a job whose transaction lacks its evidence.
    async fn look_into<'a>(
        &self,
        queued: &'a QueuedJob,
        index: usize,
        tx_hash: B256,
        logs: &[&Log],
    ) -> Result<Mishap<'a>> {
        let outcome = match self.landed_elsewhere(queued).await? {
            Some(outcome) => outcome,
            None => Outcome::Failed {
                tx_hash: Some(tx_hash),
                reason: self.why_failed(&queued.job, index, logs).await?,
            },
        };
        // The co-signer's key may have rotated under it. If not, the next simulation concludes it.
        let may_hold = matches!(outcome, Outcome::Failed { .. })
            && self.find_cosignature(&queued.job.data).await?.is_some();
        let is_funded = !self.funded_among(&[queued.job.account]).await?.is_empty();
        let charge = self.charge_again(queued, queued.gas, &self.market().await?, is_funded);
        Ok(Mishap { queued, outcome, may_hold, charge })
    }

    /// For a job that has stopped passing simulation.
    pub(crate) async fn conclude_unsent(&self, queued: &QueuedJob, reason: Rejected) -> Result<()> {
        let outcome =
            self.landed_elsewhere(queued).await?.unwrap_or(Outcome::Failed { tx_hash: None, reason });
        let mut write = self.store.write().await?;
        lock(&self.proven).forget();
        self.record(&mut write, &queued.job, outcome).await?;
        Ok(write.commit().await?)
    }

    async fn record(&self, write: &mut Write, job: &Job, outcome: Outcome) -> Result<()> {
        match outcome {
            Outcome::Executed { tx_hash, block } => {
                write.mark_all_executed(&[job.id], tx_hash, block).await?;
                self.counts.executed.add(1);
            }
            Outcome::Failed { tx_hash, reason } => {
                tracing::info!(job = %job.id, %reason, "a job has failed");
                write.mark_failed(job.id, tx_hash, &reason.into()).await?;
                self.counts.failed.add(1);
            }
        }
        Ok(())
    }

    async fn landed_elsewhere(&self, queued: &QueuedJob) -> Result<Option<Outcome>> {
        let evidence = &queued.job.evidence;
        let mut filter = Filter::new().address(evidence.address);
        for (wanted, topic) in filter.topics.iter_mut().zip(evidence.topics()) {
            if *topic != Job::ANY_TOPIC {
                *wanted = (*topic).into();
            }
        }
        let head = self.node.head().await?.number;
        // A reorg may have put it in a block before the one at which it was queued.
        let from = queued.queued_block.min(head).saturating_sub(self.tuning.finality_blocks);
        let logs = self.node.logs_between(from..=head, &[filter]).await?;
        let found = logs.iter().find(|mined| is_evidence(&queued.job, &mined.log));
        Ok(found.map(|mined| Outcome::Executed { tx_hash: mined.tx_hash, block: mined.block }))
    }

    /// A batch logs each failure's reason. A lone job leaves none, so it is tried again for one.
    async fn why_failed(&self, job: &Job, index: usize, logs: &[&Log]) -> Result<Rejected> {
        let logged = (logs.iter().filter(|log| log.address == self.deployment.batcher))
            .filter_map(|log| Batcher::ItemFailed::decode_log_data(&log.data).ok())
            .find(|failed| failed.index == U256::from(index));
        Ok(match logged.map(|failed| explain(job, &failed.reason)) {
            None | Some(Rejected::ByChain(Refusal::Silent)) => {
                let verdict = self.simulate(&[(job, MAX_JOB_GAS)]).await?.pop();
                verdict.and_then(Result::err).unwrap_or(Rejected::FailedOnChain)
            }
            Some(reason) => reason,
        })
    }
}

fn is_evidence(job: &Job, log: &Log) -> bool {
    let (wanted, found) = (job.evidence.topics(), log.topics());
    log.address == job.evidence.address
        && wanted.len() <= found.len()
        && wanted.iter().zip(found).all(|(wanted, found)| wanted == found || *wanted == Job::ANY_TOPIC)
        && log.data.data.starts_with(&job.evidence.data.data)
}
