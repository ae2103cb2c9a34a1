//! What was rejected, and what is still pending.

use std::fmt;

use alloy::primitives::{Address, B256};
use holdfast_protocol::{SolanaAddress, json};
use serde::Serialize;

/// In seconds.
const HOUR: u64 = 60 * 60;

#[derive(Serialize)]
pub struct Report {
    #[serde(with = "json::address")]
    pub account: Address,
    #[serde(flatten)]
    pub location: Location,
    /// The transactions that replayed key changes.
    pub replayed: Vec<String>,
    pub rejected: Vec<Rejected>,
    pub pending: Vec<Pending>,
    /// The chain's.
    #[serde(skip)]
    pub time: u64,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Location {
    ChainId(u64),
    Vault(SolanaAddress),
}

#[derive(Serialize)]
pub struct Rejected {
    pub id: B256,
    pub transaction: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Pending {
    pub id: B256,
    #[serde(with = "json::address")]
    pub proposer: Address,
    pub ready_at: u64,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.location {
            Location::ChainId(id) => writeln!(f, "Account {} on chain {id}", self.account),
            Location::Vault(vault) => writeln!(f, "The Solana vault {vault} of {}", self.account),
        }?;
        for transaction in &self.replayed {
            writeln!(f, "Replayed a key change, which ends every earlier proposal, in {transaction}")?;
        }
        for Rejected { id, transaction } in &self.rejected {
            writeln!(f, "Rejected {id}, in {transaction}")?;
        }
        for Pending { id, proposer, ready_at } in &self.pending {
            let when = match ready_at.saturating_sub(self.time) {
                0 => "now".into(),
                1..HOUR => "within the hour".into(),
                seconds => format!("in {} h", seconds / HOUR),
            };
            writeln!(f, "Pending: {id}, by {proposer}. Anyone can complete it {when}.")?;
        }
        if self.pending.is_empty() {
            writeln!(f, "No proposal is pending here. Each chain and the Solana vault keep their own.")?;
        }
        Ok(())
    }
}
