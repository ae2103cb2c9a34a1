//! Keys of kind `ed25519`: Solana accounts, whose proofs only the vault can check.

use alloy_primitives::{Address, B256};

use super::{Proof, ProofError};
use crate::SolanaAddress;
use crate::packed::Reader;

/// What an Ed25519 key signs to approve a digest. A Solana wallet signs only text.
pub fn approval_text(digest: B256) -> String {
    format!("Holdfast Solana vault\nApprove: {digest}")
}

impl Proof {
    /// From a signature of [`approval_text`].
    pub fn ed25519(public_key: SolanaAddress, signature: &[u8; 64]) -> Self {
        Self::Signature([&public_key.0[..], signature].concat().into())
    }
}

pub(super) fn verify(id: Address, digest: B256, body: &[u8]) -> Result<(), ProofError> {
    let mut reader = Reader(body);
    let (key, signature) = (reader.array::<32>().zip(reader.array::<64>()))
        .filter(|_| reader.is_empty())
        .ok_or(ProofError::Malformed)?;
    let signer = ed25519_dalek::VerifyingKey::from_bytes(&key).map_err(|_| ProofError::Malformed)?;
    let holds = signer.verify_strict(approval_text(digest).as_bytes(), &signature.into()).is_ok();
    if holds && SolanaAddress(key).key_id() == id { Ok(()) } else { Err(ProofError::Mismatch) }
}
