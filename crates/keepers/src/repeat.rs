//! The loop that every keeper runs in.

use std::time::Duration;

use tokio::sync::Notify;
use tokio::time::{sleep, timeout};

use crate::Result;

const PAUSE_AFTER_ERROR: Duration = Duration::from_secs(2);

/// Runs `round` for ever: again at once while it says that there is more, and otherwise when woken or
/// after `poll`.
pub(crate) async fn repeat<F>(task: &str, poll: Duration, wake: &Notify, round: impl Fn() -> F)
where
    F: Future<Output = Result<bool>>,
{
    loop {
        match round().await {
            Ok(true) => {}
            Ok(false) => drop(timeout(poll, wake.notified()).await),
            Err(error) => {
                tracing::warn!(%error, "{task} is held up");
                sleep(PAUSE_AFTER_ERROR).await;
            }
        }
    }
}
