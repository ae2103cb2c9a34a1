//! Turning the front of the queue into one transaction's call.

use std::collections::{HashMap, HashSet};
use std::time::Duration;

use alloy::primitives::{Address, B256, Bytes, U256};
use alloy::sol_types::SolCall;
use holdfast_protocol::BatchItem;
use holdfast_protocol::contracts::Batcher;
use holdfast_protocol::cosigned::co_signature_offsets;
use holdfast_store::{Funding, Job, QueuedJob};
use tokio::time::Instant;

use crate::budget::Charge;
use crate::gas::{MAX_BATCH_GAS, TRANSACTION_GAS, item_gas};
use crate::market::Market;
use crate::rehearsal::Rehearsed;
use crate::simulation::{allowance, packed};
use crate::{MAX_JOB_GAS, Rejected, Relayer, Result, lock};

pub(crate) const MAX_BATCH_JOBS: u32 = 100;
/// Geth's pool refuses transactions over 128 KiB.
const MAX_BATCH_BYTES: usize = 100_000;
/// Above what an item's header and the factory's arguments add to a job's data.
const ITEM_BYTES: usize = 200;
/// How long a simulation stands. It is well below the time that an operation must have left.
const PROOF_LIFE: Duration = Duration::from_secs(3);

pub(crate) struct Batch<'a> {
    pub jobs: Vec<&'a Job>,
    pub to: Address,
    pub data: Bytes,
    pub gas: u64,
}

/// The jobs that have just passed with the very gas that they get, as they were routed.
#[derive(Default)]
pub(crate) struct Proven {
    jobs: HashMap<B256, (Instant, BatchItem)>,
    swept_at: Option<Instant>,
}

impl Proven {
    pub fn remember(&mut self, jobs: &[Job], rehearsed: &[Rehearsed]) {
        let now = Instant::now();
        if self.swept_at.is_none_or(|swept| now - swept > PROOF_LIFE) {
            self.jobs.retain(|_, (at, _)| now - *at < PROOF_LIFE);
            self.swept_at = Some(now);
        }
        for (job, rehearsed) in jobs.iter().zip(rehearsed) {
            // The co-signer's key may rotate at any moment.
            if let Rehearsed::Passed { passed, is_proven: true, .. } = rehearsed
                && co_signature_offsets(&job.data).is_empty()
            {
                self.jobs.insert(job.id, (now, passed.item.clone()));
            }
        }
    }

    /// For when something has happened that they may depend on.
    pub fn forget(&mut self) {
        self.jobs.clear();
    }

    fn take(&mut self, id: B256) -> Option<BatchItem> {
        self.jobs.remove(&id).filter(|(at, _)| at.elapsed() < PROOF_LIFE).map(|(_, item)| item)
    }
}

