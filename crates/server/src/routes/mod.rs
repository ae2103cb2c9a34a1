//! The routes under `/v1`. Each reads its input, makes one call and writes the result.

mod accounts;
mod bridge;
mod email;
mod history;
mod operations;
mod service;
mod users;

use utoipa_axum::router::OpenApiRouter;

use crate::state::App;

pub fn api() -> OpenApiRouter<App> {
    service::routes()
        .merge(users::routes())
        .merge(accounts::routes())
        .merge(operations::routes())
        .merge(bridge::routes())
        .merge(history::routes())
        .merge(email::routes())
}
