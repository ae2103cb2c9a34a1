//! The `[solana]` table.

use std::num::NonZeroU64;
use std::path::Path;
use std::time::Duration;

use alloy::primitives::Address;
use anyhow::{Context, Result};
use holdfast_protocol::{SolanaAddress, SolanaCoSigner, SolanaSite};
use holdfast_server::{SolanaBudget, SolanaConfig};
use holdfast_solana::client::SOL_DECIMALS;
use serde::Deserialize;

use super::amount::Amount;
use super::source::{Secret, Source};

/// In lamports.
pub const MAX_PRIORITY_FEE: u64 = 50_000;
const WATCH_SECONDS: u64 = 60 * 60;

type Sol = Amount<u64, SOL_DECIMALS>;

/// Vaults' addresses depend on `cluster`, `program` and `co_signer_admin`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Solana {
    rpc: Source,
    cluster: SolanaAddress,
    program: SolanaAddress,
    co_signer_admin: Option<SolanaAddress>,
    usdc: SolanaAddress,
    payer: Secret,
    account_budget: Option<Sol>,
    total_budget: Option<Sol>,
    max_priority_fee: Option<Sol>,
    watch_seconds: Option<NonZeroU64>,
}

impl Solana {
    /// `co_signer` is the deployment's contract.
    pub fn assemble(&self, folder: &Path, co_signer: Address) -> Result<SolanaConfig> {
        let payer = self.payer.read(folder).and_then(|text| Ok(text.parse()?));
        let co_signer = self.co_signer_admin.map(|admin| SolanaCoSigner { id: co_signer, admin });
        let usual = SolanaBudget::default();
        Ok(SolanaConfig {
            rpc: self.rpc.url(folder).context("`solana.rpc`")?,
            site: SolanaSite { program: self.program, cluster: self.cluster, co_signer },
            usdc: self.usdc,
            payer: payer.context("`solana.payer`")?,
            budget: SolanaBudget {
                per_account: self.account_budget.map_or(usual.per_account, |sol| sol.0),
                overall: self.total_budget.map_or(usual.overall, |sol| sol.0),
            },
            max_priority_fee: self.max_priority_fee.map_or(MAX_PRIORITY_FEE, |sol| sol.0),
            watch_interval: Duration::from_secs(self.watch_seconds.map_or(WATCH_SECONDS, NonZeroU64::get)),
        })
    }
}
