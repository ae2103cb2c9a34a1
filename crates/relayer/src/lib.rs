//! Checks, queues and sends signed operations, and the keepers' calls with them.

mod admission;
mod batch;
mod budget;
mod cosigning;
mod error;
mod fees;
mod gas;
mod intake;
mod market;
mod operations;
mod outcome;
mod payment;
mod pool;
mod purpose;
mod queue;
mod rehearsal;
mod rule;
mod sender;
mod simulation;
mod sponsorship;
mod stats;
mod tuning;

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
use holdfast_chain::Node;
use holdfast_protocol::deployment::Deployment;
use holdfast_store::{Bell, Store};
use tokio::sync::watch;

pub use error::{Error, Rejected, Result};
pub use market::time_at;
pub use payment::Payment;
pub use purpose::Action;
pub use rule::Rule;
pub use sponsorship::Sponsorship;
pub use stats::RelayStats;
pub use tuning::Tuning;

/// The most gas that one operation or other job may use.
pub const MAX_JOB_GAS: u32 = 3_000_000;
/// The longest calldata of one job, with its signature.
pub const MAX_JOB_BYTES: usize = 32 * 1024;
/// How many operations of one account and signer may wait on one chain.
pub const MAX_WAITING_OPERATIONS: usize = 64;
/// How many calls a quote may have, since each is a request to the node.
pub const MAX_QUOTED_CALLS: usize = 16;
/// An operation with less time left than this would likely expire on its way, at the relayer's cost.
pub const MIN_SECONDS_LEFT: u64 = 6;

pub struct RelayerConfig {
    pub deployment: Deployment,
    pub usdc: Address,
    /// Every chain of the service, to tell an operation that was signed for another of them.
    pub chain_ids: Vec<u64>,
    /// They need ether and no role. The first tops up the others.
    pub sender_keys: Vec<PrivateKeySigner>,
    pub co_signer_keys: Vec<PrivateKeySigner>,
    pub tuning: Tuning,
    pub sponsorship: Sponsorship,
}

/// One chain's queue. All that it holds in memory only saves work: the database decides.
pub struct Relayer {
    store: Store,
    node: Node,
    deployment: Deployment,
    usdc: Address,
    chain_ids: Vec<u64>,
    sender_keys: Vec<PrivateKeySigner>,
    co_signer_keys: Vec<PrivateKeySigner>,
    tuning: Tuning,
    sponsorship: Sponsorship,
    intake: Mutex<intake::Intake>,
    prices: Mutex<Option<market::Prices>>,
    funded: Mutex<budget::Funded>,
    proven: Mutex<batch::Proven>,
    /// Held from choosing jobs until they are a sender's, so that this instance's senders choose different ones.
    choosing: tokio::sync::Mutex<()>,
    /// Tells every instance that there are new jobs.
    bell: Bell,
    /// Tells this instance's senders.
    work: watch::Sender<()>,
    counts: stats::Counts,
}

impl Relayer {
    pub fn new(store: Store, node: Node, config: RelayerConfig) -> Arc<Self> {
        let RelayerConfig { deployment, usdc, chain_ids, sender_keys, co_signer_keys, tuning, sponsorship } =
            config;
        Arc::new(Self {
            bell: store.bell(&format!("jobs/{}", node.chain_id())),
            store,
            node,
            deployment,
            usdc,
            chain_ids,
            sender_keys,
            co_signer_keys,
            tuning,
            sponsorship,
            intake: Mutex::default(),
            prices: Mutex::default(),
            funded: Mutex::default(),
            proven: Mutex::default(),
            choosing: tokio::sync::Mutex::default(),
            work: watch::Sender::new(()),
            counts: stats::Counts::default(),
        })
    }

    pub fn chain_id(&self) -> u64 {
        self.node.chain_id()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
