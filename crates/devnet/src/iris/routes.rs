//! The three routes of Iris V2 that a relayer needs, behind its rate limit.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::Duration;

use alloy::primitives::{B256, keccak256};
use alloy::providers::{Provider, RootProvider};
use alloy::sol_types::SolValue;
use axum::extract::{Path, Query, Request, State};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use holdfast_chain::cctp::Burn;
use serde_json::{Value, json};
use tokio::time::Instant;

use super::attester::Sighting;
use super::{FINALITY_BLOCKS, Memory, Mode, Service};
use crate::bridge;

const REQUESTS_PER_SECOND: usize = 35;
const LOCK_OUT: Duration = Duration::from_secs(5 * 60);

type Shared = State<Arc<Service>>;
type Reply<T> = Result<T, Refused>;

struct Refused(StatusCode, &'static str);

const NOT_FOUND: Refused = Refused(StatusCode::NOT_FOUND, "Message not found for provided parameters");

pub(super) fn router(service: Arc<Service>) -> Router {
    Router::new()
        .route("/v2/messages/{domain}", get(messages))
        .route("/v2/reattest/{nonce}", post(reattest))
        .route("/v2/burn/USDC/fees/{source}/{destination}", get(fees))
        .layer(from_fn_with_state(service.clone(), gate))
        .with_state(service)
}

async fn gate(State(service): Shared, request: Request, next: Next) -> Reply<Response> {
    service.memory().admit()?;
    Ok(next.run(request).await)
}

async fn messages(
    State(service): Shared,
    Path(domain): Path<u32>,
    Query(query): Query<HashMap<String, B256>>,
) -> Reply<Json<Value>> {
    let hash = *query.get("transactionHash").ok_or(Refused(StatusCode::BAD_REQUEST, "No transactionHash"))?;
    let source = service.chain(domain)?;
    let receipt = source.get_transaction_receipt(hash).await.map_err(failed)?.ok_or(NOT_FOUND)?;
    let head = source.get_block_number().await.map_err(failed)?;
    let is_final = receipt.block_number.is_some_and(|block| block + FINALITY_BLOCKS <= head);

    let mut entries = Vec::new();
    let burns = Burn::all_in(&receipt).into_iter().filter(|burn| burn.emitter == bridge::transmitter());
    for (index, Burn { message, .. }) in (0u64..).zip(burns) {
        let destination = service.chain(message.destination_domain())?;
        let destination_block = destination.get_block_number().await.map_err(failed)?;
        let nonce = keccak256((domain, hash, index).abi_encode());
        let sighting = Sighting { message, nonce, is_final, destination_block };
        entries.push(service.memory().entry(&sighting).map_err(failed)?);
    }
    if entries.is_empty() || service.memory().conditions.mode == Mode::Blind {
        return Err(NOT_FOUND);
    }
    Ok(Json(json!({ "messages": entries })))
}

async fn reattest(State(service): Shared, Path(nonce): Path<B256>) -> Reply<Json<Value>> {
    let mut memory = service.memory();
    if memory.attested.get(&nonce).ok_or(NOT_FOUND)?.expiry.is_zero() {
        return Err(Refused(StatusCode::BAD_REQUEST, "Message is already finalized"));
    }
    memory.to_reattest.insert(nonce);
    Ok(Json(json!({ "message": "Re-attestation successfully requested for nonce.", "nonce": nonce })))
}

async fn fees(State(service): Shared, Path((source, destination)): Path<(u32, u32)>) -> Reply<Response> {
    if source == destination || service.chain(source).and(service.chain(destination)).is_err() {
        return Err(Refused(StatusCode::BAD_REQUEST, "Invalid source or destination domain"));
    }
    let fast = service.memory().conditions.fast_fee;
    let tiers = format!(
        r#"[{{"finalityThreshold":1000,"minimumFee":{fast}}},{{"finalityThreshold":2000,"minimumFee":0}}]"#
    );
    Ok(([(CONTENT_TYPE, "application/json")], tiers).into_response())
}

impl Service {
    fn chain(&self, domain: u32) -> Reply<&RootProvider> {
        self.chains.get(&domain).ok_or(NOT_FOUND)
    }
}

impl Memory {
    fn admit(&mut self) -> Reply<()> {
        let now = Instant::now();
        self.requests += 1;
        self.last_second.retain(|time| now.duration_since(*time) < Duration::from_secs(1));
        self.last_second.push_back(now);
        if self.last_second.len() > REQUESTS_PER_SECOND {
            self.locked_until = Some(now + LOCK_OUT);
        }
        if self.locked_until.is_some_and(|end| now < end) {
            Err(Refused(StatusCode::TOO_MANY_REQUESTS, "Too many requests"))
        } else if self.conditions.mode == Mode::Down {
            Err(Refused(StatusCode::SERVICE_UNAVAILABLE, "Service unavailable"))
        } else {
            Ok(())
        }
    }
}

fn failed(error: impl std::fmt::Display) -> Refused {
    tracing::warn!(%error, "the attestation service has failed");
    Refused(StatusCode::INTERNAL_SERVER_ERROR, "Internal server error")
}

impl IntoResponse for Refused {
    fn into_response(self) -> Response {
        (self.0, Json(json!({ "error": self.1 }))).into_response()
    }
}
