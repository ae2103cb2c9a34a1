//! The program's error codes, from `solana/src/refusal.rs`, in words.

const FIRST_CODE: u32 = 7000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("the instruction is malformed, or sets a field that its action does not use")]
    Malformed,
    #[error("the vault is not open, or an account is not the one that belongs there")]
    WrongAccount,
    #[error("a proof is invalid")]
    InvalidProof,
    #[error("the proofs are for something else, or for another state of the keys")]
    NotApproved,
    #[error("the vault's keys that signed may not do this")]
    NotPermitted,
    #[error("the nonce is not the vault's next")]
    WrongNonce,
    #[error("the deadline has passed")]
    Expired,
    #[error("the recipient cannot be the vault, its state or the System program")]
    InvalidRecipient,
    #[error("the Solana recovery address is set, and can never be changed")]
    RecoveryAddressIsSetOnce,
    #[error("funds can be recovered only to the Solana recovery address, once it is set")]
    NotTheRecoveryAddress,
    #[error("there is nothing to send")]
    NothingToSend,
    #[error("the vault holds less than that")]
    InsufficientFunds,
    #[error("the vault cannot have those keys")]
    InvalidKeys,
    #[error("on Solana a proposal can only add one Browser key or swap one Sudo key")]
    NotProposable,
    #[error("the proposer has made a proposal with that number or a higher one")]
    ProposalNumberTooLow,
    #[error("no such proposal is pending")]
    NoSuchProposal,
    #[error("the proposal's 7 days have not passed")]
    ProposalNotReady,
}

impl Refusal {
    /// In the order of their codes.
    const ALL: [Self; 17] = [
        Self::Malformed,
        Self::WrongAccount,
        Self::InvalidProof,
        Self::NotApproved,
        Self::NotPermitted,
        Self::WrongNonce,
        Self::Expired,
        Self::InvalidRecipient,
        Self::RecoveryAddressIsSetOnce,
        Self::NotTheRecoveryAddress,
        Self::NothingToSend,
        Self::InsufficientFunds,
        Self::InvalidKeys,
        Self::NotProposable,
        Self::ProposalNumberTooLow,
        Self::NoSuchProposal,
        Self::ProposalNotReady,
    ];

    /// From the number in an `InstructionError`'s `Custom`.
    pub fn from_code(code: u32) -> Option<Self> {
        Self::ALL.get(usize::try_from(code.checked_sub(FIRST_CODE)?).ok()?).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_code_has_the_name_that_the_program_gives_it() {
        let lines = include_str!("../../../solana/src/refusal.rs").lines();
        let variants = lines.filter_map(|line| line.trim().strip_suffix(',')?.split_once(" = "));
        let names: Vec<_> = variants
            .map(|(name, code)| (name, Refusal::from_code(code.parse().unwrap()).unwrap()))
            .inspect(|(name, refusal)| assert_eq!(*name, format!("{refusal:?}")))
            .collect();
        assert_eq!(names.len(), Refusal::ALL.len());
        assert_eq!(Refusal::from_code(1), None);
    }
}
