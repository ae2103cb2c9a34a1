use std::time::Duration;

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
    /// In wei. A sender with less is topped up to twice this, from what the first sender has above it.
    pub min_sender_balance: u128,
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
            min_sender_balance: 50_000_000_000_000_000,
        }
    }
}
