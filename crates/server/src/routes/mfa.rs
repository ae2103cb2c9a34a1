use axum::Extension;
use axum::extract::State;
use holdfast_api::http::Json;
use holdfast_api::{
    AnswerFactor, AskChallenge, Challenge, FinishFlow, Flow, FlowOutcome, Security, StartFlow,
};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::users::end_session;
use crate::cookie::{SessionCookie, SetCookie, SignedIn};
use crate::error::{ApiError, Reply};
use crate::rate_limit::ClientAddress;
use crate::state::{App, now};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(start_flow))
        .routes(routes!(ask_challenge))
        .routes(routes!(answer_factor))
        .routes(routes!(finish_flow))
        .routes(routes!(get_security))
        .routes(routes!(get_key_set))
}

/// Starts a sign-up, a sign-in, a signature or a change. The reply is the same whether or not the email is a user's.
#[utoipa::path(post, path = "/v1/mfa/flows", request_body = StartFlow, responses((status = OK, body = Flow)))]
async fn start_flow(
    State(app): State<App>,
    cookie: SessionCookie,
    Json(request): Json<StartFlow>,
) -> Reply<Flow> {
    let mfa = app.mfa()?;
    let session = match &cookie.token {
        Some(token) if request.email.is_none() => Some(app.auth.session(token, now()).await?.account),
        _ => None,
    };
    Ok(Json(mfa.start_flow(request, session, now()).await?))
}

/// Sends a code, or gives what a passkey, a wallet or a provider needs.
#[utoipa::path(post, path = "/v1/mfa/flows/challenge", request_body = AskChallenge,
    responses((status = OK, body = Challenge)))]
async fn ask_challenge(
    State(app): State<App>,
    Extension(ClientAddress(client)): Extension<ClientAddress>,
    Json(request): Json<AskChallenge>,
) -> Reply<Challenge> {
    Ok(Json(app.mfa()?.challenge(request, client, now()).await?))
}

/// Checks one factor, and says which would still be enough.
#[utoipa::path(post, path = "/v1/mfa/flows/answer", request_body = AnswerFactor,
    responses((status = OK, body = Flow)))]
async fn answer_factor(
    State(app): State<App>,
    Extension(ClientAddress(client)): Extension<ClientAddress>,
    Json(request): Json<AnswerFactor>,
) -> Reply<Flow> {
    Ok(Json(app.mfa()?.answer(request, client, now()).await?))
}

/// Does what the flow is for, once. A sign-up or a sign-in sets the session cookie.
#[utoipa::path(post, path = "/v1/mfa/flows/finish", request_body = FinishFlow,
    responses((status = OK, body = FlowOutcome)))]
async fn finish_flow(
    State(app): State<App>,
    cookie: SessionCookie,
    Json(request): Json<FinishFlow>,
) -> Result<(Option<SetCookie>, Json<FlowOutcome>), ApiError> {
    let (outcome, token) = app.mfa()?.finish_flow(request, cookie.token.as_ref(), now()).await?;
    if token.is_some() {
        end_session(&app, &cookie).await?;
    }
    Ok((token.map(|token| cookie.set(&token)), Json(outcome)))
}

/// The account's level, its factors, what its value calls for, and its pinned policy.
#[utoipa::path(get, path = "/v1/mfa/security", security(("session" = [])),
    responses((status = OK, body = Security)))]
async fn get_security(State(app): State<App>, SignedIn(session): SignedIn) -> Reply<Security> {
    Ok(Json(app.mfa()?.security(session.account).await?))
}

/// The keys that sign attestations, as a JWK set.
#[utoipa::path(get, path = "/v1/jwks.json", responses((status = OK, body = Object)))]
async fn get_key_set(State(app): State<App>) -> Reply<serde_json::Value> {
    Ok(Json(app.mfa()?.key_set(now()).await?))
}
