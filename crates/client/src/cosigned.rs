//! Co-signed accounts. The caller signs with the user's key and reads the mail.

use alloy_primitives::{Address, Bytes};
use holdfast_api::{
    CoSignerProof, CodeAnswer, CodeRequest, CosignedSession, CosignedSignIn, CosignedSignUp, FirstChange,
    Session, SignInCeremony, key_proof_text,
};
use holdfast_protocol::{Proof, Signable};

use crate::{Client, Error};

/// A ceremony, and the text that the user's key must sign for it with `personal_sign`.
pub struct KeyChallenge {
    pub text: String,
    ceremony: String,
    email: String,
}

impl Client {
    /// For a sign-in, or with `email` for a sign-up.
    pub async fn key_challenge(&self, email: Option<&str>) -> Result<KeyChallenge, Error> {
        let SignInCeremony { ceremony, .. } = self.post("signin/start", &()).await?;
        let text = key_proof_text(&self.config().await?.rp_id, &ceremony, email);
        Ok(KeyChallenge { text, ceremony, email: email.unwrap_or_default().into() })
    }

    pub async fn start_cosigned_sign_up(
        &self,
        username: &str,
        key: Address,
        (KeyChallenge { ceremony, email, .. }, signature): (KeyChallenge, Bytes),
        first_change: Option<FirstChange>,
    ) -> Result<CodeRequest, Error> {
        let request =
            CosignedSignUp { username: username.into(), email, key, ceremony, signature, first_change };
        self.post("cosigned/signup/start", &request).await
    }

    pub async fn finish_cosigned_sign_up(&self, answer: &CodeAnswer) -> Result<CosignedSession, Error> {
        self.post("cosigned/signup/finish", answer).await
    }

    pub async fn cosigned_sign_in(
        &self,
        username: &str,
        (KeyChallenge { ceremony, .. }, signature): (KeyChallenge, Bytes),
    ) -> Result<Session, Error> {
        self.post("cosigned/signin", &CosignedSignIn { username: username.into(), ceremony, signature }).await
    }

    /// Has a code for this one thing mailed to the signed-in user.
    pub async fn request_cosignature(&self, request: &Signable) -> Result<CodeRequest, Error> {
        self.post("cosigned/requests", request).await
    }

    /// The co-signer's proof of what the code was sent for.
    pub async fn confirm_cosignature(&self, answer: &CodeAnswer) -> Result<Proof, Error> {
        Ok(Proof::Contract(self.post::<CoSignerProof>("cosigned/confirmations", answer).await?.proof))
    }
}
