use axum::extract::State;
use axum::http::header;
use axum::response::IntoResponse;
use holdfast_api::http::{Json, Path};
use holdfast_api::{ChainState, Config};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::error::Reply;
use crate::state::App;

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(get_config)).routes(routes!(get_openapi)).routes(routes!(get_chain))
}

/// The origins, contracts and chains of this deployment.
#[utoipa::path(get, path = "/v1/config", responses((status = OK, body = Config)))]
async fn get_config(State(app): State<App>) -> Json<Config> {
    Json(app.config.clone())
}

/// This document.
#[utoipa::path(get, path = "/v1/openapi.json", responses((status = OK, body = Object)))]
async fn get_openapi(State(app): State<App>) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "application/json")], app.openapi.clone())
}

/// A chain's time, and what the beacon says there.
#[utoipa::path(get, path = "/v1/chains/{chainId}", params(("chainId" = u64, Path)),
    responses((status = OK, body = ChainState)))]
async fn get_chain(State(app): State<App>, Path(chain_id): Path<u64>) -> Reply<ChainState> {
    Ok(Json(app.engine.chain_state(chain_id).await?))
}
