//! One running chain, with the controls that a test needs.

use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use alloy::eips::BlockNumberOrTag;
use alloy::network::TransactionBuilder;
use alloy::primitives::{Address, Bytes, U256, uint};
use alloy::providers::{Provider, ProviderBuilder, RootProvider};
use alloy::rpc::client::ClientBuilder;
use alloy::rpc::json_rpc::{RpcRecv, RpcSend};
use alloy::rpc::types::{TransactionReceipt, TransactionRequest};
use alloy::signers::local::PrivateKeySigner;
use alloy::sol_types::SolCall;
use alloy::transports::http::reqwest;
use serde_json::Value;
use url::Url;

use crate::Network;
use crate::anvil::Anvil;
use crate::error::{Error, Result};

/// 10,000 ether.
const PLENTY_OF_WEI: U256 = uint!(10_000_000_000_000_000_000_000_U256);
const RECEIPT_POLL_INTERVAL: Duration = Duration::from_millis(15);
pub(crate) const NODE_TIMEOUT: Duration = Duration::from_secs(60);

/// Dropping it stops the node.
pub struct Chain {
    pub network: Network,
    pub rpc: Url,
    pub provider: RootProvider,
    anvil: Mutex<Anvil>,
    /// Held from reading a sender's nonce until its transaction is mined.
    sending: tokio::sync::Mutex<()>,
}

impl Chain {
    /// A throwaway chain with only the CREATE2 deployer.
    pub async fn empty(network: Network) -> Result<Self> {
        Self::launch(network, None).await
    }

    pub(crate) async fn launch(network: Network, state: Option<&Path>) -> Result<Self> {
        let (anvil, rpc) = Anvil::start(network, state).await?;
        let http = reqwest::Client::builder().no_proxy().tls_certs_only([]).timeout(NODE_TIMEOUT).build();
        let http = http.map_err(|error| Error::NotStarted(error.to_string()))?;
        let client = ClientBuilder::default().http_with_client(http, rpc.clone());
        let provider = RootProvider::new(client.with_poll_interval(RECEIPT_POLL_INTERVAL));
        let chain = Self { network, rpc, provider, anvil: anvil.into(), sending: ().into() };
        chain.control("anvil_setLoggingEnabled", [false]).await?;
        Ok(chain)
    }

    pub fn id(&self) -> u64 {
        self.network.id()
    }

    pub fn name(&self) -> &'static str {
        self.network.name()
    }

    pub fn usdc(&self) -> Address {
        self.network.usdc()
    }

    pub(crate) fn has_stopped(&self) -> bool {
        self.anvil.lock().unwrap_or_else(PoisonError::into_inner).has_ended()
    }

    /// Any JSON-RPC call, such as anvil's own.
    pub async fn request<R: RpcRecv>(&self, method: &'static str, params: impl RpcSend) -> Result<R> {
        Ok(self.provider.raw_request(method.into(), params).await?)
    }

    pub(crate) async fn control(&self, method: &'static str, params: impl RpcSend) -> Result<()> {
        self.request::<Value>(method, params).await.map(drop)
    }

    pub async fn read<C: SolCall>(&self, to: Address, call: C) -> Result<C::Return> {
        let request = TransactionRequest::default().with_to(to).with_input(call.abi_encode());
        Ok(C::abi_decode_returns(&self.provider.call(request).await?)?)
    }

    pub async fn transact(
        &self,
        from: &PrivateKeySigner,
        to: Address,
        call: impl SolCall,
    ) -> Result<TransactionReceipt> {
        self.send(from, to, call.abi_encode()).await
    }

    /// Gives the sender ether if it has none, waits for the receipt, and fails if the call reverts.
    pub async fn send(
        &self,
        from: &PrivateKeySigner,
        to: Address,
        data: impl Into<Bytes>,
    ) -> Result<TransactionReceipt> {
        self.submit(from, TransactionRequest::default().with_to(to).with_input(data)).await
    }

    pub async fn create(&self, from: &PrivateKeySigner, code: impl Into<Bytes>) -> Result<Address> {
        let receipt = self.submit(from, TransactionRequest::default().with_deploy_code(code)).await?;
        receipt.contract_address.ok_or(Error::Reverted(receipt.transaction_hash))
    }

    async fn submit(
        &self,
        from: &PrivateKeySigner,
        request: TransactionRequest,
    ) -> Result<TransactionReceipt> {
        let _turn = self.sending.lock().await;
        let pending = self.wallet(from).await?.send_transaction(request).await?;
        let receipt = pending.with_timeout(Some(NODE_TIMEOUT)).get_receipt().await?;
        if receipt.status() { Ok(receipt) } else { Err(Error::Reverted(receipt.transaction_hash)) }
    }

    /// A provider that signs with `key`, which is given ether if it has none.
    pub async fn wallet(&self, key: &PrivateKeySigner) -> Result<impl Provider + use<>> {
        if self.provider.get_balance(key.address()).await?.is_zero() {
            self.give_ether(key.address()).await?;
        }
        Ok(ProviderBuilder::new().wallet(key.clone()).connect_provider(self.provider.clone()))
    }

    pub async fn give_ether(&self, to: Address) -> Result<()> {
        self.control("anvil_setBalance", (to, PLENTY_OF_WEI)).await
    }

    /// The latest block's time.
    pub async fn time(&self) -> Result<u64> {
        let block = self.provider.get_block_by_number(BlockNumberOrTag::Latest).await?;
        Ok(block.ok_or(Error::NoBlock)?.header.timestamp)
    }

    /// Moves the clock on for good, and mines a block at the new time.
    pub async fn advance_time(&self, seconds: u64) -> Result<()> {
        self.control("evm_increaseTime", [seconds]).await?;
        self.mine(1).await
    }

    /// While it is off, transactions wait for `mine`, and so do `send` and `faucet`.
    pub async fn set_automine(&self, on: bool) -> Result<()> {
        self.control("evm_setAutomine", [on]).await
    }

    pub async fn mine(&self, blocks: u64) -> Result<()> {
        self.control("anvil_mine", [U256::from(blocks)]).await
    }

    /// Replaces the latest blocks with as many empty ones.
    pub async fn reorg(&self, depth: u64) -> Result<()> {
        self.control("anvil_reorg", (depth, [(); 0])).await
    }
}
