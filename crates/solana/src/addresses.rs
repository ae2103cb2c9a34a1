//! Well-known and derived addresses, and instructions made of them.

use holdfast_protocol::SolanaAddress;
use solana_address::Address;
use solana_instruction::{AccountMeta, Instruction};

pub(crate) const SYSTEM_PROGRAM: SolanaAddress = SolanaAddress::ZERO;

pub(crate) const fn known(base58: &str) -> SolanaAddress {
    SolanaAddress(Address::from_str_const(base58).to_bytes())
}

/// The canonical program-derived address.
pub(crate) fn derive(seeds: &[&[u8]], program: SolanaAddress) -> SolanaAddress {
    SolanaAddress(Address::find_program_address(seeds, &program.0.into()).0.to_bytes())
}

pub(crate) fn paying(address: SolanaAddress) -> AccountMeta {
    AccountMeta::new(address.0.into(), true)
}

pub(crate) fn writable(address: SolanaAddress) -> AccountMeta {
    AccountMeta::new(address.0.into(), false)
}

pub(crate) fn read_only(address: SolanaAddress) -> AccountMeta {
    AccountMeta::new_readonly(address.0.into(), false)
}

pub(crate) fn instruction(program: SolanaAddress, accounts: Vec<AccountMeta>, data: &[&[u8]]) -> Instruction {
    Instruction { program_id: program.0.into(), accounts, data: data.concat() }
}
