use alloy::primitives::B256;
use axum::extract::{FromRequestParts, State};
use axum::http::header;
use axum::http::request::Parts;
use holdfast_api::http::{Json, Path, Query};
use holdfast_api::{
    CancelOrders, CancelledOrders, ErrorCode, Failure, OrderAccess, OrdersQuery, PlaceOrder, RestingOrder,
    RestingOrderPage, Session,
};
use holdfast_protocol::schema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::accounts::AccountPath;
use crate::cookie::SignedIn;
use crate::error::{ApiError, Reply};
use crate::state::App;

/// Who asks for an account's orders.
enum Reader {
    Key(OrderAccess),
    User(Session),
}

impl FromRequestParts<App> for Reader {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self, ApiError> {
        Ok(match parts.headers.get(header::AUTHORIZATION) {
            Some(value) => Self::Key(value.to_str().unwrap_or_default().parse()?),
            None => Self::User(SignedIn::from_request_parts(parts, app).await?.0),
        })
    }
}

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new()
        .routes(routes!(place_order, list_orders))
        .routes(routes!(get_order))
        .routes(routes!(cancel_orders))
}

/// Checks a delegated key's order and keeps it until its price comes. Sending it again only reports its state.
#[utoipa::path(post, path = "/v1/accounts/{address}/orders", params(AccountPath), request_body = PlaceOrder,
    responses((status = OK, body = RestingOrder)))]
async fn place_order(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Json(request): Json<PlaceOrder>,
) -> Reply<RestingOrder> {
    app.admit_order(path.address, &request.order).await?;
    Ok(Json(app.engine.place_order(path.address, request).await?))
}

/// The account's resting orders, newest first, for its signed-in user or an active key that trades.
#[utoipa::path(get, path = "/v1/accounts/{address}/orders", params(AccountPath, OrdersQuery),
    security(("session" = []), ("delegatedKey" = [])), responses((status = OK, body = RestingOrderPage)))]
async fn list_orders(
    State(app): State<App>,
    reader: Reader,
    Path(path): Path<AccountPath>,
    Query(query): Query<OrdersQuery>,
) -> Reply<RestingOrderPage> {
    match reader {
        Reader::Key(access) => app.engine.check_order_access(path.address, &access).await?,
        Reader::User(session) if session.account == path.address => {}
        Reader::User(_) => {
            return Err(Failure::new(ErrorCode::NotPermitted, "This is another user's account.").into());
        }
    }
    Ok(Json(app.engine.orders(path.address, query).await?))
}

/// How far a resting order has come.
#[utoipa::path(get, path = "/v1/orders/{id}", params(("id" = schema::Hash, Path)),
    responses((status = OK, body = RestingOrder)))]
async fn get_order(State(app): State<App>, Path(id): Path<B256>) -> Reply<RestingOrder> {
    Ok(Json(app.engine.order(id).await?))
}

/// Drops orders by id, market, key or account. An operation makes a cancellation final on chain.
#[utoipa::path(post, path = "/v1/accounts/{address}/order-cancellations", params(AccountPath),
    request_body = CancelOrders, responses((status = OK, body = CancelledOrders)))]
async fn cancel_orders(
    State(app): State<App>,
    Path(path): Path<AccountPath>,
    Json(request): Json<CancelOrders>,
) -> Reply<CancelledOrders> {
    Ok(Json(app.engine.cancel_orders(path.address, request).await?))
}
