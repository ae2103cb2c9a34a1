//! The account on an EVM chain.

use std::time::{SystemTime, UNIX_EPOCH};

use alloy::primitives::Bytes;
use alloy::rpc::types::{Filter, TransactionReceipt};
use alloy::sol_types::SolEvent;
use anyhow::{Context, Result, ensure};
use holdfast_chain::Node;
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::{Call, KeyHistory, KeyImage, RecoveryKit};

use crate::payer::Payer;

pub struct ChainKeys {
    pub version: u32,
    pub keys: KeyImage,
}

pub async fn check_contracts(node: &Node, kit: &RecoveryKit) -> Result<()> {
    ensure!(
        node.has_code(kit.factory).await? && node.has_code(kit.startup).await?,
        "chain {} lacks the factory or the implementation that this account is made from: is it the right node?",
        node.chain_id()
    );
    Ok(())
}

/// The chain stores only a hash, so the keys come from the kit or from the log of their last change.
pub async fn keys(node: &Node, kit: &RecoveryKit, history: &KeyHistory) -> Result<ChainKeys> {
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

/// Calls the account, and deploys it first if need be.
pub async fn call(
    payer: &Payer<'_>,
    kit: &RecoveryKit,
    data: Bytes,
    later_steps: usize,
) -> Result<TransactionReceipt> {
    let (to, data) = kit.origin().route(data, payer.node.has_code(kit.account).await?);
    payer.send(Call { to, value: 0, data }, later_steps).await
}

/// A quiet chain's latest block can be old.
pub async fn time(node: &Node) -> Result<u64> {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
    Ok(now.max(node.head().await?.time))
}
