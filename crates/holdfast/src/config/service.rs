//! The tables that only `serve` and `doctor` use.

use std::net::{Ipv4Addr, SocketAddr};
use std::num::NonZeroU32;

use holdfast_keys::Identity;
use holdfast_protocol::cctp::Speed;
use holdfast_server::EventType;
use serde::Deserialize;

use super::amount::Usdc;
use super::source::{Key, Secret, Source};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Server {
    #[serde(default = "on_loopback::<8080>")]
    pub listen: SocketAddr,
    /// For metrics.
    #[serde(default = "on_loopback::<9464>")]
    pub admin_listen: SocketAddr,
    pub database: Source,
    #[serde(default)]
    pub relayer_only: bool,
    pub app_origin: Option<Source>,
    pub signer_origin: Option<Source>,
    pub operations_key: Option<Key>,
    #[serde(default)]
    pub co_signer_keys: Vec<Key>,
}

fn on_loopback<const PORT: u16>() -> SocketAddr {
    (Ipv4Addr::LOCALHOST, PORT).into()
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Relayer {
    pub senders: Vec<Key>,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Limits {
    pub reads_per_minute: Option<u32>,
    pub writes_per_minute: Option<u32>,
    pub connections: Option<NonZeroU32>,
    #[serde(default)]
    pub behind_proxy: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bridging {
    pub iris: Source,
    pub minimum_deposit: Usdc,
    pub deposit_speed: Speed,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mail {
    pub smtp_url: Source,
    pub from: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct KeyNodes {
    pub threshold: u16,
    pub nodes: Vec<KeyNode>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct KeyNode {
    pub identity: Identity,
    pub url: Source,
    pub access_token: Option<Secret>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Mfa {
    pub issuer: String,
    pub secret: Secret,
    /// In place of `[key_nodes]`.
    pub key_nodes: Option<KeyNodes>,
    #[serde(default)]
    pub replaces_lost_service: bool,
    pub attempts_per_client: Option<NonZeroU32>,
    pub sms: Option<Sms>,
    #[serde(default)]
    pub social: Vec<Social>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sms {
    pub url: Source,
    pub account_sid: String,
    pub auth_token: Secret,
    pub from: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Social {
    pub name: String,
    pub issuer: String,
    pub client_id: String,
    pub client_secret: Secret,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct KeyServices {
    pub wallets: Option<Wallets>,
    #[serde(default)]
    pub rescue_keys: bool,
    pub turnkey: Option<Turnkey>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Wallets {
    KeyNodes,
    Turnkey,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Turnkey {
    pub url: Source,
    pub organization_id: String,
    pub api_key: Secret,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Webhook {
    pub name: String,
    pub url: Source,
    pub secrets: Vec<Secret>,
    pub events: Option<Vec<EventType>>,
}
