//! How a command that runs until it is stopped learns that it should stop.

use anyhow::Result;
use tokio::signal::unix::{SignalKind, signal};

/// Listens from the moment of the call.
pub fn stop_request() -> Result<impl Future<Output = ()>> {
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}
