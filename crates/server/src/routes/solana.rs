use alloy::primitives::B256;
use axum::extract::State;
use holdfast_api::http::{Json, Path, Query};
use holdfast_api::{
    ErrorCode, Failure, PageQuery, RepairSolanaVault, SolanaActivityPage, SolanaOperationState, SolanaVault,
    SubmitSolanaOperation, WalletSolanaKey,
};
use holdfast_auth::AuthError;
use holdfast_keys::Wallets;
use holdfast_protocol::{Role, SolanaAddress, schema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::accounts::AccountPath;
use crate::cookie::SignedIn;
use crate::error::{ApiError, Reply};
use crate::state::App;

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(get_solana_vault))
        .routes(routes!(repair_solana_vault))
        .routes(routes!(submit_solana_operation))
        .routes(routes!(get_solana_operation))
}

pub fn routes_for_users() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(list_solana_activity)).routes(routes!(get_wallet_solana_key))
}

/// The account's Solana vault: its state, its balances, and its address once a deposit is safe.
#[utoipa::path(get, path = "/v1/accounts/{address}/solana", params(AccountPath),
    responses((status = OK, body = SolanaVault)))]
async fn get_solana_vault(State(app): State<App>, Path(path): Path<AccountPath>) -> Reply<SolanaVault> {
    Ok(Json(app.with_level_enforced(path.address, app.vaults()?.view(path.address).await?).await?))
}

/// Brings a vault that has diverged to the main history's keys, with a change that its own Owner has signed.
#[utoipa::path(post, path = "/v1/accounts/{address}/solana/repair", params(AccountPath),
    request_body = RepairSolanaVault, responses((status = OK, body = SolanaVault)))]
async fn repair_solana_vault(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Json(request): Json<RepairSolanaVault>,
) -> Reply<SolanaVault> {
    let vault = app.vaults()?.repair(path.address, request.update).await?;
    Ok(Json(app.with_level_enforced(path.address, vault).await?))
}

/// Checks a vault's signed operation, and stores it for sending. Sending it again does it once.
#[utoipa::path(post, path = "/v1/solana/operations", request_body = SubmitSolanaOperation,
    responses((status = OK, body = SolanaOperationState)))]
async fn submit_solana_operation(
    State(app): State<App>,
    Json(request): Json<SubmitSolanaOperation>,
) -> Reply<SolanaOperationState> {
    Ok(Json(app.vaults()?.submit(request).await?))
}

/// How far a vault's operation has come.
#[utoipa::path(get, path = "/v1/solana/operations/{id}", params(("id" = schema::Hash, Path)),
    responses((status = OK, body = SolanaOperationState)))]
async fn get_solana_operation(State(app): State<App>, Path(id): Path<B256>) -> Reply<SolanaOperationState> {
    Ok(Json(app.vaults()?.operation(id).await?))
}

/// What has moved in and out of the vault of the session's account, newest first, from at most 20 transactions.
#[utoipa::path(get, path = "/v1/solana/activity", security(("session" = [])), params(PageQuery),
    responses((status = OK, body = SolanaActivityPage)))]
async fn list_solana_activity(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    Query(page): Query<PageQuery>,
) -> Reply<SolanaActivityPage> {
    Ok(Json(app.vaults()?.activity(session.account, page).await?))
}

/// The Ed25519 key that the key service holds for the session's account.
#[utoipa::path(get, path = "/v1/wallets/solana-key", security(("session" = [])),
    responses((status = OK, body = WalletSolanaKey)))]
async fn get_wallet_solana_key(
    State(app): State<App>,
    SignedIn(session): SignedIn,
) -> Reply<WalletSolanaKey> {
    let record = app.store.wallets_record(session.account).await.map_err(AuthError::from)?;
    let record = record.ok_or_else(|| {
        Failure::new(ErrorCode::UnknownKey, "No key service keeps wallets for this account.")
    })?;
    let wallets: Wallets = serde_json::from_str(&record).map_err(ApiError::internal)?;
    let address = SolanaAddress(wallets.solana.0);
    Ok(Json(WalletSolanaKey { address, key: address.key(Role::Sudo) }))
}
