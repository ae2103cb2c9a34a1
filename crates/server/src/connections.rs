//! Takes connections. `axum::serve` would wait for a request's head for ever, and on any number of them.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::{ConnectInfo, Request};
use axum::serve::Listener;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::task::JoinSet;
use tokio::time::timeout;
use tokio_util::sync::CancellationToken;

/// It also ends an idle connection, so it is above the minute for which proxies keep one.
const HEAD_TIMEOUT: Duration = Duration::from_secs(75);
const MAX_HEAD_BYTES: usize = 64 * 1024;
/// How long requests under way may take to finish once the service stops.
const GRACE: Duration = Duration::from_secs(10);

/// With `most` connections open, further ones wait in the system's queue.
pub async fn serve(mut listener: TcpListener, router: Router, most: u32, stop: &CancellationToken) {
    let places = Arc::new(Semaphore::new(most as usize));
    let mut connections = JoinSet::new();
    while let Some(Ok(place)) = stop.run_until_cancelled(places.clone().acquire_owned()).await
        && let Some((stream, peer)) = stop.run_until_cancelled(Listener::accept(&mut listener)).await
    {
        while connections.try_join_next().is_some() {}
        // Or each event of a stream would wait for the last one's acknowledgement.
        let _ = stream.set_nodelay(true);
        let routes = TowerToHyperService::new(router.clone());
        let answer = service_fn(move |mut request: Request<Incoming>| {
            request.extensions_mut().insert(ConnectInfo(peer));
            routes.call(request)
        });
        let connection = http1::Builder::new()
            .timer(TokioTimer::new())
            .header_read_timeout(HEAD_TIMEOUT)
            .max_buf_size(MAX_HEAD_BYTES)
            .serve_connection(TokioIo::new(stream), answer);
        let stop = stop.clone();
        connections.spawn(async move {
            let (mut connection, _place) = (pin!(connection), place);
            if stop.run_until_cancelled(connection.as_mut()).await.is_none() {
                connection.as_mut().graceful_shutdown();
                let _ = connection.await;
            }
        });
    }
    drop(listener);
    if timeout(GRACE, async { while connections.join_next().await.is_some() {} }).await.is_err() {
        tracing::warn!(connections = connections.len(), "requests that did not finish are cut off");
    }
}
