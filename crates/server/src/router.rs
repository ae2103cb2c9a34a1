//! Which routes there are, and the guards that stand in front of them.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::handler::Handler;
use axum::http::{Method, header};
use axum::middleware::from_fn_with_state;
use tower_http::cors::{Any, CorsLayer};

use crate::state::App;
use crate::{cosigned, error, health, pages, rate_limit, requests, routes, scrape};

/// The longest that Chromium keeps one.
const PREFLIGHT_LIFETIME: Duration = Duration::from_secs(2 * 60 * 60);

pub fn public(app: &App, extra: Router) -> Router {
    let rates = Arc::new(rate_limit::RateLimits::new(app.limits));
    let limited = |router: Router<App>| {
        router
            .method_not_allowed_fallback(error::method_not_allowed)
            .route_layer(from_fn_with_state(rates.clone(), rate_limit::enforce))
    };
    let mut others = health::routes().merge(extra.with_state(()));
    if !app.config.relayer_only {
        others = others.merge(routes::for_users()).merge(cosigned::passport::routes());
    }
    limited(routes::for_anyone().into())
        .route_layer(any_origin())
        .merge(limited(others))
        .fallback_service(pages::serve.with_state(app.clone()))
        .layer(from_fn_with_state(app.clone(), requests::observe))
        .layer(from_fn_with_state(app.clone(), pages::add_security_headers))
        .with_state(app.clone())
}

/// For the operator's own network.
pub fn admin(app: &App) -> Router {
    health::routes().merge(scrape::routes()).with_state(app.clone())
}

/// It never allows credentials, so a browser shows another site no reply to a request that had the cookie.
fn any_origin() -> CorsLayer {
    CorsLayer::new()
        .allow_origin(Any)
        .allow_methods([Method::GET, Method::POST])
        .allow_headers([header::CONTENT_TYPE, header::AUTHORIZATION])
        .expose_headers([header::RETRY_AFTER, requests::ID_HEADER])
        .max_age(PREFLIGHT_LIFETIME)
}
