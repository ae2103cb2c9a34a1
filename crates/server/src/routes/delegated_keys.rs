use alloy::primitives::Address;
use axum::extract::State;
use holdfast_api::http::{Json, Path, Query};
use holdfast_api::{DelegatedKey, DelegatedKeyPage, NonceTime, NonceTimeQuery, PageQuery, SubmitGrant};
use holdfast_protocol::{json, schema};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::accounts::AccountPath;
use crate::error::Reply;
use crate::state::App;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct KeyPath {
    #[serde(with = "json::address")]
    #[param(value_type = schema::Address)]
    address: Address,
    /// The grant's id.
    #[serde(with = "json::address")]
    #[param(value_type = schema::Address)]
    id: Address,
}

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(submit_grant, list_delegated_keys))
        .routes(routes!(get_delegated_key))
        .routes(routes!(get_nonce_time))
}

/// Checks a signed grant and stores it. Sending it again changes nothing.
#[utoipa::path(post, path = "/v1/accounts/{address}/delegated-keys", params(AccountPath),
    request_body = SubmitGrant, responses((status = OK, body = DelegatedKey)))]
async fn submit_grant(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Json(request): Json<SubmitGrant>,
) -> Reply<DelegatedKey> {
    Ok(Json(app.engine.submit_grant(path.address, request).await?))
}

/// The account's delegated keys on all chains, newest first, with those that have ended.
#[utoipa::path(get, path = "/v1/accounts/{address}/delegated-keys", params(AccountPath, PageQuery),
    responses((status = OK, body = DelegatedKeyPage)))]
async fn list_delegated_keys(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Query(page): Query<PageQuery>,
) -> Reply<DelegatedKeyPage> {
    Ok(Json(app.engine.delegated_keys(path.address, page).await?))
}

/// One key, with its status and what is left of its limits.
#[utoipa::path(get, path = "/v1/accounts/{address}/delegated-keys/{id}", params(KeyPath),
    responses((status = OK, body = DelegatedKey)))]
async fn get_delegated_key(State(app): State<App>, Path(path): Path<KeyPath>) -> Reply<DelegatedKey> {
    Ok(Json(app.engine.delegated_key(path.address, path.id).await?))
}

/// The date for the nonce of the account's next grant, order, cancellation or invalidation.
#[utoipa::path(get, path = "/v1/accounts/{address}/nonce-time", params(AccountPath, NonceTimeQuery),
    responses((status = OK, body = NonceTime)))]
async fn get_nonce_time(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Query(query): Query<NonceTimeQuery>,
) -> Reply<NonceTime> {
    Ok(Json(app.engine.nonce_time(path.address, query.chain_id).await?))
}
