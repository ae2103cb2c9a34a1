//! A node's TOML file.

use std::net::SocketAddr;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use url::Url;

use crate::{AUDIENCE, Roster};

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NodeConfig {
    pub listen: SocketAddr,
    pub database: PathBuf,
    pub secret_file: PathBuf,
    /// A bearer token that callers must bring. It keeps strangers from filling the store; no key rests on it.
    pub access_token: Option<String>,
    pub roster: Roster,
    pub issuers: Vec<IssuerConfig>,
    /// Where the node looks up Browser keys, and the time that a grant goes by.
    pub chains: Vec<ChainConfig>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct IssuerConfig {
    /// Its tokens' `iss`.
    pub name: String,
    pub key_set: Url,
    #[serde(default = "own_audience")]
    pub audience: String,
    #[serde(default)]
    pub format: TokenFormat,
}

impl IssuerConfig {
    /// A Holdfast authenticator.
    pub fn new(name: &str, key_set: Url) -> Self {
        Self { name: name.into(), key_set, audience: own_audience(), format: TokenFormat::Holdfast }
    }
}

fn own_audience() -> String {
    AUDIENCE.into()
}

/// Where a token lists its factors.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum TokenFormat {
    #[default]
    Holdfast,
    Stytch,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ChainConfig {
    pub chain_id: u64,
    pub rpc: Url,
}
