use alloy::primitives::keccak256;
use axum::extract::State;
use holdfast_api::http::Json;
use holdfast_api::{
    ErrorCode, Failure, FinishSignUp, FinishWalletSignature, KeyProof, Session, StartWalletSignature,
    WalletChallenge,
};
use holdfast_auth::mfa::Vault;
use holdfast_auth::{AuthError, read_assertion};
use holdfast_keys::{Binding, Registration, WalletOwner, Wallets};
use holdfast_protocol::Signable;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::users::{NewSession, replace_session};
use crate::cookie::{SessionCookie, SignedIn};
use crate::error::{ApiError, Reply};
use crate::state::{App, now};

/// In seconds.
const CHALLENGE_LIFETIME: u64 = 5 * 60;
const WAITING: &str = "waiting wallet signature";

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
    cookie: SessionCookie,
    Json(request): Json<StartWalletSignature>,
) -> Reply<WalletChallenge> {
    let record = app.auth.store.wallets_record(session.account).await.map_err(AuthError::from)?;
    let record = record.ok_or_else(|| {
        Failure::new(ErrorCode::UnknownKey, "No key service keeps wallets for this account.")
    })?;
    let wallets: Wallets = serde_json::from_str(&record).map_err(ApiError::internal)?;
    // Turnkey signs any digest, so this is its only check.
    if let Signable::Grant { chain_id, grant } = &request.message {
        app.engine.check_grant_date(*chain_id, grant).await?;
    }
    let (waiting, challenge) = app.key_services.start_signature(&wallets, request).await?;
    let sealed = vault_of(cookie)?.seal(WAITING, &waiting).map_err(ApiError::internal)?;
    let expires_at = now() + CHALLENGE_LIFETIME;
    let keep = async {
        let mut write = app.auth.store.write().await?;
        write.put_wallet_request(session.account, &sealed, now(), expires_at).await?;
        write.commit().await
    };
    keep.await.map_err(AuthError::from)?;
    Ok(Json(WalletChallenge { challenge: challenge.into(), expires_at }))
}

/// Turns the passkey's assertion into a temporary API key, and has the message signed with it.
#[utoipa::path(post, path = "/v1/wallets/signatures/finish", security(("session" = [])),
    request_body = FinishWalletSignature, responses((status = OK, body = KeyProof)))]
async fn finish_wallet_signature(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    cookie: SessionCookie,
    Json(request): Json<FinishWalletSignature>,
) -> Reply<KeyProof> {
    let assertion = read_assertion(&request.credential)?;
    let take = async {
        let mut write = app.auth.store.write().await?;
        let sealed = write.take_wallet_request(session.account, now()).await?;
        write.commit().await.map(|()| sealed)
    };
    let sealed = take.await.map_err(AuthError::from)?.ok_or(AuthError::UnknownCeremony)?;
    let waiting = vault_of(cookie)?.open(WAITING, &sealed).map_err(|_| AuthError::UnknownCeremony)?;
    Ok(Json(app.key_services.finish_signature(waiting, assertion).await?))
}

/// Any instance may get the second request. The database has only a hash of the session's token, so it
/// cannot open what waits there.
fn vault_of(cookie: SessionCookie) -> Result<Vault, AuthError> {
    let token = cookie.token.ok_or(AuthError::NotSignedIn)?;
    Ok(Vault::new(keccak256(format!("{WAITING} {}", token.0))))
}
