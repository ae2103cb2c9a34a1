//! Brings the keys that an account has on a chain up to the kit's.

use alloy::primitives::{Address, B256};
use anyhow::{Result, bail};
use holdfast_chain::Node;
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::{Authority, KeyHistory, KeyImage, KeyUpdate, RecoveryKit, Refusal, Role};

use super::chain::Exit;
use super::way::Way;
use crate::direct::chain::{self, ChainKeys};
use crate::{key_files, output};

impl Exit<'_> {
    /// Replays what the chain lacks, and gives the keys that it then has with what the signers are to them.
    /// The kit's updates came from the operator, so only the chain's verdict on them counts.
    pub(super) async fn update_keys(&mut self, assets: usize) -> Result<(KeyImage, (Authority, Address))> {
        let history = self.kit.history()?;
        let ids = self.signers.ids();
        let chain = chain::keys(self.node, self.kit, &history).await?;
        let updates = to_replay(self.kit, &history, &chain);
        let mut keys = &chain.keys;
        let mut ahead = [keys].into_iter().chain(updates.iter().filter_map(|update| update.adopted_keys()));
        let Some(first_way) = ahead.find_map(|keys| Some((keys.clone(), Way::authority(keys, &ids)?))) else {
            bail!(self.powerless(keys, &ids));
        };
        if assets == 0 {
            return Ok(first_way);
        }

        let mut obstacle = String::new();
        for (index, update) in updates.iter().enumerate() {
            match self.replay(update, updates.len() - index - 1 + assets).await {
                Ok(()) => keys = update.adopted_keys().unwrap_or(keys),
                Err(error) if !error.is::<Refusal>() => return Err(error),
                Err(_) if matches!(update, KeyUpdate::Rejection { .. }) => {}
                Err(error) => {
                    obstacle = format!(
                        "this chain does not take the kit's update of version {}: {error}",
                        update.version()
                    );
                    break;
                }
            }
        }
        match Way::authority(keys, &ids) {
            None if obstacle.is_empty() => bail!(self.powerless(keys, &ids)),
            None => bail!("{obstacle}; until it does, the key that signs has no power here"),
            Some(acting) => {
                if !obstacle.is_empty() {
                    output::note(format_args!("Going on with older keys, since {obstacle}"));
                }
                Ok((keys.clone(), acting))
            }
        }
    }

    async fn replay(&mut self, update: &KeyUpdate, later_steps: usize) -> Result<()> {
        if !is_applied(self.node, self.kit, update).await? {
            let receipt = chain::call(&self.payer, self.kit, update.calldata(), later_steps).await?;
            self.report.replayed.push(receipt.transaction_hash);
        }
        Ok(())
    }

    fn powerless(&self, keys: &KeyImage, ids: &[Address]) -> String {
        let names = ids.iter().map(Address::to_string).collect::<Vec<_>>().join(" with ");
        let is_kits_key = key_files::rescue_key(self.kit).is_ok_and(|key| ids == [key.address()]);
        let cause = match keys.keys.iter().any(|key| ids.contains(&key.id) && key.role == Role::Sudo) {
            _ if is_kits_key => format!("the kit's Rescue key {names} has been removed from the account"),
            true => format!("{names} does not reach the threshold of {}", keys.threshold),
            false => format!("{names} is no Owner, Rescue key or emergency address of the account"),
        };
        format!(
            "{cause} on chain {}: use a newer kit, or name an Owner's or emergency keys with --key",
            self.node.chain_id()
        )
    }
}

/// The kit's updates from the chain's state on. There are none if the chain is ahead or went another way.
/// A proposal that the kit does not show adopted may be hostile, so it is left out.
fn to_replay<'a>(kit: &'a RecoveryKit, history: &KeyHistory, chain: &ChainKeys) -> Vec<&'a KeyUpdate> {
    if history.keys_at(chain.version) != Some(&chain.keys) {
        return Vec::new();
    }
    let adopted: Vec<B256> = (kit.updates.iter())
        .filter_map(|update| match update {
            KeyUpdate::Activation { proposal, .. } | KeyUpdate::Completion { proposal, .. } => {
                Some(*proposal)
            }
            _ => None,
        })
        .collect();
    let is_wanted = |update: &KeyUpdate| match update {
        KeyUpdate::Proposal { .. } => update.digest(kit.account).is_some_and(|id| adopted.contains(&id)),
        _ => true,
    };
    kit.updates.iter().filter(|update| update.version() >= chain.version && is_wanted(update)).collect()
}

/// Proposals and rejections leave the version alone, so the chain is asked about each.
async fn is_applied(node: &Node, kit: &RecoveryKit, update: &KeyUpdate) -> Result<bool> {
    if !node.has_code(kit.account).await? {
        return Ok(false);
    }
    match *update {
        KeyUpdate::Proposal { proposer, .. } => {
            let latest = node.read(kit.account, Abi::proposalOfCall { proposer }).await?.proposal;
            Ok(Some(latest.id) == update.digest(kit.account))
        }
        KeyUpdate::Rejection { proposal, .. } => {
            Ok(node.read(kit.account, Abi::isRejectedCall { proposal }).await?)
        }
        _ => Ok(false),
    }
}
