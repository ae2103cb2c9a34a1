//! Whether credentials pass an enrolment's guard. Every signature and every change comes through here.

use alloy_primitives::B256;
use holdfast_policy::{Action, Factor, FactorKind, Factors};
use holdfast_protocol::{Key, KeyKind, P256PublicKey, Proof, Role, Signable};
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::{CLOCK_SKEW, Node};
use crate::roster::is_ed25519;
use crate::{
    API_KEY_LIFETIME, ApiKeyGrant, Change, Credentials, DeviceProof, Enrolment, FactorGuard, Guard,
    PassedFactor, PasskeyGuard, Payload, Refusal, RescueGuard, User, unix_time,
};

impl Node {
    pub(super) async fn may_sign(
        &self,
        enrolment: &Enrolment,
        payload: &Payload,
        credentials: &Credentials,
    ) -> Result<(), Refusal> {
        let digest = payload.digest(enrolment);
        match (&enrolment.guard, credentials) {
            (Guard::Factors(guard), Credentials::Attestation { token, device }) => {
                self.pass_policy(enrolment, guard, Action::Sign, digest, token, device.as_deref()).await
            }
            (Guard::Passkey(_), Credentials::ApiKey { grant, stamp }) => {
                check_api_key(enrolment, grant)?;
                check_stamp(&grant.key.public_key, digest, stamp)
            }
            // Whatever else it signed would outlast its revocation.
            (Guard::Passkey(PasskeyGuard { setup_key: Some(key), .. }), Credentials::SetupKey { stamp }) => {
                let is_deployment = matches!(payload, Payload::Account(Signable::Deployment { .. }));
                require(is_deployment, "a set-up credential can only have the account deployed")?;
                check_stamp(key, digest, stamp)
            }
            (
                Guard::Rescue(RescueGuard { social: Some((user, id)), .. }),
                Credentials::Attestation { token, .. },
            ) => {
                let passed = self.attested(user, token, Action::Sign, digest).await?;
                let is_enrolled =
                    |factor: &PassedFactor| factor.kind == FactorKind::Social && factor.id == *id;
                require(
                    passed.iter().any(is_enrolled),
                    "the enrolled social sign-in is not among the factors",
                )
            }
            (Guard::Rescue(RescueGuard { solana: Some(key), .. }), Credentials::Solana { signature }) => {
                let is_signed =
                    is_ed25519(key.as_slice(), enrolment.rescue_text(digest).as_bytes(), signature);
                require(is_signed, "the enrolled Solana account did not sign this")
            }
            _ => Err(wrong_kind()),
        }
    }

    pub(super) async fn may_change(
        &self,
        enrolment: &Enrolment,
        change: &Change,
        credentials: &Credentials,
    ) -> Result<(), Refusal> {
        let digest = enrolment.change_digest(change);
        match (&enrolment.guard, credentials) {
            (Guard::Factors(guard), Credentials::Attestation { token, device }) => {
                self.pass_policy(enrolment, guard, guard.action_for(change), digest, token, device.as_deref())
                    .await
            }
            (Guard::Passkey(PasskeyGuard { setup_key: Some(key), .. }), Credentials::SetupKey { stamp }) => {
                check_stamp(key, digest, stamp)
            }
            _ => Err(wrong_kind()),
        }
    }

    /// Refuses a guard that this node could never find passed.
    pub(super) fn check_guard(&self, guard: &Guard) -> Result<(), Refusal> {
        guard.validate()?;
        match guard.user() {
            Some(user) if !self.issuers.contains_key(&user.issuer) => Err(Refusal::invalid(UNTRUSTED)),
            _ => Ok(()),
        }
    }

    async fn pass_policy(
        &self,
        enrolment: &Enrolment,
        guard: &FactorGuard,
        action: Action,
        digest: B256,
        token: &str,
        device: Option<&DeviceProof>,
    ) -> Result<(), Refusal> {
        let passed = self.attested(&guard.user, token, action, digest).await?;
        let shown: Factors = (passed.iter())
            .filter(|factor| guard.factors.get(&factor.kind) == Some(&factor.id))
            .map(|factor| factor.kind.factor())
            .collect();
        let policy = guard.pinned()?;
        let decide =
            |shown| policy.decide(action, guard.enrolled(), shown).map_err(Refusal::NotEnoughFactors);
        match (decide(shown), device) {
            // The chains are asked only when it matters, so that their outage holds up no withdrawal.
            (Err(_), Some(device)) => {
                self.check_device(enrolment.account, digest, device).await?;
                decide(shown.with(Factor::Device))
            }
            (decision, _) => decision,
        }
    }

    async fn attested(
        &self,
        user: &User,
        token: &str,
        action: Action,
        digest: B256,
    ) -> Result<Vec<PassedFactor>, Refusal> {
        let issuer = self.issuers.get(&user.issuer).ok_or_else(|| Refusal::attestation(UNTRUSTED))?;
        issuer.check(token, &user.subject, action, digest).await
    }
}

const UNTRUSTED: &str = "the key nodes do not trust the user's issuer";

pub(super) fn check_api_key(enrolment: &Enrolment, grant: &ApiKeyGrant) -> Result<(), Refusal> {
    let Guard::Passkey(guard) = &enrolment.guard else { return Err(wrong_kind()) };
    require(guard.setup_key.is_none(), "the set-up credential has not been revoked yet")?;
    let now = unix_time();
    require(grant.key.expires_at > now, "the API key has expired")?;
    require(
        grant.key.expires_at <= now + API_KEY_LIFETIME + CLOCK_SKEW,
        "the API key lasts over 15 minutes",
    )?;

    let digest = enrolment.api_key_digest(&grant.key);
    Proof::passkey(&guard.passkey, digest, &grant.assertion())
        .and_then(|proof| proof.verify(&Key::passkey(Role::Sudo, &guard.passkey), digest))
        .map_err(Refusal::credentials)?;
    let client_data: Value = serde_json::from_slice(&grant.client_data_json).unwrap_or_default();
    let is_own_site = grant.authenticator_data.starts_with(&Sha256::digest(&guard.rp_id))
        && client_data["origin"] == guard.origin.as_str()
        && client_data["crossOrigin"] != true;
    require(is_own_site, "the passkey was used on another site")
}

fn check_stamp(key: &P256PublicKey, digest: B256, stamp: &[u8]) -> Result<(), Refusal> {
    let signer = Key::new(Role::Sudo, KeyKind::P256, key.id());
    Proof::p256(key, stamp).and_then(|proof| proof.verify(&signer, digest)).map_err(Refusal::credentials)
}

fn wrong_kind() -> Refusal {
    Refusal::credentials("nothing of their kind unlocks this enrolment")
}

fn require(holds: bool, otherwise: &str) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal::credentials(otherwise)) }
}
