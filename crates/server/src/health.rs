//! Whether this instance lives, and whether it can do its work.

use std::time::Duration;

use axum::Router;
use axum::extract::State;
use axum::http::StatusCode;
use axum::routing::get;
use futures::future::join_all;
use holdfast_api::http::Json;
use holdfast_api::{ChainReadiness, Readiness};
use tokio::time::timeout;

use crate::state::{App, Shared};

const PATIENCE: Duration = Duration::from_secs(3);

pub fn routes() -> Router<App> {
    Router::new().route("/healthz", get("ok\n")).route("/readyz", get(readiness))
}

async fn readiness(State(app): State<App>) -> (StatusCode, Json<Readiness>) {
    let readiness = app.readiness().await;
    (if readiness.ready { StatusCode::OK } else { StatusCode::SERVICE_UNAVAILABLE }, Json(readiness))
}

/// `None` if it fails or is slow.
pub async fn promptly<T, E>(answer: impl Future<Output = Result<T, E>>) -> Option<T> {
    timeout(PATIENCE, answer).await.ok()?.ok()
}

impl Shared {
    /// Instances share their nodes, so one chain's outage must not take them all away from the other chains.
    pub async fn readiness(&self) -> Readiness {
        let heads = join_all(self.nodes.iter().map(|node| async {
            let block = promptly(node.head()).await.map(|head| head.number);
            ChainReadiness { chain_id: node.chain_id(), block }
        }));
        let (pinged, chains) = tokio::join!(promptly(self.store.ping()), heads);
        let (database, stopping) = (pinged.is_some(), self.stopping.is_cancelled());
        let ready = database && !stopping && chains.iter().any(|chain| chain.block.is_some());
        Readiness { ready, stopping, database, chains }
    }
}
