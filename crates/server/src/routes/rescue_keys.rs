use alloy::primitives::B256;
use axum::extract::State;
use holdfast_api::http::Json;
use holdfast_api::{
    ErrorCode, Failure, KeyProof, RescueKey, RescueLock, RescueUnlock, SignWithRescueKey, SocialTicket,
    StartSocialSignIn,
};
use holdfast_auth::AuthError;
use holdfast_keys::{Binding, Credentials, Guard, NewEnrolment, Purpose, RescueGuard};
use holdfast_protocol::input;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::cookie::SignedIn;
use crate::error::Reply;
use crate::key_services::{failure, service_proof};
use crate::state::{App, now};

/// The nodes keep each key for good.
const MAX_RESCUE_KEYS: u64 = 32;

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(start_social_sign_in))
        .routes(routes!(create_rescue_key))
        .routes(routes!(sign_with_rescue_key))
}

/// Starts a social sign-in that is to lock or unlock a Rescue key.
#[utoipa::path(post, path = "/v1/rescue-keys/social", request_body = StartSocialSignIn,
    responses((status = OK, body = SocialTicket)))]
async fn start_social_sign_in(
    State(app): State<App>,
    Json(request): Json<StartSocialSignIn>,
) -> Reply<SocialTicket> {
    app.key_services.rescue_nodes()?;
    Ok(Json(app.mfa()?.start_social_rescue(&request.provider, now()).await?))
}

/// Has the key nodes make a Rescue key for the session's account.
#[utoipa::path(post, path = "/v1/rescue-keys", security(("session" = [])), request_body = RescueLock,
    responses((status = OK, body = RescueKey)))]
async fn create_rescue_key(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    Json(lock): Json<RescueLock>,
) -> Reply<RescueKey> {
    let (nodes, store, address) = (app.key_services.rescue_nodes()?, &app.auth.store, session.account);
    if store.count_rescue_keys(address).await.map_err(AuthError::from)? >= MAX_RESCUE_KEYS {
        let cause = format!("The key nodes make at most {MAX_RESCUE_KEYS} Rescue keys for an account.");
        return Err(Failure::new(ErrorCode::InvalidRequest, cause).into());
    }
    let guard = Guard::Rescue(match lock {
        RescueLock::Solana { address } => RescueGuard { social: None, solana: Some(solana_key(&address)?) },
        RescueLock::Social { sign_in } => {
            RescueGuard { social: Some(app.mfa()?.social_lock(sign_in, now()).await?), solana: None }
        }
    });
    let enrolment = nodes
        .create(&NewEnrolment { account: Binding::Existing { address }, guard })
        .await
        .map_err(failure)?;
    let key = enrolment.key(Purpose::Rescue).map_err(failure)?;
    let mut write = store.write().await.map_err(AuthError::from)?;
    write.add_rescue_key(address, key.id, enrolment.id()).await.map_err(AuthError::from)?;
    write.commit().await.map_err(AuthError::from)?;
    Ok(Json(RescueKey { key, enrolment: enrolment.id() }))
}

/// Has the key nodes sign with a Rescue key. It needs no session, since the user may have lost every device.
#[utoipa::path(post, path = "/v1/rescue-keys/signatures", request_body = SignWithRescueKey,
    responses((status = OK, body = KeyProof)))]
async fn sign_with_rescue_key(
    State(app): State<App>,
    Json(request): Json<SignWithRescueKey>,
) -> Reply<KeyProof> {
    let nodes = app.key_services.rescue_nodes()?;
    let enrolment = app.auth.store.rescue_enrolment(request.account, request.key).await;
    let enrolment = enrolment.map_err(AuthError::from)?.ok_or_else(|| {
        Failure::new(ErrorCode::UnknownKey, "The key nodes hold no such Rescue key for this account.")
    })?;
    let credentials = match request.unlock {
        RescueUnlock::Solana { signature } => Credentials::Solana { signature },
        RescueUnlock::Social { sign_in } => {
            app.mfa()?.social_unlock(sign_in, request.message.digest(request.account), now()).await?
        }
    };
    Ok(Json(service_proof(nodes.sign(enrolment, Purpose::Rescue, &request.message, &credentials).await)?))
}

fn solana_key(address: &str) -> Result<B256, Failure> {
    let mut key = B256::ZERO;
    match bs58::decode(input::trim(address)).onto(&mut key.0[..]) {
        Ok(32) if !key.is_zero() => Ok(key),
        _ => {
            Err(Failure::new(ErrorCode::InvalidRequest, "That is not a Solana wallet's address, in base58."))
        }
    }
}
