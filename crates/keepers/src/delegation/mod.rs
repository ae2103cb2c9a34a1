//! Delegated keys and their resting orders. The service ends no key by its own word: a key is revoked when
//! its chain says so, and the service only stops serving it as soon as a revocation is queued.

mod grants;
mod key_list;
mod operations;
mod orders;
mod standing;
mod triggers;

use alloy::primitives::{Address, B256, LogData};
use alloy::sol_types::SolEvent;
use holdfast_api::ErrorCode;
use holdfast_chain::MinedLog;
use holdfast_protocol::Refusal;
use holdfast_protocol::contracts::AccountInterface::RestingOrderTriggered;
use holdfast_protocol::delegation::{Ending, GrantError, KeyRefusal};
use holdfast_relayer::Rejected;
use holdfast_store::MinedEnding;

use crate::Error;

/// Of one account on one chain, not counting expired and revoked ones.
const MAX_LIVE_KEYS: u64 = 500;
/// Of one account.
const MAX_OPEN_ORDERS: usize = 200;
const MAX_LABEL_CHARS: usize = 64;
/// How long a key's leave to list orders lasts, in seconds.
const ACCESS_LIFETIME: u64 = 5 * 60;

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
    pub(crate) fn code(&self) -> ErrorCode {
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

impl From<KeyRefusal> for Error {
    fn from(refusal: KeyRefusal) -> Self {
        Rejected::ByChain(Refusal::Delegated(refusal)).into()
    }
}

/// The account's events that end a key or an order.
pub(crate) fn topics() -> impl Iterator<Item = B256> {
    Ending::TOPICS.into_iter().chain([RestingOrderTriggered::SIGNATURE_HASH])
}

pub(crate) fn ending_in(mined: &MinedLog, chain_id: u64) -> Option<MinedEnding> {
    let log: &LogData = &mined.log.data;
    let (ending, trigger) = match RestingOrderTriggered::decode_log_data(log) {
        Ok(event) => (Ending::Order(event.order), Some(mined.tx_hash)),
        Err(_) => (Ending::from_log(log)?, None),
    };
    let (account, block, log_index) = (mined.log.address, mined.block, mined.index);
    Some(MinedEnding { account, chain_id, block, log_index, ending, trigger })
}
