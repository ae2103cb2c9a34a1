//! The node protocol over HTTP.

use std::sync::Arc;
use std::time::Duration;

use axum::extract::{self, State};
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::post;
use axum::{Json, Router};
use holdfast_protocol::input;
use sha2::{Digest, Sha256};

use super::Node;
use crate::Refusal;
use crate::wire::{self, ErrorBody, MAX_BODY_BYTES, Request};

const BODY_TIMEOUT: Duration = Duration::from_secs(10);

pub fn router(node: Arc<Node>) -> Router {
    macro_rules! routes {
        ($($request:ident => $method:ident),* $(,)?) => {
            Router::new()$(.route(
                wire::$request::PATH,
                post(|State(node): State<Arc<Node>>, request: extract::Request| async move {
                    let request = node.admit::<wire::$request>(request).await?;
                    // A caller that hangs up must not cut a write short.
                    let work = tokio::spawn(async move { node.$method(request).await });
                    work.await.map_err(|cause| Refusal::unavailable("its own task", cause))?.map(Json)
                }),
            ))*
        };
    }
    let router = routes! {
        Announce => announce, Deal => deal, Confirm => confirm, Finish => finish,
        Commit => commit, Sign => sign, CheckApiKey => check_api_key,
        Read => read, Endorse => endorse, Adopt => adopt, List => list, Compare => compare,
        Split => split, Sum => sum, Restore => restore,
    };
    router.with_state(node)
}

impl Node {
    async fn admit<R: Request>(&self, request: extract::Request) -> Result<R, Refusal> {
        if !self.accepts_caller(request.headers()) {
            return Err(Refusal::WrongAccessToken);
        }
        let body =
            tokio::time::timeout(BODY_TIMEOUT, axum::body::to_bytes(request.into_body(), MAX_BODY_BYTES))
                .await;
        let Ok(Ok(body)) = body else {
            return Err(Refusal::invalid("the body is larger than 1 MiB, or did not arrive"));
        };
        input::json(&body).map_err(Refusal::invalid)
    }

    fn accepts_caller(&self, headers: &HeaderMap) -> bool {
        let given =
            headers.get(header::AUTHORIZATION).and_then(|value| value.as_bytes().strip_prefix(b"Bearer "));
        // Comparing hashes, the time taken says nothing about the token.
        self.access_token
            .as_ref()
            .is_none_or(|token| given.map(Sha256::digest) == Some(Sha256::digest(token)))
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let status = match self {
            Self::InvalidRequest(_) | Self::UnknownPolicy => StatusCode::BAD_REQUEST,
            Self::WrongAccessToken => StatusCode::UNAUTHORIZED,
            Self::UnknownEnrolment | Self::UnknownSession => StatusCode::NOT_FOUND,
            Self::WrongVersion => StatusCode::CONFLICT,
            Self::Unavailable(_) => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::FORBIDDEN,
        };
        (status, Json(ErrorBody { error: self })).into_response()
    }
}
