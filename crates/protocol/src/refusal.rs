//! Why a chain refused a call, from its revert data.

use alloy_primitives::{Address, U256, hex};
use alloy_sol_types::{Panic, Revert, SolError, SolInterface};

use crate::contracts::AccountInterface::AccountInterfaceErrors as Reverted;
use crate::contracts::Erc20;
use crate::delegation::KeyRefusal;
use crate::input::format_amount;
use crate::{KeyError, Role, USDC_DECIMALS};

/// An Owner may call another account, and so on, but not without end.
const MAX_NESTING: usize = 8;
/// Another contract's reason is a stranger's text.
const MAX_REASON_CHARS: usize = 200;

/// What each `Action` of `contracts/account/Permissions.sol` needs, in its order.
const PERMISSIONS: [&str; 25] = [
    "only an Owner may call other contracts",
    "only an Owner may withdraw to any address",
    "only an Owner may change the threshold, the allowlist, emergency addresses, or Sudo, Operations or Rescue keys",
    "only an Owner may set the recovery address",
    "changing MFA or Recovery keys takes an Owner, or a Browser key with a Recovery key",
    "adding a Browser key at once takes an Owner, or a Browser key with a Recovery key",
    "only a Recovery key may propose a Browser key or a replacement for a Sudo key",
    "activating a proposed key takes an Owner or an active Browser key",
    "removing a Browser key takes an Owner or an active Browser key",
    "only an active Browser key may propose new MFA and Recovery keys",
    "rejecting a proposal takes an Owner, a Sudo key that is not a contract, or an active Browser key",
    "accepting the beacon's offers takes an Owner or an active Browser key",
    "withdrawing takes an Owner, an active Browser key or an emergency address",
    "only an emergency address may withdraw to itself",
    "recovering funds takes an Owner or a Rescue key",
    "trading takes an Owner, a Browser key or a delegated key",
    "only an Owner may limit inactive Browser keys",
    "closing positions takes an Owner, a Browser key, a Rescue key or an emergency address",
    "only an Operations key may forward a deposit",
    "only an Owner may sign a message",
    "adding margin takes an Owner or a Browser key",
    "granting or ending a delegated key takes an Owner or an active Browser key",
    "only an Owner may grant a key that calls contracts or spends",
    "cancelling orders takes an Owner, an active Browser key or a delegated key",
    "only an Operations key may vouch for an order",
];

