use alloy_primitives::{Address, B256, U256};
use holdfast_protocol::{json, schema};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

/// Asks for one page of a list that is ordered newest first.
#[derive(Clone, Debug, Default, Serialize, Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct PageQuery {
    /// The `next` of the page before.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cursor: Option<String>,
    /// 50 by default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[param(minimum = 1, maximum = 200)]
    pub limit: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct ActivityPage {
    pub items: Vec<Activity>,
    /// The cursor of the next page, if there is one.
    pub next: Option<String>,
}

/// One event that a chain recorded for the account.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Activity {
    pub id: String,
    pub kind: ActivityKind,
    pub chain_id: u64,
    pub block: u64,
    pub time: u64,
    #[schema(value_type = schema::Hash)]
    pub tx_hash: B256,
    /// For the kinds that move money.
    pub transfer: Option<Transfer>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum ActivityKind {
    Received,
    Sent,
    Withdrawn,
    WithdrawnAcrossBridge,
    DepositForwarded,
    FundsRecovered,
    MarginDeposited,
    MarginWithdrawn,
    DebtPaid,
    KeysChanged,
    KeysProposed,
    ProposalRejected,
    Upgraded,
    SettingsAccepted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Transfer {
    /// Zero for ether.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub token: Address,
    /// The sender of what was received, and otherwise the recipient.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub counterparty: Address,
    /// What the recipient got. Across the bridge, Circle's fee still comes out of it.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub amount: U256,
    /// Paid to the operator besides, in USDC's base units.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub fee: U256,
}
