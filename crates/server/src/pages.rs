//! Serves the app and the signer, each on its own host, and gives every reply its security headers.

use alloy::primitives::hex;
use aws_lc_rs::digest::{SHA256, digest};
use axum::extract::{Request, State};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, Uri, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Redirect, Response};
use holdfast_api::{ErrorCode, Failure};

use crate::origins::{Origins, Site};
use crate::state::App;

const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    require-trusted-types-for 'script'";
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
        None if path == "/" && !app.config.relayer_only => {
            return Redirect::temporary(&app.origins.app).into_response();
        }
        None => return not_found(),
    };
    // A path with no dot is one of the page's own views.
    let file = if path.contains('.') { path } else { "/index.html" };
    let name = format!("{folder}{file}");
    let packed = if takes_gzip(&headers) { app.web.read(&format!("{name}.gz")).await } else { None };
    let encoding = packed.is_some().then_some([(header::CONTENT_ENCODING, "gzip")]);
    let Some(content) = (if packed.is_some() { packed } else { app.web.read(&name).await }) else {
        return not_found();
    };
    // A browser asks each time, so it never mixes the files of two releases.
    let tag = format!("\"{}\"", hex::encode(&digest(&SHA256, &content).as_ref()[..16]));
    let known = headers.get(header::IF_NONE_MATCH).and_then(|tags| tags.to_str().ok());
    let caching =
        [(header::CACHE_CONTROL, "no-cache"), (header::VARY, "accept-encoding"), (header::ETAG, &tag)];
    if known.is_some_and(|tags| tags.contains(&tag)) {
        return (StatusCode::NOT_MODIFIED, caching).into_response();
    }
    (caching, encoding, [(header::CONTENT_TYPE, content_type(file))], content).into_response()
}

fn takes_gzip(headers: &HeaderMap) -> bool {
    let accepted =
        headers.get(header::ACCEPT_ENCODING).and_then(|list| list.to_str().ok()).unwrap_or_default();
    accepted.split(',').any(|entry| {
        let (name, weight) = entry.split_once(';').unwrap_or((entry, "q=1"));
        name.trim().eq_ignore_ascii_case("gzip") && weight.contains(|digit| matches!(digit, '1'..='9'))
    })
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
    response.headers_mut().entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    let mut set = |name, value| response.headers_mut().insert(name, HeaderValue::from_static(value));
    set("x-content-type-options", "nosniff");
    set("referrer-policy", "same-origin");
    set("permissions-policy", "camera=(), microphone=(), geolocation=(), payment=(), usb=()");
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
