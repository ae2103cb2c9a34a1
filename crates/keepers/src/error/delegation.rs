use alloy::primitives::Address;
use holdfast_api::ErrorCode;
use holdfast_protocol::delegation::GrantError;

use crate::limits::{ACCESS_LIFETIME, MAX_LABEL_CHARS, MAX_LIVE_KEYS, MAX_OPEN_ORDERS};

#[derive(Debug, thiserror::Error)]
pub enum DelegationError {
    #[error(transparent)]
    Grant(#[from] GrantError),
    #[error("a label is one line of at most {MAX_LABEL_CHARS} characters")]
    InvalidLabel,
    #[error("a grant needs an Owner's signature, or for trading alone an active Browser key's")]
    NotAuthorised,
    #[error("the account has no delegated key with the id {0}")]
    UnknownGrant(Address),
    #[error("the key {0} was granted for chain {1}")]
    OtherChain(Address, u64),
    #[error("the keys that signed this key's grant have left the account")]
    SignerRemoved,
    #[error("the account has {MAX_LIVE_KEYS} live delegated keys on this chain: revoke some")]
    TooManyKeys,
    #[error("no order has this id")]
    UnknownOrder,
    #[error("{0}")]
    InvalidOrder(&'static str),
    #[error("the account has {MAX_OPEN_ORDERS} open orders: cancel some")]
    TooManyOrders,
    #[error("the key's leave to list orders is more than {ACCESS_LIFETIME} seconds old: sign a new one")]
    StaleAccess,
}

impl DelegationError {
    pub(super) fn code(&self) -> ErrorCode {
        match self {
            Self::Grant(_) => ErrorCode::InvalidGrant,
            Self::InvalidLabel | Self::InvalidOrder(_) => ErrorCode::InvalidRequest,
            Self::NotAuthorised => ErrorCode::NotPermitted,
            Self::UnknownGrant(_) => ErrorCode::UnknownGrant,
            Self::OtherChain(..) => ErrorCode::WrongChain,
            Self::SignerRemoved => ErrorCode::GrantRevoked,
            Self::TooManyKeys | Self::TooManyOrders => ErrorCode::TooManyOpen,
            Self::UnknownOrder => ErrorCode::UnknownOrder,
            Self::StaleAccess => ErrorCode::InvalidNonce,
        }
    }
}
