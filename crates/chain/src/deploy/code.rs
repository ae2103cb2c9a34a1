//! Whether the code on a chain is the release's.

use alloy::network::TransactionBuilder;
use alloy::primitives::{B256, Bytes, keccak256};
use alloy::rpc::types::TransactionRequest;
use alloy::rpc::types::state::{AccountOverride, StateOverride};
use futures::future::try_join_all;
use holdfast_protocol::deployment::Step;

use crate::{Node, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Code {
    Missing,
    /// With its hash.
    Release(B256),
    Other,
}

/// Compares with what the init code returns at that address on that chain, so immutables count too.
pub async fn compare_code(node: &Node, steps: &[Step], step: &Step) -> Result<Code> {
    let found = node.code(step.address).await?;
    if found.is_empty() {
        return Ok(Code::Missing);
    }
    let mut overrides = as_if_created(steps);
    overrides.insert(step.address, with_code(step.init_code.clone()));
    let request = TransactionRequest::default().with_to(step.address);
    let expected = node.call_if(request, overrides).await?;
    Ok(if found == expected { Code::Release(keccak256(found)) } else { Code::Other })
}

/// A CREATE2 address commits to its code, so any will do. At a reserved nonce's, the deployer chose it.
pub async fn has_release(node: &Node, steps: &[Step]) -> Result<bool> {
    let found = try_join_all(steps.iter().map(|step| is_there(node, steps, step))).await?;
    Ok(!found.contains(&false))
}

async fn is_there(node: &Node, steps: &[Step], step: &Step) -> Result<bool> {
    match step.reserved {
        None => node.has_code(step.address).await,
        Some(_) => Ok(matches!(compare_code(node, steps, step).await?, Code::Release(_))),
    }
}

/// A constructor asks no more of the other contracts than that they have code.
pub(super) fn as_if_created(steps: &[Step]) -> StateOverride {
    steps.iter().map(|step| (step.address, with_code(Bytes::from_static(&[0])))).collect()
}

fn with_code(code: Bytes) -> AccountOverride {
    AccountOverride { code: Some(code), ..AccountOverride::default() }
}
