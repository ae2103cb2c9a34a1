//! The routes of `holdfast dev` for the stand-in cluster.

use std::sync::Arc;

use axum::routing::{get, post};
use axum::{Extension, Router};
use holdfast_api::http::Json;
use holdfast_api::{ErrorCode, Failure};
use holdfast_protocol::{SolanaAddress, SolanaSite, json};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Cluster;

/// 1,000 SOL, and a billion USDC.
const MAX_LAMPORTS: u64 = 1_000_000_000_000;
const MAX_USDC: u64 = 1_000_000_000_000_000;

/// How to reach the cluster directly.
#[derive(Serialize, Deserialize)]
pub struct ClusterInfo {
    pub rpc: String,
    pub site: SolanaSite,
    pub usdc: SolanaAddress,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Faucet {
    to: SolanaAddress,
    #[serde(default, with = "json::decimal")]
    lamports: u64,
    #[serde(default, with = "json::decimal")]
    usdc: u64,
}

impl Cluster {
    pub fn info(&self) -> ClusterInfo {
        ClusterInfo { rpc: self.rpc.origin().ascii_serialization(), site: self.site, usdc: self.usdc }
    }

    /// Adds its routes to the chains', which then move its clock with theirs.
    pub fn join(self: Arc<Self>, chains: Router) -> Router {
        chains
            .route("/v1/dev/solana", get(info))
            .route("/v1/dev/solana/faucet", post(faucet))
            .layer(Extension(self))
    }
}

async fn info(Extension(cluster): Extension<Arc<Cluster>>) -> Json<ClusterInfo> {
    Json(cluster.info())
}

async fn faucet(
    Extension(cluster): Extension<Arc<Cluster>>,
    Json(Faucet { to, lamports, usdc }): Json<Faucet>,
) -> Result<Json<Value>, Failure> {
    if (lamports, usdc) == (0, 0) || lamports > MAX_LAMPORTS || usdc > MAX_USDC {
        let message = format!("Ask for up to {MAX_LAMPORTS} `lamports`, up to {MAX_USDC} `usdc`, or both.");
        return Err(Failure::new(ErrorCode::InvalidRequest, message));
    }
    Ok(Json(json!({ "transaction": cluster.faucet(to, lamports, usdc).await? })))
}
