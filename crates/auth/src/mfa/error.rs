use std::fmt::Display;

use holdfast_api::Failure;
use holdfast_policy::{Factor, Shortfall};

use crate::AuthError;

#[derive(Debug, thiserror::Error)]
pub enum MfaError {
    #[error("this account is not of the mfa type")]
    NotMfa,
    #[error(
        "the flow is unknown, has expired, was finished, or was overtaken by another request. Start again"
    )]
    UnknownFlow,
    #[error("{0}")]
    InvalidRequest(&'static str),
    #[error(
        "nothing is waiting for that answer: its code or challenge was used, has expired or was tried too often. Ask for another"
    )]
    NoChallenge,
    /// It is the same whatever was wrong, and whether or not there is such a user.
    #[error("that was not accepted. Check it, and the email address. A code works only once")]
    WrongFactor,
    #[error("{0}")]
    InvalidFactor(&'static str),
    #[error("there were too many attempts. Try again in {minutes} minutes")]
    TooManyAttempts { minutes: u64 },
    #[error("pass one of the account's factors first")]
    Unidentified,
    #[error("the new factor is still to be proved: {0}")]
    NotProved(Factor),
    #[error(transparent)]
    NotEnoughFactors(#[from] Shortfall),
    #[error("that email address belongs to an account already")]
    EmailTaken,
    #[error("at its value, the account must have security level {enforced}. Add a security method first")]
    LevelTooLow { enforced: usize },
    #[error("{0} does not answer as it should. Try again later")]
    ProviderUnavailable(&'static str),
    #[error(transparent)]
    Nodes(#[from] holdfast_keys::Error),
    #[error(transparent)]
    Chain(#[from] holdfast_chain::NodeError),
    #[error(transparent)]
    Ledger(#[from] Failure),
    #[error(transparent)]
    Auth(#[from] AuthError),
    #[error("the authenticator cannot decrypt its data: it was written under another secret, or is damaged")]
    Sealed,
    #[error("the authenticator failed: {0}")]
    Internal(String),
}

impl MfaError {
    pub(super) fn internal(cause: impl Display) -> Self {
        Self::Internal(cause.to_string())
    }

    pub(super) fn unavailable(provider: &'static str, cause: impl Display) -> Self {
        tracing::error!("cannot use {provider}: {cause}");
        Self::ProviderUnavailable(provider)
    }
}

impl From<holdfast_store::Error> for MfaError {
    fn from(error: holdfast_store::Error) -> Self {
        Self::Auth(error.into())
    }
}

impl From<holdfast_keys::Refusal> for MfaError {
    fn from(refusal: holdfast_keys::Refusal) -> Self {
        Self::Nodes(refusal.into())
    }
}
