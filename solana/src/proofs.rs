//! Finds the key that approved a digest. It takes the signatures that `contracts/account/Proofs.sol` takes.

use pinocchio::AccountView;
use pinocchio::sysvars::instructions::{Instructions, IntrospectedInstruction};

use crate::frost;
use crate::image::{KeyId, key_id, kind};
use crate::precompiles::{self, Checked};
use crate::reader::Reader;
use crate::refusal::{Refusal, Result, require};
use crate::syscalls::{Hash, secp256k1_recover, sha256};

const APPROVAL_TEXT: &[u8] = b"Holdfast Solana vault\nApprove: 0x";
const TYPE_MEMBER: &[u8] = br#""type":"webauthn.get""#;
const CHALLENGE_MEMBER: &[u8] = br#""challenge":""#;

/// The RP ID's hash, the flags and the counter.
const MIN_AUTHENTICATOR_DATA: usize = 37;
const FLAGS_AT: usize = 32;
const PRESENT_AND_VERIFIED: u8 = 0x05;
const BACKUP_ELIGIBLE: u8 = 0x08;
const BACKED_UP: u8 = 0x10;

/// A passkey, P-256 or Ed25519 signature is in the instruction before this one, which `sysvar` shows.
pub fn signer(kind: u8, digest: &Hash, body: &mut Reader, sysvar: &AccountView) -> Result<KeyId> {
    if kind == kind::ADDRESS {
        return ecdsa(digest, body);
    }
    if kind == kind::FROST {
        return frost::signer(digest, body);
    }
    let instructions = Instructions::try_from(sysvar).map_err(|_| Refusal::WrongAccount)?;
    let previous = instructions.get_instruction_relative(-1).map_err(|_| Refusal::InvalidProof)?;
    match kind {
        kind::PASSKEY | kind::P256 => p256(kind, digest, body, &previous),
        kind::ED25519 => ed25519(digest, &previous),
        _ => Err(Refusal::Malformed.into()),
    }
}

/// The body is `r ‖ s ‖ v`. Nothing is keyed by a signature, so a high `s` does no harm.
fn ecdsa(digest: &Hash, body: &mut Reader) -> Result<KeyId> {
    let (signature, v) = (body.array()?, body.byte()?);
    require(matches!(v, 27 | 28), Refusal::InvalidProof)?;
    Ok(key_id(&[&secp256k1_recover(digest, v == 28, signature)?]))
}

/// The precompile has only `x` and the parity of `y`, so the body starts with `y`. A wrong one of the right
/// parity gives the id of a point off the curve, which is nobody's key.
fn p256(kind: u8, digest: &Hash, body: &mut Reader, previous: &IntrospectedInstruction) -> Result<KeyId> {
    let Checked { key: [prefix, x @ ..], message } =
        precompiles::checked::<33>(previous, &precompiles::SECP256R1)?;
    let y = body.array::<32>()?;
    let is_of_digest =
        if kind == kind::PASSKEY { asserts(message, digest, body)? } else { message == digest };
    require(is_of_digest && *prefix == 2 + (y[31] & 1), Refusal::InvalidProof)?;
    Ok(key_id(&[x, y]))
}

/// Whether `message` is a WebAuthn assertion of `digest` by a verified user. The rest of the body is the
/// offsets of the challenge and the type, then clientDataJSON.
fn asserts(message: &[u8], digest: &Hash, body: &mut Reader) -> Result<bool> {
    let (challenge_at, type_at) = (body.uint::<2>()? as usize, body.uint::<2>()? as usize);
    let client_data = core::mem::take(&mut body.0);
    let Some((authenticator_data, client_hash)) = message.split_last_chunk() else { return Ok(false) };
    if authenticator_data.len() < MIN_AUTHENTICATOR_DATA || *client_hash != sha256(&[client_data]) {
        return Ok(false);
    }
    let flags = authenticator_data[FLAGS_AT];
    let has_at =
        |offset, text: &[u8]| client_data.get(offset..).is_some_and(|rest: &[u8]| rest.starts_with(text));
    Ok(flags & PRESENT_AND_VERIFIED == PRESENT_AND_VERIFIED
        && flags & (BACKUP_ELIGIBLE | BACKED_UP) != BACKED_UP
        && has_at(type_at, TYPE_MEMBER)
        && has_at(challenge_at, CHALLENGE_MEMBER)
        && has_at(challenge_at + CHALLENGE_MEMBER.len(), &base64url_and_quote(digest)))
}

fn ed25519(digest: &Hash, previous: &IntrospectedInstruction) -> Result<KeyId> {
    let Checked { key, message } = precompiles::checked::<32>(previous, &precompiles::ED25519)?;
    let hex = digest.map(|byte| [byte >> 4, byte & 15].map(|digit| b"0123456789abcdef"[usize::from(digit)]));
    require(message.strip_prefix(APPROVAL_TEXT) == Some(hex.as_flattened()), Refusal::InvalidProof)?;
    Ok(key_id(&[key]))
}

/// The closing quote keeps a longer challenge that starts with the digest from passing.
fn base64url_and_quote(digest: &Hash) -> [u8; 44] {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
    let byte = |index: usize| digest.get(index).copied().map_or(0, usize::from);
    let mut text = [b'"'; 44];
    for (index, digit) in text[..43].iter_mut().enumerate() {
        let bit = index * 6;
        let pair = byte(bit / 8) << 8 | byte(bit / 8 + 1);
        *digit = DIGITS[pair >> (10 - bit % 8) & 63];
    }
    text
}
