//! The four ways in which an account ends keys and orders, as calls and as events.

use alloy_primitives::{Address, B256, LogData};
use alloy_sol_types::{SolCall, SolEvent};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Nonce, Order};
use crate::contracts::AccountInterface as Abi;
use crate::{Call, json, schema};

/// Which orders to cancel.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "camelCase", deny_unknown_fields)]
pub enum OrderScope {
    Order {
        #[schema(value_type = schema::Hash)]
        id: B256,
    },
    /// Those of one key, of one market, of both, or with neither the whole account's.
    #[serde(rename_all = "camelCase")]
    Orders {
        #[serde(default, with = "json::optional_address")]
        #[schema(value_type = Option<schema::Address>)]
        grant: Option<Address>,
        #[serde(default)]
        market_id: Option<u64>,
    },
}

/// A key's orders end with it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// By its grant's id.
    Key(Address),
    /// Every key dated up to this time.
    Keys {
        through: u64,
    },
    Order(B256),
    /// Orders dated up to this time. A grant or a market of zero stands for all.
    Orders {
        grant: Address,
        market_id: u64,
        through: u64,
    },
}

impl Ending {
    pub const TOPICS: [B256; 4] = [
        Abi::DelegatedKeyRevoked::SIGNATURE_HASH,
        Abi::NoncesInvalidated::SIGNATURE_HASH,
        Abi::RestingOrderCancelled::SIGNATURE_HASH,
        Abi::RestingOrdersCancelled::SIGNATURE_HASH,
    ];

    pub fn from_log(log: &LogData) -> Option<Self> {
        if let Ok(event) = Abi::DelegatedKeyRevoked::decode_log_data(log) {
            Some(Self::Key(event.grant))
        } else if let Ok(event) = Abi::NoncesInvalidated::decode_log_data(log) {
            Some(Self::Keys { through: event.through.saturating_to() })
        } else if let Ok(event) = Abi::RestingOrderCancelled::decode_log_data(log) {
            Some(Self::Order(event.order))
        } else {
            let event = Abi::RestingOrdersCancelled::decode_log_data(log).ok()?;
            let (market_id, through) = (event.marketId.try_into().ok()?, event.through.saturating_to());
            Some(Self::Orders { grant: event.grant, market_id, through })
        }
    }

    /// From the data of a call that an account makes to itself.
    pub fn from_call(data: &[u8]) -> Option<Self> {
        let time = |nonce: u128| Nonce::from(nonce).time().ok();
        if let Ok(call) = Abi::revokeDelegatedKeyCall::abi_decode(data) {
            Some(Self::Key(call.grant))
        } else if let Ok(call) = Abi::invalidateNoncesCall::abi_decode(data) {
            Some(Self::Keys { through: time(call.nonce)? })
        } else if let Ok(call) = Abi::cancelRestingOrderCall::abi_decode(data) {
            Some(Self::Order(call.order))
        } else {
            let call = Abi::cancelRestingOrdersCall::abi_decode(data).ok()?;
            let (market_id, through) = (call.marketId.try_into().ok()?, time(call.nonce)?);
            Some(Self::Orders { grant: call.grant, market_id, through })
        }
    }

    pub fn ends_key(self, id: Address, granted_at: u64) -> bool {
        match self {
            Self::Key(grant) => grant == id,
            Self::Keys { through } => granted_at <= through,
            Self::Order(_) | Self::Orders { .. } => false,
        }
    }

    /// Whether it names the order itself, and not its key.
    pub fn cancels(self, id: B256, order: &Order) -> bool {
        match self {
            Self::Order(named) => named == id,
            Self::Orders { grant, market_id, through } => {
                [Address::ZERO, order.grant].contains(&grant)
                    && [0, order.market_id].contains(&market_id)
                    && order.nonce.time().is_ok_and(|placed_at| placed_at <= through)
            }
            Self::Key(_) | Self::Keys { .. } => false,
        }
    }
}

impl Call {
    pub fn revoke_delegated_key(account: Address, grant: Address) -> Self {
        Self::new(account, &Abi::revokeDelegatedKeyCall { grant })
    }

    /// Ends every key, and so every order, dated up to the nonce.
    pub fn invalidate_nonces(account: Address, nonce: Nonce) -> Self {
        Self::new(account, &Abi::invalidateNoncesCall { nonce: nonce.number() })
    }

    /// Orders dated after the nonce stay.
    pub fn cancel_resting_orders(account: Address, scope: OrderScope, nonce: Nonce) -> Self {
        match scope {
            OrderScope::Order { id } => Self::new(account, &Abi::cancelRestingOrderCall { order: id }),
            OrderScope::Orders { grant, market_id } => {
                let (grant, market) = (grant.unwrap_or_default(), market_id.unwrap_or_default().into());
                Self::new(
                    account,
                    &Abi::cancelRestingOrdersCall { grant, marketId: market, nonce: nonce.number() },
                )
            }
        }
    }
}