impl Relayer {
    /// Every job in the batch has lately passed with the very gas that it gets. An account's first job that no
    /// longer passes is seen to here, and waits with those behind it. `None` if that leaves no job.
    pub(crate) async fn assemble<'a>(
        &self,
        queued: &'a [QueuedJob],
        market: &Market,
    ) -> Result<Option<Batch<'a>>> {
        let mut verdicts = self.verdicts_before_sending(queued, market).await?;
        let (mut jobs, mut items, mut held, mut trouble) = (Vec::new(), Vec::new(), HashSet::new(), Ok(()));
        for (index, one) in queued.iter().enumerate() {
            match verdicts.remove(&one.job.id) {
                _ if held.contains(&one.job.account) => {}
                Some(Ok(item)) => {
                    jobs.push(&one.job);
                    items.push(item);
                }
                verdict => {
                    held.insert(one.job.account);
                    let seen_to = match verdict {
                        Some(Err(reason @ Rejected::NotSponsored(_))) => {
                            self.conclude_unsent(one, reason).await
                        }
                        _ => self.see_to_failing(&queued[..index], one, market).await,
                    };
                    trouble = trouble.and(seen_to);
                }
            }
        }
        // Trouble with one job must not hold up the others.
        let (to, data) = match items.as_slice() {
            [] => return trouble.map(|()| None),
            [lone] => (lone.target, lone.data.clone()),
            _ => (self.deployment.batcher, Batcher::runCall { items: packed(&items)? }.abi_encode().into()),
        };
        let gas: u64 = items.iter().map(|item| item_gas(item.gas, item.data.len())).sum();
        Ok(Some(Batch { jobs, to, data, gas: TRANSACTION_GAS + gas }))
    }

    /// Simulates the jobs of each account that has one which is not proven.
    async fn verdicts_before_sending(
        &self,
        queued: &[QueuedJob],
        market: &Market,
    ) -> Result<HashMap<B256, Result<BatchItem, Rejected>>> {
        let (mut verdicts, mut doubtful) = (HashMap::new(), HashSet::new());
        for QueuedJob { job, gas, .. } in queued {
            match lock(&self.proven).take(job.id).filter(|item| item.gas == *gas) {
                Some(item) => drop(verdicts.insert(job.id, Ok(item))),
                None => drop(doubtful.insert(job.account)),
            }
        }
        let run: Vec<(&Job, u32)> = queued
            .iter()
            .filter(|one| doubtful.contains(&one.job.account))
            .map(|one| (&one.job, one.gas))
            .collect();
        if !run.is_empty() {
            let simulated = run.iter().zip(self.simulate(&run).await?);
            verdicts.extend(simulated.map(|((job, _), verdict)| (job.id, verdict.map(|passed| passed.item))));
        }
        // Many may have been accepted before the first of them failed.
        let paid: Vec<_> =
            queued.iter().filter(|one| one.funding == Funding::Paid && one.job.nonce.is_some()).collect();
        if let Some(first) = paid.first()
            && let Err(rule) = self.has_room(self.charge_again(first, first.gas, market, true)).await?
        {
            verdicts.extend(paid.iter().map(|one| (one.job.id, Err(rule.into()))));
        }
        Ok(verdicts)
    }

    /// Gives it more gas if that helps and the budgets have room, and otherwise concludes it at no cost.
    async fn see_to_failing(&self, before: &[QueuedJob], failing: &QueuedJob, market: &Market) -> Result<()> {
        let front = before.iter().filter(|one| one.job.account == failing.job.account);
        let front: Vec<(&Job, u32)> = front.map(|one| (&one.job, one.gas)).collect();
        // If it passes without other accounts' jobs, the state that they leave will decide.
        if front.len() < before.len() && self.try_behind(&front, &failing.job, failing.gas).await?.is_ok() {
            return Ok(());
        }
        let gas = match self.try_behind(&front, &failing.job, MAX_JOB_GAS).await? {
            Err(reason) => return self.conclude_unsent(failing, reason).await,
            Ok(used) if allowance(used) > failing.gas => allowance(used),
            // It asks for gas that it does not use.
            Ok(_) => failing.gas.saturating_mul(2).min(MAX_JOB_GAS),
        };
        let refusal = match failing.funding {
            Funding::Paid => Rejected::OutgrewPayment,
            Funding::Defence => Rejected::FailedOnChain,
            Funding::Sponsored | Funding::Safety => match self.raise_gas(failing, gas, market).await? {
                Ok(()) => return Ok(()),
                Err(refusal) => refusal,
            },
        };
        self.conclude_unsent(failing, refusal).await
    }

    /// The gas that the job uses.
    async fn try_behind(&self, front: &[(&Job, u32)], job: &Job, gas: u32) -> Result<Result<u32, Rejected>> {
        let run = [front, &[(job, gas)]].concat();
        let verdict = self.simulate(&run).await?.pop().unwrap_or(Err(Rejected::FailedOnChain));
        Ok(verdict.map(|passed| passed.used))
    }

    async fn raise_gas(&self, queued: &QueuedJob, gas: u32, market: &Market) -> Result<Result<(), Rejected>> {
        let is_funded = !self.funded_among(&[queued.job.account]).await?.is_empty();
        let charge =
            Charge { gas: (gas - queued.gas).into(), ..self.charge_again(queued, gas, market, is_funded) };
        let mut write = self.store.write().await?;
        let mut ledger = self.ledger(&mut write, &[charge]).await?;
        if let Err(rule) = ledger.grant(&[charge]) {
            return Ok(Err(rule.into()));
        }
        if write.raise_gas(queued, gas).await? {
            ledger.save(&mut write).await?;
            write.commit().await?;
        }
        Ok(Ok(()))
    }

    /// What a job that was accepted before asks of the budgets.
    pub(crate) fn charge_again(
        &self,
        queued: &QueuedJob,
        gas: u32,
        market: &Market,
        is_funded: bool,
    ) -> Charge {
        let (account, funding, gas) =
            (queued.job.account, queued.funding, self.budget_gas(&queued.job, gas, market));
        Charge { account, funding, is_funded, gas, is_only_at_risk: false }
    }
}

/// As many as one transaction holds, and a sender with `balance` can pay for at `max_fee`.
pub(crate) fn how_many_fit(queued: &[QueuedJob], market: &Market, max_fee: u128, balance: U256) -> usize {
    let (mut gas, mut bytes) = (TRANSACTION_GAS, 0);
    let fitting = queued.iter().enumerate().take_while(|(index, queued)| {
        let size = queued.job.data.len() + ITEM_BYTES;
        gas += item_gas(queued.gas, size);
        bytes += size;
        let has_room = gas <= MAX_BATCH_GAS.min(market.head.gas_limit) && bytes <= MAX_BATCH_BYTES;
        (has_room || *index == 0) && market.cost(gas, max_fee, bytes) <= balance
    });
    fitting.count()
}
