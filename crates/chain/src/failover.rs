//! Several nodes of one chain behind one transport. A request goes to one of them, and to the next if that fails.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};
use std::task::{Context, Poll};
use std::time::Duration;

use alloy::providers::{Provider, RootProvider};
use alloy::rpc::client::RpcClient;
use alloy::rpc::json_rpc::{RequestPacket, ResponsePacket};
use alloy::transports::http::{Http, reqwest};
use alloy::transports::{TransportError, TransportErrorKind, TransportFut, TransportResult};
use futures::future::join_all;
use tokio::sync::OnceCell;
use tokio::time::timeout;
use tower_service::Service;
use url::Url;

use crate::http::http_client;
use crate::{ErrorClass, NodeError, Result};

/// How long a node may take while there is another to ask.
const PATIENCE: Duration = Duration::from_secs(4);
/// A node that is further than this behind another is passed over.
const BLOCKS_BEHIND: u64 = 3;

/// Counts since the start.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct NodeStats {
    pub requests: u64,
    /// Requests that a node did not answer. A refused transaction or a reverted call is an answer.
    pub failures: u64,
    pub failovers: u64,
}

struct Endpoint {
    transport: Http<reqwest::Client>,
    provider: RootProvider,
    chain_checked: OnceCell<()>,
}

pub(crate) struct Endpoints {
    chain_id: u64,
    list: Vec<Endpoint>,
    in_use: AtomicUsize,
    requests: AtomicU64,
    failures: AtomicU64,
    failovers: AtomicU64,
}

impl Endpoints {
    pub fn new(chain_id: u64, urls: Vec<Url>) -> reqwest::Result<Self> {
        let endpoint = |url: Url| {
            let transport = Http::with_client(http_client(&url)?, url);
            let provider = RootProvider::new(RpcClient::new(transport.clone(), false));
            Ok(Endpoint { transport, provider, chain_checked: OnceCell::new() })
        };
        let list = urls.into_iter().map(endpoint).collect::<reqwest::Result<_>>()?;
        let (in_use, requests, failures, failovers) = Default::default();
        Ok(Self { chain_id, list, in_use, requests, failures, failovers })
    }

    pub fn stats(&self) -> NodeStats {
        let [requests, failures, failovers] =
            [&self.requests, &self.failures, &self.failovers].map(|count| count.load(Relaxed));
        NodeStats { requests, failures, failovers }
    }

    /// Fails if any node serves another chain than `chain_id`, or if none answers.
    pub async fn check_chain(&self, chain_id: u64) -> Result<()> {
        let mut answers = join_all(self.list.iter().map(|endpoint| self.check(endpoint, chain_id))).await;
        answers.sort_by_key(|answer| match answer {
            Err(error) if error.class == ErrorClass::WrongChain => 0,
            Ok(()) => 1,
            Err(_) => 2,
        });
        answers.into_iter().next().unwrap_or(Ok(()))
    }

    /// Moves to the first node that keeps up: away from one that is stuck, and back to one that has recovered.
    pub async fn choose_by_height(&self) {
        if self.list.len() == 1 {
            return;
        }
        let heights = join_all(self.list.iter().map(async |endpoint| {
            self.check(endpoint, self.chain_id).await.ok()?;
            timeout(PATIENCE, endpoint.provider.get_block_number()).await.ok()?.ok()
        }))
        .await;
        let enough = heights.iter().flatten().max().map(|highest| highest.saturating_sub(BLOCKS_BEHIND));
        if let Some(index) = heights.iter().position(|height| height.is_some() && *height >= enough) {
            self.switch_to(index);
        }
    }

    /// Gives a transaction to the nodes that are not in use, whatever they answer.
    pub async fn tell_others(&self, raw: &[u8]) {
        let in_use = self.in_use.load(Relaxed);
        let others = self.list.iter().enumerate().filter(|(index, _)| *index != in_use);
        join_all(others.map(|(_, other)| timeout(PATIENCE, other.provider.send_raw_transaction(raw)))).await;
    }

    async fn request(&self, request: RequestPacket) -> TransportResult<ResponsePacket> {
        let is_broadcast = request.method_names().any(|method| method == "eth_sendRawTransaction");
        let first = self.in_use.load(Relaxed);
        let mut first_failure = None;
        let mut has_first_failed = false;
        for index in (first..self.list.len()).chain(0..first) {
            let answer = self.ask(&self.list[index], request.clone()).await;
            let class = match &answer {
                Ok(reply) => reply.first_error_message().map(ErrorClass::of),
                Err(_) => Some(ErrorClass::Unavailable),
            };
            let is_unwell = match class {
                Some(ErrorClass::Unavailable | ErrorClass::RateLimited) => true,
                // A node may refuse a transaction in words of its own, and be well.
                Some(ErrorClass::Unknown) => !is_broadcast,
                _ => {
                    if has_first_failed {
                        self.switch_to(index);
                    }
                    return answer;
                }
            };
            self.failures.fetch_add(is_unwell.into(), Relaxed);
            has_first_failed |= is_unwell && index == first;
            first_failure.get_or_insert(answer);
        }
        first_failure.unwrap_or_else(|| Err(TransportErrorKind::backend_gone()))
    }

    async fn ask(&self, endpoint: &Endpoint, request: RequestPacket) -> TransportResult<ResponsePacket> {
        self.requests.fetch_add(1, Relaxed);
        let mut transport = endpoint.transport.clone();
        if self.list.len() == 1 {
            return transport.call(request).await;
        }
        self.check(endpoint, self.chain_id).await.map_err(TransportErrorKind::custom)?;
        timeout(PATIENCE, transport.call(request)).await.map_err(TransportErrorKind::custom)?
    }

    async fn check(&self, endpoint: &Endpoint, chain_id: u64) -> Result<()> {
        let fault = |class, message| NodeError { chain_id, class, message };
        let ask = || async {
            match endpoint.provider.get_chain_id().await {
                Ok(served) if served == chain_id => Ok(()),
                Ok(served) => Err(fault(ErrorClass::WrongChain, format!("it serves chain {served}"))),
                Err(error) => Err(NodeError::from_transport(chain_id, error)),
            }
        };
        let patience = if self.list.len() == 1 { Duration::MAX } else { PATIENCE };
        let checked = timeout(patience, endpoint.chain_checked.get_or_try_init(ask)).await;
        checked.map_err(|_| fault(ErrorClass::Unavailable, "it did not answer in time".into()))?.map(drop)
    }

    fn switch_to(&self, index: usize) {
        if self.in_use.swap(index, Relaxed) != index {
            self.failovers.fetch_add(1, Relaxed);
            tracing::warn!(chain = self.chain_id, node = index + 1, "requests now go to another node");
        }
    }
}

#[derive(Clone)]
pub(crate) struct Failover(pub Arc<Endpoints>);

impl Service<RequestPacket> for Failover {
    type Response = ResponsePacket;
    type Error = TransportError;
    type Future = TransportFut<'static>;

    fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<TransportResult<()>> {
        Poll::Ready(Ok(()))
    }

    fn call(&mut self, request: RequestPacket) -> Self::Future {
        let endpoints = self.0.clone();
        Box::pin(async move { endpoints.request(request).await })
    }
}
