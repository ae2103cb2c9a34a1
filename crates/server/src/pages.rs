//! Serves the app and the signer, each on its own host, and gives every reply its security headers.

use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, Method, Uri, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};
use holdfast_api::{ErrorCode, Failure};

use crate::origins::{Origins, Site};
use crate::state::App;

const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'";
/// The signer's page that signs trades with no prompt. It shows nothing, and only the app may frame it.
const TRADE_FRAME: &str = "/frame.html";

/// Answers whatever no route has taken.
pub async fn serve(State(app): State<App>, method: Method, uri: Uri, headers: HeaderMap) -> Response {
    let not_found = || Failure::new(ErrorCode::NotFound, "There is nothing at this path.").into_response();
    let path = uri.path();
    if path == "/v1" || path.starts_with("/v1/") || !matches!(method, Method::GET | Method::HEAD) {
        return not_found();
    }
    let folder = match app.origins.site(&uri, &headers) {
        Some(Site::App) => "app",
        Some(Site::Signer) => "signer",
        // The app works on its own origin alone.
        None if path == "/" => return Redirect::temporary(&app.origins.app).into_response(),
        None => return not_found(),
    };
    // A path with no dot is one of the page's own views.
    let file = if path.contains('.') { path } else { "/index.html" };
    match app.web.read(&format!("{folder}{file}")).await {
        Some(content) => ([(header::CONTENT_TYPE, content_type(file))], content).into_response(),
        None => not_found(),
    }
}

fn content_type(file: &str) -> &'static str {
    match file.rsplit('.').next() {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript; charset=utf-8",
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        Some("png") => "image/png",
        _ => "application/octet-stream",
    }
}

pub async fn add_security_headers(State(app): State<App>, request: Request, next: Next) -> Response {
    let site = app.origins.site(request.uri(), request.headers());
    let policy = content_security_policy(&app.origins, site, request.uri().path());
    let mut response = next.run(request).await;
    response.headers_mut().insert(header::CONTENT_SECURITY_POLICY, policy);
    let mut set = |name, value| response.headers_mut().insert(name, HeaderValue::from_static(value));
    set("x-content-type-options", "nosniff");
    set("referrer-policy", "same-origin");
    set("cache-control", "no-store");
    // Any policy on the signer, and a stricter one on the app, would part the pop-up from its opener.
    if site == Some(Site::App) {
        set("cross-origin-opener-policy", "same-origin-allow-popups");
    }
    if app.origins.are_https() {
        set("strict-transport-security", "max-age=31536000");
    }
    response
}

fn content_security_policy(origins: &Origins, site: Option<Site>, path: &str) -> HeaderValue {
    let framing = match site {
        Some(Site::App) => format!("frame-src {}{TRADE_FRAME}; frame-ancestors 'none'", origins.signer),
        Some(Site::Signer) if path == TRADE_FRAME => format!("frame-ancestors {}", origins.app),
        _ => "frame-ancestors 'none'".to_owned(),
    };
    HeaderValue::try_from(format!("{CONTENT_SECURITY_POLICY}; {framing}"))
        .unwrap_or(HeaderValue::from_static("default-src 'none'; frame-ancestors 'none'"))
}
