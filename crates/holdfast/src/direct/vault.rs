//! The account's vault on Solana.

use std::path::Path;

use alloy::primitives::keccak256;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, bail};
use holdfast_protocol::RecoveryKit;
use holdfast_solana::client::{self, Keypair, Payer, Rpc, Snapshot};
use holdfast_solana::{STATE_SIZE, Step, Vault};
use url::Url;

use super::Signers;
use crate::output;
use crate::solana::{self, describe_sol, read_keypair};

pub struct KitsVault<'a> {
    pub kit: &'a RecoveryKit,
    pub vault: Vault,
    pub rpc: Rpc,
    /// No older than the last transaction that was sent.
    pub now: Snapshot,
}

impl<'a> KitsVault<'a> {
    pub async fn find(rpc: Url, kit: &'a RecoveryKit) -> Result<Self> {
        let site = kit
            .solana
            .context("the kit names no Solana vault: it was saved before the operator offered one")?;
        let (rpc, vault) = (Rpc::new(rpc)?, Vault::new(site, kit.account, &kit.first_keys));
        match rpc.check_site(&site).await {
            // The funds are there all the same, and need their owner all the more.
            Err(error @ client::Error::WrongProgram(..)) => output::note(format_args!("Warning: {error}")),
            other => other?,
        }
        let now = rpc.snapshot(&vault, &kit.first_keys, 0).await?;
        Ok(Self { kit, vault, rpc, now })
    }

    /// The keypair in `file`, or else the first Solana key, or else one that follows from the first other key.
    pub fn payer(&self, file: Option<&Path>, signers: &Signers) -> Result<Payer> {
        let key = (file.map(read_keypair).transpose()?)
            .or(signers.solana_keys.first().cloned())
            .or(signers.keys.first().map(keypair_of))
            .context("nobody can pay: name a keypair with --payer")?;
        Ok(solana::payer(self.rpc.clone(), key))
    }

    /// Says how much SOL the payer lacks for the vault's own rent and `more` lamports.
    pub async fn check_funds(&self, payer: &Payer, more: u64) -> Result<()> {
        // A state's rent also covers the approvals, whose own comes back.
        let rents = self.rpc.rent(STATE_SIZE).await?.saturating_mul(if self.now.is_open { 1 } else { 2 });
        match payer.check_funds(rents.saturating_add(more), self.now.slot).await {
            Err(client::Error::PayerIsShort { payer, lamports, needed }) => bail!(
                "{payer} needs {} for fees and rent: send it that and run this again, or name another payer with --payer",
                describe_sol((needed - lamports).next_multiple_of(1_000_000))
            ),
            other => Ok(other?),
        }
    }

    /// Gives the last transaction.
    pub async fn send(&mut self, payer: &Payer, steps: Vec<Step>) -> Result<String> {
        let (transaction, slot) = payer.send(steps, self.now.slot).await?;
        self.now = self.rpc.snapshot(&self.vault, &self.kit.first_keys, slot).await?;
        Ok(transaction)
    }
}

/// The kit has no Solana key, and a run that stops must find its money again.
fn keypair_of(key: &PrivateKeySigner) -> Keypair {
    Keypair::from_seed(keccak256([b"holdfast exit: solana payer", key.to_bytes().as_slice()].concat()))
}
