//! Turning the front of the queue into one transaction's call.

use alloy::primitives::{Address, B256, Bytes};
use alloy::sol_types::SolCall;
use holdfast_chain::Block;
use holdfast_protocol::BatchItem;
use holdfast_protocol::contracts::Batcher;
use holdfast_store::QueuedJob;

use crate::simulation::packed;
use crate::{MAX_JOB_GAS, Relayer, Result};

pub(crate) const MAX_BATCH_JOBS: u32 = 100;
/// Leaves room under what a simulation, and by EIP-7825 a transaction, may use.
const MAX_BATCH_GAS: u64 = 15_000_000;
/// Geth's pool refuses transactions over 128 KiB.
const MAX_BATCH_BYTES: usize = 100_000;
const TRANSACTION_GAS: u64 = 21_000;
/// What EIP-7623's floor asks for a byte that is not zero.
const GAS_PER_BYTE: u64 = 40;
/// Above what the batcher keeps in reserve for each item.
const ITEM_GAS: u64 = 12_000;
/// Above what an item's header and the factory's arguments add to a job's data.
const ITEM_BYTES: usize = 200;

pub(crate) struct Batch {
    pub jobs: Vec<B256>,
    pub to: Address,
    pub data: Bytes,
    pub gas: u64,
}

impl Relayer {
    /// Every job in the batch has just passed with the very gas that it gets. Those that no longer pass are
    /// concluded here, at no cost. `None` if that leaves no job.
    pub(crate) async fn assemble(&self, mut queued: Vec<QueuedJob>, head: &Block) -> Result<Option<Batch>> {
        while !queued.is_empty() {
            queued.truncate(how_many_fit(&queued, MAX_BATCH_GAS.min(head.gas_limit)));
            let run: Vec<_> = queued.iter().map(|queued| (&queued.job, queued.gas)).collect();
            let (items, verdicts) = self.simulate(&run).await?;
            if verdicts.iter().all(Result::is_ok) {
                let jobs = queued.iter().map(|queued| queued.job.id).collect();
                return self.batch_of(jobs, &items).map(Some);
            }

            let mut kept: Vec<QueuedJob> = Vec::new();
            let mut retried = Vec::new();
            for (mut queued, verdict) in queued.into_iter().zip(verdicts) {
                match verdict {
                    Ok(_) => {}
                    // It may have failed only because an earlier job of its account did.
                    Err(_) if retried.contains(&queued.job.account) => {}
                    Err(_) if queued.gas < MAX_JOB_GAS => {
                        queued.gas = MAX_JOB_GAS;
                        retried.push(queued.job.account);
                    }
                    Err(rejected) => {
                        self.conclude_unsent(&queued, rejected).await?;
                        continue;
                    }
                }
                kept.push(queued);
            }
            queued = kept;
        }
        Ok(None)
    }

    /// A lone job goes straight to its target.
    fn batch_of(&self, jobs: Vec<B256>, items: &[BatchItem]) -> Result<Batch> {
        let (to, data) = match items {
            [lone] => (lone.target, lone.data.clone()),
            _ => (self.deployment.batcher, Batcher::runCall { items: packed(items)? }.abi_encode().into()),
        };
        let gas: u64 = items.iter().map(|item| cost(item.gas, item.data.len())).sum();
        Ok(Batch { jobs, to, data, gas: TRANSACTION_GAS + gas })
    }
}

/// At least one.
fn how_many_fit(queued: &[QueuedJob], gas_limit: u64) -> usize {
    let (mut gas, mut bytes) = (TRANSACTION_GAS, 0);
    let fitting = queued.iter().take_while(|queued| {
        let size = queued.job.data.len() + ITEM_BYTES;
        gas += cost(queued.gas, size);
        bytes += size;
        gas <= gas_limit && bytes <= MAX_BATCH_BYTES
    });
    fitting.count().max(1)
}

/// What a transaction needs so that an item gets all its gas, though a call passes on only 63/64.
fn cost(gas: u32, bytes: usize) -> u64 {
    u64::from(gas) * 64 / 63 + ITEM_GAS + bytes as u64 * GAS_PER_BYTE
}
