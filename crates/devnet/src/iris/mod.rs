//! A stand-in for Circle's attestation service. It reads each burn from its chain, and can be told to fail.

mod attester;
mod routes;

use std::collections::{HashMap, HashSet, VecDeque};
use std::io;
use std::net::Ipv4Addr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use alloy::primitives::{B256, U256};
use alloy::providers::RootProvider;
use axum::Router;
use axum::routing::post;
use holdfast_api::http::Json;
use holdfast_protocol::cctp::Completion;
use serde::{Deserialize, Serialize};
use tokio::net::TcpListener;
use tokio::task::JoinHandle;
use tokio::time::Instant;
use url::Url;

use crate::Chain;

/// A burn is final once this many blocks follow it.
pub const FINALITY_BLOCKS: u64 = 2;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Mode {
    #[default]
    Working,
    /// Every request gets 503.
    Down,
    /// Every burn gets 404.
    Blind,
    /// Every burn is pending.
    Stalled,
}

#[derive(Debug, Clone)]
pub struct Conditions {
    pub mode: Mode,
    /// In basis points, as the JSON that Iris sends: a number, or a string with its quotes.
    pub fast_fee: &'static str,
    /// A larger burn is not attested fast.
    pub fast_limit: U256,
    /// For how many of the destination's blocks a fast attestation holds.
    pub lifetime_blocks: u64,
}

impl Default for Conditions {
    fn default() -> Self {
        Self { mode: Mode::Working, fast_fee: "1.3", fast_limit: U256::MAX, lifetime_blocks: 7200 }
    }
}

#[derive(Default)]
struct Memory {
    conditions: Conditions,
    /// By nonce, so that a burn's bytes stay the same.
    attested: HashMap<B256, Completion>,
    to_reattest: HashSet<B256>,
    requests: u64,
    last_second: VecDeque<Instant>,
    locked_until: Option<Instant>,
}

struct Service {
    /// By domain.
    chains: HashMap<u32, RootProvider>,
    memory: Mutex<Memory>,
}

impl Service {
    fn memory(&self) -> MutexGuard<'_, Memory> {
        self.memory.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Stops listening when dropped.
pub struct Iris {
    pub url: Url,
    service: Arc<Service>,
    server: JoinHandle<io::Result<()>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SetMode {
    mode: Mode,
}

impl Iris {
    pub async fn start(chains: impl IntoIterator<Item = &Chain>) -> io::Result<Self> {
        let chains =
            chains.into_iter().map(|chain| (chain.network.domain(), chain.provider.clone())).collect();
        let service = Arc::new(Service { chains, memory: Mutex::default() });
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let url = format!("http://{}", listener.local_addr()?).parse().map_err(io::Error::other)?;
        let server = tokio::spawn(axum::serve(listener, routes::router(service.clone())).into_future());
        Ok(Self { url, service, server })
    }

    pub fn set(&self, change: impl FnOnce(&mut Conditions)) {
        change(&mut self.service.memory().conditions);
    }

    /// How many it has had, the refused ones too.
    pub fn requests(&self) -> u64 {
        self.service.memory().requests
    }

    /// `POST /v1/dev/iris`, which sets the [`Mode`].
    pub fn routes(&self) -> Router {
        let service = self.service.clone();
        let set_mode = async move |Json(request): Json<SetMode>| {
            service.memory().conditions.mode = request.mode;
            Json(request)
        };
        Router::new().route("/v1/dev/iris", post(set_mode))
    }
}

impl Drop for Iris {
    fn drop(&mut self) {
        self.server.abort();
    }
}
