use alloy::primitives::B256;
use axum::extract::State;
use holdfast_api::http::{Json, Path};
use holdfast_api::{OperationState, RelayQuote, RelayQuoteRequest, SubmitOperation};
use holdfast_protocol::schema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::error::Reply;
use crate::state::App;

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(submit_operation))
        .routes(routes!(get_operation))
        .routes(routes!(quote_relay_fee))
}

/// Checks and simulates a signed operation, and stores it for sending. Sending it again does it once.
#[utoipa::path(post, path = "/v1/operations", request_body = SubmitOperation,
    responses((status = OK, body = OperationState)))]
async fn submit_operation(
    State(app): State<App>,
    Json(request): Json<SubmitOperation>,
) -> Reply<OperationState> {
    app.admit_operation(&request).await?;
    Ok(Json(app.engine.submit_operation(request).await?))
}

/// What an Owner pays the relayer in USDC, so that these calls need no sponsorship.
#[utoipa::path(post, path = "/v1/quotes", request_body = RelayQuoteRequest,
    responses((status = OK, body = RelayQuote)))]
async fn quote_relay_fee(
    State(app): State<App>,
    Json(request): Json<RelayQuoteRequest>,
) -> Reply<RelayQuote> {
    Ok(Json(app.engine.relay_quote(request).await?))
}

/// How far an operation has come.
#[utoipa::path(get, path = "/v1/operations/{id}", params(("id" = schema::Hash, Path)),
    responses((status = OK, body = OperationState)))]
async fn get_operation(State(app): State<App>, Path(id): Path<B256>) -> Reply<OperationState> {
    Ok(Json(app.engine.operation(id).await?))
}
