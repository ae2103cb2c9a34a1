//! The record on a cluster of the operator's current co-signing key.

use alloy_primitives::Address;
use holdfast_protocol::SolanaAddress;
use solana_instruction::AccountMeta;

use crate::Step;
use crate::addresses::{SYSTEM_PROGRAM, derive, instruction, paying, read_only, writable};
use crate::vault::Verb;

const TAG: u8 = 3;

pub fn co_signer_record(program: SolanaAddress, admin: SolanaAddress) -> SolanaAddress {
    derive(&[b"cosigner", &admin.0], program)
}

/// From the record's data.
pub fn co_signer_key(data: &[u8]) -> Option<Address> {
    Address::try_from(data.strip_prefix(&[TAG])?).ok()
}

/// `admin` must sign too. The old key stops at once, and zero stops all co-signing.
pub fn set_co_signer(
    program: SolanaAddress,
    payer: SolanaAddress,
    admin: SolanaAddress,
    key: Address,
) -> Step {
    let accounts = vec![
        paying(payer),
        AccountMeta::new_readonly(admin.0.into(), true),
        writable(co_signer_record(program, admin)),
        read_only(SYSTEM_PROGRAM),
    ];
    vec![instruction(program, accounts, &[&[Verb::SetCoSigner as u8], key.as_slice()])]
}
