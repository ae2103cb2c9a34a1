use alloy_primitives::{Address, B256, U256};
use holdfast_protocol::cctp::Speed;
use holdfast_protocol::{json, schema};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct BridgeTransferPage {
    pub items: Vec<BridgeTransfer>,
    /// The cursor of the next page, if there is one.
    pub next: Option<String>,
}

/// USDC that the account has burned on one chain, to be minted on another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct BridgeTransfer {
    pub id: String,
    pub kind: BridgeTransferKind,
    pub status: BridgeStatus,
    /// Why it is slow or parked.
    pub hold: Option<Hold>,
    /// Of the burn.
    pub time: u64,
    pub chain_id: u64,
    /// Null for a chain that the service does not serve.
    pub destination_chain_id: Option<u64>,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub recipient: Address,
    /// What was burned. The recipient gets this less `bridgeFee`.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub amount: U256,
    /// Paid to the operator besides.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub fee: U256,
    /// What Circle takes. Zero until the burn is attested.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub bridge_fee: U256,
    #[schema(value_type = schema::Hash)]
    pub burn_tx_hash: B256,
    /// Null until it is complete, and if someone else minted it long before the service looked.
    #[schema(value_type = Option<schema::Hash>)]
    pub mint_tx_hash: Option<B256>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum BridgeTransferKind {
    Deposit,
    Withdrawal,
}

/// The steps after the burn, in order. A parked transfer cannot be minted now, and is tried again slowly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum BridgeStatus {
    #[default]
    Attesting,
    Minting,
    Parked,
    Complete,
}

/// Why money is not moving on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Hold {
    pub reason: HoldReason,
    /// A sentence that names the cause. Its wording may change.
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum HoldReason {
    // Before the burn.
    BelowMinimum,
    NoOperationsKey,
    KeysNotInStep,
    BurnRefused,
    // After it.
    Delayed,
    Overdue,
    AttestationExpired,
    MintRefused,
    // At any step.
    NoRoute,
    Unavailable,
}

impl Hold {
    pub fn new(reason: HoldReason, cause: impl std::fmt::Display) -> Self {
        Self { reason, message: crate::error::sentence(cause) }
    }
}

/// How deposits move on from the chain where they arrive, and what is waiting there.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Forwarding {
    pub chain_id: u64,
    /// Null for a chain that the service does not serve.
    pub destination_chain_id: Option<u64>,
    /// A smaller balance stays where it is.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub minimum: U256,
    /// The USDC that has arrived and is not burned yet.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub waiting: U256,
    pub hold: Option<Hold>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, IntoParams)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct BridgeQuoteQuery {
    /// The chain that the USDC leaves.
    pub chain_id: u64,
    pub destination_chain_id: u64,
    #[serde(with = "json::address")]
    #[param(value_type = schema::Address)]
    pub to: Address,
    /// What leaves the account, with both fees.
    #[serde(with = "json::decimal")]
    #[param(value_type = schema::Decimal)]
    pub amount: U256,
    /// `fast` by default.
    #[serde(default)]
    #[param(inline)]
    pub speed: Speed,
}

/// The amount is `fee` + `maxBridgeFee` + `leastReceived`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct BridgeQuote {
    /// Standard, even if fast was asked for, when Circle's fee for that is above the account's cap.
    pub speed: Speed,
    /// The operator's.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub fee: U256,
    /// Circle's present fee with a margin. What Circle does not take goes to the recipient.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub max_bridge_fee: U256,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub least_received: U256,
}
