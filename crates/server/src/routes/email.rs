use alloy::primitives::Address;
use axum::extract::State;
use holdfast_api::http::Json;
use holdfast_api::{AccountType, ConfirmEmail, ErrorCode, Failure, NotificationEmail, Session, SetEmail};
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
    refuse_mfa(&session)?;
    if !app.sends_mail {
        return Err(
            Failure::new(ErrorCode::MailUnavailable, "The operator has set up no mail server.").into()
        );
    }
    keep_code_email(&session)?;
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
    keep_code_email(&session)?;
    refuse_mfa(&session)?;
    app.auth.remove_email(session.account, now()).await?;
    email_of(&app, session.account).await
}

/// A stolen key opens a session, and must not silence the notices.
fn keep_code_email(session: &holdfast_api::Session) -> Result<(), Failure> {
    let message = "A co-signed account's notices go where its codes do, and only a code changes that.";
    match session.account_type {
        holdfast_api::AccountType::Cosigned => Err(Failure::new(ErrorCode::NotPermitted, message)),
        _ => Ok(()),
    }
}

/// A mere session must not be able to silence the notice of a recovery that the key nodes signed.
fn refuse_mfa(session: &Session) -> Result<(), Failure> {
    if session.account_type != AccountType::Mfa {
        return Ok(());
    }
    Err(Failure::new(ErrorCode::NotPermitted, "an mfa account's notices go to its email factor: change that"))
}

async fn email_of(app: &App, account: Address) -> Reply<NotificationEmail> {
    Ok(Json(app.auth.email(account, now()).await?))
}
