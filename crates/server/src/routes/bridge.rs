use axum::extract::State;
use holdfast_api::http::{Json, Path, Query};
use holdfast_api::{BridgeQuote, BridgeQuoteQuery, BridgeTransferPage, Forwarding, PageQuery};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::accounts::AccountPath;
use crate::error::Reply;
use crate::state::App;

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(get_forwarding))
        .routes(routes!(list_bridge_transfers))
        .routes(routes!(get_bridge_quote))
}

/// How deposits move on to L2, and what has arrived and is not burned yet.
#[utoipa::path(get, path = "/v1/accounts/{address}/bridge/forwarding", params(AccountPath),
    responses((status = OK, body = Forwarding)))]
async fn get_forwarding(State(app): State<App>, Path(path): Path<AccountPath>) -> Reply<Forwarding> {
    Ok(Json(app.engine.forwarding(path.address).await?))
}

/// The account's deposits and withdrawals across the bridge, newest first, each with the step that it is at.
#[utoipa::path(get, path = "/v1/accounts/{address}/bridge/transfers", params(AccountPath, PageQuery),
    responses((status = OK, body = BridgeTransferPage)))]
async fn list_bridge_transfers(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Query(page): Query<PageQuery>,
) -> Reply<BridgeTransferPage> {
    Ok(Json(app.engine.transfers(path.address, page).await?))
}

/// The operator's fee and Circle's for a withdrawal to another chain. One that would not arrive is refused.
#[utoipa::path(get, path = "/v1/accounts/{address}/bridge/quote", params(AccountPath, BridgeQuoteQuery),
    responses((status = OK, body = BridgeQuote)))]
async fn get_bridge_quote(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Query(query): Query<BridgeQuoteQuery>,
) -> Reply<BridgeQuote> {
    Ok(Json(app.engine.bridge_quote(path.address, query).await?))
}
