//! Checks, queues and sends signed operations, and the keepers' calls with them.

mod batch;
mod cosigning;
mod error;
mod fees;
mod operations;
mod outcome;
mod queue;
mod sender;
mod simulation;

use std::time::Duration;

use alloy::signers::local::PrivateKeySigner;
use holdfast_chain::Node;
use holdfast_protocol::deployment::Deployment;
use holdfast_store::Store;
use tokio::sync::{Mutex, Notify};

pub use error::{Error, Rejected, Result};
pub use operations::time_at;

/// The most gas that one operation or other job may use.
pub const MAX_JOB_GAS: u32 = 3_000_000;
/// The longest calldata of one job, with its signature.
pub const MAX_JOB_BYTES: usize = 32 * 1024;
/// How many operations of one account and signer may wait on one chain.
pub const MAX_WAITING_OPERATIONS: usize = 64;
/// An operation with less time left than this would likely expire on its way, at the relayer's cost.
pub const MIN_SECONDS_LEFT: u64 = 6;

/// How the service paces itself on a chain.
#[derive(Debug, Clone, Copy)]
pub struct Tuning {
    /// The longest pause between looks at the chain.
    pub poll: Duration,
    /// An unmined transaction is broadcast again this often, in case the node has dropped it.
    pub resend_after: Duration,
    /// Its fees are raised once it has waited this long.
    pub bump_after: Duration,
    /// How long a node may disagree with the database before it is believed.
    pub node_lag: Duration,
    /// A transaction is watched for a reorg until this many blocks follow it.
    pub finality_blocks: u64,
    /// In wei for each gas. Some chains refuse the tip that their own nodes suggest.
    pub min_tip: u128,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            poll: Duration::from_millis(500),
            resend_after: Duration::from_secs(3),
            bump_after: Duration::from_secs(30),
            node_lag: Duration::from_secs(10),
            finality_blocks: 64,
            min_tip: 1,
        }
    }
}

/// One chain's queue.
pub struct Relayer {
    store: Store,
    node: Node,
    deployment: Deployment,
    /// Every chain of the service, to tell an operation that was signed for another of them.
    chain_ids: Vec<u64>,
    tuning: Tuning,
    /// By the last byte of an account's address.
    turns: [Mutex<()>; 256],
    work: Notify,
    co_signer_keys: Vec<PrivateKeySigner>,
}

impl Relayer {
    pub fn new(
        store: Store,
        node: Node,
        deployment: Deployment,
        chain_ids: Vec<u64>,
        tuning: Tuning,
    ) -> Self {
        let turns = std::array::from_fn(|_| Mutex::default());
        Self {
            store,
            node,
            deployment,
            chain_ids,
            tuning,
            turns,
            work: Notify::new(),
            co_signer_keys: Vec::new(),
        }
    }

    pub fn chain_id(&self) -> u64 {
        self.node.chain_id()
    }

    /// Sends the queue from `key`, which needs ether and no role. It never returns, and may be dropped at
    /// any point.
    pub async fn send_from(&self, key: PrivateKeySigner) {
        sender::SenderLoop::new(self, key).run().await;
    }
}
