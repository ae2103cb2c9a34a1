use alloy::primitives::Address;
use axum::extract::State;
use holdfast_api::http::{Json, Path, Query};
use holdfast_api::{Account, Balances, Deposit, RegisterAccount, Sequence, SequenceQuery, SubmitKeyUpdate};
use holdfast_protocol::{json, schema};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::error::Reply;
use crate::state::App;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct AccountPath {
    #[serde(with = "json::address")]
    #[param(value_type = schema::Address)]
    pub address: Address,
}

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(register_account))
        .routes(routes!(get_account))
        .routes(routes!(get_deposit))
        .routes(routes!(get_balances))
        .routes(routes!(get_sequence))
        .routes(routes!(submit_key_update))
}

/// Registers an account made of the user's own keys. Doing so again changes nothing.
#[utoipa::path(post, path = "/v1/accounts", request_body = RegisterAccount,
    responses((status = OK, body = Account)))]
async fn register_account(State(app): State<App>, Json(request): Json<RegisterAccount>) -> Reply<Account> {
    Ok(Json(app.engine.register(request.first_keys).await?))
}

/// An account's keys, their history, and its state on each chain.
#[utoipa::path(get, path = "/v1/accounts/{address}", params(AccountPath),
    responses((status = OK, body = Account)))]
async fn get_account(State(app): State<App>, Path(path): Path<AccountPath>) -> Reply<Account> {
    Ok(Json(app.engine.account(path.address).await?))
}

/// For each chain, the address to pay, or why there is none yet.
#[utoipa::path(get, path = "/v1/accounts/{address}/deposit", params(AccountPath),
    responses((status = OK, body = Deposit)))]
async fn get_deposit(State(app): State<App>, Path(path): Path<AccountPath>) -> Reply<Deposit> {
    Ok(Json(app.deposit(path.address).await?))
}

/// What the account holds on each chain.
#[utoipa::path(get, path = "/v1/accounts/{address}/balances", params(AccountPath),
    responses((status = OK, body = Balances)))]
async fn get_balances(State(app): State<App>, Path(path): Path<AccountPath>) -> Reply<Balances> {
    Ok(Json(app.engine.balances(path.address).await?))
}

/// The sequence number and the time from which to make an operation.
#[utoipa::path(get, path = "/v1/accounts/{address}/sequence", params(AccountPath, SequenceQuery),
    responses((status = OK, body = Sequence)))]
async fn get_sequence(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Query(lane): Query<SequenceQuery>,
) -> Reply<Sequence> {
    Ok(Json(app.engine.sequence(path.address, lane).await?))
}

/// Checks a signed key update, stores it, and sends it to the chains.
#[utoipa::path(post, path = "/v1/accounts/{address}/key-updates", params(AccountPath),
    request_body = SubmitKeyUpdate, responses((status = OK, body = Account)))]
async fn submit_key_update(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Json(request): Json<SubmitKeyUpdate>,
) -> Reply<Account> {
    Ok(Json(app.engine.submit_key_update(path.address, request).await?))
}