/// `Display` gives a sentence for people.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("the operation is malformed")]
    MalformedOperation,
    #[error("the signature is malformed")]
    MalformedSignature,
    #[error("the proof of key {key_index} is invalid, or was made for another message, account or chain")]
    InvalidProof { key_index: u64 },
    #[error("the signature names other keys than the account has on this chain")]
    WrongKeys,
    #[error("the keys that signed do not amount to the authority that the operation names")]
    AuthorityNotProved,
    #[error("{0}")]
    NotPermitted(&'static str),
    #[error("the deadline ({deadline}) has passed")]
    DeadlinePassed { deadline: u64 },
    #[error("the sequence number is spent or not yet due: the lane's next one is {expected}")]
    WrongSequence { expected: u64 },
    #[error("the account's balance is too low")]
    InsufficientBalance,
    #[error("the account has none of this asset, or the amount is zero")]
    NothingToSend,
    #[error("the token has blacklisted the sender or the recipient")]
    Blacklisted,
    #[error("the token is paused")]
    TokenPaused,
    #[error("the fee of {} USDC is above the {} USDC that the operation allows", usdc(.fee), usdc(.limit))]
    FeeAboveLimit { fee: U256, limit: U256 },
    #[error("the amount must be above the fee of {} USDC", usdc(.fee))]
    AmountNotAboveFee { fee: U256 },
    #[error("{0}")]
    InvalidRecipient(&'static str),
    #[error("{to} is not on the allowlist")]
    NotAllowlisted { to: Address },
    #[error("{to} was added to the allowlist less than 24 hours ago, and works from Unix time {usable_from}")]
    AllowlistDelayRunning { to: Address, usable_from: u64 },
    #[error("the account has no recovery address")]
    NoRecoveryAddress,
    #[error("{0}")]
    InvalidKeys(String),
    #[error("{0}")]
    InvalidProposal(&'static str),
    #[error("the proposal's number must be above {latest}, that of the key's latest")]
    ProposalNumberTooLow { latest: u64 },
    #[error("the proposal has been rejected")]
    AlreadyRejected,
    #[error("no such proposal is pending on this chain")]
    NoSuchProposal,
    #[error("the proposal's 7 days run until Unix time {ready_at}")]
    ProposalNotReady { ready_at: u64 },
    #[error("{0}")]
    InvalidOffer(&'static str),
    #[error("{0}")]
    Bridging(&'static str),
    #[error("{0}")]
    Trading(&'static str),
    #[error(transparent)]
    Delegated(KeyRefusal),
    #[error("a call failed without a reason: it may have sent more ether than there is, or run out of gas")]
    Silent,
    #[error("a call failed: {0}")]
    Other(String),
}

impl Refusal {
    /// Finds the innermost reason in revert data. Any bytes give some refusal.
    pub fn decode(data: &[u8]) -> Self {
        Self::decode_nested(data, 0)
    }

    fn decode_nested(data: &[u8], depth: usize) -> Self {
        let Some(selector) = data.first_chunk::<4>() else { return Self::Silent };
        if let Ok(error) = Reverted::abi_decode(data) {
            Self::from_account(error, depth)
        } else if let Ok(revert) = Revert::abi_decode(data) {
            Self::from_text(&revert.reason)
        } else if let Ok(panic) = Panic::abi_decode(data) {
            Self::Other(panic.to_string())
        } else if *selector == Erc20::ERC20InsufficientBalance::SELECTOR {
            Self::InsufficientBalance
        } else {
            crate::trading::reason(*selector).map_or_else(|| Self::unknown(*selector), Self::Trading)
        }
    }

    fn unknown(selector: [u8; 4]) -> Self {
        Self::Other(format!("error {}", hex::encode_prefixed(selector)))
    }

    /// USDC reverts with text.
    fn from_text(reason: &str) -> Self {
        match reason {
            "ERC20: transfer amount exceeds balance" => Self::InsufficientBalance,
            "ERC20: transfer to the zero address" => {
                Self::InvalidRecipient("the recipient is the zero address")
            }
            "Blacklistable: account is blacklisted" => Self::Blacklisted,
            "Pausable: paused" => Self::TokenPaused,
            _ => Self::Other(reason.chars().filter(|c| !c.is_control()).take(MAX_REASON_CHARS).collect()),
        }
    }

    fn from_account(error: Reverted, depth: usize) -> Self {
        let keys = |error: KeyError| Self::InvalidKeys(error.to_string());
        match error {
            Reverted::CallFailed(e) if depth < MAX_NESTING => Self::decode_nested(&e.reason, depth + 1),
            Reverted::CallFailed(_) | Reverted::FailedCall(_) => Self::Silent,
            Reverted::MalformedOperation(_) => Self::MalformedOperation,
            Reverted::MalformedSignature(_) | Reverted::MalformedKeys(_) => Self::MalformedSignature,
            Reverted::InvalidProof(e) => Self::InvalidProof { key_index: e.keyIndex.saturating_to() },
            Reverted::WrongKeys(_) => Self::WrongKeys,
            Reverted::AuthorityNotProved(_) => Self::AuthorityNotProved,
            Reverted::NotPermitted(e) => Self::NotPermitted(
                PERMISSIONS.get(usize::from(e.action)).unwrap_or(&"the keys that signed may not do this"),
            ),
            Reverted::NotInOperation(_) => {
                Self::NotPermitted("only the account's own operation may call this")
            }
            Reverted::Reentered(_) => {
                Self::NotPermitted("an operation cannot start another of the same account")
            }
            Reverted::DeadlinePassed(e) => Self::DeadlinePassed { deadline: e.deadline.saturating_to() },
            Reverted::WrongSequence(e) => Self::WrongSequence { expected: e.expected },

            Reverted::InsufficientBalance(_) => Self::InsufficientBalance,
            Reverted::NothingToSend(_) => Self::NothingToSend,
            Reverted::FeeAboveSignedLimit(e) => Self::FeeAboveLimit { fee: e.fee, limit: e.limit },
            Reverted::AmountNotAboveFee(e) => Self::AmountNotAboveFee { fee: e.fee },
            Reverted::InvalidRecipient(_) => {
                Self::InvalidRecipient("the recipient is the zero address or the account itself")
            }
            Reverted::EmergencyPaysOnlyItself(_) => {
                Self::InvalidRecipient("an emergency address may withdraw only to itself")
            }
            Reverted::NotAllowlisted(e) => Self::NotAllowlisted { to: e.to },
            Reverted::AllowlistDelayRunning(e) => {
                Self::AllowlistDelayRunning { to: e.to, usable_from: e.usableFrom.saturating_to() }
            }
            Reverted::NoRecoveryAddress(_) => Self::NoRecoveryAddress,

            Reverted::TooManyKeys(_) => keys(KeyError::TooMany),
            Reverted::KeysOutOfOrder(_) => keys(KeyError::OutOfOrder),
            Reverted::NobodyCouldOwn(_) => keys(KeyError::NobodyCouldOwn),
            Reverted::RecoveryAddressIsSetOnce(_) => keys(KeyError::RecoveryAddressIsSetOnce),
            Reverted::LastKeyOfRole(e) => {
                keys(Role::from_number(e.role).map_or(KeyError::Malformed, KeyError::LastOfRole))
            }
            Reverted::InvalidKey(e) => {
                Self::InvalidKeys(format!("key {} has a wrong id, kind or weight", e.index))
            }
            Reverted::ThresholdOutOfReach(_) => {
                Self::InvalidKeys("the threshold is zero, or more than the Sudo keys weigh".into())
            }
            Reverted::NotProposable(_) => Self::InvalidProposal(
                "a proposal adds one Browser key, swaps one Sudo key at the same weight, or brings new MFA and Recovery keys",
            ),
            Reverted::ProposerDidNotSign(_) => Self::InvalidProposal("the proposer must sign its proposal"),
            Reverted::KeyServiceNotLost(_) => {
                Self::InvalidProposal("the beacon has not declared the key service lost")
            }
            Reverted::NotABrowserProposal(_) => {
                Self::InvalidProposal("only a proposed Browser key can be activated early")
            }
            Reverted::ProposalNumberTooLow(e) => Self::ProposalNumberTooLow { latest: e.latest },
            Reverted::AlreadyRejected(_) => Self::AlreadyRejected,
            Reverted::NoSuchProposal(_) => Self::NoSuchProposal,
            Reverted::ProposalNotReady(e) => Self::ProposalNotReady { ready_at: e.readyAt.to() },

            Reverted::NotNamedByBeacon(_) => Self::InvalidOffer("the beacon does not offer this"),
            Reverted::NoCodeAt(_) => Self::InvalidOffer("the beacon offers an address that has no code"),
            Reverted::OtherLineage(_) => {
                Self::InvalidOffer("the implementation belongs to another factory or has other settings")
            }

            Reverted::NoBridge(_) => Self::Bridging("the account has no bridge on this chain"),
            Reverted::DepositsStayOnThisChain(_) => {
                Self::Bridging("deposits are not forwarded from this chain")
            }
            Reverted::BridgeFeeAboveCap(_) => Self::Bridging("the bridge's fee is above the account's cap"),
            Reverted::OtherDestinationNeedsOwner(_) => {
                Self::NotPermitted("only an Owner may bridge to another destination")
            }
            Reverted::NoVenueOnThisChain(_) => Self::Trading("there is no trading on this chain"),
            Reverted::NoPerpsAccount(_) => Self::Trading("the account has never deposited margin"),
            Reverted::NoPosition(_) => Self::Trading("the account has no position in this market"),
            Reverted::CloseWouldNotFill(_) => {
                Self::Trading("the fill price is too far from the index to close")
            }
            Reverted::NoDebt(_) => Self::Trading("the account has no debt"),
            Reverted::NoFreeMargin(_) => Self::Trading("the account has no free margin"),
            Reverted::DebtAboveCollateral(_) => Self::Trading("the account's debt is above its collateral"),
            Reverted::InactiveKeysOnlyReduce(_) => Self::Trading("inactive keys may only close positions"),

            Reverted::SafeERC20FailedOperation(e) => Self::Other(format!("{} refused the transfer", e.token)),
            Reverted::UnknownFunction(e) => {
                Self::Other(format!("the account has no function {}", e.selector))
            }
            error => KeyRefusal::from_account(&error)
                .map_or_else(|| Self::unknown(error.selector()), Self::Delegated),
        }
    }
}

fn usdc(units: &U256) -> String {
    format_amount(*units, USDC_DECIMALS)
}
