use std::fmt::Display;

use holdfast_policy::Shortfall;
use serde::{Deserialize, Serialize};

/// Why a node says no. In JSON it is `{code, detail?}`.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, thiserror::Error)]
#[serde(tag = "code", content = "detail", rename_all = "snake_case")]
pub enum Refusal {
    #[error("{0}")]
    InvalidRequest(String),
    #[error("the key node does not know this access token")]
    WrongAccessToken,
    #[error("the key nodes have no such enrolment")]
    UnknownEnrolment,
    #[error("the key nodes do not know that policy")]
    UnknownPolicy,
    #[error("the enrolment is at another version")]
    WrongVersion,
    #[error("the key does not sign such a message")]
    WrongPurpose,
    #[error("the grant is dated in the future, so revoking all keys would not end it")]
    GrantFromTheFuture,
    #[error("the attestation is refused: {0}")]
    BadAttestation(String),
    #[error("the credentials are refused: {0}")]
    BadCredentials(String),
    #[error("the Browser key is not active in the account")]
    InactiveDevice,
    #[error("{0}")]
    NotEnoughFactors(Shortfall),
    #[error("the session is unknown, used or expired")]
    UnknownSession,
    /// A fault that is not the request's. The node's log has the cause.
    #[error("the key node cannot reach {0}")]
    Unavailable(String),
}

impl Refusal {
    pub(crate) fn invalid(cause: impl Display) -> Self {
        // A parser may quote its input.
        Self::InvalidRequest(format!("{:.400}", cause.to_string()))
    }

    pub(crate) fn credentials(cause: impl Display) -> Self {
        Self::BadCredentials(cause.to_string())
    }

    pub(crate) fn attestation(cause: impl Display) -> Self {
        Self::BadAttestation(format!("{:.400}", cause.to_string()))
    }

    pub(crate) fn unavailable(part: &str, cause: impl Display) -> Self {
        tracing::error!("cannot use {part}: {cause}");
        Self::Unavailable(part.into())
    }
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// Enough nodes agree on it that an honest one is among them.
    #[error(transparent)]
    Refused(#[from] Refusal),
    #[error("too few key nodes gave a usable answer")]
    TooFewNodes,
    #[error(transparent)]
    Turnkey(#[from] crate::TurnkeyError),
    /// A fault in the settings, the files or this machine.
    #[error("{0}")]
    Setup(String),
}

impl Error {
    pub(crate) fn setup(cause: impl Display) -> Self {
        Self::Setup(cause.to_string())
    }
}
