use alloy_primitives::{Address, B256, U256};
use holdfast_protocol::{KeyImage, KeyUpdate, json, schema};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// Registers an account made of the user's own keys, with no username.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct RegisterAccount {
    pub first_keys: KeyImage,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct SubmitKeyUpdate {
    pub update: KeyUpdate,
    /// Only for the repair of a chain that has diverged: the update goes to that chain alone.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub chain_id: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Account {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub address: Address,
    pub first_keys: KeyImage,
    /// The keys after `updates`.
    pub keys: KeyImage,
    /// How many times the keys have changed.
    pub version: u32,
    /// The main history, oldest first, as a recovery kit holds it.
    pub updates: Vec<KeyUpdate>,
    /// Those that are pending.
    pub proposals: Vec<Proposal>,
    pub chains: Vec<AccountOnChain>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Proposal {
    #[schema(value_type = schema::Hash)]
    pub id: B256,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub proposer: Address,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub number: u64,
    /// The state that it follows.
    pub version: u32,
    pub keys: KeyImage,
    /// One entry for each chain that it has reached.
    pub chains: Vec<ProposalOnChain>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct ProposalOnChain {
    pub chain_id: u64,
    pub ready_at: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AccountOnChain {
    pub chain_id: u64,
    pub deployed: bool,
    /// The start-up implementation until the account moves to another.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub implementation: Address,
    pub settings: Settings,
    pub key_status: KeyStatus,
    /// The version and keys that this chain holds.
    pub version: u32,
    pub keys: KeyImage,
    pub allowlist: Vec<AllowlistEntry>,
}

/// The critical settings, which change only with the user's consent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Settings {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub beacon: Address,
    pub bridging: BridgeSettings,
    pub forwards_deposits: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct BridgeSettings {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub usdc: Address,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub bridge: Address,
    pub destination_domain: u32,
}

/// How a chain's keys stand to the main history.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum KeyStatus {
    InStep,
    /// The account has no code there, and its changes will be replayed before its first use.
    Deferred,
    /// Updates are on their way.
    Syncing,
    /// The chain took a change that the main history lacks.
    Diverged,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct AllowlistEntry {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub address: Address,
    pub usable_from: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Deposit {
    pub chains: Vec<DepositOnChain>,
}

/// Has either `address` or `reason`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct DepositOnChain {
    pub chain_id: u64,
    #[serde(default, with = "json::optional_address")]
    #[schema(value_type = Option<schema::Address>)]
    pub address: Option<Address>,
    pub reason: Option<NoDepositReason>,
}

/// Why a deposit would not be safe yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum NoDepositReason {
    NoRecoveryMethod,
    NoRecoveryAddress,
    KeysSyncing,
    KeysDiverged,
    /// The chain's infrastructure is missing, or is not this release's code.
    CodeMismatch,
    /// An `mfa` account has fewer security methods than its value enforces.
    SecurityLevel,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Balances {
    pub items: Vec<Balance>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Balance {
    pub chain_id: u64,
    /// Zero for ether.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub token: Address,
    pub symbol: String,
    pub decimals: u8,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub amount: U256,
}
