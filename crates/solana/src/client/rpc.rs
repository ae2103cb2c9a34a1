//! Solana's standard JSON-RPC. Reads are of confirmed blocks.

use std::fmt::Display;
use std::time::Duration;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use holdfast_protocol::SolanaAddress;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::{Value, json};
use url::{Host, Url};

use super::{Error, Result};

pub(super) const COMMITMENT: &str = "confirmed";
const TIMEOUT: Duration = Duration::from_secs(15);
const MAX_REPLY_SIZE: usize = 16 << 20;
const ACCOUNTS_PER_REQUEST: usize = 100;
/// A token account and the byte after it. An account of someone else's choosing can hold 10 MiB.
const HEAD_SIZE: usize = 166;
/// The error of a node that has not reached `minContextSlot`, as one of a provider's many may not have.
const BEHIND: i64 = -32016;
const RETRIES_WHEN_BEHIND: usize = 5;
pub(super) const SLOT: Duration = Duration::from_millis(400);

#[derive(Clone)]
pub struct Rpc {
    http: reqwest::Client,
    url: Url,
}

#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
pub struct Account {
    pub lamports: u64,
    /// The program that may change it.
    pub owner: SolanaAddress,
    pub executable: bool,
    #[serde(deserialize_with = "base64_data")]
    pub data: Vec<u8>,
}

#[derive(Deserialize)]
pub(super) struct InContext<T> {
    pub context: Context,
    pub value: T,
}

#[derive(Deserialize)]
pub(super) struct Context {
    pub slot: u64,
}

impl Rpc {
    /// Asks nothing yet.
    pub fn new(url: Url) -> Result<Self> {
        let mut http = reqwest::Client::builder().timeout(TIMEOUT);
        if is_loopback(&url) {
            http = http.no_proxy();
        }
        if url.scheme() == "http" {
            // Loading the system's certificates is slow, and fails where there are none.
            http = http.tls_certs_only([]);
        }
        Ok(Self { http: http.build().map_err(unreachable)?, url })
    }

    pub async fn genesis_hash(&self) -> Result<SolanaAddress> {
        self.call("getGenesisHash", json!([])).await
    }

    /// With only the start of their data, from a node that has reached `min_slot`.
    pub(super) async fn heads(
        &self,
        addresses: &[SolanaAddress],
        min_slot: u64,
    ) -> Result<Vec<Option<Account>>> {
        let mut accounts = Vec::new();
        for chunk in addresses.chunks(ACCOUNTS_PER_REQUEST) {
            accounts.extend(self.multiple_accounts(chunk, head_options(min_slot)).await?.value);
        }
        Ok(accounts)
    }

    pub async fn lamports(&self, address: SolanaAddress, min_slot: u64) -> Result<u64> {
        Ok(self.heads(&[address], min_slot).await?.pop().flatten().map_or(0, |account| account.lamports))
    }

    /// What an account with this much data must hold.
    pub async fn rent(&self, size: usize) -> Result<u64> {
        self.call("getMinimumBalanceForRentExemption", json!([size, {"commitment": COMMITMENT}])).await
    }

    /// Whole, and all as of one slot.
    pub(super) async fn accounts(
        &self,
        addresses: &[SolanaAddress],
        min_slot: u64,
    ) -> Result<InContext<Vec<Option<Account>>>> {
        self.multiple_accounts(addresses, options(min_slot)).await
    }

    async fn multiple_accounts(
        &self,
        addresses: &[SolanaAddress],
        options: Value,
    ) -> Result<InContext<Vec<Option<Account>>>> {
        let reply: InContext<Vec<_>> = self.call("getMultipleAccounts", json!([addresses, options])).await?;
        if reply.value.len() != addresses.len() {
            return Err(failed("getMultipleAccounts", "it gave another number of accounts"));
        }
        Ok(reply)
    }

    pub(super) async fn call<T: DeserializeOwned>(&self, method: &str, params: Value) -> Result<T> {
        let request = json!({"jsonrpc": "2.0", "id": 1, "method": method, "params": params});
        let mut reply = self.post(method, &request).await?;
        for _ in 0..RETRIES_WHEN_BEHIND {
            if reply["error"]["code"] != BEHIND {
                break;
            }
            tokio::time::sleep(SLOT).await;
            reply = self.post(method, &request).await?;
        }
        if let Some(message) = reply["error"]["message"].as_str() {
            return Err(failed(method, message));
        }
        let result = reply.get_mut("result").map(Value::take).unwrap_or_default();
        serde_json::from_value(result).map_err(|error| failed(method, error))
    }

    /// The reply has a result or an error's message.
    async fn post(&self, method: &str, request: &Value) -> Result<Value> {
        let mut response =
            self.http.post(self.url.clone()).json(request).send().await.map_err(unreachable)?;
        let mut body = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(unreachable)? {
            body.extend(chunk);
            if body.len() > MAX_REPLY_SIZE {
                return Err(failed(method, "the reply is larger than 16 MiB"));
            }
        }
        let reply: Value = serde_json::from_slice(&body).unwrap_or_default();
        if reply.get("result").is_none() && !reply["error"]["message"].is_string() {
            return Err(failed(method, format!("no result, with HTTP {}", response.status())));
        }
        Ok(reply)
    }
}

fn options(min_slot: u64) -> Value {
    json!({"commitment": COMMITMENT, "encoding": "base64", "minContextSlot": min_slot})
}

pub(super) fn head_options(min_slot: u64) -> Value {
    let mut options = options(min_slot);
    options["dataSlice"] = json!({"offset": 0, "length": HEAD_SIZE});
    options
}

pub(super) fn failed(method: &str, cause: impl Display) -> Error {
    Error::Node(format!("{method}: {cause}"))
}

/// The URL may hold a provider's key.
fn unreachable(error: reqwest::Error) -> Error {
    let cause = if error.is_timeout() { "it did not answer in time" } else { "it cannot be reached" };
    Error::Node(format!("{cause} ({})", error.without_url()))
}

fn base64_data<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    let (text, _encoding) = <(String, String)>::deserialize(deserializer)?;
    STANDARD.decode(text).map_err(serde::de::Error::custom)
}

fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(ip)) => ip.is_loopback(),
        Some(Host::Ipv6(ip)) => ip.is_loopback(),
        host => host == Some(Host::Domain("localhost")),
    }
}
