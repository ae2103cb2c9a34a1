//! The few facts of the token programs that a vault needs. Both lay these fields out alike.

use holdfast_protocol::SolanaAddress;
use solana_instruction::Instruction;

use crate::addresses::{SYSTEM_PROGRAM, derive, instruction, known, paying, read_only, writable};

pub const TOKEN_PROGRAM: SolanaAddress = known("TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA");
pub const TOKEN_2022_PROGRAM: SolanaAddress = known("TokenzQdBNbLqP5VEhdkAS6EPFLC1PHnBqCXEpPxuEb");
pub(crate) const TOKEN_PROGRAMS: [SolanaAddress; 2] = [TOKEN_PROGRAM, TOKEN_2022_PROGRAM];
pub const ASSOCIATED_TOKEN_PROGRAM: SolanaAddress = known("ATokenGPvbdGVxr1b2hvZbsiqW5xWH25efTNsLJA8knL");

const CREATE_IDEMPOTENT: u8 = 1;
const AMOUNT_AT: usize = 64;
const DECIMALS_AT: usize = 44;

/// A vault sends only from and to these.
pub fn associated_account(
    owner: SolanaAddress,
    mint: SolanaAddress,
    program: SolanaAddress,
) -> SolanaAddress {
    derive(&[&owner.0, &program.0, &mint.0], ASSOCIATED_TOKEN_PROGRAM)
}

/// Makes the associated account at the payer's cost, unless it is there.
pub fn create_account(
    payer: SolanaAddress,
    owner: SolanaAddress,
    mint: SolanaAddress,
    program: SolanaAddress,
) -> Instruction {
    let mut accounts = vec![paying(payer), writable(associated_account(owner, mint, program))];
    accounts.extend([owner, mint, SYSTEM_PROGRAM, program].map(read_only));
    instruction(ASSOCIATED_TOKEN_PROGRAM, accounts, &[&[CREATE_IDEMPOTENT]])
}

/// From a token account's data.
pub fn balance(data: &[u8]) -> Option<u64> {
    data.get(AMOUNT_AT..)?.first_chunk().copied().map(u64::from_le_bytes)
}

/// From a mint's data.
pub fn decimals(data: &[u8]) -> Option<u8> {
    data.get(DECIMALS_AT).copied()
}
