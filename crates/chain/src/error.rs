//! One table for the many ways in which nodes say the same thing.

use alloy::transports::http::reqwest;
use alloy::transports::{RpcError, TransportError, TransportErrorKind};

/// What a node's error means for the caller.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ErrorClass {
    /// The transaction is in the pool, which is as good as accepted.
    AlreadyKnown,
    NonceTooLow,
    NonceTooHigh,
    Underpriced,
    InsufficientFunds,
    RateLimited,
    /// Too many blocks or too many logs were asked for at once.
    RangeTooLarge,
    /// The call ran and reverted.
    Reverted,
    /// No answer came, or the node lacks the block. Only this says anything about its health.
    Unavailable,
    /// The node serves another chain than it was configured for.
    WrongChain,
    /// A transaction that got this answer may still be mined.
    Unknown,
}

/// Matched in order against the text, in lower case with only its letters. Codes differ too much to use.
const SPELLINGS: [(ErrorClass, &[&str]); 8] = [
    // First, because the rest of a revert's text is a contract's.
    (ErrorClass::Reverted, &["revert"]),
    // Geth, Reth and Nethermind; Besu; anvil.
    (ErrorClass::AlreadyKnown, &["alreadyknown", "knowntransaction", "alreadyimported"]),
    (ErrorClass::NonceTooLow, &["noncetoolow", "oldnonce"]),
    (ErrorClass::NonceTooHigh, &["noncetoohigh", "noncegap", "noncetoofarinfuture"]),
    (
        ErrorClass::Underpriced,
        &[
            "underpriced",
            "feetoolow",
            "replacementnotallowed",
            "lessthanblockbasefee",
            "belowconfiguredminimum",
            "gaspricebelowminimum",
        ],
    ),
    (ErrorClass::InsufficientFunds, &["insufficientfunds", "upfrontcostexceeds"]),
    // Before ranges, since Infura gives both the same code.
    (ErrorClass::RateLimited, &["ratelimit", "toomanyrequests", "requestrate", "requestcount"]),
    (
        ErrorClass::RangeTooLarge,
        &["exceedslimitof", "returnedmorethan", "responsesize", "blockrange", "rangetoolarge", "maxresults"],
    ),
];

impl ErrorClass {
    pub fn of(text: &str) -> Self {
        let letters: String = text.to_lowercase().chars().filter(char::is_ascii_alphabetic).collect();
        let row = SPELLINGS.iter().find(|(_, spellings)| spellings.iter().any(|s| letters.contains(s)));
        row.map_or(Self::Unknown, |(class, _)| *class)
    }
}

/// Its message never has the node's URL, which often holds a secret.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("the node of chain {chain_id} failed: {message}")]
pub struct NodeError {
    pub chain_id: u64,
    pub class: ErrorClass,
    pub message: String,
}

impl NodeError {
    pub(crate) fn from_transport(chain_id: u64, error: TransportError) -> Self {
        let (class, message) = match error {
            RpcError::ErrorResp(reply) => (ErrorClass::of(&reply.message), reply.message.into_owned()),
            RpcError::Transport(TransportErrorKind::HttpError(http)) => {
                let class = match (http.status, ErrorClass::of(&http.body)) {
                    (429, _) => ErrorClass::RateLimited,
                    (_, ErrorClass::Unknown) => ErrorClass::Unavailable,
                    (_, class) => class,
                };
                (class, format!("HTTP status {}", http.status))
            }
            RpcError::Transport(TransportErrorKind::Custom(cause)) => {
                let timed_out = cause.is::<tokio::time::error::Elapsed>()
                    || cause.downcast_ref().is_some_and(reqwest::Error::is_timeout);
                let message = if timed_out { "it did not answer in time" } else { "it cannot be reached" };
                (ErrorClass::Unavailable, message.into())
            }
            _ => (ErrorClass::Unavailable, "its answer cannot be read".into()),
        };
        Self { chain_id, class, message }
    }
}

#[cfg(test)]
mod tests {
    use super::ErrorClass::{self, *};

    #[test]
    fn each_clients_spelling_is_recognised() {
        for (text, class) in [
            ("Transaction nonce too low", NonceTooLow),
            ("OldNonce, Current nonce: 3, nonce of rejected tx: 2", NonceTooLow),
            ("nonce too high", NonceTooHigh),
            ("already known", AlreadyKnown),
            ("AlreadyKnown", AlreadyKnown),
            ("Known transaction", AlreadyKnown),
            ("transaction already imported", AlreadyKnown),
            ("FeeTooLow", Underpriced),
            ("FeeTooLowToCompete", Underpriced),
            ("ReplacementNotAllowed", Underpriced),
            ("replacement transaction underpriced", Underpriced),
            ("max fee per gas less than block base fee", Underpriced),
            ("transaction gas price below minimum: gas tip cap 0, minimum needed 1", Underpriced),
            ("InsufficientFunds", InsufficientFunds),
            ("insufficient funds for gas * price + value", InsufficientFunds),
            ("range 1000000 exceeds limit of 10000", RangeTooLarge),
            ("query returned more than 10000 results", RangeTooLarge),
            ("project ID request rate exceeded", RateLimited),
            ("execution reverted: nonce too low", Reverted),
            ("something new", Unknown),
        ] {
            assert_eq!(ErrorClass::of(text), class, "{text}");
        }
    }
}
