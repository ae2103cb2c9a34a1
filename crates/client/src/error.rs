use std::time::Duration;

use alloy_primitives::B256;
use holdfast_api::{ErrorCode, Failure};
use holdfast_protocol::{HistoryError, KeyError, ProofError, SignatureError};
use url::Url;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The server refused a request, or an operation failed on its chain.
    #[error(transparent)]
    Refused(#[from] Failure),
    #[error("cannot reach the API at {url}")]
    Unreachable { url: Box<Url>, source: reqwest::Error },
    #[error("{url} did not answer as Holdfast's API does (HTTP {status}): {reason}")]
    UnexpectedReply { url: Box<Url>, status: u16, reason: String },
    #[error("the server cannot be trusted: {0}")]
    Dishonest(&'static str),
    #[error("the server gave a key history that does not hold: {0}")]
    History(#[from] HistoryError),
    #[error("operation {id} has no outcome after {} s; it can still run until its deadline", .waited.as_secs())]
    NoOutcome { id: B256, waited: Duration },
    #[error(transparent)]
    Keys(#[from] KeyError),
    #[error(transparent)]
    Proof(#[from] ProofError),
    #[error(transparent)]
    Signature(#[from] SignatureError),
    #[error("the relayer asks {asked} base units of USDC, and the limit is {most}")]
    RelayFeeTooHigh { asked: u64, most: u64 },
    #[error("cannot set up an HTTP client")]
    Setup(#[source] reqwest::Error),
    #[error("the system gave no random bytes: {0}")]
    Randomness(String),
    #[error("the delegated key did not sign: {0}")]
    Delegate(String),
    #[error("the software passkey failed: {0}")]
    Passkey(String),
    #[error("the software device or authenticator app failed: {0}")]
    SoftwareFactor(String),
}

impl Error {
    /// The API's stable code, if the server gave one.
    pub fn code(&self) -> Option<ErrorCode> {
        match self {
            Self::Refused(failure) => Some(failure.code),
            _ => None,
        }
    }

    /// Whether the server was out of reach, failing or busy, which says nothing of what was asked about.
    pub(crate) fn is_transient(&self) -> bool {
        let status = match self {
            Self::Unreachable { .. } => return true,
            Self::Refused(failure) => failure.code.status(),
            Self::UnexpectedReply { status, .. } => *status,
            _ => return false,
        };
        matches!(status, 408 | 429 | 500..)
    }
}
