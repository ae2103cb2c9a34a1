//! Hands a letter to the operator's SMTP server.

use std::error::Error as _;
use std::net::IpAddr;
use std::time::Duration;

use holdfast_store::{QueuedLetter, unix_millis};
use lettre::message::header::{HeaderName, HeaderValue};
use lettre::message::{Mailbox, SinglePart};
use lettre::transport::smtp::extension::ClientId;
use lettre::{AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor};
use tokio::time::timeout;
use url::Url;

const TIMEOUT: Duration = Duration::from_secs(30);
/// RFC 3463's codes for a recipient whose mailbox or domain does not exist, or whose address is malformed.
const BAD_RECIPIENT: [&str; 3] = ["5.1.1 ", "5.1.2 ", "5.1.3 "];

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
        Smtp::new(self).map(drop)
    }

    /// Connects and logs in, but sends nothing.
    pub async fn try_server(&self) -> Result<(), MailError> {
        let answered = timeout(TIMEOUT, Smtp::new(self)?.transport.test_connection()).await;
        if answered.map_err(|_| MailError::Timeout)?? { Ok(()) } else { Err(MailError::Timeout) }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum MailError {
    #[error(
        "the SMTP URL is not valid: it looks like smtps://user:password@host or smtp://host?tls=required"
    )]
    Url,
    #[error("the SMTP URL could send its password unencrypted: use smtps://, or add ?tls=required")]
    PasswordWithoutTls,
    #[error("a mail address is not valid: {0}")]
    Address(#[from] lettre::address::AddressError),
    #[error(transparent)]
    Message(#[from] lettre::error::Error),
    #[error(transparent)]
    Smtp(#[from] lettre::transport::smtp::Error),
    #[error("the SMTP server did not answer in time")]
    Timeout,
}

impl MailError {
    /// No other refusal is final, however permanent: it may be of the operator's own password or address.
    pub(super) fn is_bad_recipient(&self) -> bool {
        let Self::Smtp(refusal) = self else { return false };
        let text = refusal.source().map(ToString::to_string).unwrap_or_default();
        refusal.is_permanent() && BAD_RECIPIENT.iter().any(|code| text.starts_with(code))
    }
}

pub(super) struct Smtp {
    transport: AsyncSmtpTransport<Tokio1Executor>,
    from: Mailbox,
}

impl Smtp {
    pub fn new(config: &MailConfig) -> Result<Self, MailError> {
        let from: Mailbox = config.from.parse()?;
        let url = Url::parse(&config.smtp_url).map_err(|_| MailError::Url)?;
        check_tls(&url)?;
        let mut builder =
            AsyncSmtpTransport::<Tokio1Executor>::from_url(url.as_str()).map_err(|_| MailError::Url)?;
        // The URL's path names the client. Without one lettre says `EHLO [127.0.0.1]`, which Google's relay refuses.
        if url.path().len() <= 1 {
            builder = builder.hello_name(ClientId::Domain(from.email.domain().into()));
        }
        Ok(Self { transport: builder.build(), from })
    }

    pub async fn send(&self, QueuedLetter { id, letter, .. }: &QueuedLetter) -> Result<(), MailError> {
        // RFC 3834: no out-of-office reply, which could quote a code.
        let automatic =
            HeaderValue::new(HeaderName::new_from_ascii_str("Auto-Submitted"), "auto-generated".into());
        let message = Message::builder()
            .from(self.from.clone())
            .to(Mailbox::new(None, letter.recipient.parse()?))
            .subject(&letter.subject)
            .message_id(Some(format!("<{}.{id}@{}>", unix_millis(), self.from.email.domain())))
            .raw_header(automatic)
            .singlepart(SinglePart::plain(letter.body.clone()))?;
        timeout(TIMEOUT, self.transport.send(message)).await.map_err(|_| MailError::Timeout)??;
        Ok(())
    }
}

/// lettre passes over a misspelt parameter, and logs in whether or not the connection is encrypted.
fn check_tls(url: &Url) -> Result<(), MailError> {
    if url.query_pairs().count() > 1 || url.query_pairs().any(|(name, _)| name != "tls") {
        return Err(MailError::Url);
    }
    let is_encrypted = url.scheme() == "smtps" || url.query() == Some("tls=required");
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']);
    let is_local = host == "localhost" || host.parse::<IpAddr>().is_ok_and(|address| address.is_loopback());
    if url.password().is_some() && !is_encrypted && !is_local {
        return Err(MailError::PasswordWithoutTls);
    }
    Ok(())
}
