//! Reads what a signature precompile has checked. If its check fails, so does the whole transaction.

use pinocchio::Address;
use pinocchio::sysvars::instructions::IntrospectedInstruction;

use crate::reader::Reader;
use crate::refusal::{Refusal, Result, require};

pub const ED25519: Address = Address::from_str_const("Ed25519SigVerify111111111111111111111111111");
pub const SECP256R1: Address = Address::from_str_const("Secp256r1SigVerify1111111111111111111111111");

const HEADER_SIZE: usize = 16;
const SIGNATURE_SIZE: usize = 64;
const THIS_INSTRUCTION: usize = 0xffff;

pub struct Checked<'a, const KEY_SIZE: usize> {
    pub key: &'a [u8; KEY_SIZE],
    pub message: &'a [u8],
}

/// Takes only `header ‖ key ‖ signature ‖ message`, under the one header that points at exactly those.
/// Any other could make the precompile check other bytes, such as another instruction's, than are read here.
pub fn checked<'a, const KEY_SIZE: usize>(
    instruction: &'a IntrospectedInstruction,
    precompile: &Address,
) -> Result<Checked<'a, KEY_SIZE>> {
    require(instruction.get_program_id() == precompile, Refusal::InvalidProof)?;
    let mut data = Reader(instruction.get_instruction_data());
    let (header, key) = (data.array::<HEADER_SIZE>()?, data.array()?);
    data.array::<SIGNATURE_SIZE>()?;
    let message = data.0;

    let (signature_count, signature_at) = (1, HEADER_SIZE + KEY_SIZE);
    let expected = [
        signature_count,
        signature_at,
        THIS_INSTRUCTION,
        HEADER_SIZE,
        THIS_INSTRUCTION,
        signature_at + SIGNATURE_SIZE,
        message.len(),
        THIS_INSTRUCTION,
    ];
    let fields = header.as_chunks().0.iter().map(|field| usize::from(u16::from_le_bytes(*field)));
    require(fields.eq(expected), Refusal::InvalidProof).map(|()| Checked { key, message })
}
