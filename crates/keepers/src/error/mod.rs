//! Why a request to the engine fails, and the one mapping of that to the API's codes.

mod bridge;
mod delegation;
mod trading;

use holdfast_api::{ErrorCode, Failure};
use holdfast_chain::NodeError;
use holdfast_protocol::delegation::KeyRefusal;
use holdfast_protocol::{KeyError, Refusal};
use holdfast_relayer::Rejected;

pub use self::bridge::BridgeError;
pub use self::delegation::DelegationError;
pub use self::trading::TradingError;
use crate::limits::MAX_PAGE_SIZE;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("chain {0} is not one of this service's chains")]
    UnknownChain(u64),
    #[error("no operation has this id")]
    UnknownOperation,
    #[error(transparent)]
    Keys(#[from] KeyError),
    #[error("the update follows version {follows} of the keys, but they are at version {current}")]
    WrongVersion { follows: u32, current: u32 },
    #[error("no chain has the main history's keys: repair one first")]
    NoChainInStep,
    #[error("chain {0} has not diverged, so there is nothing to repair: leave out the chain")]
    NotDiverged(u64),
    #[error("a repair is a rejection, or a change to the keys that the main history has at version {0}")]
    NotARepair(u32),
    #[error("the main history has no version {0} to repair to: make an empty change there first")]
    NoVersionToRepairTo(u32),
    #[error("the cursor is not one that this list has given")]
    InvalidCursor,
    #[error("the limit must be from 1 to {MAX_PAGE_SIZE}")]
    InvalidLimit,
    #[error(transparent)]
    Bridge(#[from] BridgeError),
    #[error(transparent)]
    Trading(#[from] TradingError),
    #[error(transparent)]
    Delegation(#[from] DelegationError),
    #[error(transparent)]
    Relayer(#[from] holdfast_relayer::Error),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl From<Rejected> for Error {
    fn from(rejected: Rejected) -> Self {
        Self::Relayer(rejected.into())
    }
}

impl From<KeyRefusal> for Error {
    fn from(refusal: KeyRefusal) -> Self {
        Rejected::ByChain(Refusal::Delegated(refusal)).into()
    }
}

impl From<NodeError> for Error {
    fn from(error: NodeError) -> Self {
        Self::Relayer(error.into())
    }
}

impl From<holdfast_store::Error> for Error {
    fn from(error: holdfast_store::Error) -> Self {
        Self::Relayer(error.into())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let code = match error {
            Error::Relayer(error) => return error.into(),
            Error::Bridge(ref error) => error.code(),
            Error::Trading(ref error) => error.code(),
            Error::Delegation(ref error) => error.code(),
            Error::UnknownChain(_) => ErrorCode::UnknownChain,
            Error::UnknownOperation => ErrorCode::UnknownOperation,
            Error::Keys(_) | Error::NotARepair(_) => ErrorCode::InvalidKeys,
            Error::WrongVersion { .. } | Error::NoVersionToRepairTo(_) => ErrorCode::WrongVersion,
            Error::NoChainInStep => ErrorCode::KeysNotInStep,
            Error::NotDiverged(_) | Error::InvalidCursor | Error::InvalidLimit => ErrorCode::InvalidRequest,
        };
        Self::new(code, error)
    }
}
