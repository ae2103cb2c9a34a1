//! Keys of kind `frost`: FROST(secp256k1, SHA-256) of RFC 9591, as `contracts/account/Frost.sol` checks it.

use alloy_primitives::{Address, B256};
use frost_secp256k1::{Signature, VerifyingKey};
use k256::elliptic_curve::sec1::ToEncodedPoint;

use super::{Proof, ProofError};

const COMPRESSED_SIZE: usize = 33;
const POINT_SIZE: usize = 64;
const BODY_SIZE: usize = 2 * POINT_SIZE + 32;

/// What stands in an image for a group key, given in compressed form.
pub fn frost_key_id(group_key: &[u8]) -> Result<Address, ProofError> {
    Ok(Address::from_raw_public_key(&coordinates(group_key)?))
}

impl Proof {
    /// From a compressed group key and a signature of the digest in RFC 9591's encoding.
    pub fn frost(group_key: &[u8], signature: &[u8]) -> Result<Self, ProofError> {
        let (commitment, z) = signature.split_at_checked(COMPRESSED_SIZE).ok_or(ProofError::Malformed)?;
        let body = [&coordinates(group_key)?[..], &coordinates(commitment)?, z].concat();
        if body.len() == BODY_SIZE { Ok(Self::Signature(body.into())) } else { Err(ProofError::Malformed) }
    }
}

pub(super) fn verify(id: Address, digest: B256, body: &[u8]) -> Result<(), ProofError> {
    if body.len() != BODY_SIZE {
        return Err(ProofError::Malformed);
    }
    let (key, rest) = body.split_at(POINT_SIZE);
    let (commitment, z) = rest.split_at(POINT_SIZE);
    let signer = VerifyingKey::deserialize(&compressed(key)?).map_err(|_| ProofError::Malformed)?;
    let signature =
        Signature::deserialize(&[&compressed(commitment)?, z].concat()).map_err(|_| ProofError::Malformed)?;
    if Address::from_raw_public_key(key) != id {
        return Err(ProofError::Mismatch);
    }
    signer.verify(digest.as_slice(), &signature).map_err(|_| ProofError::Mismatch)
}

/// `x ‖ y`.
fn coordinates(compressed: &[u8]) -> Result<Vec<u8>, ProofError> {
    // k256 also takes a compact form, with the tag 5, which RFC 9591 does not have.
    let [2 | 3, ..] = compressed else { return Err(ProofError::Malformed) };
    Ok(point(compressed)?.to_encoded_point(false).as_bytes()[1..].to_vec())
}

fn compressed(coordinates: &[u8]) -> Result<Vec<u8>, ProofError> {
    Ok(point(&[&[0x04], coordinates].concat())?.to_encoded_point(true).as_bytes().to_vec())
}

fn point(sec1: &[u8]) -> Result<k256::PublicKey, ProofError> {
    k256::PublicKey::from_sec1_bytes(sec1).map_err(|_| ProofError::Malformed)
}
