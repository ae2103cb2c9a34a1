//! One key's approval of a digest, as `contracts/account/Proofs.sol` checks it.

mod ed25519;
mod frost;

use alloy_primitives::{Address, B256, Bytes};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use p256::ecdsa::signature::Verifier;
use sha2::{Digest, Sha256};

pub use self::ed25519::approval_text;
pub use self::frost::frost_key_id;
use crate::packed::{self, Reader};
use crate::{Key, KeyKind, P256PublicKey};

/// Starts every sign-in challenge, which makes it longer than any digest that moves money.
pub const SIGN_IN_PREFIX: &[u8] = b"holdfast sign-in:";

const TYPE_MEMBER: &[u8] = br#""type":"webauthn.get""#;
/// The RP ID's hash, the flags and the counter.
const MIN_AUTHENTICATOR_DATA: usize = 37;
const FLAGS_OFFSET: usize = 32;
const USER_PRESENT: u8 = 0x01;
const USER_VERIFIED: u8 = 0x04;
const BACKUP_ELIGIBLE: u8 = 0x08;
const BACKED_UP: u8 = 0x10;

/// What a passkey signs to sign in, given the server's random bytes.
pub fn sign_in_challenge(random: &[u8; 32]) -> Vec<u8> {
    [SIGN_IN_PREFIX, random].concat()
}

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ProofError {
    #[error("the signature is malformed")]
    Malformed,
    #[error("the signature is another key's, or was made for something else")]
    Mismatch,
    #[error("the signature's s must be low and its v 27 or 28")]
    NotNormalised,
    #[error("the passkey did not verify its user: unlock it with a PIN, a fingerprint or a face")]
    UserNotVerified,
    #[error("the passkey's client data is not that of an assertion over this message")]
    WrongClientData,
    #[error("only an address can approve as a contract or as the caller")]
    WrongMethod,
}

/// What a browser's `navigator.credentials.get` returns.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct PasskeyAssertion {
    pub authenticator_data: Vec<u8>,
    pub client_data_json: Vec<u8>,
    /// In DER.
    pub signature: Vec<u8>,
}

/// The constructors take signatures as signers give them, and bring them to the form that the account takes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Proof {
    /// The key's own kind of signature.
    Signature(Bytes),
    /// Whatever the contract's ERC-1271 `isValidSignature` takes.
    Contract(Bytes),
    /// The key sends the transaction, directly or through the forwarder.
    Caller,
}

impl Proof {
    pub fn ecdsa(signature: &alloy_primitives::Signature) -> Self {
        Self::Signature(signature.normalized_s().as_bytes().into())
    }

    /// From a wallet's `r ‖ s ‖ v`. Hardware wallets give a `v` of 0 or 1.
    pub fn from_wallet(signature: &[u8]) -> Result<Self, ProofError> {
        match (signature.last(), alloy_primitives::Signature::from_raw(signature)) {
            // An `s` above the curve's order has no low form.
            (Some(0 | 1 | 27 | 28), Ok(signature)) if signature.normalized_s().normalize_s().is_none() => {
                Ok(Self::ecdsa(&signature))
            }
            _ => Err(ProofError::Malformed),
        }
    }

    /// From WebCrypto's `r ‖ s` over the digest.
    pub fn p256(public_key: &P256PublicKey, signature: &[u8]) -> Result<Self, ProofError> {
        let signature = p256::ecdsa::Signature::from_slice(signature).map_err(|_| ProofError::Malformed)?;
        Ok(Self::Signature(p256_body(public_key, &signature).into()))
    }

    /// From an assertion whose challenge is `digest`. Browsers order the client data's members as they like.
    pub fn passkey(
        public_key: &P256PublicKey,
        digest: B256,
        assertion: &PasskeyAssertion,
    ) -> Result<Self, ProofError> {
        let PasskeyAssertion { authenticator_data, client_data_json, signature } = assertion;
        check_flags(authenticator_data)?;
        let signature = p256::ecdsa::Signature::from_der(signature).map_err(|_| ProofError::Malformed)?;
        let mut body = p256_body(public_key, &signature);
        for member in [challenge_member(digest).as_bytes(), TYPE_MEMBER] {
            let offset = client_data_json.windows(member.len()).position(|window| window == member);
            body.extend(offset.and_then(packed::uint::<2>).ok_or(ProofError::WrongClientData)?);
        }
        body.extend(packed::uint::<2>(authenticator_data.len()).ok_or(ProofError::Malformed)?);
        body.extend(authenticator_data);
        body.extend(client_data_json);
        Ok(Self::Signature(body.into()))
    }

