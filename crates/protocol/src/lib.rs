//! Keys, addresses, operations, typed data and contract bindings, with no I/O.
//!
//! `docs/protocol.md` describes the formats, and the contracts are their reference.

mod address;
mod authority;
mod batch;
pub mod cctp;
pub mod contracts;
pub mod cosigned;
pub mod delegation;
pub mod deployment;
mod history;
mod image;
pub mod input;
pub mod json;
mod key;
mod kit;
mod message;
mod operation;
mod packed;
mod proof;
mod refusal;
pub mod schema;
mod signable;
mod signature;
mod solana;
pub mod trading;
mod typed_data;
mod update;
mod user_operation;

pub use address::{AccountOrigin, account_address};
pub use authority::Authority;
pub use batch::{BatchItem, pack_batch};
pub use history::{HistoryError, KeyHistory, Proposal};
pub use image::{KeyError, KeyImage, MAX_KEYS};
pub use key::{Key, KeyKind, P256PublicKey, Role};
pub use kit::{KitError, RecoveryKit, SecretKey};
pub use message::Message;
pub use operation::{Call, ETHER, Operation, OperationError, WHOLE_BALANCE};
pub use proof::{
    PasskeyAssertion, Proof, ProofError, SIGN_IN_PREFIX, approval_text, frost_key_id, sign_in_challenge,
};
pub use refusal::Refusal;
pub use signable::Signable;
pub use signature::{Signature, SignatureError};
pub use solana::{
    NotASolanaAddress, SolanaAction, SolanaAddress, SolanaCoSigner, SolanaOperation, SolanaSite,
};
pub use typed_data::{CheckedTypedData, TypedData, TypedDataError, personal_sign_digest};
pub use update::KeyUpdate;
pub use user_operation::{ENTRY_POINT, UserOperation};

/// How long a proposal waits before anyone may complete it, in seconds.
pub const RECOVERY_DELAY: u64 = 7 * 24 * 60 * 60;
/// How long a new allowlist entry waits before it works, in seconds.
pub const ALLOWLIST_DELAY: u64 = 24 * 60 * 60;
pub const USDC_DECIMALS: u8 = 6;
/// Also the decimals of the beacon's USD amounts.
pub const ETHER_DECIMALS: u8 = 18;
/// The most that an account pays for a withdrawal, in USDC's base units.
pub const MAX_WITHDRAWAL_FEE: u64 = 50_000_000;

/// What an account pays, in USDC's base units, when its beacon asks for `beacon_fee` (USD, 18 decimals).
pub fn withdrawal_fee(beacon_fee: alloy_primitives::U256) -> u64 {
    let usd_per_unit = alloy_primitives::U256::from(10u64.pow((ETHER_DECIMALS - USDC_DECIMALS).into()));
    (beacon_fee / usd_per_unit).saturating_to::<u64>().min(MAX_WITHDRAWAL_FEE)
}
