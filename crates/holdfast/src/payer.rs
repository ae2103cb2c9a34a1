//! The key that sends a command's own transactions, with no server, and pays for their gas.

use std::time::Duration;

use alloy::eips::Encodable2718;
use alloy::network::{EthereumWallet, NetworkTransactionBuilder, TransactionBuilder};
use alloy::primitives::{Address, U256};
use alloy::rpc::types::{TransactionReceipt, TransactionRequest};
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Result, bail, ensure};
use holdfast_chain::Node;
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{Call, ETHER_DECIMALS, Refusal};
use tokio::time::{Instant, sleep};

use crate::output::Progress;

/// A hostile beacon can be cheap in an estimate, and then burn the 50,000 gas of each of its two reads.
const SPARE_GAS: u64 = 120_000;
/// Quoted for a step that cannot be estimated until those before it are mined.
/// It covers a key change by a passkey on a chain without the P-256 precompile.
const LATER_STEP_GAS: u64 = 700_000;
/// In bytes.
const SMALL_TRANSACTION: usize = 500;
const PATIENCE: Duration = Duration::from_secs(15 * 60);
const POLL_INTERVAL: Duration = Duration::from_millis(500);

pub struct Payer<'a> {
    pub node: &'a Node,
    pub key: PrivateKeySigner,
}

impl Payer<'_> {
    /// Sends nothing that would revert, and gives the [`Refusal`] instead.
    /// If the key cannot pay, the error asks for enough for `later_steps` too.
    pub async fn send(&self, call: Call, later_steps: usize) -> Result<TransactionReceipt> {
        let request = self.request(call.to).with_input(call.data).with_value(U256::from(call.value));
        let estimate = self.node.estimate_gas(request.clone()).await??;
        let gas = estimate.saturating_add(estimate / 8).saturating_add(SPARE_GAS);
        let (request, price) = self.priced(request.with_gas_limit(gas)).await?;

        let (address, chain_id) = (self.key.address(), self.node.chain_id());
        let balance = self.node.ether_balance(address).await?;
        let rollup = self.node.rollup_fees().await?;
        let cost = |gas: u64| U256::from(gas) * price + rollup.of(SMALL_TRANSACTION, gas);
        if balance < cost(gas) {
            // Half as much again, since the price may rise before the ether arrives.
            let in_all = cost(gas.saturating_add(gas / 2)) + cost(LATER_STEP_GAS) * U256::from(later_steps);
            let missing = format_amount(rounded_up(in_all - balance), ETHER_DECIMALS);
            bail!(
                "{address} needs {missing} ether for gas on chain {chain_id}: send it that and run this again, \
                 or name another payer with --payer"
            );
        }
        self.broadcast(request).await
    }

    /// Sends `to` all the key's ether that this transfer itself may not need.
    pub async fn return_leftover(&self, to: Address) -> Result<Option<(U256, TransactionReceipt)>> {
        let balance = self.node.ether_balance(self.key.address()).await?;
        if balance.is_zero() {
            return Ok(None);
        }
        let request = self.request(to).with_value(balance);
        let gas = self.node.estimate_gas(request.clone()).await??;
        let (request, price) = self.priced(request.with_gas_limit(gas)).await?;
        let rollup = self.node.rollup_fees().await?;
        let amount = balance.saturating_sub(U256::from(gas) * price + rollup.of(SMALL_TRANSACTION, gas));
        if amount.is_zero() {
            return Ok(None);
        }
        Ok(Some((amount, self.broadcast(request.with_value(amount)).await?)))
    }

    fn request(&self, to: Address) -> TransactionRequest {
        TransactionRequest::default()
            .with_from(self.key.address())
            .with_to(to)
            .with_chain_id(self.node.chain_id())
    }

    /// Also gives the most that a unit of gas may cost.
    async fn priced(&self, request: TransactionRequest) -> Result<(TransactionRequest, U256)> {
        let fees = self.node.fees(&self.node.head().await?, 0).await?;
        let request = request
            .with_max_fee_per_gas(fees.max_fee_per_gas)
            .with_max_priority_fee_per_gas(fees.max_priority_fee_per_gas);
        Ok((request, U256::from(fees.max_fee_per_gas)))
    }

    async fn broadcast(&self, request: TransactionRequest) -> Result<TransactionReceipt> {
        let nonce = self.node.pending_nonce(self.key.address()).await?;
        let signed = request.with_nonce(nonce).build(&EthereumWallet::new(self.key.clone())).await?;
        let hash = *signed.tx_hash();
        self.node.broadcast(&signed.encoded_2718()).await?;
        let _progress = Progress::start(format_args!("Waiting for transaction {hash}"));
        let started = Instant::now();
        loop {
            if let Some(receipt) = self.node.receipt(hash).await? {
                ensure!(receipt.status(), Refusal::Other(format!("transaction {hash} reverted")));
                return Ok(receipt);
            }
            ensure!(
                started.elapsed() < PATIENCE,
                "transaction {hash} is still pending: run this again once it is mined"
            );
            sleep(POLL_INTERVAL).await;
        }
    }
}

/// To two significant digits, which people can type.
fn rounded_up(wei: U256) -> U256 {
    let step = U256::from(10).pow(U256::from(wei.to_string().len().saturating_sub(2)));
    wei.div_ceil(step) * step
}
