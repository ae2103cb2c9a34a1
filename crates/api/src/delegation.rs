//! Delegated keys and their resting orders.

use std::fmt;
use std::str::FromStr;

use alloy_primitives::{Address, B256, Bytes, U256};
use holdfast_protocol::delegation::{Grant, Nonce, Order, OrderCancellation};
use holdfast_protocol::{json, schema};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use crate::{ErrorCode, Failure};

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct SubmitGrant {
    pub chain_id: u64,
    pub grant: Grant,
    /// Packed: the key image and its proofs.
    #[schema(value_type = schema::Hex)]
    pub signature: Bytes,
    /// A name for the key, which anyone can read.
    #[serde(default)]
    #[schema(max_length = 64)]
    pub label: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct DelegatedKey {
    /// Its grant's id.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub id: Address,
    pub chain_id: u64,
    pub label: Option<String>,
    pub grant: Grant,
    /// The grant's, as it was given. It is kept after a revocation.
    #[schema(value_type = schema::Hex)]
    pub signature: Bytes,
    pub granted_at: u64,
    pub expires_at: u64,
    pub status: DelegatedKeyStatus,
    /// One for each of the grant's limits, while the key is active and its chain answers.
    pub remainders: Option<Vec<Remainder>>,
    pub open_orders: u64,
    /// Whether the account has this service's Operations key, without which orders end when the key expires.
    pub orders_outlive_key: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum DelegatedKeyStatus {
    Active,
    Expired,
    /// A revocation is on its way to the chain, which still takes the key.
    Revoking,
    /// The chain refuses it for good.
    Revoked,
    /// The keys that signed the grant no longer may. It would work again if they came back.
    SignerRemoved,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Remainder {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub token: Address,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub remaining: U256,
    /// When the next period starts, if the key lives that long.
    pub resets_at: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct DelegatedKeyPage {
    pub items: Vec<DelegatedKey>,
    /// The cursor of the next page, if there is one.
    pub next: Option<String>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, IntoParams)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct NonceTimeQuery {
    pub chain_id: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct NonceTime {
    /// The chain's time, or just after the account's latest grant, order or cancellation if that is later.
    pub milliseconds: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct PlaceOrder {
    pub order: Order,
    /// The delegated key's signature of the order.
    #[schema(value_type = schema::Hex)]
    pub proof: Bytes,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct CancelOrders {
    /// The id of the grant whose key signs. Any active key that trades may cancel any of the account's orders.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub key: Address,
    pub cancellation: OrderCancellation,
    #[schema(value_type = schema::Hex)]
    pub proof: Bytes,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct RestingOrder {
    /// The order's digest.
    #[schema(value_type = schema::Hash)]
    pub id: B256,
    pub chain_id: u64,
    pub order: Order,
    pub placed_at: u64,
    pub status: OrderStatus,
    pub cancel_reason: Option<CancelReason>,
    /// Whether the chain has closed it, so that nobody can trigger it any more.
    pub is_final: bool,
    /// Why the latest try to trigger an open order came to nothing.
    pub hold: Option<String>,
    /// The transaction that triggered it.
    #[schema(value_type = Option<schema::Hash>)]
    pub tx_hash: Option<B256>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum OrderStatus {
    Open,
    /// On its way to the chain. A cancellation now holds only if that fails.
    Triggering,
    /// Committed to the market. The trading history tells whether it filled.
    Triggered,
    Cancelled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum CancelReason {
    Requested,
    KeyRevoked,
    SignerRemoved,
    /// And the account has no Operations key of this service to vouch for the order.
    KeyExpired,
    /// It passed simulation and then failed on chain, three times.
    Failed,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct RestingOrderPage {
    pub items: Vec<RestingOrder>,
    /// The cursor of the next page, if there is one.
    pub next: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct CancelledOrders {
    /// The orders that it reached, as they stand now.
    pub items: Vec<RestingOrder>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct OrdersQuery {
    /// Only those that are open or triggering.
    #[serde(default)]
    pub open: bool,
    /// The `next` of the page before.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cursor: Option<String>,
    /// 50 by default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[param(minimum = 1, maximum = 200)]
    pub limit: Option<u32>,
}

/// A delegated key's leave to list orders, as an `Authorization` header: `Delegated KEY.NONCE.PROOF`.
#[derive(Clone, PartialEq, Eq)]
pub struct OrderAccess {
    /// Its grant's id.
    pub key: Address,
    pub nonce: Nonce,
    /// Of `OrderAccess(uint128 nonce)`.
    pub proof: Bytes,
}

impl fmt::Display for OrderAccess {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Delegated {}.{}.{}", self.key, self.nonce, self.proof)
    }
}

impl FromStr for OrderAccess {
    type Err = Failure;

    fn from_str(header: &str) -> Result<Self, Failure> {
        let read = || {
            let (_, token) = header.split_once(' ').filter(|(it, _)| it.eq_ignore_ascii_case("delegated"))?;
            let (key, rest) = token.trim().split_once('.')?;
            let (nonce, proof) = rest.split_once('.')?;
            Some(Self { key: key.parse().ok()?, nonce: nonce.parse().ok()?, proof: proof.parse().ok()? })
        };
        let form = "The Authorization header must be `Delegated KEY.NONCE.PROOF`.";
        read().ok_or_else(|| Failure::new(ErrorCode::NotSignedIn, form))
    }
}
