//! The routes that only `holdfast dev` has.

use std::sync::Arc;

use alloy::primitives::{Address, U256};
use axum::extract::State;
use axum::routing::{get, post};
use axum::{Extension, Router};
use holdfast_api::http::Json;
use holdfast_api::{ErrorCode, Failure};
use holdfast_protocol::json;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::{Chain, Cluster, Devnet, Error};

/// A billion USDC.
const MAX_FAUCET_AMOUNT: u64 = 1_000_000_000_000_000;
/// Ten years.
const MAX_SECONDS: u64 = 3650 * 24 * 60 * 60;

/// How to reach a chain directly.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ChainInfo {
    pub name: &'static str,
    pub chain_id: u64,
    pub rpc: String,
    #[serde(with = "json::address")]
    pub usdc: Address,
}

impl From<&Chain> for ChainInfo {
    fn from(chain: &Chain) -> Self {
        let rpc = chain.rpc.origin().ascii_serialization();
        Self { name: chain.name(), chain_id: chain.id(), rpc, usdc: chain.usdc() }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Faucet {
    chain_id: u64,
    #[serde(with = "json::address")]
    to: Address,
    #[serde(with = "json::decimal")]
    amount: U256,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct AdvanceTime {
    seconds: u64,
}

pub fn routes(devnet: Arc<Devnet>) -> Router {
    Router::new()
        .route("/v1/dev/chains", get(chains))
        .route("/v1/dev/faucet", post(faucet))
        .route("/v1/dev/advance-time", post(advance_time))
        .with_state(devnet)
}

async fn chains(State(devnet): State<Arc<Devnet>>) -> Json<Value> {
    Json(json!({ "chains": devnet.chains().map(ChainInfo::from) }))
}

async fn faucet(
    State(devnet): State<Arc<Devnet>>,
    Json(request): Json<Faucet>,
) -> Result<Json<Value>, Failure> {
    let Faucet { chain_id, to, amount } = request;
    let chain = (devnet.chain(chain_id)).ok_or_else(|| {
        Failure::new(ErrorCode::UnknownChain, format!("There is no chain {chain_id} here."))
    })?;
    if amount.is_zero() || amount > U256::from(MAX_FAUCET_AMOUNT) {
        let message = format!("The amount must be from 1 to {MAX_FAUCET_AMOUNT} base units.");
        return Err(Failure::new(ErrorCode::InvalidRequest, message));
    }
    Ok(Json(json!({ "txHash": chain.faucet(to, amount).await? })))
}

async fn advance_time(
    State(devnet): State<Arc<Devnet>>,
    cluster: Option<Extension<Arc<Cluster>>>,
    Json(AdvanceTime { seconds }): Json<AdvanceTime>,
) -> Result<Json<Value>, Failure> {
    if seconds > MAX_SECONDS {
        let message = format!("Time moves by at most {MAX_SECONDS} seconds at once.");
        return Err(Failure::new(ErrorCode::InvalidRequest, message));
    }
    if let Some(cluster) = cluster {
        cluster.advance_time(seconds).await?;
    }
    devnet.advance_time(seconds).await?;
    crate::market::refresh_prices(&devnet.l2).await?;
    let mut chains = Vec::new();
    for chain in devnet.chains() {
        chains.push(json!({ "chainId": chain.id(), "time": chain.time().await? }));
    }
    Ok(Json(json!({ "chains": chains })))
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        if let Error::Node(cause) = &error
            && let Some(refusal) = cause.as_error_resp()
        {
            return Self::new(ErrorCode::CallFailed, format!("The chain refused: {}.", refusal.message));
        }
        Self::new(ErrorCode::NodeUnavailable, format!("The local chain failed: {error}."))
    }
}
