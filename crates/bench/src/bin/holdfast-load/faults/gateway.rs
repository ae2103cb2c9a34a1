//! Stands between the instances and the node, and misbehaves when it is told to.

use std::sync::{Arc, Mutex, PoisonError};

use alloy::primitives::{Bytes, keccak256};
use anyhow::Result;
use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::post;
use axum::{Json, Router};
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tokio::sync::RwLock;
use url::Url;

pub struct Gateway {
    pub url: Url,
    /// While it is held for writing, no request is answered.
    pub stall: RwLock<()>,
    /// While a clone is held, half of all requests fail.
    pub errors: Arc<()>,
    /// While a clone is held, transactions are acknowledged and thrown away.
    pub losses: Arc<()>,
    node: Url,
    http: reqwest::Client,
    dice: Mutex<fastrand::Rng>,
}

type Reply = Result<Json<Value>, StatusCode>;

impl Gateway {
    pub async fn start(node: Url, dice: fastrand::Rng) -> Result<Arc<Self>> {
        let listener = TcpListener::bind("127.0.0.1:0").await?;
        let url = format!("http://{}", listener.local_addr()?).parse()?;
        let http = reqwest::Client::builder().no_proxy().tls_certs_only([]).build()?;
        let (stall, errors, losses) = Default::default();
        let gateway = Arc::new(Self { url, stall, errors, losses, node, http, dice: dice.into() });
        let router = Router::new().route("/", post(answer)).with_state(gateway.clone());
        tokio::spawn(axum::serve(listener, router).into_future());
        Ok(gateway)
    }

    async fn forward(&self, request: &Value) -> Reply {
        let reply = async { self.http.post(self.node.clone()).json(request).send().await?.json().await };
        reply.await.map(Json).map_err(|_| StatusCode::BAD_GATEWAY)
    }
}

async fn answer(State(gateway): State<Arc<Gateway>>, Json(request): Json<Value>) -> Reply {
    drop(gateway.stall.read().await);
    let reply = |key: &str, value| Ok(Json(json!({"jsonrpc": "2.0", "id": request["id"], key: value})));
    if Arc::strong_count(&gateway.losses) > 1
        && request["method"] == "eth_sendRawTransaction"
        && let Ok(raw) = serde_json::from_value::<Bytes>(request["params"][0].clone())
    {
        return reply("result", json!(keccak256(raw)));
    }
    if Arc::strong_count(&gateway.errors) == 1 {
        return gateway.forward(&request).await;
    }
    let roll = gateway.dice.lock().unwrap_or_else(PoisonError::into_inner).u8(..8);
    match roll {
        0 => Err(StatusCode::SERVICE_UNAVAILABLE),
        1 => Err(StatusCode::TOO_MANY_REQUESTS),
        2 => reply("error", json!({"code": -32603, "message": "internal error"})),
        // The node acts, and its answer is lost.
        3 => gateway.forward(&request).await.and(Err(StatusCode::GATEWAY_TIMEOUT)),
        _ => gateway.forward(&request).await,
    }
}
