use axum::extract::State;
use holdfast_api::http::Json;
use holdfast_api::{
    ErrorCode, Failure, FinishSignUp, FinishWalletSignature, KeyProof, Session, StartWalletSignature,
    WalletChallenge,
};
use holdfast_auth::{AuthError, read_assertion};
use holdfast_keys::{Binding, Registration, WalletOwner, Wallets};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::users::{NewSession, replace_session};
use crate::cookie::{SessionCookie, SignedIn};
use crate::error::{ApiError, Reply};
use crate::state::{App, now};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(finish_wallet_sign_up))
        .routes(routes!(start_wallet_signature))
        .routes(routes!(finish_wallet_signature))
}

/// Finishes a sign-up with an account whose Sudo key the key service holds, and sets the session cookie.
#[utoipa::path(post, path = "/v1/wallets/signup/finish", request_body = FinishSignUp,
    responses((status = OK, body = Session)))]
async fn finish_wallet_sign_up(
    State(app): State<App>,
    cookie: SessionCookie,
    Json(request): Json<FinishSignUp>,
) -> NewSession {
    app.key_services.check_wallets_offered()?;
    let applicant = app.auth.check_applicant(&request, now()).await?;
    let owner = WalletOwner {
        passkey: applicant.passkey.public_key,
        rp_id: app.auth.rp_id.clone(),
        origin: app.auth.origin.clone(),
        registration: Registration {
            challenge: request.ceremony,
            credential_id: request.credential.id,
            client_data_json: request.credential.response.client_data_json,
            attestation_object: request.credential.response.attestation_object,
        },
    };
    let contracts = &app.config.contracts;
    let account =
        Binding::New { factory: contracts.factory, startup: contracts.startup, keys: applicant.keys.clone() };
    let wallets = app.key_services.create_wallets(&owner, account).await?;
    let record = serde_json::to_string(&wallets).map_err(ApiError::internal)?;
    let admitted = app.auth.admit(applicant, [wallets.sudo, wallets.operations], &record, now()).await?;
    replace_session(&app, cookie, admitted).await
}

/// Names a message for one of the session's wallets to sign, and gives a challenge for the passkey.
#[utoipa::path(post, path = "/v1/wallets/signatures/start", security(("session" = [])),
    request_body = StartWalletSignature, responses((status = OK, body = WalletChallenge)))]
async fn start_wallet_signature(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    Json(request): Json<StartWalletSignature>,
) -> Reply<WalletChallenge> {
    let record = app.auth.store.wallets_record(session.account).await.map_err(AuthError::from)?;
    let record = record.ok_or_else(|| {
        Failure::new(ErrorCode::UnknownKey, "No key service keeps wallets for this account.")
    })?;
    let wallets: Wallets = serde_json::from_str(&record).map_err(ApiError::internal)?;
    Ok(Json(app.key_services.start_signature(&wallets, request, now()).await?))
}

/// Turns the passkey's assertion into a temporary API key, and has the message signed with it.
#[utoipa::path(post, path = "/v1/wallets/signatures/finish", security(("session" = [])),
    request_body = FinishWalletSignature, responses((status = OK, body = KeyProof)))]
async fn finish_wallet_signature(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    Json(request): Json<FinishWalletSignature>,
) -> Reply<KeyProof> {
    let assertion = read_assertion(&request.credential)?;
    Ok(Json(app.key_services.finish_signature(session.account, assertion, now()).await?))
}
