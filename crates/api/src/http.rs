//! Extractors for axum whose refusals are [`Failure`]s that name the field at fault.

use std::time::Duration;

use axum::body::Body;
use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::request::Parts;
use axum::http::{HeaderMap, StatusCode, header};
use axum::response::{IntoResponse, Response};
use futures::StreamExt;
use holdfast_protocol::SignatureError;
use holdfast_protocol::input::{self, InputError};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{ErrorBody, ErrorCode, Failure};

/// The most that a request's body may hold.
pub const MAX_BODY_BYTES: usize = 128 * 1024;
/// A client that is cut off while it still writes sees a broken connection, and never the refusal.
const MAX_DISCARDED_BYTES: usize = 32 << 20;
const BODY_TIMEOUT: Duration = Duration::from_secs(30);
const SECONDS_TO_WAIT_IN_AN_OUTAGE: &str = "5";

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.code.status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        let is_outage = matches!(self.code, ErrorCode::NodeUnavailable | ErrorCode::DatabaseUnavailable);
        let wait = is_outage.then_some([(header::RETRY_AFTER, SECONDS_TO_WAIT_IN_AN_OUTAGE)]);
        // The extension is for logs and metrics.
        (status, wait, axum::Extension(self.code), Json(ErrorBody { error: self })).into_response()
    }
}

/// A JSON body, of a request or a reply.
pub struct Json<T>(pub T);

impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        axum::Json(self.0).into_response()
    }
}

impl<T: DeserializeOwned, S: Send + Sync> FromRequest<S> for Json<T> {
    type Rejection = Failure;

    async fn from_request(request: Request, _: &S) -> Result<Self, Failure> {
        if !is_json(request.headers()) {
            let message = "The Content-Type header must be application/json.";
            return Err(Failure::new(ErrorCode::UnsupportedMediaType, message));
        }
        let body = tokio::time::timeout(BODY_TIMEOUT, read(request.into_body()))
            .await
            .map_err(|_| Failure::new(ErrorCode::RequestTimeout, "The body took too long to arrive."))??;
        parse(&body).map(Self)
    }
}

async fn read(body: Body) -> Result<Vec<u8>, Failure> {
    let (mut chunks, mut kept, mut size) = (body.into_data_stream(), Vec::new(), 0);
    while size <= MAX_DISCARDED_BYTES
        && let Some(chunk) = chunks.next().await
    {
        let chunk = chunk.map_err(|_| Failure::new(ErrorCode::InvalidRequest, "The body was cut short."))?;
        size += chunk.len();
        if size <= MAX_BODY_BYTES {
            kept.extend_from_slice(&chunk);
        }
    }
    if size > MAX_BODY_BYTES {
        let message = format!("The body is larger than the limit of {MAX_BODY_BYTES} bytes.");
        return Err(Failure::new(ErrorCode::BodyTooLarge, message));
    }
    Ok(kept)
}

fn is_json(headers: &HeaderMap) -> bool {
    let content_type = headers.get(header::CONTENT_TYPE).and_then(|value| value.to_str().ok());
    let media_type = content_type.and_then(|value| value.split(';').next());
    media_type.is_some_and(|media_type| media_type.trim().eq_ignore_ascii_case("application/json"))
}

fn parse<T: DeserializeOwned>(body: &[u8]) -> Result<T, Failure> {
    input::json(body).map_err(|error| {
        let code = match &error {
            InputError::WrongShape(cause) if is_about_signature(cause) => ErrorCode::MalformedSignature,
            InputError::WrongShape(_) => ErrorCode::InvalidRequest,
            _ => ErrorCode::MalformedJson,
        };
        Failure { code, ..invalid("The body", error) }
    })
}

/// serde keeps only the text of a field's error, and inside a key update not even the field's name.
fn is_about_signature(cause: &str) -> bool {
    cause.starts_with("signature:") || cause.contains(&SignatureError::Malformed.to_string())
}

fn invalid(subject: &str, cause: impl std::fmt::Display) -> Failure {
    // A parser may quote the input, which can be as long as the body.
    Failure::new(ErrorCode::InvalidRequest, format!("{subject} is not valid: {:.400}.", cause.to_string()))
}

/// The query string.
pub struct Query<T>(pub T);

impl<T: DeserializeOwned, S: Send + Sync> FromRequestParts<S> for Query<T> {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Failure> {
        match axum::extract::Query::try_from_uri(&parts.uri) {
            Ok(query) => Ok(Self(query.0)),
            Err(rejection) => Err(invalid("The query", rejection.body_text())),
        }
    }
}

/// The path's parameters.
pub struct Path<T>(pub T);

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Failure;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Failure> {
        match axum::extract::Path::from_request_parts(parts, state).await {
            Ok(path) => Ok(Self(path.0)),
            Err(rejection) => Err(invalid("The path", rejection.body_text())),
        }
    }
}
