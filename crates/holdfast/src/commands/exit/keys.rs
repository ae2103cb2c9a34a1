//! Finds the keys that an account has on a chain, and brings them up to the kit's.

use alloy::primitives::{Address, B256};
use alloy::rpc::types::Filter;
use alloy::signers::local::PrivateKeySigner;
use alloy::sol_types::SolEvent;
use anyhow::{Context, Result, bail};
use holdfast_chain::Node;
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::{Authority, KeyHistory, KeyImage, KeyUpdate, RecoveryKit, Refusal, Role};

use super::{Exit, Way};
use crate::{key_files, output};

struct ChainKeys {
    version: u32,
    keys: KeyImage,
}

impl Exit<'_> {
    /// Replays what the chain lacks, and gives the keys that it then has with what the signers are to them.
    /// The kit's updates came from the operator, so only the chain's verdict on them counts.
    pub(super) async fn update_keys(&mut self, assets: usize) -> Result<(KeyImage, (Authority, Address))> {
        let history = self.kit.history()?;
        let ids: Vec<Address> = self.signers.iter().map(PrivateKeySigner::address).collect();
        let chain = on_chain(self.node, self.kit, &history).await?;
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
            let receipt = self.call_account(update.calldata(), later_steps).await?;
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

/// The chain stores only a hash, so the keys come from the kit or from the log of their last change.
async fn on_chain(node: &Node, kit: &RecoveryKit, history: &KeyHistory) -> Result<ChainKeys> {
    let first = ChainKeys { version: 0, keys: kit.first_keys.clone() };
    if !node.has_code(kit.account).await? {
        return Ok(first);
    }
    let state = node.read(kit.account, Abi::keyStateCall {}).await?;
    let (version, block) = (state.version, state.changedAtBlock);
    if version == 0 {
        return Ok(first);
    }
    if let Some(keys) = history.keys_at(version).filter(|keys| keys.hash() == state.imageHash) {
        return Ok(ChainKeys { version, keys: keys.clone() });
    }
    let filter = Filter::new().address(kit.account).event_signature(Abi::KeysChanged::SIGNATURE_HASH);
    let logs = node.logs_between(block..=block, &[filter]).await?;
    let keys = (logs.iter())
        .filter_map(|log| KeyImage::unpack(&Abi::KeysChanged::decode_log_data(&log.log.data).ok()?.keys).ok())
        .find(|keys| keys.hash() == state.imageHash)
        .with_context(|| {
            format!("the keys changed in block {block}, whose logs this node lacks: use another node or a newer kit")
        })?;
    Ok(ChainKeys { version, keys })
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
