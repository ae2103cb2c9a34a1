use alloy_primitives::{Address, B256, U256};
use holdfast_protocol::deployment::Deployment;
use holdfast_protocol::{json, schema};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::BridgeSettings;

/// What a client needs to know before anything else.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Config {
    /// Such as `https://app.example.com`, with no slash at the end.
    pub app_origin: String,
    pub signer_origin: String,
    /// The WebAuthn relying party: the signer's host.
    pub rp_id: String,
    /// The operator's Operations key, which sign-up puts in the first image.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub operations_key: Address,
    pub contracts: Deployment,
    pub chains: Vec<ChainConfig>,
    /// Absent if the operator offers no `mfa` accounts.
    pub mfa: Option<crate::MfaOffer>,
    /// Whether the operator offers `cosigned` accounts.
    pub cosigned: bool,
    /// Absent if the operator offers no Solana vaults.
    pub solana: Option<crate::SolanaOffer>,
    /// It only relays: it has no users or pages, its origins and `rpId` are empty, and its Operations key is zero.
    #[serde(default)]
    pub relayer_only: bool,
    /// Whether the routes under `/v1/dev` exist.
    pub dev: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ChainConfig {
    pub name: String,
    pub chain_id: u64,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub usdc: Address,
}

/// A chain's head, and what the beacon says there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ChainState {
    pub chain_id: u64,
    /// Count deadlines from this, not from the local clock.
    pub time: u64,
    pub block: u64,
    pub beacon: BeaconState,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct BeaconState {
    /// As an account charges it: capped, in USDC's base units, and zero while there is no revenue pool.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub withdrawal_fee: U256,
    pub key_service_lost: bool,
    /// On offer, for `upgradeTo`.
    pub latest_implementation: Option<Implementation>,
    /// On offer, for `acceptBeacon`.
    #[serde(default, with = "json::optional_address")]
    #[schema(value_type = Option<schema::Address>)]
    pub latest_beacon: Option<Address>,
    /// On offer, for `acceptBridgeSettings`.
    pub bridge_settings: Option<BridgeSettings>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Implementation {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub address: Address,
    #[schema(value_type = schema::Hash)]
    pub code_hash: B256,
}
