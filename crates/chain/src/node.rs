//! One chain's node, or several that stand in for each other. Every request has a time limit, and every error a class.

use std::fmt::Display;
use std::sync::Arc;

use alloy::eips::eip1559::Eip1559Estimation;
use alloy::eips::{BlockId, BlockNumHash, BlockNumberOrTag};
use alloy::network::TransactionBuilder;
use alloy::primitives::{Address, B256, Bytes, U256};
use alloy::providers::{Provider, RootProvider};
use alloy::rpc::client::RpcClient;
use alloy::rpc::types::state::StateOverride;
use alloy::rpc::types::{Filter, Log, TransactionReceipt, TransactionRequest};
use alloy::sol_types::SolCall;
use alloy::transports::{RpcError, TransportResult};
use holdfast_protocol::Refusal;
use tokio::sync::OnceCell;
use url::Url;

use crate::failover::{Endpoints, Failover};
use crate::{ErrorClass, NodeError, NodeStats, Result};

/// Just under what EIP-7825 allows a transaction.
pub const CALL_GAS: u64 = 16_000_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Block {
    pub number: u64,
    pub hash: B256,
    pub parent: B256,
    pub time: u64,
    pub gas_limit: u64,
    pub base_fee: u64,
}

impl Block {
    pub fn id(&self) -> BlockNumHash {
        BlockNumHash::new(self.number, self.hash)
    }
}

#[derive(Clone)]
pub struct Node {
    chain_id: u64,
    pub(crate) provider: RootProvider,
    endpoints: Arc<Endpoints>,
    chain_checked: Arc<OnceCell<()>>,
}

impl Node {
    /// Asks nothing yet. The first [`Node::head`] checks that the node serves this chain.
    pub fn new(chain_id: u64, url: Url) -> Result<Self> {
        Self::with_failover(chain_id, vec![url])
    }

    /// The nodes are in order of preference. Each is checked for its chain before its first use.
    pub fn with_failover(chain_id: u64, urls: Vec<Url>) -> Result<Self> {
        let unusable = |message| NodeError { chain_id, class: ErrorClass::Unavailable, message };
        if urls.is_empty() {
            return Err(unusable("none is named".into()));
        }
        let endpoints =
            Endpoints::new(chain_id, urls).map_err(|error| unusable(error.without_url().to_string()));
        let endpoints = Arc::new(endpoints?);
        let provider = RootProvider::new(RpcClient::new(Failover(endpoints.clone()), false));
        Ok(Self { chain_id, provider, endpoints, chain_checked: Arc::default() })
    }

    /// For a node that may serve any chain.
    pub async fn connect(url: Url) -> Result<Self> {
        let node = Self::new(0, url)?;
        Ok(Self { chain_id: node.classify(node.provider.get_chain_id().await)?, ..node })
    }

    pub fn chain_id(&self) -> u64 {
        self.chain_id
    }

    pub fn stats(&self) -> NodeStats {
        self.endpoints.stats()
    }

    /// Of several nodes, uses from now on the first that keeps up with the others.
    pub async fn choose_by_height(&self) {
        self.endpoints.choose_by_height().await;
    }

    pub async fn head(&self) -> Result<Block> {
        self.chain_checked.get_or_try_init(|| self.endpoints.check_chain(self.chain_id)).await?;
        self.header(BlockNumberOrTag::Latest).await?.ok_or_else(|| self.unavailable("it has no blocks"))
    }

    /// `None` if the node has not got that far.
    pub async fn block(&self, number: u64) -> Result<Option<Block>> {
        self.header(number.into()).await
    }

    pub async fn existing_block(&self, number: u64) -> Result<Block> {
        self.block(number).await?.ok_or_else(|| self.unavailable(format!("it lacks block {number}")))
    }

    pub async fn code(&self, address: Address) -> Result<Bytes> {
        self.classify(self.provider.get_code_at(address).await)
    }

    pub async fn has_code(&self, address: Address) -> Result<bool> {
        Ok(!self.code(address).await?.is_empty())
    }

    pub async fn ether_balance(&self, address: Address) -> Result<U256> {
        self.classify(self.provider.get_balance(address).await)
    }

    /// Counts mined transactions only.
    pub async fn nonce(&self, address: Address) -> Result<u64> {
        self.classify(self.provider.get_transaction_count(address).latest().await)
    }

