//! A key image followed by its keys' proofs, as `contracts/account/Signatures.sol` reads it.

use std::collections::BTreeMap;

use alloy_primitives::{Address, B256, Bytes};
use serde::{Deserialize, Serialize};

use crate::packed::Reader;
use crate::{Authority, Key, KeyImage, Proof, ProofError};

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum SignatureError {
    #[error(
        "the signature is malformed: it must be a key image followed by proofs in the order of their keys"
    )]
    Malformed,
    #[error("nobody has signed")]
    NoProof,
    #[error("{0} is not a signing key of this account")]
    NotAKey(Address),
    #[error("a proof must be shorter than 64 KiB")]
    ProofTooLong,
    #[error("the proof of the {} {} is invalid: {reason}", .key.role, .key.id)]
    InvalidProof { key: Key, reason: ProofError },
}

/// At least one proof, each from a signing key of the image. In JSON it is the packed bytes in hex.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Bytes", into = "Bytes")]
pub struct Signature {
    keys: KeyImage,
    proofs: BTreeMap<u8, Proof>,
}

impl Signature {
    /// Each proof comes with its key's id, and counts for every signing role that the id has.
    pub fn new(
        keys: &KeyImage,
        proofs: impl IntoIterator<Item = (Address, Proof)>,
    ) -> Result<Self, SignatureError> {
        let mut by_index = BTreeMap::new();
        for (id, proof) in proofs {
            if u16::try_from(proof.body().len()).is_err() {
                return Err(SignatureError::ProofTooLong);
            }
            let mut places = (0..=u8::MAX)
                .zip(&keys.keys)
                .filter(|(_, key)| key.id == id && key.role.can_sign())
                .peekable();
            places.peek().ok_or(SignatureError::NotAKey(id))?;
            by_index.extend(places.map(|(index, _)| (index, proof.clone())));
        }
        if by_index.is_empty() {
            return Err(SignatureError::NoProof);
        }
        Ok(Self { keys: keys.clone(), proofs: by_index })
    }

    /// The keys that it claims the account has.
    pub fn keys(&self) -> &KeyImage {
        &self.keys
    }

    pub fn proofs(&self) -> impl Iterator<Item = (&Key, &Proof)> {
        self.proofs.iter().map(|(index, proof)| (&self.keys.keys[usize::from(*index)], proof))
    }

    /// Checks every proof as far as [`Proof::verify`] can. Whether the keys are current is for the caller.
    pub fn verify(&self, digest: B256) -> Result<(), SignatureError> {
        self.proofs().try_for_each(|(key, proof)| {
            proof.verify(key, digest).map_err(|reason| SignatureError::InvalidProof { key: *key, reason })
        })
    }

    /// Whether its proofs, if valid, let an operation name this authority and actor.
    pub fn proves(&self, authority: Authority, actor: Address) -> bool {
        self.keys.authorises(self.proofs().map(|(key, _)| key), authority, actor)
    }

    /// Only the proofs that `keep` accepts, if there are any.
    pub fn retaining(&self, keep: impl Fn(&Key, &Proof) -> bool) -> Option<Self> {
        let mut kept = self.clone();
        kept.proofs.retain(|index, proof| keep(&self.keys.keys[usize::from(*index)], proof));
        (!kept.proofs.is_empty()).then_some(kept)
    }

    pub fn pack(&self) -> Bytes {
        let mut packed = self.keys.pack().to_vec();
        for (index, proof) in &self.proofs {
            packed.extend([*index, proof.method()]);
            // Both constructors hold a body to this size.
            packed.extend((proof.body().len() as u16).to_be_bytes());
            packed.extend(proof.body());
        }
        packed.into()
    }

    pub fn unpack(packed: &[u8]) -> Result<Self, SignatureError> {
        Self::read(Reader(packed)).ok_or(SignatureError::Malformed)
    }

    fn read(mut reader: Reader) -> Option<Self> {
        let keys = KeyImage::read(&mut reader)?;
        let mut proofs = BTreeMap::new();
        while proofs.is_empty() || !reader.is_empty() {
            let (index, method, size) = (reader.u8()?, reader.u8()?, reader.u16()?);
            let rises = proofs.last_key_value().is_none_or(|(last, _)| index > *last);
            keys.keys.get(usize::from(index)).filter(|key| rises && key.role.can_sign())?;
            proofs.insert(index, Proof::from_parts(method, reader.bytes(size.into())?)?);
        }
        Some(Self { keys, proofs })
    }
}

impl TryFrom<Bytes> for Signature {
    type Error = SignatureError;

    fn try_from(packed: Bytes) -> Result<Self, Self::Error> {
        Self::unpack(&packed)
    }
}

impl From<Signature> for Bytes {
    fn from(signature: Signature) -> Self {
        signature.pack()
    }
}
