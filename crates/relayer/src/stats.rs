//! Figures for an operator's metrics.

use std::collections::HashMap;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use alloy::primitives::{Address, U256};

use crate::{Relayer, Result, lock};

/// The counts are this instance's, since its start.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct RelayStats {
    pub chain_id: u64,
    pub accepted: u64,
    pub refused: u64,
    pub executed: u64,
    pub failed: u64,
    pub transactions: u64,
    pub fee_bumps: u64,
    pub reorgs: u64,
    pub top_ups: u64,
    pub gas_used: u64,
    pub node_requests: u64,
    pub node_failures: u64,
    pub node_failovers: u64,
    /// What all instances have given out of `total_gas`.
    pub sponsored_gas_today: u64,
    /// Each key's wei when it was last read.
    pub senders: Vec<(Address, Option<U256>)>,
}

#[derive(Default)]
pub(crate) struct Count(AtomicU64);

impl Count {
    pub fn add(&self, more: u64) {
        self.0.fetch_add(more, Relaxed);
    }

    fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }
}

#[derive(Default)]
pub(crate) struct Counts {
    pub accepted: Count,
    pub refused: Count,
    pub executed: Count,
    pub failed: Count,
    pub transactions: Count,
    pub fee_bumps: Count,
    pub reorgs: Count,
    pub top_ups: Count,
    pub gas_used: Count,
    pub balances: Mutex<HashMap<Address, U256>>,
}

impl Relayer {
    /// It asks no node.
    pub async fn stats(&self) -> Result<RelayStats> {
        let sponsored_gas_today = self.sponsored_today().await?;
        let (counts, node, balances) = (&self.counts, self.node.stats(), lock(&self.counts.balances));
        let senders =
            self.sender_keys.iter().map(|key| (key.address(), balances.get(&key.address()).copied()));
        Ok(RelayStats {
            chain_id: self.chain_id(),
            accepted: counts.accepted.get(),
            refused: counts.refused.get(),
            executed: counts.executed.get(),
            failed: counts.failed.get(),
            transactions: counts.transactions.get(),
            fee_bumps: counts.fee_bumps.get(),
            reorgs: counts.reorgs.get(),
            top_ups: counts.top_ups.get(),
            gas_used: counts.gas_used.get(),
            node_requests: node.requests,
            node_failures: node.failures,
            node_failovers: node.failovers,
            sponsored_gas_today,
            senders: senders.collect(),
        })
    }
}
