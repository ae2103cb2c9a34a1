//! Why the relayer refuses a job, and the one mapping of that to the API's codes.

use std::sync::Arc;

use alloy::primitives::{Address, U256};
use holdfast_api::{ErrorCode, Failure};
use holdfast_chain::NodeError;
use holdfast_protocol::delegation::KeyRefusal;
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{OperationError, Refusal, SignatureError, USDC_DECIMALS};

use crate::{MAX_JOB_BYTES, MAX_JOB_GAS, MAX_QUOTED_CALLS, Rule};

#[derive(Debug, Clone, thiserror::Error)]
pub enum Rejected {
    #[error("no account is registered at {0}")]
    UnknownAccount(Address),
    #[error(transparent)]
    Operation(#[from] OperationError),
    #[error(transparent)]
    Signature(#[from] SignatureError),
    #[error("a proof that a key is the caller cannot be relayed: send the transaction from that key")]
    CallerProof,
    #[error("it was signed for chain {signed_for}, not for chain {sent_to}")]
    WrongChain { signed_for: u64, sent_to: u64 },
    #[error("it has {0} bytes, and the limit is {MAX_JOB_BYTES}")]
    TooLarge(usize),
    #[error("the deadline ({deadline}) has passed or is about to: the chain's time is {time}")]
    DeadlinePassed { deadline: u64, time: u64 },
    #[error("sequence number {sequence} is spent: the lane's next one is {expected}")]
    NonceSpent { sequence: u64, expected: u64 },
    #[error("sequence number {sequence} is not due yet: the lane's next one is {expected}")]
    NonceTooHigh { sequence: u64, expected: u64 },
    #[error("it needs more than the {MAX_JOB_GAS} gas that the relayer allows")]
    TooMuchGas,
    #[error("too many operations of this account are waiting: try again when some have run")]
    QueueFull,
    #[error("it passed simulation, but failed on chain without a reason or ran out of gas there")]
    FailedOnChain,
    #[error(transparent)]
    ByChain(Refusal),
    #[error("the relayer has too many requests waiting: try again soon")]
    Busy,
    /// It may be sponsored later.
    #[error("the relayer does not pay for this: {0}")]
    NotSponsored(#[from] Rule),
    #[error("it pays the relayer {} USDC, and {} are due: ask for a new quote", usdc(.paid), usdc(.due))]
    RelayFeeTooLow { paid: u64, due: u64 },
    #[error("it has come to need more gas than it paid the relayer for: ask for a new quote")]
    OutgrewPayment,
    #[error("the relayer takes no payment on chain {0}")]
    PaymentNotAccepted(u64),
    #[error("a quote is for at most {MAX_QUOTED_CALLS} calls")]
    TooManyCallsToQuote,
}

fn usdc(units: &u64) -> String {
    format_amount(U256::from(*units), USDC_DECIMALS)
}

#[derive(Debug, Clone, thiserror::Error)]
pub enum Error {
    /// The job's own fault. It says nothing about the service's health.
    #[error(transparent)]
    Rejected(#[from] Rejected),
    #[error(transparent)]
    Node(#[from] NodeError),
    #[error(transparent)]
    Store(Arc<holdfast_store::Error>),
    #[error("a transaction cannot be made: {0}")]
    Transaction(String),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl From<holdfast_store::Error> for Error {
    fn from(error: holdfast_store::Error) -> Self {
        Self::Store(error.into())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Rejected(rejected) => rejected.into(),
            Error::Node(error) => {
                tracing::warn!(%error, "a request needs a node that fails");
                let message =
                    format!("the node of chain {} is not answering: try again soon", error.chain_id);
                Self::new(ErrorCode::NodeUnavailable, message)
            }
            Error::Store(error) => error.as_ref().into(),
            Error::Transaction(_) => {
                tracing::error!(%error, "a request has failed");
                Self::new(ErrorCode::Internal, "the service has failed: try again soon")
            }
        }
    }
}

impl From<Rejected> for Failure {
    fn from(rejected: Rejected) -> Self {
        let code = match &rejected {
            Rejected::UnknownAccount(_) => ErrorCode::UnknownAccount,
            Rejected::Operation(_) | Rejected::TooManyCallsToQuote => ErrorCode::InvalidRequest,
            Rejected::Signature(SignatureError::InvalidProof { .. }) | Rejected::CallerProof => {
                ErrorCode::InvalidSignature
            }
            Rejected::Signature(_) => ErrorCode::MalformedSignature,
            Rejected::WrongChain { .. } => ErrorCode::WrongChain,
            Rejected::TooLarge(_) => ErrorCode::OperationTooLarge,
            Rejected::DeadlinePassed { .. } => ErrorCode::DeadlinePassed,
            Rejected::NonceSpent { .. } => ErrorCode::NonceSpent,
            Rejected::NonceTooHigh { .. } => ErrorCode::NonceTooHigh,
            Rejected::TooMuchGas => ErrorCode::TooMuchGas,
            Rejected::QueueFull | Rejected::Busy => ErrorCode::QueueFull,
            Rejected::NotSponsored(_) => ErrorCode::NotSponsored,
            Rejected::RelayFeeTooLow { .. } | Rejected::OutgrewPayment => ErrorCode::RelayFeeTooLow,
            Rejected::PaymentNotAccepted(_) => ErrorCode::PaymentNotAccepted,
            Rejected::FailedOnChain => ErrorCode::CallFailed,
            Rejected::ByChain(refusal) => code_of(refusal),
        };
        Self::new(code, rejected)
    }
}

fn delegated_code_of(refusal: &KeyRefusal) -> ErrorCode {
    use KeyRefusal::*;
    match refusal {
        NotUuidV1 | NonceFromTheFuture | AlreadyInvalidated | OrderOutsideGrantLife => {
            ErrorCode::InvalidNonce
        }
        MalformedGrant => ErrorCode::InvalidGrant,
        Expired | OrderNeedsReceipt => ErrorCode::GrantExpired,
        Revoked => ErrorCode::GrantRevoked,
        NotSignedByKey => ErrorCode::InvalidSignature,
        OutsideGrant { .. } | NoLimit { .. } | DoesNotTrade => ErrorCode::OutsideGrant,
        LimitExceeded { .. } => ErrorCode::SpendLimitExceeded,
        OrderClosed => ErrorCode::OrderClosed,
        PriceNotReached | NothingToReduce => ErrorCode::TradeRefused,
    }
}

fn code_of(refusal: &Refusal) -> ErrorCode {
    match refusal {
        Refusal::MalformedOperation => ErrorCode::InvalidRequest,
        Refusal::MalformedSignature => ErrorCode::MalformedSignature,
        Refusal::InvalidProof { .. } => ErrorCode::InvalidSignature,
        Refusal::WrongKeys => ErrorCode::WrongKeys,
        Refusal::AuthorityNotProved | Refusal::NotPermitted(_) => ErrorCode::NotPermitted,
        Refusal::DeadlinePassed { .. } => ErrorCode::DeadlinePassed,
        Refusal::InsufficientBalance | Refusal::NothingToSend => ErrorCode::InsufficientBalance,
        Refusal::FeeAboveLimit { .. } => ErrorCode::FeeAboveLimit,
        Refusal::AmountNotAboveFee { .. } => ErrorCode::AmountNotAboveFee,
        Refusal::InvalidRecipient(_) => ErrorCode::InvalidRecipient,
        Refusal::NotAllowlisted { .. } => ErrorCode::NotAllowlisted,
        Refusal::AllowlistDelayRunning { .. } => ErrorCode::AllowlistDelayRunning,
        Refusal::NoRecoveryAddress => ErrorCode::NoRecoveryAddress,
        Refusal::InvalidKeys(_) => ErrorCode::InvalidKeys,
        Refusal::InvalidProposal(_) | Refusal::ProposalNumberTooLow { .. } => ErrorCode::InvalidProposal,
        Refusal::AlreadyRejected => ErrorCode::ProposalRejected,
        Refusal::NoSuchProposal => ErrorCode::UnknownProposal,
        Refusal::ProposalNotReady { .. } => ErrorCode::ProposalNotReady,
        Refusal::Trading(_) => ErrorCode::TradeRefused,
        Refusal::Delegated(refusal) => delegated_code_of(refusal),
        Refusal::InvalidOffer(_) => ErrorCode::NotOffered,
        // The job's own sequence number is judged earlier, so this one is that of an account which it calls.
        Refusal::WrongSequence { .. }
        | Refusal::Blacklisted
        | Refusal::TokenPaused
        | Refusal::Bridging(_)
        | Refusal::Silent
        | Refusal::Other(_) => ErrorCode::CallFailed,
    }
}
