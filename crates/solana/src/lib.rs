//! The Solana vault: its formats, and a client for a cluster.

mod addresses;
mod approvals;
#[cfg(feature = "client")]
pub mod client;
mod co_signer;
mod format_error;
mod packing;
pub mod program;
mod refusal;
mod state;
pub mod token;
mod vault;

pub use approvals::{approvals_address, discard};
pub use co_signer::{co_signer_key, co_signer_record, set_co_signer};
pub use format_error::FormatError;
pub use packing::{MAX_TRANSACTION_SIZE, Step, pack};
pub use refusal::Refusal;
pub use solana_instruction::{AccountMeta, Instruction};
pub use state::{PendingProposal, STATE_SIZE, VaultState};
pub use vault::Vault;
