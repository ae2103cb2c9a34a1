//! One transaction at a time, each at the nonce that the rehearsal gave it.

use std::time::Duration;

use alloy::eips::Encodable2718;
use alloy::network::{EthereumWallet, NetworkTransactionBuilder, TransactionBuilder};
use alloy::primitives::{Address, TxHash};
use alloy::rpc::types::state::StateOverride;
use tokio::time::{Instant, sleep};

use super::{DeployError, Deployer, Result, Transaction};
use crate::ErrorClass;

/// Each raises the fees by a quarter, so together they multiply them by about nine.
const MAX_OUTBIDS: usize = 10;
/// A node may count a transaction before it has its receipt.
const RECEIPT_LAG: Duration = Duration::from_secs(20);
const SHORTEST_POLL: Duration = Duration::from_millis(5);
const LONGEST_POLL: Duration = Duration::from_secs(2);

impl Deployer<'_> {
    /// Returns once it is mined and has done its work.
    pub async fn send(&self, transaction: &Transaction) -> Result<TxHash> {
        let transaction = match transaction.creates {
            Some(_) => transaction.clone(),
            None => self.estimated(transaction.clone(), StateOverride::default()).await?,
        };
        let hash = self.broadcast(&transaction).await?;
        let Transaction { description, from, nonce, creates, .. } = transaction;
        let succeeded = self.outcome(hash, from, nonce).await?;
        let has_worked = match creates {
            // By the code and not the receipt: if someone else used CREATE2 first, the code is still ours.
            Some(address) => self.node.has_code(address).await?,
            None => succeeded,
        };
        if has_worked { Ok(hash) } else { Err(DeployError::Failed { description, transaction: hash }) }
    }

    async fn outcome(&self, hash: TxHash, from: Address, nonce: u64) -> Result<bool> {
        let (started, mut spent_since) = (Instant::now(), None);
        loop {
            if let Some(receipt) = self.node.receipt(hash).await? {
                return Ok(receipt.status());
            }
            if self.node.nonce(from).await? > nonce
                && spent_since.get_or_insert_with(Instant::now).elapsed() > RECEIPT_LAG
            {
                return Err(DeployError::Displaced { from, nonce });
            }
            self.pause(started, from).await?;
        }
    }

    /// A run that was stopped may have left a transaction, which changes what is still to do.
    pub(super) async fn wait_for_pending(&self) -> Result<()> {
        if self.replaces_pending {
            return Ok(());
        }
        for key in self.keys {
            let (address, started) = (key.address(), Instant::now());
            while self.node.pending_nonce(address).await? > self.node.nonce(address).await? {
                self.pause(started, address).await?;
            }
        }
        Ok(())
    }

    async fn broadcast(&self, transaction: &Transaction) -> Result<TxHash> {
        let wallet = EthereumWallet::new(self.key(transaction.from)?.clone());
        let mut fees = self.node.fees(&self.node.head().await?, 0).await?;
        let mut outbids_left = if self.replaces_pending { MAX_OUTBIDS } else { 0 };
        loop {
            let request = (transaction.request())
                .with_chain_id(self.node.chain_id())
                .with_nonce(transaction.nonce)
                .with_gas_limit(transaction.gas)
                .with_max_fee_per_gas(fees.max_fee_per_gas)
                .with_max_priority_fee_per_gas(fees.max_priority_fee_per_gas);
            let signed =
                request.build(&wallet).await.map_err(|error| DeployError::Signing(error.to_string()))?;
            match self.node.broadcast(&signed.encoded_2718()).await {
                Err(error) if error.class == ErrorClass::Underpriced && outbids_left > 0 => outbids_left -= 1,
                outcome => return Ok(outcome.map(|()| *signed.tx_hash())?),
            }
            for fee in [&mut fees.max_fee_per_gas, &mut fees.max_priority_fee_per_gas] {
                *fee = fee.saturating_add(*fee / 4 + 1);
            }
        }
    }

    /// The longer the wait has been, the less often the node is asked.
    async fn pause(&self, started: Instant, sender: Address) -> Result<()> {
        let waited = started.elapsed();
        if waited >= self.patience {
            return Err(DeployError::Pending(sender));
        }
        sleep((waited / 4).clamp(SHORTEST_POLL, LONGEST_POLL)).await;
        Ok(())
    }
}
