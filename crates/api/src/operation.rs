use alloy_primitives::{Address, B256, Bytes};
use holdfast_protocol::{Authority, Call, Operation, json, schema};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::Failure;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct SubmitOperation {
    pub chain_id: u64,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub account: Address,
    pub operation: Operation,
    /// Packed: the key image and its proofs. For a delegated key, the body of its proof alone.
    #[schema(value_type = schema::Hex)]
    pub signature: Bytes,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct OperationState {
    /// The operation's digest.
    #[schema(value_type = schema::Hash)]
    pub id: B256,
    pub status: OperationStatus,
    #[schema(value_type = Option<schema::Hash>)]
    pub tx_hash: Option<B256>,
    pub failure: Option<Failure>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum OperationStatus {
    Queued,
    Sent,
    Executed,
    Failed,
}

impl OperationStatus {
    pub fn is_outcome(self) -> bool {
        matches!(self, Self::Executed | Self::Failed)
    }
}

/// Names a lane. Only the chain is needed for the Owner's lane 0.
#[derive(Clone, Copy, Debug, Serialize, Deserialize, IntoParams)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct SequenceQuery {
    pub chain_id: u64,
    /// `owner` by default.
    #[serde(default = "owner")]
    pub authority: Authority,
    /// Zero by default, as it is for an Owner.
    #[serde(default, with = "json::address")]
    #[param(value_type = schema::Address)]
    pub actor: Address,
    #[serde(default)]
    pub lane: u16,
}

fn owner() -> Authority {
    Authority::Owner
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Sequence {
    /// The lane's next free number, counting queued operations.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub sequence: u64,
    /// The chain's time, from which to count a deadline.
    pub time: u64,
}

/// Asks what an Owner would pay the relayer for these calls.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct RelayQuoteRequest {
    pub chain_id: u64,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub account: Address,
    /// At most 16, without the payment.
    pub calls: Vec<Call>,
}

/// A transfer of the chain's USDC to put among the calls. The operation then needs no sponsorship.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct RelayQuote {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub recipient: Address,
    /// In USDC's base units.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub amount: u64,
}
