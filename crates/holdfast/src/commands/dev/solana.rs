//! The Solana relayer's settings in `dev`.

use std::time::Duration;

use holdfast_devnet::{Cluster, solana_key};
use holdfast_server::{SolanaBudget, SolanaConfig};

/// Short, since `dev` can move the clock past a recovery's 7 days at any moment.
const WATCH_INTERVAL: Duration = Duration::from_secs(5);

pub fn config(cluster: &Cluster) -> SolanaConfig {
    SolanaConfig {
        rpc: cluster.rpc.clone(),
        site: cluster.site,
        usdc: cluster.usdc,
        payer: solana_key("relayer").into(),
        budget: SolanaBudget { per_account: u64::MAX, overall: u64::MAX },
        max_priority_fee: 0,
        watch_interval: WATCH_INTERVAL,
    }
}
