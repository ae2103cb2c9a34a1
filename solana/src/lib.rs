//! The vault: an account's SOL and tokens, under the keys that it has on the EVM chains.
//!
//! `docs/solana-program.md` describes the accounts and the instructions.
//!
//! A call on this target carries at most five words, so a function that takes more is always inlined.

#![cfg_attr(target_arch = "bpf", no_std)]

mod accounts;
mod approvals;
mod co_signer;
mod digests;
mod frost;
mod image;
mod key_rules;
mod key_updates;
mod operations;
mod precompiles;
mod proofs;
mod reader;
mod refusal;
mod state;
mod syscalls;
mod transfers;

use pinocchio::{AccountView, Address, ProgramResult};

use crate::reader::Reader;
use crate::refusal::Refusal;

/// The most that any instruction reads.
const MAX_ACCOUNTS: usize = 9;

pinocchio::program_entrypoint!(process, MAX_ACCOUNTS);

fn process(program: &Address, accounts: &mut [AccountView], data: &[u8]) -> ProgramResult {
    let mut data = Reader(data);
    match data.byte()? {
        0 => state::open(program, accounts, data),
        1 => approvals::approve(program, accounts, data),
        2 => approvals::discard(program, accounts),
        3 => operations::execute(program, accounts, data),
        4 => key_updates::change(program, accounts, data),
        5 => key_updates::propose(program, accounts, data),
        6 => key_updates::reject(program, accounts, data),
        7 => key_updates::activate(program, accounts, data),
        8 => key_updates::complete(program, accounts, data),
        9 => co_signer::set(program, accounts, data),
        _ => Err(Refusal::Malformed.into()),
    }
}
