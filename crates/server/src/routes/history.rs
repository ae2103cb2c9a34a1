use axum::extract::State;
use holdfast_api::http::{Json, Query};
use holdfast_api::{ActivityPage, NotificationPage, PageQuery};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::cookie::SignedIn;
use crate::error::Reply;
use crate::state::App;

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(list_activity)).routes(routes!(list_notifications))
}

/// What the chains recorded for the session's account, newest first.
#[utoipa::path(get, path = "/v1/activity", security(("session" = [])), params(PageQuery),
    responses((status = OK, body = ActivityPage)))]
async fn list_activity(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    Query(page): Query<PageQuery>,
) -> Reply<ActivityPage> {
    Ok(Json(app.engine.activity(session.account, page).await?))
}

/// What has happened to the keys of the session's account, newest first.
#[utoipa::path(get, path = "/v1/notifications", security(("session" = [])), params(PageQuery),
    responses((status = OK, body = NotificationPage)))]
async fn list_notifications(
    State(app): State<App>,
    SignedIn(session): SignedIn,
    Query(page): Query<PageQuery>,
) -> Reply<NotificationPage> {
    Ok(Json(app.engine.notifications(session.account, page).await?))
}
