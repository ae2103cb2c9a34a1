//! Mails notifications and whatever else is in the outbox. A letter leaves the outbox only once an SMTP
//! server has taken it, so a crash can repeat one but not lose it.

mod notices;
mod smtp;

use std::time::Duration;

use holdfast_store::{QueuedLetter, Store, unix_time};
use tokio_util::sync::CancellationToken;
use url::Url;

use self::smtp::Smtp;
pub use self::smtp::{MailConfig, MailError};

const IDLE_PAUSE: Duration = Duration::from_millis(500);
const MAX_RETRY_SECONDS: u64 = 5 * 60;
const NOTIFICATIONS_PER_ROUND: u32 = 100;

pub struct Mailer {
    store: Store,
    smtp: Smtp,
    app: Url,
}

impl Mailer {
    /// `app` is where a letter sends its reader.
    pub fn new(store: Store, config: &MailConfig, app: Url) -> Result<Self, MailError> {
        Ok(Self { store, smtp: Smtp::new(config)?, app })
    }

    pub async fn run(&self, cancel: CancellationToken) {
        let work = || async {
            loop {
                let has_worked = self.step().await.unwrap_or_else(|error| {
                    tracing::error!(%error, "cannot work through the outbox");
                    false
                });
                if !has_worked {
                    tokio::time::sleep(IDLE_PAUSE).await;
                }
            }
        };
        cancel.run_until_cancelled(self.store.lead("mailer", work)).await;
    }

    async fn step(&self) -> holdfast_store::Result<bool> {
        self.queue_notifications().await?;
        let Some(queued) = self.store.due_letter(unix_time()).await? else { return Ok(false) };
        let retry_at = self.attempt(&queued).await;
        let mut write = self.store.write().await?;
        match retry_at {
            Some(time) => write.retry_letter(queued.id, time).await?,
            None => write.remove_letter(queued.id).await?,
        }
        write.commit().await?;
        Ok(true)
    }

    async fn queue_notifications(&self) -> holdfast_store::Result<()> {
        let after = self.store.mailed_through().await?;
        let new = self.store.notifications_after(after, NOTIFICATIONS_PER_ROUND).await?;
        let Some(&(last, ..)) = new.last() else { return Ok(()) };
        let mut write = self.store.write().await?;
        for (_, account, notification) in &new {
            if let Some(recipient) = self.store.email(*account).await? {
                write.queue_letter(&notices::compose(&self.app, recipient, *account, notification)).await?;
            }
        }
        write.set_mailed_through(last).await?;
        write.commit().await
    }

    /// Gives the time of the next attempt, if one is needed.
    async fn attempt(&self, queued: &QueuedLetter) -> Option<u64> {
        let (id, attempts) = (queued.id, queued.attempts);
        if unix_time() >= queued.letter.expires_at {
            tracing::error!(id, attempts, "a letter expired before it could be sent");
            return None;
        }
        let error = self.smtp.send(queued).await.err()?;
        if error.is_bad_recipient() {
            tracing::warn!(id, %error, "a letter is given up");
            return None;
        }
        tracing::warn!(id, attempts, %error, "cannot send a letter");
        Some(unix_time() + (1 << attempts.min(16)).min(MAX_RETRY_SECONDS))
    }
}
