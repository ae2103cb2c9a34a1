//! One receiver of webhooks, and how a message is signed for it.

use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::{Duration, SystemTime};

use aws_lc_rs::hmac;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use holdfast_protocol::input;
use holdfast_store::{WebhookMessage, unix_time};
use reqwest::header::{CONTENT_TYPE, RETRY_AFTER};
use reqwest::redirect::Policy;
use reqwest::{Response, StatusCode};
use url::Url;

use super::EventType;

const TIMEOUT: Duration = Duration::from_secs(15);
const SECRET_PREFIX: &str = "whsec_";
const SECRET_BYTES: RangeInclusive<usize> = 24..=64;

/// It has no `Debug`, since it holds secrets.
#[derive(Clone)]
pub struct WebhookConfig {
    /// Waiting messages are kept under it, so they follow a change of `url`.
    pub name: String,
    pub url: Url,
    /// Each signs every message, so that a receiver can move from one to the next.
    pub secrets: Vec<WebhookSecret>,
    pub events: Vec<EventType>,
}

#[derive(Clone)]
pub struct WebhookSecret(hmac::Key);

#[derive(Debug, thiserror::Error)]
pub enum WebhookError {
    #[error("a webhook's secret is `whsec_` and 24 to 64 bytes in base64")]
    Secret,
    #[error("the webhook {0} cannot be used: {1}")]
    Endpoint(String, &'static str),
    #[error(transparent)]
    Store(#[from] holdfast_store::Error),
}

impl WebhookSecret {
    pub fn text_of(random: [u8; 32]) -> String {
        format!("{SECRET_PREFIX}{}", BASE64_STANDARD.encode(random))
    }
}

impl FromStr for WebhookSecret {
    type Err = WebhookError;

    fn from_str(text: &str) -> Result<Self, WebhookError> {
        let bytes =
            input::trim(text).strip_prefix(SECRET_PREFIX).and_then(|it| BASE64_STANDARD.decode(it).ok());
        let bytes = bytes.filter(|bytes| SECRET_BYTES.contains(&bytes.len())).ok_or(WebhookError::Secret)?;
        Ok(Self(hmac::Key::new(hmac::HMAC_SHA256, &bytes)))
    }
}

impl WebhookConfig {
    pub fn check_all(configs: &[Self]) -> Result<(), WebhookError> {
        for (index, Self { name, secrets, events, .. }) in configs.iter().enumerate() {
            let is_plain = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte));
            let rules = [
                (name.is_empty() || !is_plain, "its `name` may have only letters, digits, `.`, `_` and `-`"),
                (configs[..index].iter().any(|other| other.name == *name), "another has the same `name`"),
                (secrets.is_empty(), "its `secrets` are empty"),
                (events.is_empty(), "its `events` are empty"),
            ];
            if let Some((_, rule)) = rules.into_iter().find(|(is_broken, _)| *is_broken) {
                return Err(WebhookError::Endpoint(name.clone(), rule));
            }
        }
        Ok(())
    }
}

/// Why a message was not taken. It leaves out the URL, which may hold a token.
#[derive(Debug, thiserror::Error)]
pub enum NotTaken {
    #[error("it answered with status {}", .status.as_u16())]
    Refused { status: StatusCode, retry_after: Option<Duration> },
    #[error("it did not answer in time")]
    Timeout,
    #[error("it cannot be reached")]
    Unreachable,
}

pub struct Endpoint {
    config: WebhookConfig,
    http: reqwest::Client,
}

impl Endpoint {
    pub fn all(configs: Vec<WebhookConfig>) -> Result<Vec<Self>, WebhookError> {
        WebhookConfig::check_all(&configs)?;
        configs.into_iter().map(Self::new).collect()
    }

    fn new(config: WebhookConfig) -> Result<Self, WebhookError> {
        let mut http = reqwest::Client::builder().timeout(TIMEOUT).redirect(Policy::none());
        if config.url.scheme() == "http" {
            // Plain HTTP is for the operator's own network, where no proxy or certificate is needed.
            http = http.no_proxy().tls_certs_only([]);
        }
        let no_tls =
            |_| WebhookError::Endpoint(config.name.clone(), "the system's certificates cannot be loaded");
        Ok(Self { http: http.build().map_err(no_tls)?, config })
    }

    pub fn name(&self) -> &str {
        &self.config.name
    }

    pub fn wants(&self, kind: EventType) -> bool {
        self.config.events.contains(&kind)
    }

    pub async fn post(&self, WebhookMessage { id, body, .. }: &WebhookMessage) -> Result<(), NotTaken> {
        let time = unix_time();
        let signed = format!("{id}.{time}.{body}");
        let sign = |secret: &WebhookSecret| {
            format!("v1,{}", BASE64_STANDARD.encode(hmac::sign(&secret.0, signed.as_bytes())))
        };
        let signatures: Vec<String> = self.config.secrets.iter().map(sign).collect();
        let request = (self.http.post(self.config.url.clone()))
            .header(CONTENT_TYPE, "application/json")
            .header("webhook-id", id)
            .header("webhook-timestamp", time)
            .header("webhook-signature", signatures.join(" "))
            .body(body.clone());
        match request.send().await {
            Ok(reply) if reply.status().is_success() => Ok(()),
            Ok(reply) => Err(NotTaken::Refused { status: reply.status(), retry_after: retry_after(&reply) }),
            Err(error) if error.is_timeout() => Err(NotTaken::Timeout),
            Err(_) => Err(NotTaken::Unreachable),
        }
    }
}

/// The header holds seconds or a date.
fn retry_after(reply: &Response) -> Option<Duration> {
    let text = reply.headers().get(RETRY_AFTER)?.to_str().ok()?;
    let until_date = || httpdate::parse_http_date(text).ok()?.duration_since(SystemTime::now()).ok();
    text.parse().ok().map(Duration::from_secs).or_else(until_date)
}
