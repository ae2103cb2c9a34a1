//! Webhooks, as Standard Webhooks 1.0 has them. A message leaves the database only once its endpoint has taken
//! it, so a crash can repeat one, under the same id, but not lose it.

mod endpoint;
mod events;

use std::time::Duration;

use futures::future::join_all;
use holdfast_store::{Store, WebhookMessage, unix_time};
use reqwest::StatusCode;
use tokio::time::sleep;

use self::endpoint::{Endpoint, NotTaken};
pub use self::endpoint::{WebhookConfig, WebhookError, WebhookSecret};
use self::events::Event;
pub use self::events::EventType;
use crate::metrics::Metrics;

const IDLE_PAUSE: Duration = Duration::from_millis(250);
const PAUSE_AFTER_ERROR: Duration = Duration::from_secs(2);
const NEWS_PER_ROUND: u32 = 200;
/// For each endpoint.
const REQUESTS_AT_ONCE: u32 = 32;
/// In seconds, after each failure. They come to over three days.
const RETRY_DELAYS: [u64; 12] = [1, 5, 30, 120, 600, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400];
const MAX_RETRY_AFTER: u64 = 86_400;

pub struct Webhooks {
    store: Store,
    endpoints: Vec<Endpoint>,
}

impl Webhooks {
    pub async fn start(store: Store, configs: Vec<WebhookConfig>) -> Result<Self, WebhookError> {
        let endpoints = Endpoint::all(configs)?;
        if !endpoints.is_empty() {
            let mut write = store.write().await?;
            write.start_announcing().await?;
            write.commit().await?;
        }
        Ok(Self { store, endpoints })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.endpoints.iter().map(Endpoint::name)
    }

    /// Each endpoint has its own loop, so that a slow one holds up no other.
    pub async fn run(&self, metrics: &Metrics) {
        if self.endpoints.is_empty() {
            return;
        }
        let work = || async {
            let deliver = |endpoint| repeat(move || self.deliver_due(endpoint, metrics));
            tokio::join!(repeat(|| self.queue_news()), join_all(self.endpoints.iter().map(deliver)));
        };
        self.store.lead("webhooks", work).await;
    }

    async fn queue_news(&self) -> holdfast_store::Result<bool> {
        let news = self.store.news(NEWS_PER_ROUND).await?;
        if news.is_empty() {
            return Ok(false);
        }
        let mut write = self.store.write().await?;
        for item in &news {
            write.mark_announced(item).await?;
            let Some(Event { kind, id, body }) = Event::of(item, unix_time()) else { continue };
            for endpoint in self.endpoints.iter().filter(|endpoint| endpoint.wants(kind)) {
                write.queue_message(endpoint.name(), &id, &body, unix_time()).await?;
            }
        }
        write.commit().await?;
        Ok(news.len() >= NEWS_PER_ROUND as usize)
    }

    async fn deliver_due(&self, endpoint: &Endpoint, metrics: &Metrics) -> holdfast_store::Result<bool> {
        let name = endpoint.name();
        let due = self.store.due_messages(name, unix_time(), REQUESTS_AT_ONCE).await?;
        if due.is_empty() {
            return Ok(false);
        }
        let retries = join_all(due.iter().map(|message| attempt(endpoint, message, metrics))).await;
        // An endpoint that takes nothing may be overloaded, and gets a pause.
        let go_on = retries.iter().any(Option::is_none);
        let mut write = self.store.write().await?;
        for (message, retry_at) in due.iter().zip(retries) {
            match retry_at {
                Some(time) => write.retry_message(name, &message.id, time).await?,
                None => write.remove_message(name, &message.id).await?,
            }
        }
        write.commit().await?;
        Ok(go_on)
    }
}

/// Gives the time of the next attempt, if there is to be one.
async fn attempt(endpoint: &Endpoint, message: &WebhookMessage, metrics: &Metrics) -> Option<u64> {
    let (name, WebhookMessage { id, attempts, .. }) = (endpoint.name(), message);
    let Err(cause) = endpoint.post(message).await else {
        metrics.count_webhook(name, "delivered");
        return None;
    };
    let Some(delay) = delay_after(&cause, *attempts) else {
        metrics.count_webhook(name, "abandoned");
        tracing::error!(endpoint = name, id, %cause, "a webhook is given up");
        return None;
    };
    metrics.count_webhook(name, "failed");
    tracing::warn!(endpoint = name, id, attempts, %cause, "a webhook was not taken");
    // Messages that failed together should not all come back together.
    Some(unix_time() + delay + fastrand::u64(..=delay / 10))
}

fn delay_after(cause: &NotTaken, attempts: u64) -> Option<u64> {
    let usual = *RETRY_DELAYS.get(attempts as usize)?;
    match cause {
        NotTaken::Refused { status: StatusCode::GONE, .. } => None,
        NotTaken::Refused { retry_after: Some(asked), .. } => {
            Some(asked.as_secs().min(MAX_RETRY_AFTER).max(usual))
        }
        _ => Some(usual),
    }
}

/// `round` says whether there is more to do at once.
async fn repeat<F: Future<Output = holdfast_store::Result<bool>>>(round: impl Fn() -> F) {
    loop {
        match round().await {
            Ok(true) => {}
            Ok(false) => sleep(IDLE_PAUSE).await,
            Err(error) => {
                tracing::warn!(%error, "webhooks are held up");
                sleep(PAUSE_AFTER_ERROR).await;
            }
        }
    }
}
