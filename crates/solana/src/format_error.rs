use holdfast_protocol::SolanaAddress;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    #[error("the operation is for another vault than {0}, or for another program or cluster")]
    WrongVault(SolanaAddress),
    #[error("the deadline is more than 48 bits")]
    DeadlineTooLate,
    #[error("the mint {0} belongs to neither token program")]
    NotAMint(SolanaAddress),
    #[error("a proof is malformed")]
    MalformedProof,
    #[error("no proof can be checked on Solana: there, a contract or a caller proves nothing")]
    NoUsableProof,
    #[error("a proof or the keys are too large for a Solana transaction")]
    TooLarge,
    #[error("the account is not a vault's state")]
    NotAState,
    #[error("there is no program at that address")]
    NoProgram,
    #[error("the program has an upgrade authority, which could take every vault")]
    Upgradeable,
    #[error("the program's code is not this release's")]
    OtherCode,
}
