//! Applies a deployment plan through the CREATE2 deployer.

use std::time::Duration;

use alloy::network::TransactionBuilder;
use alloy::primitives::{Address, Bytes, TxHash};
use alloy::providers::{PendingTransactionError, Provider};
use alloy::rpc::types::TransactionRequest;
use alloy::transports::TransportError;
use holdfast_protocol::deployment::{CREATE2_DEPLOYER, Step};

const RECEIPT_TIMEOUT: Duration = Duration::from_secs(600);

#[derive(Debug, thiserror::Error)]
pub enum DeployError {
    #[error("this chain does not have the CREATE2 deployer at {CREATE2_DEPLOYER}")]
    NoDeployer,
    #[error(
        "this chain would put {name} at {found} and not at {expected}, so accounts' addresses would differ \
         from other chains'"
    )]
    OtherAddress { name: &'static str, expected: Address, found: Bytes },
    #[error("transaction {transaction} left no {name} at {expected}")]
    NoCode { name: &'static str, expected: Address, transaction: TxHash },
    #[error("cannot deploy {name}: {cause}")]
    Node { name: &'static str, cause: TransportError },
    #[error("the deployment of {name} was not mined: {cause}")]
    NotMined { name: &'static str, cause: PendingTransactionError },
}

/// Creates, in order, the contracts that are not there yet, so it is safe to run again after a failure.
/// `wallet` must sign and pay. Returns each step's transaction, or `None` where its contract existed.
pub async fn apply(wallet: &impl Provider, steps: &[Step]) -> Result<Vec<Option<TxHash>>, DeployError> {
    let mut transactions = Vec::new();
    for step in steps {
        transactions.push(create(wallet, step).await?);
    }
    Ok(transactions)
}

async fn create(wallet: &impl Provider, step: &Step) -> Result<Option<TxHash>, DeployError> {
    let Step { name, address: expected, .. } = *step;
    let node = |cause| DeployError::Node { name, cause };
    if has_code(wallet, expected).await.map_err(node)? {
        return Ok(None);
    }
    if !has_code(wallet, CREATE2_DEPLOYER).await.map_err(node)? {
        return Err(DeployError::NoDeployer);
    }

    // The deployer returns the new address, so a chain whose CREATE2 differs is found at no cost.
    let request = TransactionRequest::default().with_to(CREATE2_DEPLOYER).with_input(step.calldata());
    let found = wallet.call(request.clone()).await.map_err(node)?;
    if found[..] != expected[..] {
        return Err(DeployError::OtherAddress { name, expected, found });
    }

    let pending = wallet.send_transaction(request).await.map_err(node)?.with_timeout(Some(RECEIPT_TIMEOUT));
    let receipt = pending.get_receipt().await.map_err(|cause| DeployError::NotMined { name, cause })?;
    let transaction = receipt.transaction_hash;
    // Judged by the code and not the receipt: if someone else got there first, the code is still ours.
    if !has_code(wallet, expected).await.map_err(node)? {
        return Err(DeployError::NoCode { name, expected, transaction });
    }
    Ok(Some(transaction))
}

async fn has_code(node: &impl Provider, address: Address) -> Result<bool, TransportError> {
    Ok(!node.get_code_at(address).await?.is_empty())
}
