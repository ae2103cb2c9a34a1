//! Circle's attestation service (<https://developers.circle.com/api-reference/cctp/all/get-messages-v2>).

use std::time::Duration;

use alloy::primitives::{B256, Bytes};
use alloy::transports::http::reqwest::header::RETRY_AFTER;
use alloy::transports::http::reqwest::{self, Method, StatusCode};
use holdfast_protocol::cctp::{Completion, FeeRate, FeeRates, Speed};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::value::RawValue;
use tokio::sync::Mutex;
use tokio::time::{Instant, sleep_until};
use url::Url;

use crate::cctp::{Attestation, Burn};
use crate::http::http_client;

/// 20 requests a second, of the 35 that Iris allows.
const SPACING: Duration = Duration::from_millis(50);
/// How long Iris refuses everything once its limit is passed.
const LOCK_OUT: Duration = Duration::from_secs(5 * 60);
const MAX_REPLY_SIZE: usize = 4 << 20;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum IrisError {
    #[error("Circle's attestation service cannot be reached")]
    Unreachable,
    #[error("Circle's attestation service has had too many requests, and is left alone for {0} seconds")]
    LockedOut(u64),
    #[error("Circle's attestation service answered with HTTP status {0}")]
    Status(u16),
    #[error("the answer of Circle's attestation service cannot be read")]
    Malformed,
}

type Result<T> = std::result::Result<T, IrisError>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Lookup {
    /// Normal for a new burn.
    Unseen,
    Pending(Option<Delay>),
    Attested(Attestation),
}

/// Why a fast transfer goes at the standard speed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, thiserror::Error)]
#[serde(rename_all = "snake_case")]
pub enum Delay {
    #[error("Circle's fee has risen above the offer")]
    InsufficientFee,
    #[error("the amount is above what Circle carries fast")]
    AmountAboveMax,
    #[error("Circle's allowance for fast transfers is used up")]
    InsufficientAllowanceAvailable,
    #[error("Circle has delayed it")]
    #[serde(other)]
    Other,
}

#[derive(Deserialize)]
struct Messages {
    messages: Vec<Entry>,
}

/// While it is pending, `message` is `0x` or null, and `attestation` is `PENDING` or null.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Entry {
    message: Option<String>,
    attestation: Option<String>,
    status: Option<String>,
    delay_reason: Option<Delay>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Tier {
    finality_threshold: u32,
    /// Basis points, as a number or a string. Its digits are read as they are written.
    minimum_fee: Box<RawValue>,
}

/// Share one for all requests from a machine: it keeps them within the rate limit.
pub struct Iris {
    http: reqwest::Client,
    url: Url,
    next_request: Mutex<Instant>,
    locked_until: Mutex<Instant>,
}

impl Iris {
    pub fn new(url: Url) -> Result<Self> {
        let http = http_client(&url).map_err(|_| IrisError::Unreachable)?;
        let now = Instant::now();
        Ok(Self { http, url, next_request: now.into(), locked_until: now.into() })
    }

    /// Gives only an attestation of this very burn, whatever else the transaction holds.
    pub async fn look_up(&self, burn: &Burn) -> Result<Lookup> {
        let path = format!("messages/{}", burn.message.source_domain());
        let query = format!("transactionHash={}", burn.tx_hash);
        let entries = match self.request::<Messages>(Method::GET, &path, Some(&query)).await {
            Err(IrisError::Status(404)) => return Ok(Lookup::Unseen),
            reply => reply?.messages,
        };
        // Equal burns emit equal bytes, so only their order tells them apart, and only once all are there.
        let mut equal: Vec<Attestation> = (entries.iter().filter_map(Entry::attestation))
            .filter(|found| found.message.completed(Completion::default()) == burn.message)
            .collect();
        if equal.len() == burn.equal_in_all {
            return Ok(Lookup::Attested(equal.swap_remove(burn.equal_before)));
        }
        Ok(Lookup::Pending(entries.get(burn.position).and_then(|entry| entry.delay_reason)))
    }

    /// Asks for an attestation that does not expire. [`Iris::look_up`] gives it once the burn is final.
    pub async fn reattest(&self, nonce: B256) -> Result<()> {
        self.request::<serde::de::IgnoredAny>(Method::POST, &format!("reattest/{nonce}"), None)
            .await
            .map(drop)
    }

    pub async fn fees(&self, source_domain: u32, destination_domain: u32) -> Result<FeeRates> {
        let path = format!("burn/USDC/fees/{source_domain}/{destination_domain}");
        let tiers: Vec<Tier> = self.request(Method::GET, &path, None).await?;
        let rate = |speed: Speed| {
            let tier = tiers.iter().find(|tier| tier.finality_threshold == speed.finality())?;
            FeeRate::from_bps(tier.minimum_fee.get().trim_matches('"'))
        };
        Ok(FeeRates { fast: rate(Speed::Fast), standard: rate(Speed::Standard).ok_or(IrisError::Malformed)? })
    }

    async fn request<T: DeserializeOwned>(
        &self,
        method: Method,
        path: &str,
        query: Option<&str>,
    ) -> Result<T> {
        let mut url = self.url.clone();
        url.set_path(&format!("{}/v2/{path}", self.url.path().trim_end_matches('/').trim_end_matches("/v2")));
        url.set_query(query);
        self.take_turn().await?;
        let mut response = self.http.request(method, url).send().await.map_err(|_| IrisError::Unreachable)?;
        if response.status() == StatusCode::TOO_MANY_REQUESTS {
            let asked = response.headers().get(RETRY_AFTER).and_then(|wait| wait.to_str().ok()?.parse().ok());
            let wait = asked.map_or(LOCK_OUT, Duration::from_secs).min(LOCK_OUT);
            *self.locked_until.lock().await = Instant::now() + wait;
            return Err(IrisError::LockedOut(wait.as_secs()));
        }
        if !response.status().is_success() {
            return Err(IrisError::Status(response.status().as_u16()));
        }
        let mut body = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(|_| IrisError::Unreachable)? {
            body.extend(chunk);
            if body.len() > MAX_REPLY_SIZE {
                return Err(IrisError::Malformed);
            }
        }
        serde_json::from_slice(&body).map_err(|_| IrisError::Malformed)
    }

    async fn take_turn(&self) -> Result<()> {
        let mut next_request = self.next_request.lock().await;
        sleep_until(*next_request).await;
        let left = self.locked_until.lock().await.duration_since(Instant::now());
        if !left.is_zero() {
            return Err(IrisError::LockedOut(left.as_secs() + 1));
        }
        *next_request = Instant::now() + SPACING;
        Ok(())
    }
}

impl Entry {
    fn attestation(&self) -> Option<Attestation> {
        let bytes =
            |text: &Option<String>| text.as_deref()?.parse::<Bytes>().ok().filter(|it| !it.is_empty());
        let (message, signatures) = (bytes(&self.message)?.try_into().ok()?, bytes(&self.attestation)?);
        (self.status.as_deref() == Some("complete")).then_some(Attestation { message, signatures })
    }
}
