use alloy::primitives::B256;
use axum::extract::State;
use axum::http::StatusCode;
use holdfast_api::http::{Json, Path};
use holdfast_api::{
    AccessToken, CoSignerProof, CodeAnswer, CodeRequest, CosignedSession, CosignedSignIn, CosignedSignUp,
    Session, SetEmail,
};
use holdfast_protocol::{Signable, schema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::users::{NewSession, replace_session};
use crate::cookie::{SessionCookie, SetCookie, SignedIn};
use crate::error::{ApiError, Reply};
use crate::state::{App, now};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(start_cosigned_sign_up))
        .routes(routes!(finish_cosigned_sign_up))
        .routes(routes!(cosigned_sign_in))
        .routes(routes!(create_access_token))
        .routes(routes!(request_cosignature))
        .routes(routes!(get_code_request))
        .routes(routes!(confirm_cosignature))
        .routes(routes!(start_code_email))
        .routes(routes!(finish_code_email))
}

/// Checks the user's key, and mails a code.
#[utoipa::path(post, path = "/v1/cosigned/signup/start", request_body = CosignedSignUp,
    responses((status = OK, body = CodeRequest)))]
async fn start_cosigned_sign_up(
    State(app): State<App>,
    Json(request): Json<CosignedSignUp>,
) -> Reply<CodeRequest> {
    app.offer_cosigning()?;
    Ok(Json(app.auth.start_cosigned_sign_up(&request, now()).await?))
}

/// Makes the user and the account, co-signs the first change, and sets the session cookie.
#[utoipa::path(post, path = "/v1/cosigned/signup/finish", request_body = CodeAnswer,
    responses((status = OK, body = CosignedSession)))]
async fn finish_cosigned_sign_up(
    State(app): State<App>,
    cookie: SessionCookie,
    Json(answer): Json<CodeAnswer>,
) -> Result<(SetCookie, Json<CosignedSession>), ApiError> {
    let (token, session, first_change) = app.auth.finish_cosigned_sign_up(&answer, now()).await?;
    let (cookie, Json(session)) = replace_session(&app, cookie, (token, session)).await?;
    let first_change_proof = match first_change {
        Some(digest) => Some(app.engine.cosign(session.account, digest, None).await?),
        None => None,
    };
    Ok((cookie, Json(CosignedSession { session, first_change_proof })))
}

/// Checks a Sudo key's signature, and sets the session cookie.
#[utoipa::path(post, path = "/v1/cosigned/signin", request_body = CosignedSignIn,
    responses((status = OK, body = Session)))]
async fn cosigned_sign_in(
    State(app): State<App>,
    cookie: SessionCookie,
    Json(request): Json<CosignedSignIn>,
) -> NewSession {
    replace_session(&app, cookie, app.auth.cosigned_sign_in(&request, now()).await?).await
}

/// Signs in for Passport's client.
#[utoipa::path(post, path = "/v1/cosigned/tokens", request_body = CosignedSignIn,
    responses((status = OK, body = AccessToken)))]
async fn create_access_token(
    State(app): State<App>,
    Json(request): Json<CosignedSignIn>,
) -> Reply<AccessToken> {
    let (token, session) = app.auth.cosigned_sign_in(&request, now()).await?;
    Ok(Json(AccessToken { access_token: token.0, session }))
}

/// Mails a code that approves this one thing, with what it is in words.
#[utoipa::path(post, path = "/v1/cosigned/requests", security(("session" = [])), request_body = Signable,
    responses((status = OK, body = CodeRequest)))]
async fn request_cosignature(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    Json(request): Json<Signable>,
) -> Reply<CodeRequest> {
    Ok(Json(app.ask_to_cosign(session.account, request).await?))
}

/// What a code that is still waiting would approve.
#[utoipa::path(get, path = "/v1/cosigned/requests/{id}", params(("id" = schema::Hash, Path)),
    responses((status = OK, body = CodeRequest)))]
async fn get_code_request(State(app): State<App>, Path(id): Path<B256>) -> Reply<CodeRequest> {
    Ok(Json(app.auth.code_request(id, now()).await?))
}

/// Spends the code, and co-signs what it was sent for.
#[utoipa::path(post, path = "/v1/cosigned/confirmations", request_body = CodeAnswer,
    responses((status = OK, body = CoSignerProof)))]
async fn confirm_cosignature(State(app): State<App>, Json(answer): Json<CodeAnswer>) -> Reply<CoSignerProof> {
    let approval = app.auth.approve(&answer, now()).await?;
    Ok(Json(CoSignerProof {
        proof: app.engine.cosign(approval.account, approval.digest, approval.chain_id).await?,
    }))
}

/// Mails one code to the address that gets the account's codes, and one to the address that is to.
#[utoipa::path(post, path = "/v1/cosigned/email/start", security(("session" = [])), request_body = SetEmail,
    responses((status = OK, body = CodeRequest)))]
async fn start_code_email(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    Json(request): Json<SetEmail>,
) -> Reply<CodeRequest> {
    Ok(Json(app.auth.start_code_email(session.account, &request.email, now()).await?))
}

/// Takes both codes, and moves further codes to the new address.
#[utoipa::path(post, path = "/v1/cosigned/email/finish", request_body = CodeAnswer, responses((status = NO_CONTENT)))]
async fn finish_code_email(
    State(app): State<App>,
    Json(answer): Json<CodeAnswer>,
) -> Result<StatusCode, ApiError> {
    app.auth.finish_code_email(&answer, now()).await?;
    Ok(StatusCode::NO_CONTENT)
}
