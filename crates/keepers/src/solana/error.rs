//! Why a request about a vault fails, and the one mapping of that to the API's codes.

use holdfast_api::{ErrorCode, Failure};
use holdfast_protocol::{SignatureError, SolanaAddress};
use holdfast_solana::client::{self, Rejection, Unfit};
use holdfast_solana::{FormatError, Refusal};

#[derive(Debug, thiserror::Error)]
pub enum VaultError {
    #[error("it is signed under other keys than those that it must follow")]
    WrongKeys,
    #[error(transparent)]
    Signature(#[from] SignatureError),
    #[error("the co-signer has not signed this")]
    NotCosigned,
    #[error("this service does not hold the co-signer's key on Solana")]
    NoCoSignerKey,
    #[error("those who signed may not do this: on Solana, a contract or a caller proves nothing")]
    NotPermitted,
    #[error(
        "the vault does not have the signers' keys: it has diverged, or a recovery has yet to ripen there"
    )]
    KeysNotInStep,
    #[error("the deadline ({deadline}) has passed or is about to: the cluster's time is {time}")]
    DeadlinePassed { deadline: u64, time: u64 },
    #[error(
        "nonce {nonce} is spent, and the next is {expected}: look at the vault's activity before you pay again"
    )]
    NonceSpent { nonce: u64, expected: u64 },
    #[error("nonce {nonce} is not due yet: the next is {expected}")]
    NonceTooHigh { nonce: u64, expected: u64 },
    #[error("another operation waits for this nonce: try again when it has run")]
    Busy,
    #[error("the vault has no recovery address")]
    NoRecoveryAddress,
    #[error("the vault's recovery address is {0}, for good")]
    RecoveryAddressSet(SolanaAddress),
    #[error("funds are recovered only to the vault's recovery address, {0}")]
    NotTheRecoveryAddress(SolanaAddress),
    #[error(
        "{0} Solana fees and rent for these 24 hours are used up: try later, or pay yourself with `holdfast exit`"
    )]
    OverBudget(&'static str),
    #[error("it passed simulation, but failed on the cluster each time")]
    FailedOnChain,
    #[error("the vault has not diverged, so there is nothing to repair")]
    NotDiverged,
    #[error(
        "a repair is a change from the vault's version {0} to the keys that the main history has at the next"
    )]
    NotARepair(u32),
    #[error(transparent)]
    Cluster(#[from] client::Error),
    #[error(transparent)]
    Engine(#[from] crate::Error),
}

pub(super) type Result<T, E = VaultError> = std::result::Result<T, E>;

impl VaultError {
    /// Whether the work itself is at fault, so that trying again would not help.
    pub(super) fn is_final(&self) -> bool {
        match self {
            Self::Cluster(error) => error.is_final(),
            Self::Engine(_) => false,
            _ => true,
        }
    }
}

impl From<holdfast_store::Error> for VaultError {
    fn from(error: holdfast_store::Error) -> Self {
        Self::Engine(error.into())
    }
}

impl From<FormatError> for VaultError {
    fn from(error: FormatError) -> Self {
        Self::Cluster(error.into())
    }
}

impl From<VaultError> for Failure {
    fn from(error: VaultError) -> Self {
        let code = match error {
            VaultError::Engine(error) => return error.into(),
            VaultError::Cluster(error) => return cluster_failure(&error),
            VaultError::WrongKeys => ErrorCode::WrongKeys,
            VaultError::Signature(_) | VaultError::NotCosigned => ErrorCode::InvalidSignature,
            VaultError::NoCoSignerKey => ErrorCode::CosignerUnavailable,
            VaultError::NotPermitted => ErrorCode::NotPermitted,
            VaultError::KeysNotInStep => ErrorCode::KeysNotInStep,
            VaultError::DeadlinePassed { .. } => ErrorCode::DeadlinePassed,
            VaultError::NonceSpent { .. } => ErrorCode::NonceSpent,
            VaultError::NonceTooHigh { .. } => ErrorCode::NonceTooHigh,
            VaultError::Busy => ErrorCode::QueueFull,
            VaultError::NoRecoveryAddress => ErrorCode::NoRecoveryAddress,
            VaultError::RecoveryAddressSet(_) => ErrorCode::RecoveryAddressSet,
            VaultError::NotTheRecoveryAddress(_) => ErrorCode::InvalidRecipient,
            VaultError::OverBudget(_) => ErrorCode::NotSponsored,
            VaultError::FailedOnChain => ErrorCode::CallFailed,
            VaultError::NotDiverged => ErrorCode::InvalidRequest,
            VaultError::NotARepair(_) => ErrorCode::InvalidKeys,
        };
        Self::new(code, error)
    }
}

fn cluster_failure(error: &client::Error) -> Failure {
    let code = match error {
        client::Error::Unfit(Unfit::Balance(_) | Unfit::RemainderBelowRent(_)) => {
            ErrorCode::InsufficientBalance
        }
        client::Error::Unfit(Unfit::NotAMint(_) | Unfit::NothingToSend) => ErrorCode::InvalidRequest,
        client::Error::Unfit(_) => ErrorCode::InvalidRecipient,
        client::Error::Format(FormatError::WrongVault(_)) => ErrorCode::WrongChain,
        client::Error::Format(FormatError::TooLarge) => ErrorCode::OperationTooLarge,
        client::Error::Format(FormatError::MalformedProof) => ErrorCode::MalformedSignature,
        client::Error::Format(_) => ErrorCode::InvalidRequest,
        client::Error::Rejected(Rejection::Vault(refusal)) => match refusal {
            Refusal::Malformed => ErrorCode::InvalidRequest,
            Refusal::InvalidProof | Refusal::NotApproved => ErrorCode::InvalidSignature,
            Refusal::NotPermitted => ErrorCode::NotPermitted,
            Refusal::WrongNonce => ErrorCode::NonceSpent,
            Refusal::Expired => ErrorCode::DeadlinePassed,
            Refusal::InsufficientFunds | Refusal::NothingToSend => ErrorCode::InsufficientBalance,
            _ => ErrorCode::CallFailed,
        },
        client::Error::Rejected(Rejection::Other(_)) => ErrorCode::CallFailed,
        client::Error::Node(_)
        | client::Error::WrongCluster { .. }
        | client::Error::WrongProgram(..)
        | client::Error::PayerIsShort { .. } => {
            tracing::warn!(%error, "a request needs Solana");
            return Failure::new(
                ErrorCode::NodeUnavailable,
                "the service cannot use Solana now: try again soon",
            );
        }
    };
    Failure::new(code, error)
}
