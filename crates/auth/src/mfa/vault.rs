//! Encryption at rest, and keyed hashes for what must be found again.

use alloy_primitives::{B256, Bytes};
use aws_lc_rs::hmac;
use chacha20poly1305::aead::{Aead, Payload};
use chacha20poly1305::{KeyInit, XChaCha20Poly1305};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{MfaError, Result};
use crate::random;

const NONCE_SIZE: usize = 24;

pub struct Vault {
    cipher: XChaCha20Poly1305,
    hashing: hmac::Key,
}

impl Vault {
    pub fn new(secret: B256) -> Self {
        let root = hmac::Key::new(hmac::HMAC_SHA256, secret.as_slice());
        Self {
            cipher: XChaCha20Poly1305::new((&tag(&root, "sealing").0).into()),
            hashing: hmac::Key::new(hmac::HMAC_SHA256, tag(&root, "hashing").as_slice()),
        }
    }

    pub fn hash(&self, text: &str) -> B256 {
        tag(&self.hashing, text)
    }

    /// Mailboxes ignore case, though RFC 5321 would let them tell it apart.
    pub fn email_lookup(&self, address: &str) -> B256 {
        self.hash(&format!("email {}", address.to_lowercase()))
    }

    /// It opens only under the same `place`, so a value that is moved to another row is useless.
    pub fn seal(&self, place: &str, value: &impl Serialize) -> Result<Bytes> {
        let (nonce, plain) =
            (random::<NONCE_SIZE>()?, serde_json::to_vec(value).map_err(MfaError::internal)?);
        let sealed = self.cipher.encrypt((&nonce).into(), Payload { msg: &plain, aad: place.as_bytes() });
        Ok([&nonce[..], &sealed.map_err(MfaError::internal)?].concat().into())
    }

    pub fn open<T: DeserializeOwned>(&self, place: &str, sealed: &[u8]) -> Result<T> {
        let (nonce, msg) = sealed.split_first_chunk::<NONCE_SIZE>().ok_or(MfaError::Sealed)?;
        let plain = self.cipher.decrypt(nonce.into(), Payload { msg, aad: place.as_bytes() });
        serde_json::from_slice(&plain.map_err(|_| MfaError::Sealed)?).map_err(|_| MfaError::Sealed)
    }
}

fn tag(key: &hmac::Key, text: &str) -> B256 {
    B256::from_slice(hmac::sign(key, text.as_bytes()).as_ref())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_opens_only_in_its_place_and_under_its_secret() {
        let [vault, other] = [1, 2].map(|byte| Vault::new(B256::repeat_byte(byte)));
        let sealed = vault.seal("here", &7).unwrap();
        assert_eq!(vault.open::<u8>("here", &sealed).unwrap(), 7);
        assert!(vault.open::<u8>("there", &sealed).is_err());
        assert!(other.open::<u8>("here", &sealed).is_err());
    }
}
