//! The routes under `/v1`. Each reads its input, makes one call and writes the result.

mod accounts;
mod bridge;
mod cosigned;
mod delegated_keys;
mod email;
mod history;
mod live;
mod mfa;
mod operations;
mod orders;
mod rescue_keys;
mod service;
mod solana;
mod trading;
mod users;
mod wallets;

use utoipa_axum::router::OpenApiRouter;

use crate::state::App;

pub fn api() -> OpenApiRouter<App> {
    for_anyone().merge(for_users())
}

/// A signature is their authority. Any site's pages may call them, and a relayer alone has them too.
pub fn for_anyone() -> OpenApiRouter<App> {
    service::routes()
        .merge(accounts::routes())
        .merge(operations::routes())
        .merge(live::routes())
        .merge(bridge::routes())
        .merge(trading::routes())
        .merge(delegated_keys::routes())
        .merge(orders::routes())
        .merge(solana::routes())
}

/// Only the app and the signer may call these from a page.
pub fn for_users() -> OpenApiRouter<App> {
    users::routes()
        .merge(mfa::routes())
        .merge(cosigned::routes())
        .merge(wallets::routes())
        .merge(rescue_keys::routes())
        .merge(history::routes())
        .merge(email::routes())
        .merge(solana::routes_for_users())
}
