//! What the commands share about Solana: keypair files, the payer, and amounts in words.

use std::path::Path;

use alloy::primitives::U256;
use anyhow::{Context, Result};
use holdfast_protocol::SolanaAddress;
use holdfast_protocol::input::format_amount;
use holdfast_solana::client::{Keypair, Payer, Rpc, SOL_DECIMALS};

use crate::config::solana::MAX_PRIORITY_FEE;
use crate::files;

pub fn payer(rpc: Rpc, key: Keypair) -> Payer {
    Payer { rpc, key, max_priority_fee: MAX_PRIORITY_FEE }
}

pub fn read_keypair(path: &Path) -> Result<Keypair> {
    let name = path.to_string_lossy();
    files::refuse_secret_as_path(path, name.parse::<Keypair>().is_ok())?;
    files::read_text(path)?.parse().with_context(|| format!("cannot use the key in {name}"))
}

/// Such as `1.5 SOL`. A token without a symbol is named by its mint.
pub fn describe(amount: u64, decimals: u8, mint: SolanaAddress, symbol: Option<&str>) -> String {
    let amount = format_amount(U256::from(amount), decimals);
    match symbol.or((mint == SolanaAddress::ZERO).then_some("SOL")) {
        Some(symbol) => format!("{amount} {symbol}"),
        None => format!("{amount} of the token {mint}"),
    }
}

pub fn describe_sol(lamports: u64) -> String {
    describe(lamports, SOL_DECIMALS, SolanaAddress::ZERO, None)
}
