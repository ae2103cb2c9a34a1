//! The proposals in the Solana vault.

use std::path::PathBuf;

use alloy::primitives::B256;
use anyhow::{Result, ensure};
use holdfast_protocol::KeyUpdate;

use super::report::{Location, Pending};
use super::veto::{Place, State};
use crate::direct::Signers;
use crate::direct::vault::KitsVault;

pub struct OnSolana<'a> {
    pub at: KitsVault<'a>,
    pub payer: Option<PathBuf>,
    pub signers: &'a Signers,
}

impl Place for OnSolana<'_> {
    fn location(&self) -> Location {
        Location::Vault(self.at.vault.address)
    }

    async fn read(&self) -> Result<State> {
        let (time, state) = (self.at.now.time, &self.at.now.state);
        let pending =
            state.pending().map(|it| Pending { id: it.id, proposer: it.proposer, ready_at: it.ready_at });
        Ok(State { time, version: state.version, keys: state.keys.clone(), pending: pending.collect() })
    }

    async fn rejects_ahead(&self, proposal: B256) -> Result<bool> {
        ensure!(
            self.at.now.state.proposals.iter().any(|rejected| rejected.id == proposal),
            "the vault has no proposal {proposal}, and on Solana only one that is pending can be rejected"
        );
        Ok(false)
    }

    async fn send(&mut self, update: &KeyUpdate, later_steps: usize) -> Result<String> {
        let payer = self.at.payer(self.payer.as_deref(), self.signers)?;
        let steps = self.at.vault.update(payer.address(), update)?;
        self.at.check_funds(&payer, payer.most_fees(&steps)?.saturating_mul(later_steps as u64 + 1)).await?;
        self.at.send(&payer, steps).await
    }
}
