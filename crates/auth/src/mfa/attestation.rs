//! Attestations, under a key that changes every day.

use alloy_primitives::{B256, Bytes};
use holdfast_keys::{AttestationKey, Claims, PassedFactor, User};
use holdfast_policy::Action;
use serde_json::{Value, json};

use super::flow::{Passed, new_id};
use super::limits::DAY;
use super::{Mfa, MfaError, Result};

const PLACE: &str = "attestation key";

impl Mfa {
    /// The JWK set: today's key, and yesterday's for attestations made just before midnight.
    pub async fn key_set(&self, now: u64) -> Result<Value> {
        self.signing_key(now).await?;
        let keys = self.attestation_keys((now / DAY).saturating_sub(1)).await?;
        Ok(json!({"keys": keys.iter().map(AttestationKey::public).collect::<Vec<_>>()}))
    }

    pub(super) async fn attest(
        &self,
        user: &User,
        (action, digest): (Action, B256),
        passed: &Passed,
        now: u64,
    ) -> Result<String> {
        let factors = passed.iter().map(|(kind, id)| PassedFactor { kind: *kind, id: id.clone() }).collect();
        Ok(self.signing_key(now).await?.sign(&Claims::new(user, action, digest, factors))?)
    }

    pub(super) async fn signing_key(&self, now: u64) -> Result<AttestationKey> {
        let day = now / DAY;
        if let Some(key) = self.attestation_keys(day).await?.pop() {
            return Ok(key);
        }
        let sealed = self.vault.seal(PLACE, &Bytes::copy_from_slice(AttestationKey::generate()?.pkcs8()))?;
        let mut write = self.store.write().await?;
        write.add_attestation_key(day, &sealed).await?;
        write.commit().await?;
        self.attestation_keys(day).await?.pop().ok_or_else(|| MfaError::internal("the day's key is gone"))
    }

    pub(super) async fn attestation_keys(&self, from_day: u64) -> Result<Vec<AttestationKey>> {
        (self.store.attestation_keys(from_day).await?.iter())
            .map(|sealed| Ok(AttestationKey::from_pkcs8(&self.vault.open::<Bytes>(PLACE, sealed)?)?))
            .collect()
    }

    /// The subject is random, so an attestation tells nothing about the person.
    pub(super) fn new_subject(&self) -> Result<User> {
        Ok(User { issuer: self.issuer.clone(), subject: new_id()? })
    }
}
