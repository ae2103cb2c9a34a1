use axum::extract::State;
use holdfast_api::http::{Json, Path, Query};
use holdfast_api::{
    Markets, OrderQuote, OrderQuoteQuery, PageQuery, PriceHistory, PriceQuery, TradingAccount, TradingHistory,
};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::accounts::AccountPath;
use crate::error::Reply;
use crate::state::App;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct MarketPath {
    id: u64,
}

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(list_markets))
        .routes(routes!(get_price_history))
        .routes(routes!(get_trading_account))
        .routes(routes!(list_trading_history))
        .routes(routes!(get_order_quote))
}

/// The perps markets that have a fresh price.
#[utoipa::path(get, path = "/v1/markets", responses((status = OK, body = Markets)))]
async fn list_markets(State(app): State<App>) -> Reply<Markets> {
    Ok(Json(app.engine.markets().await?))
}

/// Samples of a market's index price, about 240 at most.
#[utoipa::path(get, path = "/v1/markets/{id}/prices", params(MarketPath, PriceQuery),
    responses((status = OK, body = PriceHistory)))]
async fn get_price_history(
    State(app): State<App>,
    Path(path): Path<MarketPath>,
    Query(query): Query<PriceQuery>,
) -> Reply<PriceHistory> {
    Ok(Json(app.engine.price_history(path.id, query).await?))
}

/// The account's margin, debt, positions and pending order.
#[utoipa::path(get, path = "/v1/accounts/{address}/trading", params(AccountPath),
    responses((status = OK, body = TradingAccount)))]
async fn get_trading_account(State(app): State<App>, Path(path): Path<AccountPath>) -> Reply<TradingAccount> {
    Ok(Json(app.engine.trading_account(path.address).await?))
}

/// The account's orders, fills, fees and moves of margin, newest first.
#[utoipa::path(get, path = "/v1/accounts/{address}/trading/history", params(AccountPath, PageQuery),
    responses((status = OK, body = TradingHistory)))]
async fn list_trading_history(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Query(page): Query<PageQuery>,
) -> Reply<TradingHistory> {
    Ok(Json(app.engine.trading_history(path.address, page).await?))
}

/// The price of an order, and all that it would cost this account.
#[utoipa::path(get, path = "/v1/accounts/{address}/trading/quote", params(AccountPath, OrderQuoteQuery),
    responses((status = OK, body = OrderQuote)))]
async fn get_order_quote(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Query(query): Query<OrderQuoteQuery>,
) -> Reply<OrderQuote> {
    Ok(Json(app.engine.order_quote(path.address, query).await?))
}
