//! The proposals on an EVM chain.

use alloy::primitives::B256;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result};
use holdfast_chain::Node;
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::{KeyUpdate, RecoveryKit, Role};

use super::report::{Location, Pending};
use super::veto::{Place, State};
use crate::direct::chain::{self, ChainKeys};
use crate::payer::Payer;

pub struct OnChain<'a> {
    pub node: Node,
    pub kit: &'a RecoveryKit,
    pub payer: Option<PrivateKeySigner>,
}

impl Place for OnChain<'_> {
    fn location(&self) -> Location {
        Location::ChainId(self.node.chain_id())
    }

    async fn read(&self) -> Result<State> {
        let Self { node, kit, .. } = self;
        chain::check_contracts(node, kit).await?;
        let ChainKeys { version, keys } = chain::keys(node, kit, &kit.history()?).await?;
        let mut pending: Vec<Pending> = Vec::new();
        if node.has_code(kit.account).await? {
            // A Browser key proposes new MFA and Recovery keys.
            for key in keys.keys.iter().filter(|key| matches!(key.role, Role::Recovery | Role::Browser)) {
                let latest = node.read(kit.account, Abi::proposalOfCall { proposer: key.id }).await?;
                let (id, ready_at) = (latest.proposal.id, latest.proposal.readyAt.to());
                if latest.pending && pending.iter().all(|known| known.id != id) {
                    pending.push(Pending { id, proposer: key.id, ready_at });
                }
            }
        }
        Ok(State { time: chain::time(node).await?, version, keys, pending })
    }

    async fn rejects_ahead(&self, proposal: B256) -> Result<bool> {
        let Self { node, kit, .. } = self;
        Ok(!node.has_code(kit.account).await?
            || !node.read(kit.account, Abi::isRejectedCall { proposal }).await?)
    }

    async fn send(&mut self, update: &KeyUpdate, later_steps: usize) -> Result<String> {
        let key = self.payer.clone().context("nobody can pay: name a key with --payer")?;
        let payer = Payer { node: &self.node, key };
        Ok(chain::call(&payer, self.kit, update.calldata(), later_steps).await?.transaction_hash.to_string())
    }
}
