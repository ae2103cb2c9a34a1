//! What every request gets: an id, a time limit, a line in the log and a count in the metrics.

use std::time::{Duration, Instant};

use axum::extract::{MatchedPath, Request, State};
use axum::http::{HeaderName, HeaderValue, Method};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use holdfast_api::{ErrorCode, Failure};
use tracing::Instrument;

use crate::state::App;

pub const ID_HEADER: HeaderName = HeaderName::from_static("x-request-id");
const MAX_ID_LENGTH: usize = 64;
const TIME_LIMIT: Duration = Duration::from_secs(60);
const PROBES: [&str; 2] = ["/healthz", "/readyz"];

pub async fn observe(State(app): State<App>, request: Request, next: Next) -> Response {
    let started = Instant::now();
    let id = id_of(&request, app.limits.behind_proxy);
    let method = name_of(request.method());
    // Only the pattern is kept, since a path or a query may hold a secret, and can be anything.
    let matched = request.extensions().get::<MatchedPath>().cloned();
    let route = matched.as_ref().map_or("other", MatchedPath::as_str);

    let span = tracing::info_span!("request", id);
    let answered = tokio::time::timeout(TIME_LIMIT, next.run(request)).instrument(span.clone()).await;
    let mut response = answered.unwrap_or_else(|_| {
        let message = "The server gave up after a minute. The request may have taken effect.";
        Failure::new(ErrorCode::TookTooLong, message).into_response()
    });

    let (status, taken) = (response.status().as_u16(), started.elapsed());
    let code = response.extensions().get::<ErrorCode>().map(ToString::to_string);
    if !PROBES.contains(&route) {
        let ms = taken.as_millis() as u64;
        tracing::info!(target: "access", parent: &span, method, route, status, code, ms, "answered");
    }
    app.metrics.count_request(method, route, status, code, taken);
    response.headers_mut().extend(HeaderValue::try_from(id).ok().map(|id| (ID_HEADER, id)));
    response
}

/// A proxy's id is kept, so that its log and ours can be joined.
fn id_of(request: &Request, behind_proxy: bool) -> String {
    let is_plain = |id: &&str| {
        (1..=MAX_ID_LENGTH).contains(&id.len())
            && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
    };
    let given = request.headers().get(ID_HEADER).filter(|_| behind_proxy).and_then(|id| id.to_str().ok());
    given.filter(is_plain).map_or_else(|| format!("{:016x}", fastrand::u64(..)), str::to_owned)
}

/// A client can make methods up, and each would be a new series in the metrics.
fn name_of(method: &Method) -> &'static str {
    ["GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS"]
        .into_iter()
        .find(|name| method == name)
        .unwrap_or("other")
}
