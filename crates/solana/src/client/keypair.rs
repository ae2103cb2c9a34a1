//! A Solana account's secret key.

use std::fmt;
use std::str::FromStr;

use alloy_primitives::{Address, B256};
use ed25519_dalek::{Signer, SigningKey};
use holdfast_protocol::{Proof, SolanaAddress, approval_text, input};

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a Solana keypair is 64 bytes, in base58 or as a JSON list, whose second half is the public key")]
pub struct NotAKeypair;

#[derive(Clone)]
pub struct Keypair(SigningKey);

impl Keypair {
    pub fn from_seed(seed: B256) -> Self {
        Self(SigningKey::from_bytes(&seed.0))
    }

    pub fn address(&self) -> SolanaAddress {
        SolanaAddress(self.0.verifying_key().to_bytes())
    }

    pub fn sign(&self, message: &[u8]) -> [u8; 64] {
        self.0.sign(message).to_bytes()
    }

    /// Approves a digest. The pair is what `Signature::new` takes.
    pub fn prove(&self, digest: B256) -> (Address, Proof) {
        (
            self.address().key_id(),
            Proof::ed25519(self.address(), &self.sign(approval_text(digest).as_bytes())),
        )
    }
}

impl From<SigningKey> for Keypair {
    fn from(key: SigningKey) -> Self {
        Self(key)
    }
}

/// As `solana-keygen` saves it, or as wallets export it.
impl FromStr for Keypair {
    type Err = NotAKeypair;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = input::content(text);
        let bytes = serde_json::from_str::<Vec<u8>>(text).ok().or_else(|| {
            // Decoding takes quadratic time.
            Some(text).filter(|text| text.len() < 100).and_then(|text| bs58::decode(text).into_vec().ok())
        });
        let bytes: [u8; 64] = bytes.and_then(|bytes| bytes.try_into().ok()).ok_or(NotAKeypair)?;
        SigningKey::from_keypair_bytes(&bytes).map(Self).map_err(|_| NotAKeypair)
    }
}

impl fmt::Debug for Keypair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Keypair({})", self.address())
    }
}