    /// The address whose secp256k1 signature of `digest` this is, if it is one.
    pub fn ecdsa_signer(&self, digest: B256) -> Option<Address> {
        alloy_primitives::Signature::from_raw(self.body()).ok()?.recover_address_from_prehash(&digest).ok()
    }

    /// Checks all that can be checked without a chain, which alone can judge a contract or a caller.
    pub fn verify(&self, key: &Key, digest: B256) -> Result<(), ProofError> {
        let Self::Signature(body) = self else {
            return require(key.kind == KeyKind::Address, ProofError::WrongMethod);
        };
        if key.kind == KeyKind::Address {
            require(Self::from_wallet(body)? == *self, ProofError::NotNormalised)?;
            return require(self.ecdsa_signer(digest) == Some(key.id), ProofError::Mismatch);
        }
        if key.kind == KeyKind::Frost {
            return frost::verify(key.id, digest, body);
        }
        if key.kind == KeyKind::Ed25519 {
            return ed25519::verify(key.id, digest, body);
        }

        let mut reader = Reader(body);
        let (point, scalars) = reader.bytes(64).zip(reader.bytes(64)).ok_or(ProofError::Malformed)?;
        let signed = match key.kind {
            KeyKind::Passkey => passkey_payload(reader, digest)?,
            _ => require(reader.is_empty(), ProofError::Malformed).map(|()| digest.to_vec())?,
        };
        let signer = p256::ecdsa::VerifyingKey::from_sec1_bytes(&[&[0x04], point].concat())
            .map_err(|_| ProofError::Malformed)?;
        let signature = p256::ecdsa::Signature::from_slice(scalars).map_err(|_| ProofError::Malformed)?;
        require(signature.normalize_s() == signature, ProofError::NotNormalised)?;
        require(P256PublicKey::from(&signer).id() == key.id, ProofError::Mismatch)?;
        signer.verify(&signed, &signature).map_err(|_| ProofError::Mismatch)
    }

    pub fn method(&self) -> u8 {
        match self {
            Self::Signature(_) => 0,
            Self::Contract(_) => 1,
            Self::Caller => 2,
        }
    }

    pub fn body(&self) -> &[u8] {
        match self {
            Self::Signature(body) | Self::Contract(body) => body,
            Self::Caller => &[],
        }
    }

    pub(crate) fn from_parts(method: u8, body: &[u8]) -> Option<Self> {
        match method {
            0 => Some(Self::Signature(Bytes::copy_from_slice(body))),
            1 => Some(Self::Contract(Bytes::copy_from_slice(body))),
            2 if body.is_empty() => Some(Self::Caller),
            _ => None,
        }
    }
}

/// `x ‖ y ‖ r ‖ s`. Signers give either of the two valid values of `s`, and the account takes the low one.
fn p256_body(public_key: &P256PublicKey, signature: &p256::ecdsa::Signature) -> Vec<u8> {
    [&public_key.x[..], &public_key.y[..], &signature.normalize_s().to_bytes()[..]].concat()
}

/// What the authenticator signed, from the rest of a passkey's proof.
fn passkey_payload(mut reader: Reader, digest: B256) -> Result<Vec<u8>, ProofError> {
    let (challenge_at, type_at) = reader.u16().zip(reader.u16()).ok_or(ProofError::Malformed)?;
    let authenticator_data =
        reader.u16().and_then(|size| reader.bytes(size.into())).ok_or(ProofError::Malformed)?;
    check_flags(authenticator_data)?;
    let client_data = reader.0;
    for (offset, member) in [(challenge_at, challenge_member(digest).as_bytes()), (type_at, TYPE_MEMBER)] {
        let is_there = client_data.get(offset.into()..).is_some_and(|rest| rest.starts_with(member));
        require(is_there, ProofError::WrongClientData)?;
    }
    Ok([authenticator_data, &Sha256::digest(client_data)[..]].concat())
}

fn check_flags(authenticator_data: &[u8]) -> Result<(), ProofError> {
    require(authenticator_data.len() >= MIN_AUTHENTICATOR_DATA, ProofError::Malformed)?;
    let is_set = |flag: u8| authenticator_data[FLAGS_OFFSET] & flag != 0;
    require(is_set(USER_PRESENT) && is_set(USER_VERIFIED), ProofError::UserNotVerified)?;
    require(is_set(BACKUP_ELIGIBLE) || !is_set(BACKED_UP), ProofError::Malformed)
}

fn challenge_member(digest: B256) -> String {
    format!(r#""challenge":"{}""#, URL_SAFE_NO_PAD.encode(digest))
}

fn require(holds: bool, error: ProofError) -> Result<(), ProofError> {
    if holds { Ok(()) } else { Err(error) }
}
