use std::time::Duration;

use alloy::primitives::B256;
use axum::extract::State;
use axum::response::IntoResponse;
use axum::response::sse::{Event, Sse};
use futures::StreamExt;
use holdfast_api::http::Path;
use holdfast_protocol::schema;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::error::ApiError;
use crate::state::App;

/// Under the time for which clients and proxies wait for a reply.
const STREAM_LIFETIME: Duration = Duration::from_secs(25);

pub fn routes() -> OpenApiRouter<App> {
    OpenApiRouter::new().routes(routes!(watch_operation))
}

/// Server-sent events whose data is an `OperationState`: the present one, and then each new one. The stream ends
/// with the outcome, or else within 25 seconds.
#[utoipa::path(get, path = "/v1/operations/{id}/events", params(("id" = schema::Hash, Path)),
    responses((status = OK, content_type = "text/event-stream")))]
async fn watch_operation(
    State(app): State<App>,
    Path(id): Path<B256>,
) -> Result<impl IntoResponse, ApiError> {
    let mut states = Box::pin(app.live.follow(app.engine.operation(id).await?));
    let first = states.next().await;
    let end = app.stopping.clone().run_until_cancelled_owned(tokio::time::sleep(STREAM_LIFETIME));
    let events =
        futures::stream::iter(first).chain(states.take_until(end)).map(|it| Event::default().json_data(it));
    // Or nginx would hold the events back.
    Ok(([("x-accel-buffering", "no")], Sse::new(events)))
}
