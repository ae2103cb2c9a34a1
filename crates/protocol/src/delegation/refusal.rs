//! Why a delegated key, or one of its orders, is refused. The service and the contracts give the same reasons.

use alloy_primitives::{Address, U256};

use crate::contracts::AccountInterface::AccountInterfaceErrors as Reverted;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum KeyRefusal {
    #[error("the nonce is not a version 1 UUID")]
    NotUuidV1,
    #[error("the nonce is dated in the future: check the clock")]
    NonceFromTheFuture,
    #[error("a later nonce has been invalidated already")]
    AlreadyInvalidated,
    #[error("the grant is malformed")]
    MalformedGrant,
    #[error("the delegated key has expired")]
    Expired,
    #[error("the delegated key has been revoked")]
    Revoked,
    #[error("the proof is not the delegated key's, or was made for something else")]
    NotSignedByKey,
    #[error("the grant does not allow call {}", .index.saturating_add(1))]
    OutsideGrant { index: u64 },
    #[error("the grant has no limit for {token}, so it cannot be spent")]
    NoLimit { token: Address },
    #[error("this is above the key's limit for {token}, of which {remainder} base units are left")]
    LimitExceeded { token: Address, remainder: U256 },
    #[error("the grant does not let this key trade")]
    DoesNotTrade,
    #[error("an order must be dated after its grant, and before that expires")]
    OrderOutsideGrantLife,
    #[error("the order's key has expired, and the account has no Operations key to vouch for it")]
    OrderNeedsReceipt,
    #[error("the order has been triggered or cancelled")]
    OrderClosed,
    #[error("the order would not fill at its price now")]
    PriceNotReached,
    #[error("the order only reduces, and there is no position for it to reduce")]
    NothingToReduce,
}

impl KeyRefusal {
    pub(crate) fn from_account(error: &Reverted) -> Option<Self> {
        Some(match error {
            Reverted::NotUuidV1(_) => Self::NotUuidV1,
            Reverted::NonceFromTheFuture(_) => Self::NonceFromTheFuture,
            Reverted::AlreadyInvalidated(_) => Self::AlreadyInvalidated,
            Reverted::MalformedGrant(_) => Self::MalformedGrant,
            Reverted::GrantExpired(_) => Self::Expired,
            Reverted::GrantRevoked(_) | Reverted::GrantInvalidated(_) => Self::Revoked,
            Reverted::NotSignedByDelegatedKey(_) => Self::NotSignedByKey,
            Reverted::OutsideGrant(e) => Self::OutsideGrant { index: e.index.saturating_to() },
            Reverted::NoLimitFor(e) => Self::NoLimit { token: e.token },
            Reverted::SpendLimitExceeded(e) => Self::LimitExceeded { token: e.token, remainder: e.remainder },
            Reverted::GrantDoesNotTrade(_) => Self::DoesNotTrade,
            Reverted::OrderOutsideGrantLife(_) => Self::OrderOutsideGrantLife,
            Reverted::OrderNeedsReceipt(_) => Self::OrderNeedsReceipt,
            Reverted::OrderClosed(_) => Self::OrderClosed,
            Reverted::PriceNotReached(_) => Self::PriceNotReached,
            Reverted::NothingToReduce(_) => Self::NothingToReduce,
            _ => return None,
        })
    }
}