    /// Counts the pool's transactions too.
    pub async fn pending_nonce(&self, address: Address) -> Result<u64> {
        self.classify(self.provider.get_transaction_count(address).pending().await)
    }

    /// The gas that a transaction needs, or why it would revert.
    pub async fn estimate_gas(
        &self,
        request: TransactionRequest,
    ) -> Result<std::result::Result<u64, Refusal>> {
        self.estimate_gas_if(request, None).await
    }

    /// The same, as if the latest block had left another state.
    pub(crate) async fn estimate_gas_if(
        &self,
        request: TransactionRequest,
        state: Option<StateOverride>,
    ) -> Result<std::result::Result<u64, Refusal>> {
        let estimate = self.provider.estimate_gas(request);
        let estimate = match state {
            Some(state) => estimate.block(BlockId::latest()).overrides(state),
            None => estimate,
        };
        match estimate.await {
            Err(RpcError::ErrorResp(reply)) if ErrorClass::of(&reply.message) == ErrorClass::Reverted => {
                Ok(Err(Refusal::decode(&reply.as_revert_data().unwrap_or_default())))
            }
            other => self.classify(other).map(Ok),
        }
    }

    pub async fn read<C: SolCall>(&self, to: Address, call: C) -> Result<C::Return> {
        self.read_at(BlockId::latest(), to, call).await
    }

    pub async fn read_at<C: SolCall>(&self, block: BlockId, to: Address, call: C) -> Result<C::Return> {
        let request =
            TransactionRequest::default().with_to(to).with_input(call.abi_encode()).with_gas_limit(CALL_GAS);
        let output = self.classify(self.provider.call(request).block(block).await)?;
        C::abi_decode_returns(&output)
            .map_err(|_| self.unavailable(format!("the contract at {to} is missing or is another")))
    }

    /// What a call returns if the latest block had left another state.
    pub(crate) async fn call_if(&self, request: TransactionRequest, state: StateOverride) -> Result<Bytes> {
        let call = self.provider.call(request.with_gas_limit(CALL_GAS));
        self.classify(call.block(BlockId::latest()).overrides(state).await)
    }

    /// A tip that the node suggests, and a cap that outlasts a doubling of the base fee.
    pub async fn fees(&self, head: &Block, min_tip: u128) -> Result<Eip1559Estimation> {
        let tip = self.tip().await?.max(min_tip);
        let max_fee_per_gas = tip.saturating_add(2 * u128::from(head.base_fee));
        Ok(Eip1559Estimation { max_fee_per_gas, max_priority_fee_per_gas: tip })
    }

    pub async fn tip(&self) -> Result<u128> {
        self.classify(self.provider.get_max_priority_fee_per_gas().await)
    }

    /// A transaction that the node has already counts as accepted.
    pub async fn broadcast(&self, raw: &[u8]) -> Result<()> {
        match self.classify(self.provider.send_raw_transaction(raw).await) {
            Err(error) if error.class != ErrorClass::AlreadyKnown => Err(error),
            _ => Ok(()),
        }
    }

    /// For a transaction that the node in use may have taken and not passed on.
    pub async fn broadcast_everywhere(&self, raw: &[u8]) -> Result<()> {
        tokio::join!(self.broadcast(raw), self.endpoints.tell_others(raw)).0
    }

    pub async fn receipt(&self, hash: B256) -> Result<Option<TransactionReceipt>> {
        self.classify(self.provider.get_transaction_receipt(hash).await)
    }

    pub(crate) async fn logs(&self, filter: &Filter) -> Result<Vec<Log>> {
        self.classify(self.provider.get_logs(filter).await)
    }

    pub(crate) fn unavailable(&self, message: impl Display) -> NodeError {
        NodeError { chain_id: self.chain_id, class: ErrorClass::Unavailable, message: message.to_string() }
    }

    async fn header(&self, number: BlockNumberOrTag) -> Result<Option<Block>> {
        let block = self.classify(self.provider.get_block_by_number(number).await)?;
        Ok(block.map(|block| Block {
            number: block.header.number,
            hash: block.header.hash,
            parent: block.header.parent_hash,
            time: block.header.timestamp,
            gas_limit: block.header.gas_limit,
            base_fee: block.header.base_fee_per_gas.unwrap_or(0),
        }))
    }

    pub(crate) fn classify<T>(&self, result: TransportResult<T>) -> Result<T> {
        result.map_err(|error| NodeError::from_transport(self.chain_id, error))
    }
}
