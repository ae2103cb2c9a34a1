//! Social sign-in as the lock of a Rescue key. It serves every type of account, and stores nothing.

use alloy_primitives::B256;
use holdfast_api::{SocialSignIn, SocialTicket};
use holdfast_keys::{Credentials, User};
use holdfast_policy::{Action, FactorKind};
use serde_json::json;

use super::factors::social::Started;
use super::{FLOW_LIFETIME, Mfa, MfaError, Result};

const PLACE: &str = "rescue ticket";

impl Mfa {
    pub async fn start_social_rescue(&self, provider: &str, now: u64) -> Result<SocialTicket> {
        let (url, started) = self.provider(provider)?.start().await?;
        Ok(SocialTicket { url, ticket: self.vault.seal(PLACE, &(provider, started, now + FLOW_LIFETIME))? })
    }

    /// The user and the factor's id, as a Rescue key's guard names them.
    pub async fn social_lock(&self, sign_in: SocialSignIn, now: u64) -> Result<(User, String)> {
        let ticket = self.vault.open::<(String, Started, u64)>(PLACE, &sign_in.ticket).ok();
        let (provider, started, _) = ticket.filter(|ticket| now < ticket.2).ok_or(MfaError::NoChallenge)?;
        let identity = self.provider(&provider)?.finish(started, sign_in.code, &sign_in.state).await?;
        // The nodes learn nothing of who it is.
        let id = self.vault.hash(&format!("rescue {}", json!(identity))).to_string();
        Ok((User { issuer: self.issuer.clone(), subject: id.clone() }, id))
    }

    /// Attests whoever signed in. The nodes decide whether that is the key's user.
    pub async fn social_unlock(&self, sign_in: SocialSignIn, digest: B256, now: u64) -> Result<Credentials> {
        let (user, id) = self.social_lock(sign_in, now).await?;
        let token =
            self.attest(&user, (Action::Sign, digest), &[(FactorKind::Social, id)].into(), now).await?;
        Ok(Credentials::Attestation { token, device: None })
    }
}
