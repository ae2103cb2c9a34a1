//! Accounts' vaults on Solana: their relayer, their key sync and their read models.

mod allowance;
mod checks;
mod error;
mod flight;
mod job;
mod look;
mod sender;
mod submit;
mod views;

use std::time::Duration;

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
use holdfast_api::SolanaOffer;
use holdfast_protocol::{SolanaAddress, SolanaSite};
use holdfast_solana::Vault;
use holdfast_solana::client::{self, Keypair, Payer, Rpc};
use holdfast_store::{Bell, Store};
use tokio::sync::OnceCell;
use url::Url;

use self::error::Result;
pub use self::error::VaultError;
use crate::Engine;

#[derive(Clone)]
pub struct SolanaConfig {
    pub rpc: Url,
    /// Every vault's address follows from it, so it can never change.
    pub site: SolanaSite,
    pub usdc: SolanaAddress,
    /// Pays fees and rent. It has no role in any vault.
    pub payer: Keypair,
    pub budget: SolanaBudget,
    /// In lamports, for one transaction.
    pub max_priority_fee: u64,
    /// How often each vault is read, to find proposals and changes that were sent to Solana alone.
    pub watch_interval: Duration,
}

/// The lamports that operations may cost in any 24 hours. Key updates have an allowance of their own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SolanaBudget {
    /// For an account's Owner, and as much again for its funds recovery.
    pub per_account: u64,
    /// No vault is opened once half of it is used.
    pub overall: u64,
}

impl Default for SolanaBudget {
    fn default() -> Self {
        Self { per_account: 20_000_000, overall: 2_000_000_000 }
    }
}

pub struct Vaults {
    engine: Engine,
    store: Store,
    offer: SolanaOffer,
    payer: Payer,
    budget: SolanaBudget,
    watch_interval: Duration,
    co_signer_keys: Vec<PrivateKeySigner>,
    work: Bell,
    /// Set once the cluster and the program have been found right. Neither can change after that.
    site_checked: OnceCell<()>,
}

impl Vaults {
    /// Refuses a node that serves another cluster. One that is down holds up only Solana.
    pub async fn start(
        engine: Engine,
        config: SolanaConfig,
        co_signer_keys: Vec<PrivateKeySigner>,
    ) -> Result<Self> {
        let SolanaConfig { rpc, site, usdc, payer, budget, max_priority_fee, watch_interval } = config;
        let vaults = Self {
            store: engine.store.clone(),
            work: engine.store.bell("solana"),
            engine,
            offer: SolanaOffer { site, usdc },
            payer: Payer { rpc: Rpc::new(rpc)?, key: payer, max_priority_fee },
            budget,
            watch_interval,
            co_signer_keys,
            site_checked: OnceCell::new(),
        };
        match vaults.check_site().await {
            Err(error @ client::Error::WrongCluster { .. }) => return Err(error.into()),
            Err(error) => tracing::warn!(%error, "Solana vaults are not on offer yet"),
            Ok(()) => {}
        }
        Ok(vaults)
    }

    pub fn offer(&self) -> SolanaOffer {
        self.offer
    }

    pub async fn payer_lamports(&self) -> client::Result<u64> {
        self.payer.rpc.lamports(self.payer.address(), 0).await
    }

    /// Never ends, and stopping at any point loses nothing.
    pub async fn run(&self) {
        self.store.lead("solana", || self.keep_sending()).await;
    }

    pub async fn vault_of(&self, account: Address) -> Result<Vault> {
        Ok(Vault::new(self.offer.site, account, &self.engine.stored_account(account).await?.first_keys))
    }

    async fn check_site(&self) -> client::Result<()> {
        self.site_checked.get_or_try_init(|| self.payer.rpc.check_site(&self.offer.site)).await.copied()
    }
}
