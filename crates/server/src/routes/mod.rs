//! The routes under `/v1`. Each reads its input, makes one call and writes the result.

mod accounts;
mod bridge;
mod cosigned;
mod email;
mod history;
mod mfa;
mod operations;
mod rescue_keys;
mod service;
mod trading;
mod users;
mod wallets;

use utoipa_axum::router::OpenApiRouter;

use crate::state::App;

pub fn api() -> OpenApiRouter<App> {
    service::routes()
        .merge(users::routes())
        .merge(mfa::routes())
        .merge(cosigned::routes())
        .merge(wallets::routes())
        .merge(rescue_keys::routes())
        .merge(accounts::routes())
        .merge(operations::routes())
        .merge(bridge::routes())
        .merge(trading::routes())
        .merge(history::routes())
        .merge(email::routes())
}
