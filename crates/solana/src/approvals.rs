//! Turns the proofs that an EVM chain takes into instructions that note them on Solana.

use alloy_primitives::B256;
use holdfast_protocol::{KeyKind, Proof, SolanaAddress, approval_text};
use sha2::{Digest, Sha256};
use solana_instruction::Instruction;

use crate::addresses::{SYSTEM_PROGRAM, derive, instruction, known, paying, read_only, writable};
use crate::state::Reader;
use crate::vault::Verb;
use crate::{FormatError, Step};

const ED25519: SolanaAddress = known("Ed25519SigVerify111111111111111111111111111");
const SECP256R1: SolanaAddress = known("Secp256r1SigVerify1111111111111111111111111");
const INSTRUCTIONS_SYSVAR: SolanaAddress = known("Sysvar1nstructions1111111111111111111111111");

const PRECOMPILE_HEADER_SIZE: usize = 16;
const THIS_INSTRUCTION: usize = 0xffff;

/// Where the program notes who has signed `digest`, until the action runs.
pub fn approvals_address(program: SolanaAddress, payer: SolanaAddress, digest: B256) -> SolanaAddress {
    derive(&[b"approvals", &payer.0, digest.as_slice()], program)
}

/// Takes back the rent of approvals whose action will never run.
pub fn discard(program: SolanaAddress, payer: SolanaAddress, digest: B256) -> Step {
    let accounts = vec![paying(payer), writable(approvals_address(program, payer, digest))];
    vec![instruction(program, accounts, &[&[Verb::Discard as u8]])]
}

pub(crate) fn approve(
    program: SolanaAddress,
    payer: SolanaAddress,
    digest: B256,
    kind: KeyKind,
    proof: &Proof,
) -> Result<Step, FormatError> {
    let (check, body) = split(kind, digest, proof).ok_or(FormatError::MalformedProof)?;
    let accounts = vec![
        paying(payer),
        writable(approvals_address(program, payer, digest)),
        read_only(SYSTEM_PROGRAM),
        read_only(INSTRUCTIONS_SYSVAR),
    ];
    let data = [&[Verb::Approve as u8], digest.as_slice(), &[kind as u8], &body];
    Ok(check.into_iter().chain([instruction(program, accounts, &data)]).collect())
}

/// The part of a proof that a precompile checks, if any, and the part that the program reads.
fn split(kind: KeyKind, digest: B256, proof: &Proof) -> Option<(Option<Instruction>, Vec<u8>)> {
    let mut body = Reader(proof.body());
    match kind {
        // A co-signature has one more byte.
        KeyKind::Address => Some((None, body.array::<65>()?.into())),
        KeyKind::Frost => Some((None, body.0.into())),
        KeyKind::Ed25519 => {
            let (key, signature) = (body.array::<32>()?, body.array()?);
            Some((Some(precompile(ED25519, &key, signature, approval_text(digest).as_bytes())?), Vec::new()))
        }
        KeyKind::P256 | KeyKind::Passkey => {
            let (x, y, signature) = (body.array::<32>()?, body.array::<32>()?, body.array()?);
            let (message, rest) = if kind == KeyKind::Passkey {
                let (offsets, size) = (body.array::<4>()?, u16::from_be_bytes(body.array()?));
                let (authenticator_data, client_data) = body.0.split_at_checked(size.into())?;
                let message = [authenticator_data, &Sha256::digest(client_data)[..]].concat();
                (message, [&y[..], &offsets, client_data].concat())
            } else {
                (digest.to_vec(), y.into())
            };
            let key = [&[2 + (y[31] & 1)], &x[..]].concat();
            Some((Some(precompile(SECP256R1, &key, signature, &message)?), rest))
        }
    }
}

/// The one layout that the program takes.
fn precompile(
    program: SolanaAddress,
    key: &[u8],
    signature: [u8; 64],
    message: &[u8],
) -> Option<Instruction> {
    let (signature_count, signature_at) = (1, PRECOMPILE_HEADER_SIZE + key.len());
    let fields = [
        signature_count,
        signature_at,
        THIS_INSTRUCTION,
        PRECOMPILE_HEADER_SIZE,
        THIS_INSTRUCTION,
        signature_at + signature.len(),
        message.len(),
        THIS_INSTRUCTION,
    ];
    let mut header = Vec::new();
    for field in fields {
        header.extend(u16::try_from(field).ok()?.to_le_bytes());
    }
    Some(instruction(program, Vec::new(), &[&header, key, &signature, message]))
}
