use axum::extract::State;
use axum::http::StatusCode;
use holdfast_api::http::Json;
use holdfast_api::{
    FinishRegistration, FinishSignIn, FinishSignUp, RegisteredPasskey, RegistrationCeremony, Session,
    SignInCeremony, StartRegistration,
};
use holdfast_auth::SessionToken;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::cookie::{SessionCookie, SetCookie, SignedIn};
use crate::error::{ApiError, Reply};
use crate::state::{App, now};

pub(super) type NewSession = Result<(SetCookie, Json<Session>), ApiError>;

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(start_sign_up))
        .routes(routes!(finish_sign_up))
        .routes(routes!(start_sign_in))
        .routes(routes!(finish_sign_in))
        .routes(routes!(sign_out))
        .routes(routes!(get_session))
        .routes(routes!(start_passkey))
        .routes(routes!(finish_passkey))
}

/// Checks that a username is free, and gives the options for making a passkey.
#[utoipa::path(post, path = "/v1/signup/start", request_body = StartRegistration,
    responses((status = OK, body = RegistrationCeremony)))]
async fn start_sign_up(
    State(app): State<App>,
    Json(request): Json<StartRegistration>,
) -> Reply<RegistrationCeremony> {
    Ok(Json(app.auth.start_sign_up(&request.username, now()).await?))
}

/// Makes the user and the account, and sets the session cookie.
#[utoipa::path(post, path = "/v1/signup/finish", request_body = FinishSignUp,
    responses((status = OK, body = Session)))]
async fn finish_sign_up(
    State(app): State<App>,
    cookie: SessionCookie,
    Json(request): Json<FinishSignUp>,
) -> NewSession {
    replace_session(&app, cookie, app.auth.finish_sign_up(&request, now()).await?).await
}

/// Gives a challenge that any registered passkey may answer.
#[utoipa::path(post, path = "/v1/signin/start", responses((status = OK, body = SignInCeremony)))]
async fn start_sign_in(State(app): State<App>) -> Reply<SignInCeremony> {
    Ok(Json(app.auth.start_sign_in(now()).await?))
}

/// Checks the passkey's answer, and sets the session cookie.
#[utoipa::path(post, path = "/v1/signin/finish", request_body = FinishSignIn,
    responses((status = OK, body = Session)))]
async fn finish_sign_in(
    State(app): State<App>,
    cookie: SessionCookie,
    Json(request): Json<FinishSignIn>,
) -> NewSession {
    replace_session(&app, cookie, app.auth.finish_sign_in(&request, now()).await?).await
}

/// Ends the session, if there is one, and clears the cookie.
#[utoipa::path(post, path = "/v1/signout", responses((status = NO_CONTENT)))]
async fn sign_out(
    State(app): State<App>,
    cookie: SessionCookie,
) -> Result<(StatusCode, SetCookie), ApiError> {
    end_session(&app, &cookie).await?;
    Ok((StatusCode::NO_CONTENT, cookie.clear()))
}

/// Who is signed in.
#[utoipa::path(get, path = "/v1/session", security(("session" = [])), responses((status = OK, body = Session)))]
async fn get_session(SignedIn(session): SignedIn) -> Json<Session> {
    Json(session)
}

/// Gives the options for making a further passkey of a user. It needs no session.
#[utoipa::path(post, path = "/v1/passkeys/start", request_body = StartRegistration,
    responses((status = OK, body = RegistrationCeremony)))]
async fn start_passkey(
    State(app): State<App>,
    Json(request): Json<StartRegistration>,
) -> Reply<RegistrationCeremony> {
    Ok(Json(app.auth.start_passkey(&request.username, now()).await?))
}

/// Registers the passkey. It signs in only while it is a Sudo key of the account.
#[utoipa::path(post, path = "/v1/passkeys/finish", request_body = FinishRegistration,
    responses((status = OK, body = RegisteredPasskey)))]
async fn finish_passkey(
    State(app): State<App>,
    Json(request): Json<FinishRegistration>,
) -> Reply<RegisteredPasskey> {
    Ok(Json(app.auth.finish_passkey(&request, now()).await?))
}

/// The browser is about to forget its earlier session, which nobody could then sign out of.
pub(super) async fn replace_session(
    app: &App,
    cookie: SessionCookie,
    (token, session): (SessionToken, Session),
) -> NewSession {
    end_session(app, &cookie).await?;
    Ok((cookie.set(&token), Json(session)))
}

pub(super) async fn end_session(app: &App, cookie: &SessionCookie) -> Result<(), ApiError> {
    if let Some(token) = &cookie.token {
        app.auth.sign_out(token).await?;
    }
    Ok(())
}
