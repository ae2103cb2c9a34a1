//! Mails notifications and whatever else is in the outbox. A letter leaves the outbox only once an SMTP
//! server has taken it, so a crash can repeat one but not lose it.

use std::time::{Duration, UNIX_EPOCH};

use alloy::primitives::Address;
use holdfast_api::{Notification, NotificationKind};
use holdfast_protocol::RECOVERY_DELAY;
use holdfast_store::{Letter, QueuedLetter, Store, unix_time};
use lettre::message::Mailbox;
use lettre::message::header::ContentType;
use lettre::{AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};
use tokio_util::sync::CancellationToken;
use url::Url;

const IDLE_PAUSE: Duration = Duration::from_millis(500);
const SEND_TIMEOUT: Duration = Duration::from_secs(30);
const MAX_RETRY_SECONDS: u64 = 5 * 60;
const NOTIFICATIONS_PER_ROUND: u32 = 100;
/// The end of the year 9999, past which `httpdate` panics.
const LAST_DATE: u64 = 253_402_300_799;

/// It has no `Debug`, since the URL may hold a password.
#[derive(Clone)]
pub struct MailConfig {
    /// `smtps://user:password@host`, `smtp://host?tls=required`, or `smtp://host:port` without TLS.
    pub smtp_url: String,
    /// Such as `Holdfast <notices@example.com>`.
    pub from: String,
}

impl MailConfig {
    pub fn check(&self) -> Result<(), MailError> {
        self.from.parse::<Mailbox>()?;
        self.transport().map(drop)
    }

    /// Connects and logs in, but sends nothing.
    pub async fn try_server(&self) -> Result<(), MailError> {
        let answered = tokio::time::timeout(SEND_TIMEOUT, self.transport()?.test_connection()).await;
        if answered.map_err(|_| MailError::Timeout)?? { Ok(()) } else { Err(MailError::Timeout) }
    }

    fn transport(&self) -> Result<AsyncSmtpTransport<Tokio1Executor>, MailError> {
        let builder = AsyncSmtpTransport::<Tokio1Executor>::from_url(&self.smtp_url);
        Ok(builder.map_err(|_| MailError::Url)?.build())
    }
}

#[derive(Debug, thiserror::Error)]
pub enum MailError {
    #[error("the SMTP URL is not valid: it looks like smtps://user:password@host")]
    Url,
    #[error("a mail address is not valid: {0}")]
    Address(#[from] lettre::address::AddressError),
    #[error(transparent)]
    Message(#[from] lettre::error::Error),
    #[error(transparent)]
    Smtp(#[from] lettre::transport::smtp::Error),
    #[error("the SMTP server did not answer in time")]
    Timeout,
}

pub struct Mailer {
    store: Store,
    transport: AsyncSmtpTransport<Tokio1Executor>,
    from: Mailbox,
    app: Url,
}

impl Mailer {
    /// `app` is where a letter sends its reader.
    pub fn new(store: Store, config: &MailConfig, app: Url) -> Result<Self, MailError> {
        Ok(Self { store, transport: config.transport()?, from: config.from.parse()?, app })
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
                write.queue_letter(&self.compose(recipient, *account, notification)).await?;
            }
        }
        write.set_mailed_through(last).await?;
        write.commit().await
    }

    /// Gives the time of the next attempt, if one is needed. Even a permanent refusal is retried, since
    /// it may be of the operator's own password.
    async fn attempt(&self, &QueuedLetter { id, attempts, ref letter }: &QueuedLetter) -> Option<u64> {
        if unix_time() >= letter.expires_at {
            tracing::error!(id, attempts, "a letter expired before it could be sent");
            return None;
        }
        let error = self.send(letter).await.err()?;
        tracing::warn!(id, attempts, %error, "cannot send a letter");
        Some(unix_time() + (1 << attempts.min(16)).min(MAX_RETRY_SECONDS))
    }

    async fn send(&self, letter: &Letter) -> Result<(), MailError> {
        let message = Message::builder()
            .from(self.from.clone())
            .to(Mailbox::new(None, letter.recipient.parse()?))
            .subject(&letter.subject)
            .message_id(None)
            .header(ContentType::TEXT_PLAIN)
            .body(letter.body.clone())?;
        let sending = tokio::time::timeout(SEND_TIMEOUT, self.transport.send(message));
        sending.await.map_err(|_| MailError::Timeout)??;
        Ok(())
    }

    fn compose(&self, recipient: String, account: Address, notification: &Notification) -> Letter {
        let (subject, advice) = wording(notification.kind);
        let chain = match notification.chain_id {
            holdfast_api::SOLANA_CHAIN_ID => "Solana".into(),
            id => id.to_string(),
        };
        let mut body = format!("{subject}.\n\nAccount: {account}\nChain: {chain}\n");
        if let Some(ready_at) = notification.ready_at {
            let date = httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_secs(ready_at.min(LAST_DATE)));
            body += &format!("Takes effect: {date}\n");
        }
        body += &format!("\n{advice}\n\n{}\n", self.app);
        Letter { recipient, subject: subject.into(), body, expires_at: notification.time + RECOVERY_DELAY }
    }
}

fn wording(kind: NotificationKind) -> (&'static str, &'static str) {
    const CHECK_KEYS: &str = "If that was not you, check the account's keys now. If you cannot sign in,\n\
        use your recovery kit to move the funds to your recovery address.";
    match kind {
        NotificationKind::RecoveryStarted => (
            "A recovery of your Holdfast account has started",
            "If you did not ask for it, sign in and reject it before it takes effect.\n\
             Otherwise its new key will have a say over your funds.",
        ),
        NotificationKind::RecoveryRejected => {
            ("A recovery of your Holdfast account was rejected", "It will not take effect.")
        }
        NotificationKind::RecoveryCompleted => {
            ("A recovery of your Holdfast account took effect", CHECK_KEYS)
        }
        NotificationKind::KeysChanged => ("The keys of your Holdfast account have changed", CHECK_KEYS),
        NotificationKind::AddressAllowlisted => (
            "An address was added to your Holdfast account's allowlist",
            "It can be paid after 24 hours. If you did not add it, sign in and remove it.",
        ),
        NotificationKind::KeysDiverged => (
            "Your Holdfast account has different keys on two chains",
            "Deposit nothing on that chain until you have signed in and repaired it.",
        ),
    }
}
