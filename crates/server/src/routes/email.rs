use alloy::primitives::Address;
use axum::extract::State;
use holdfast_api::http::Json;
use holdfast_api::{ConfirmEmail, ErrorCode, Failure, NotificationEmail, SetEmail};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::cookie::SignedIn;
use crate::error::Reply;
use crate::state::{App, now};

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(get_email, set_email, remove_email)).routes(routes!(confirm_email))
}

/// Where the account's notifications are mailed.
#[utoipa::path(get, path = "/v1/notifications/email", security(("session" = [])),
    responses((status = OK, body = NotificationEmail)))]
async fn get_email(State(app): State<App>, SignedIn(session): SignedIn) -> Reply<NotificationEmail> {
    email_of(&app, session.account).await
}

/// Mails a code to an address, which takes effect once the code is confirmed.
#[utoipa::path(put, path = "/v1/notifications/email", security(("session" = [])), request_body = SetEmail,
    responses((status = OK, body = NotificationEmail)))]
async fn set_email(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    Json(request): Json<SetEmail>,
) -> Reply<NotificationEmail> {
    if !app.sends_mail {
        return Err(
            Failure::new(ErrorCode::MailUnavailable, "The operator has set up no mail server.").into()
        );
    }
    app.auth.request_email(session.account, &request.email, now()).await?;
    email_of(&app, session.account).await
}

/// Confirms the pending address. The one before it is told.
#[utoipa::path(post, path = "/v1/notifications/email/confirm", security(("session" = [])),
    request_body = ConfirmEmail, responses((status = OK, body = NotificationEmail)))]
async fn confirm_email(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    Json(request): Json<ConfirmEmail>,
) -> Reply<NotificationEmail> {
    app.auth.confirm_email(session.account, &request.code, now()).await?;
    email_of(&app, session.account).await
}

/// Removes the address, and tells it so.
#[utoipa::path(delete, path = "/v1/notifications/email", security(("session" = [])),
    responses((status = OK, body = NotificationEmail)))]
async fn remove_email(State(app): State<App>, SignedIn(session): SignedIn) -> Reply<NotificationEmail> {
    app.auth.remove_email(session.account, now()).await?;
    email_of(&app, session.account).await
}

async fn email_of(app: &App, account: Address) -> Reply<NotificationEmail> {
    Ok(Json(app.auth.email(account, now()).await?))
}
