//! An account's vault on Solana.

use alloy_primitives::{Address, B256};
use holdfast_protocol::{
    Key, KeyImage, KeyUpdate, Signature, SolanaAddress, SolanaOperation, SolanaSite, json, schema,
};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Failure, KeyStatus, NoDepositReason, OperationStatus};

/// Stands for Solana where a notification names a chain. No EVM chain has it.
pub const SOLANA_CHAIN_ID: u64 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct SolanaOffer {
    /// With an account's first keys, it gives the vault's address. A recovery kit holds it as `solana`.
    pub site: SolanaSite,
    /// The mint.
    pub usdc: SolanaAddress,
}

/// It has either `depositAddress` or `noDepositReason`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SolanaVault {
    /// Its first operation opens it. Until then its keys are `deferred`.
    pub opened: bool,
    pub key_status: KeyStatus,
    /// Of the keys that the vault holds.
    pub version: u32,
    pub keys: KeyImage,
    /// As the cluster has it. If the reason is still `noRecoveryAddress`, no current Owner has confirmed it.
    pub recovery_address: Option<SolanaAddress>,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub nonce: u64,
    /// The nonce of `recover`.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub rescue_nonce: u64,
    /// The cluster's time, from which to count a deadline.
    pub time: u64,
    pub deposit_address: Option<SolanaAddress>,
    pub no_deposit_reason: Option<NoDepositReason>,
    /// Those that are pending on Solana, whether or not another chain has them.
    pub proposals: Vec<SolanaProposal>,
    /// SOL, USDC, and each other token that it holds.
    pub balances: Vec<SolanaBalance>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct SolanaProposal {
    #[schema(value_type = schema::Hash)]
    pub id: B256,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub proposer: Address,
    pub ready_at: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct SolanaBalance {
    /// Zero for SOL.
    pub mint: SolanaAddress,
    /// Only for SOL and USDC, since anyone can name a token as they like.
    pub symbol: Option<String>,
    pub decimals: u8,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub amount: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SubmitSolanaOperation {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub account: Address,
    pub operation: SolanaOperation,
    /// Packed: the main history's key image and its proofs.
    #[schema(value_type = schema::Hex)]
    pub signature: Signature,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct SolanaOperationState {
    /// The operation's digest.
    #[schema(value_type = schema::Hash)]
    pub id: B256,
    pub status: OperationStatus,
    /// The signature, in base58, of the transaction that ran it, if that is known.
    pub transaction: Option<String>,
    pub failure: Option<Failure>,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct RepairSolanaVault {
    /// A change from the vault's keys to those that the main history has at the next version.
    pub update: KeyUpdate,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct SolanaActivityPage {
    pub items: Vec<SolanaActivity>,
    /// The cursor of the next page, if there is one. A page may be empty and still have it.
    pub next: Option<String>,
}

/// What one transaction did to one of the vault's balances.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct SolanaActivity {
    /// Its signature, in base58.
    pub transaction: String,
    pub slot: u64,
    pub time: Option<u64>,
    /// Zero for SOL.
    pub mint: SolanaAddress,
    pub decimals: u8,
    #[serde(with = "json::signed_decimal")]
    #[schema(value_type = schema::SignedDecimal)]
    pub change: i128,
}

/// The Ed25519 key that a key service holds beside an account's Sudo wallet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct WalletSolanaKey {
    pub address: SolanaAddress,
    /// It counts once a change adds it to the account.
    pub key: Key,
}
