//! Why the program refuses an instruction.

use pinocchio::error::ProgramError;

pub type Result<T> = core::result::Result<T, ProgramError>;

/// The numbers start high, since a failure of the System or Token program comes with its own small one.
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Refusal {
    Malformed = 7000,
    WrongAccount = 7001,
    InvalidProof = 7002,
    NotApproved = 7003,
    NotPermitted = 7004,
    WrongNonce = 7005,
    Expired = 7006,
    InvalidRecipient = 7007,
    RecoveryAddressIsSetOnce = 7008,
    NotTheRecoveryAddress = 7009,
    NothingToSend = 7010,
    InsufficientFunds = 7011,
    InvalidKeys = 7012,
    NotProposable = 7013,
    ProposalNumberTooLow = 7014,
    NoSuchProposal = 7015,
    ProposalNotReady = 7016,
}

impl From<Refusal> for ProgramError {
    fn from(refusal: Refusal) -> Self {
        Self::Custom(refusal as u32)
    }
}

pub fn require(holds: bool, refusal: Refusal) -> Result<()> {
    if holds { Ok(()) } else { Err(refusal.into()) }
}
