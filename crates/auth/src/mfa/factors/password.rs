//! Argon2id, with 19 MiB, two passes and one lane.

use std::ops::RangeInclusive;
use std::sync::Arc;

use argon2::Argon2;
use argon2::password_hash::phc::PasswordHash;
use argon2::password_hash::{PasswordHasher, PasswordVerifier};
use tokio::sync::Semaphore;
use unicode_normalization::UnicodeNormalization;

use crate::mfa::{MfaError, Result};

const LENGTH: RangeInclusive<usize> = 8..=256;
/// Bounds the memory that a flood of guesses can take.
const AT_ONCE: usize = 4;

pub struct Passwords(Arc<Semaphore>);

impl Passwords {
    pub fn new() -> Self {
        Self(Arc::new(Semaphore::new(AT_ONCE)))
    }

    pub async fn hash(&self, password: &str) -> Result<String> {
        let password = normalised(password);
        if !LENGTH.contains(&password.chars().count()) {
            return Err(MfaError::InvalidFactor("a password has 8 to 256 characters"));
        }
        self.run(move || hash(&password)).await
    }

    /// With no hash to hold it against, it takes as long and fails.
    pub async fn verify(&self, password: &str, kept: Option<String>) -> Result<bool> {
        let password = normalised(password);
        self.run(move || match kept {
            Some(kept) => {
                let kept = PasswordHash::new(&kept).map_err(MfaError::internal)?;
                Ok(Argon2::default().verify_password(password.as_bytes(), &kept).is_ok())
            }
            None => hash(&password).map(|_| false),
        })
        .await
    }

    async fn run<T: Send + 'static>(&self, work: impl FnOnce() -> Result<T> + Send + 'static) -> Result<T> {
        let turn = self.0.clone().acquire_owned().await.map_err(MfaError::internal)?;
        // The work goes on if its caller hangs up, so it holds the turn itself.
        let done = tokio::task::spawn_blocking(move || (work(), turn).0);
        done.await.map_err(MfaError::internal)?
    }
}

fn hash(password: &str) -> Result<String> {
    Ok(Argon2::default().hash_password(password.as_bytes()).map_err(MfaError::internal)?.to_string())
}

/// Keyboards compose accents differently. One character too many is kept, so that a long one is never cut to fit.
fn normalised(password: &str) -> String {
    password.nfkc().take(LENGTH.end() + 1).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_password_is_kept_as_argon2id_and_matches_however_its_accents_are_composed() {
        let passwords = Passwords::new();
        let kept = passwords.hash("caf\u{e9} au lait").await.unwrap();
        assert!(kept.starts_with("$argon2id$v=19$m=19456,t=2,p=1$"), "{kept}");
        assert!(passwords.verify("cafe\u{301} au lait", Some(kept.clone())).await.unwrap());
        assert!(!passwords.verify("cafe au lait", Some(kept)).await.unwrap());
        assert!(!passwords.verify("cafe au lait", None).await.unwrap());
        for password in ["seven77".into(), "x".repeat(257)] {
            assert!(matches!(passwords.hash(&password).await, Err(MfaError::InvalidFactor(_))));
        }
    }
}
