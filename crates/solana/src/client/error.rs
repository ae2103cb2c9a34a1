//! Why a request to a cluster fails.

use holdfast_protocol::SolanaAddress;
use serde_json::Value;

use crate::{FormatError, Refusal};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// It says nothing about the request, which may work later.
    #[error("the Solana node failed: {0}")]
    Node(String),
    #[error("the node serves the Solana cluster {found}, not {wanted}")]
    WrongCluster { found: SolanaAddress, wanted: SolanaAddress },
    #[error("the program {0} cannot be trusted: {1}")]
    WrongProgram(SolanaAddress, String),
    #[error("{payer} has {lamports} lamports, and needs {needed} for fees and rent")]
    PayerIsShort { payer: SolanaAddress, lamports: u64, needed: u64 },
    #[error(transparent)]
    Unfit(#[from] Unfit),
    #[error(transparent)]
    Rejected(#[from] Rejection),
    #[error(transparent)]
    Format(#[from] FormatError),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// Whether the request itself is at fault, so that trying again would not help.
    pub fn is_final(&self) -> bool {
        matches!(self, Self::Unfit(_) | Self::Rejected(_) | Self::Format(_))
    }
}

/// Why a payment would fail or lose the funds.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Unfit {
    #[error("{0} is the vault itself")]
    OwnVault(SolanaAddress),
    #[error("{0} is a token account or a mint: name the wallet that is to own the funds")]
    TokenAccount(SolanaAddress),
    #[error("{0} is a program or a program's data, not a wallet")]
    ProgramAccount(SolanaAddress),
    #[error(
        "no key can sign for {0}, and nothing is there: if it is a multisig's wallet, send it some SOL first"
    )]
    Keyless(SolanaAddress),
    #[error("the recipient would hold less than the {0} lamports that an account needs to exist")]
    RecipientBelowRent(u64),
    #[error(
        "the vault would keep less than the {0} lamports that an account needs to exist: send less, or all"
    )]
    RemainderBelowRent(u64),
    #[error("{0} is not a token's mint")]
    NotAMint(SolanaAddress),
    #[error("the amount is zero")]
    NothingToSend,
    #[error("the vault holds only {0} base units of that")]
    Balance(u64),
}

/// Why a transaction failed, in simulation or on the cluster.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    #[error("the vault refused: {0}")]
    Vault(Refusal),
    /// The node's error, in JSON.
    #[error("the cluster refused the transaction: {0}")]
    Other(String),
}

impl Rejection {
    /// From a transaction's `err`.
    pub(super) fn of(error: &Value) -> Self {
        let code = error["InstructionError"][1]["Custom"].as_u64().and_then(|code| code.try_into().ok());
        code.and_then(Refusal::from_code).map_or_else(|| Self::Other(error.to_string()), Self::Vault)
    }
}
