use std::fmt;

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

/// The body of every failed request.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct ErrorBody {
    pub error: Failure,
}

/// Why a request was refused, or an operation failed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema, thiserror::Error)]
#[error("{message} ({code})")]
pub struct Failure {
    pub code: ErrorCode,
    /// A sentence that names the cause. Its wording may change.
    pub message: String,
}

impl Failure {
    /// Makes a sentence of `cause`, which may be written as Rust's errors are.
    pub fn new(code: ErrorCode, cause: impl fmt::Display) -> Self {
        Self { code, message: sentence(cause) }
    }
}

pub(crate) fn sentence(cause: impl fmt::Display) -> String {
    let mut message = cause.to_string();
    if let Some(first) = message.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if !message.ends_with('.') {
        message.push('.');
    }
    message
}

/// Stable: a code is never renamed or given another meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum ErrorCode {
    // Any request.
    MalformedJson,
    InvalidRequest,
    UnsupportedMediaType,
    BodyTooLarge,
    RequestTimeout,
    NotFound,
    MethodNotAllowed,
    RateLimited,
    NodeUnavailable,
    DatabaseUnavailable,
    TookTooLong,
    Internal,

    // Users, passkeys and sessions.
    NotSignedIn,
    WrongOrigin,
    InvalidUsername,
    UsernameTaken,
    UnknownUser,
    UnknownCeremony,
    InvalidPasskey,
    UserNotVerified,
    UnknownPasskey,
    PasskeyNotActive,
    AlreadyRegistered,

    // The notification address.
    InvalidEmail,
    WrongCode,
    NoPendingEmail,
    MailUnavailable,

    // Factors and flows.
    UnknownFlow,
    NoChallenge,
    WrongFactor,
    InvalidFactor,
    NotEnoughFactors,
    InactiveDevice,
    EmailTaken,
    SecurityLevelTooLow,
    MfaUnavailable,
    KeyNodesUnavailable,
    ProviderUnavailable,

    // Wallets and Rescue keys that a key service holds.
    NoKeyService,
    UnknownKey,
    KeyNotUnlocked,
    KeyServiceUnavailable,

    // Co-signing.
    NotConfirmed,
    CosignerUnavailable,

    // Look-ups.
    UnknownAccount,
    UnknownChain,
    UnknownOperation,

    // Signatures and keys.
    MalformedSignature,
    InvalidSignature,
    WrongKeys,
    InvalidKeys,
    NotPermitted,
    KeysNotInStep,

    // Operations.
    WrongChain,
    OperationTooLarge,
    NonceSpent,
    NonceTooHigh,
    DeadlinePassed,
    InsufficientBalance,
    FeeAboveLimit,
    AmountNotAboveFee,
    InvalidRecipient,
    NotAllowlisted,
    AllowlistDelayRunning,
    NoRecoveryAddress,
    NotOffered,
    CallFailed,
    TooMuchGas,
    QueueFull,

    // Who pays for gas.
    NotSponsored,
    RelayFeeTooLow,
    PaymentNotAccepted,

    // The bridge.
    NoBridge,
    AboveBurnLimit,
    BridgeUnavailable,

    // Trading.
    UnknownMarket,
    MarketUnavailable,
    TradeRefused,

    // Delegated keys and resting orders.
    InvalidGrant,
    InvalidNonce,
    UnknownGrant,
    UnknownOrder,
    GrantExpired,
    GrantRevoked,
    OutsideGrant,
    SpendLimitExceeded,
    OrderClosed,
    TooManyOpen,

    // Solana.
    NoSolana,
    RecoveryAddressSet,

    // Key updates.
    WrongVersion,
    InvalidProposal,
    UnknownProposal,
    ProposalNotReady,
    ProposalRejected,
}

impl ErrorCode {
    /// The HTTP status of a reply with this code.
    pub fn status(self) -> u16 {
        use ErrorCode::*;
        match self {
            MalformedJson | InvalidRequest | InvalidUsername | UnknownCeremony | InvalidPasskey
            | UserNotVerified | InvalidEmail | WrongCode | MalformedSignature | InvalidKeys => 400,
            NotSignedIn | UnknownPasskey | PasskeyNotActive => 401,
            WrongOrigin | InvalidSignature | NotPermitted => 403,
            NotFound | UnknownUser | UnknownAccount | UnknownChain | UnknownOperation => 404,
            UnknownFlow | WrongFactor | InvalidFactor => 400,
            NotEnoughFactors | InactiveDevice | SecurityLevelTooLow => 403,
            NoChallenge | EmailTaken => 409,
            MfaUnavailable | KeyNodesUnavailable | ProviderUnavailable => 503,
            KeyNotUnlocked => 403,
            UnknownKey => 404,
            NoKeyService | KeyServiceUnavailable => 503,
            NotConfirmed => 403,
            CosignerUnavailable => 503,
            NotSponsored | RelayFeeTooLow => 402,
            PaymentNotAccepted => 422,
            MethodNotAllowed => 405,
            RequestTimeout => 408,
            UsernameTaken | AlreadyRegistered | NoPendingEmail | WrongKeys | KeysNotInStep | NonceSpent
            | NonceTooHigh | WrongVersion | UnknownProposal | ProposalNotReady | ProposalRejected => 409,
            BodyTooLarge | OperationTooLarge => 413,
            UnsupportedMediaType => 415,
            WrongChain
            | DeadlinePassed
            | InsufficientBalance
            | FeeAboveLimit
            | AmountNotAboveFee
            | InvalidRecipient
            | NotAllowlisted
            | AllowlistDelayRunning
            | NoRecoveryAddress
            | NotOffered
            | CallFailed
            | TooMuchGas
            | NoBridge
            | AboveBurnLimit
            | InvalidProposal => 422,
            RateLimited | QueueFull => 429,
            InvalidGrant | InvalidNonce => 400,
            GrantExpired | GrantRevoked | OutsideGrant => 403,
            UnknownGrant | UnknownOrder => 404,
            OrderClosed | TooManyOpen => 409,
            SpendLimitExceeded => 422,
            UnknownMarket => 404,
            TradeRefused => 422,
            MarketUnavailable => 503,
            NoSolana => 503,
            RecoveryAddressSet => 409,
            Internal => 500,
            TookTooLong => 503,
            NodeUnavailable | DatabaseUnavailable | BridgeUnavailable | MailUnavailable => 503,
        }
    }
}

/// Writes the code as JSON spells it.
impl fmt::Display for ErrorCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}
