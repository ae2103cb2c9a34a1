//! A job is executed when its evidence is on chain, whoever sent the transaction, and never otherwise.

use alloy::primitives::{B256, Log, U256};
use alloy::rpc::types::{Filter, TransactionReceipt};
use alloy::sol_types::SolEvent;
use holdfast_protocol::Refusal;
use holdfast_protocol::contracts::Batcher;
use holdfast_store::{Job, Mined, QueuedJob, Sender, Write};

use crate::queue::MAX_SENDINGS;
use crate::simulation::explain;
use crate::{MAX_JOB_GAS, Rejected, Relayer, Result};

enum Outcome {
    Executed { tx_hash: B256, block: u64 },
    Failed { tx_hash: Option<B256>, reason: Rejected },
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

        let mut outcomes = Vec::new();
        for (index, queued) in jobs.iter().enumerate() {
            outcomes.push(if logs.iter().any(|log| is_evidence(&queued.job, log)) {
                Outcome::Executed { tx_hash, block: mined.block }
            } else if let Some(outcome) = self.landed_elsewhere(queued).await? {
                outcome
            } else {
                let reason = self.why_failed(&queued.job, index, &logs).await?;
                Outcome::Failed { tx_hash: Some(tx_hash), reason }
            });
        }

        let mut write = self.store.write().await?;
        write.mark_mined(sender, mined).await?;
        for (queued, outcome) in jobs.iter().zip(outcomes) {
            // The co-signer's key may have rotated under it. If not, the next simulation concludes it.
            let may_hold = matches!(outcome, Outcome::Failed { .. })
                && self.find_cosignature(&queued.job.data).await?.is_some();
            if !(may_hold && write.send_again(queued.job.id, MAX_SENDINGS).await?) {
                record(&mut write, &queued.job, outcome).await?;
            }
        }
        Ok(write.commit().await?)
    }

    /// For a job that has stopped passing simulation.
    pub(crate) async fn conclude_unsent(&self, queued: &QueuedJob, reason: Rejected) -> Result<()> {
        let outcome =
            self.landed_elsewhere(queued).await?.unwrap_or(Outcome::Failed { tx_hash: None, reason });
        let mut write = self.store.write().await?;
        record(&mut write, &queued.job, outcome).await?;
        Ok(write.commit().await?)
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
                let verdict = self.simulate(&[(job, MAX_JOB_GAS)]).await?.1.pop();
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

async fn record(write: &mut Write, job: &Job, outcome: Outcome) -> Result<()> {
    match outcome {
        Outcome::Executed { tx_hash, block } => {
            write.mark_executed(job.id, job.account, tx_hash, block).await?
        }
        Outcome::Failed { tx_hash, reason } => {
            tracing::info!(job = %job.id, %reason, "a job has failed");
            write.mark_failed(job.id, tx_hash, &reason.into()).await?;
        }
    }
    Ok(())
}
