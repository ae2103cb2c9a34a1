//! What the stand-in cluster starts with. Anyone can compute its keys.

use std::path::Path;

use alloy::primitives::{hex, keccak256};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ed25519_dalek::SigningKey;
use holdfast_protocol::{SolanaAddress, SolanaCoSigner, SolanaSite, USDC_DECIMALS};
use holdfast_solana::token::TOKEN_PROGRAM;
use serde_json::{Value, json};

const SOL: u64 = 1_000_000_000;
/// The faucet's stays below 2⁵³, past which JavaScript's numbers lose digits.
const FUNDED: [(&str, u64); 3] =
    [("faucet", 5_000_000 * SOL), ("relayer", 1_000 * SOL), ("council", 1_000 * SOL)];

/// The same name always gives the same key.
pub fn solana_key(name: &str) -> SigningKey {
    SigningKey::from_bytes(&keccak256(format!("holdfast devnet: solana {name}")).0)
}

pub fn solana_address(name: &str) -> SolanaAddress {
    SolanaAddress(solana_key(name).verifying_key().to_bytes())
}

pub(super) fn site() -> SolanaSite {
    SolanaSite {
        program: solana_address("program"),
        cluster: solana_address("genesis"),
        co_signer: Some(SolanaCoSigner {
            id: crate::deployment().co_signer,
            admin: solana_address("council"),
        }),
    }
}

pub(super) fn json(addon: &Path, code: &Path, journal: &Path) -> Value {
    let account = |name: &str, lamports: u64, owner: SolanaAddress, data: &[u8]| json!({"address": solana_address(name), "lamports": lamports, "owner": owner, "data": STANDARD.encode(data)});
    let mut accounts =
        FUNDED.map(|(name, lamports)| account(name, lamports, SolanaAddress::ZERO, &[])).to_vec();
    // A mint authority, no supply yet, the decimals, "initialised", and no freeze authority.
    let mint =
        [&[1, 0, 0, 0][..], &solana_address("faucet").0, &[0; 8], &[USDC_DECIMALS, 1], &[0; 36]].concat();
    accounts.push(account("usdc", SOL, TOKEN_PROGRAM, &mint));
    json!({
        "addon": addon.to_string_lossy(),
        "code": code.to_string_lossy(),
        "journal": journal.to_string_lossy(),
        "hash": solana_address("genesis"),
        "program": solana_address("program"),
        "faucetSeed": hex::encode(solana_key("faucet").to_bytes()),
        "accounts": accounts,
    })
}
