//! A Browser key and an authenticator app, in software.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use alloy_primitives::{Address, B256};
use holdfast_protocol::{Key, KeyKind, P256PublicKey, Proof, Role};
use p256::ecdsa::signature::Signer;
use p256::ecdsa::{Signature, SigningKey};

use crate::Error;

const TOTP_PERIOD: u64 = 30;

/// A Browser key for demos and tests. It lives only in memory.
pub struct SoftwareDevice(SigningKey);

impl SoftwareDevice {
    pub fn new() -> Result<Self, Error> {
        let mut secret = [0; 32];
        getrandom::fill(&mut secret).map_err(failed)?;
        SigningKey::from_slice(&secret).map(Self).map_err(failed)
    }

    pub fn key(&self) -> Key {
        Key::new(Role::Browser, KeyKind::P256, P256PublicKey::from(self.0.verifying_key()).id())
    }

    /// The pair is what `Signature::new` takes.
    pub fn prove(&self, digest: B256) -> Result<(Address, Proof), Error> {
        let signature: Signature = self.0.sign(digest.as_slice());
        Ok((self.key().id, Proof::p256(&self.0.verifying_key().into(), &signature.to_bytes())?))
    }
}

/// An authenticator app for demos and tests.
pub struct SoftwareTotp {
    totp: totp_rs::Totp,
    last_step: u64,
}

impl SoftwareTotp {
    /// `secret` is in base32.
    pub fn new(secret: &str) -> Result<Self, Error> {
        let secret = totp_rs::Secret::try_from_base32(secret).map_err(failed)?;
        Ok(Self { totp: totp_rs::Builder::new().with_secret(secret).build().map_err(failed)?, last_step: 0 })
    }

    /// A code works once, so this gives the earliest unused one that the server takes, and waits if there is none.
    pub async fn next_code(&mut self) -> String {
        /// Time for a code to arrive before its step leaves the server's window.
        const MARGIN: u64 = 10;
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        self.last_step =
            self.last_step.saturating_add(1).max(((now + MARGIN) / TOTP_PERIOD).saturating_sub(1));
        let starts_at = self.last_step * TOTP_PERIOD;
        tokio::time::sleep(Duration::from_secs(starts_at.saturating_sub(now + TOTP_PERIOD))).await;
        self.totp.generate(starts_at).to_string()
    }
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::SoftwareFactor(cause.to_string())
}
