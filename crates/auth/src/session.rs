//! Sign-in and sessions.

use alloy_primitives::{Address, B256, Bytes};
use holdfast_api::{AccountType, FinishSignIn, RequestOptions, Requirement, Session, SignInCeremony};
use holdfast_protocol::{KeyKind, Role, sign_in_challenge};
use holdfast_store::{Passkey, Purpose};
use sha2::{Digest, Sha256};

use crate::ceremony::TIMEOUT_MS;
use crate::{AuthError, Authenticator, Expected, Refusal, check_assertion, random, webauthn};

/// In seconds, from sign-in.
pub const SESSION_LIFETIME: u32 = 7 * 24 * 60 * 60;

/// The cookie's value. It has no `Debug`, to keep it out of logs, and only its hash is stored.
pub struct SessionToken(pub String);

impl SessionToken {
    pub(crate) fn hash(&self) -> B256 {
        B256::new(Sha256::digest(&self.0).into())
    }
}

impl Authenticator {
    pub async fn start_sign_in(&self, now: u64) -> Result<SignInCeremony, AuthError> {
        let ceremony = self.open_ceremony(Purpose::SignIn, "", now).await?;
        Ok(SignInCeremony {
            ceremony: webauthn::encode(&ceremony),
            public_key: self.request_options(&ceremony),
        })
    }

    pub(crate) fn request_options(&self, random: &[u8; 32]) -> RequestOptions {
        RequestOptions {
            challenge: webauthn::encode(&sign_in_challenge(random)),
            rp_id: self.rp_id.clone(),
            timeout: TIMEOUT_MS,
            user_verification: Requirement::Required,
        }
    }

    pub async fn finish_sign_in(
        &self,
        request: &FinishSignIn,
        now: u64,
    ) -> Result<(SessionToken, Session), AuthError> {
        let (ceremony, _) = self.take_ceremony(Purpose::SignIn, &request.ceremony, now).await?;
        let credential_id = webauthn::decode("credential id", &request.credential.id)?.into();
        let owner = self.store.passkey(&credential_id).await?.ok_or(AuthError::UnknownPasskey)?;
        let expected = Expected {
            rp_id: &self.rp_id,
            origin: &self.origin,
            challenge: &sign_in_challenge(&ceremony),
            public_key: &webauthn::cose_key(&owner.passkey.public_key),
        };
        let asserted = check_assertion(&expected, &request.credential)?;
        let mut write = self.store.write().await?;
        if !write.advance_counter(&credential_id, asserted.counter).await? {
            return Err(Refusal::CounterDidNotRise.into());
        }
        write.commit().await?;
        self.open_session(&credential_id, now).await
    }

    pub async fn session(&self, token: &SessionToken, now: u64) -> Result<Session, AuthError> {
        if let Some((account, username, expires_at)) = self.store.mfa_session(token.hash(), now).await? {
            let (account_type, passkeys) = (AccountType::Mfa, Vec::new());
            return Ok(Session { username, account, account_type, passkeys, expires_at });
        }
        if let Some((session, _)) = self.cosigned_session(token, now).await? {
            return Ok(session);
        }
        let stored = self.store.session(token.hash(), now).await?;
        let (credential_id, expires_at) = stored.ok_or(AuthError::NotSignedIn)?;
        match self.session_of(&credential_id, expires_at).await {
            Err(AuthError::PasskeyNotActive) => {
                let mut write = self.store.write().await?;
                write.end_sessions_of(&credential_id).await?;
                write.commit().await?;
                Err(AuthError::NotSignedIn)
            }
            result => result,
        }
    }

    pub async fn sign_out(&self, token: &SessionToken) -> Result<(), AuthError> {
        let mut write = self.store.write().await?;
        write.end_session(token.hash()).await?;
        write.end_cosigned_session(token.hash()).await?;
        write.end_mfa_session(token.hash()).await?;
        Ok(write.commit().await?)
    }

    pub(crate) async fn open_session(
        &self,
        credential_id: &Bytes,
        now: u64,
    ) -> Result<(SessionToken, Session), AuthError> {
        let session = self.session_of(credential_id, now + u64::from(SESSION_LIFETIME)).await?;
        let token = SessionToken(webauthn::encode(&random::<32>()?));
        let mut write = self.store.write().await?;
        write.open_session(token.hash(), credential_id, now, session.expires_at).await?;
        write.commit().await?;
        Ok((token, session))
    }

    /// Fails unless the passkey is a Sudo key of its account now, or unlocks a wallet that is.
    async fn session_of(&self, credential_id: &Bytes, expires_at: u64) -> Result<Session, AuthError> {
        let owner = self.store.passkey(credential_id).await?.ok_or(AuthError::UnknownPasskey)?;
        let passkeys = self.sudo_passkeys(owner.account).await?;
        if !passkeys.iter().any(|passkey| passkey.credential_id == *credential_id) {
            return Err(AuthError::PasskeyNotActive);
        }
        let passkeys = passkeys.iter().map(describe).collect();
        Ok(Session {
            username: owner.username,
            account: owner.account,
            account_type: AccountType::Passkey,
            passkeys,
            expires_at,
        })
    }

    /// Anyone can register a passkey under a username, so no other is ever shown as the user's.
    async fn sudo_passkeys(&self, account: Address) -> Result<Vec<Passkey>, AuthError> {
        let keys = (self.keys_of)(account).await?;
        let mut passkeys = Vec::new();
        for key in keys.with_role(Role::Sudo) {
            let id = match key.kind {
                KeyKind::Passkey => Some(key.id),
                _ => self.store.passkey_of_wallet(account, key.id).await?,
            };
            let Some(id) = id else { continue };
            passkeys.extend(self.store.passkey_with_id(account, id).await?);
        }
        Ok(passkeys)
    }
}

pub(crate) fn describe(passkey: &Passkey) -> holdfast_api::Passkey {
    let key = passkey.public_key;
    holdfast_api::Passkey {
        credential_id: webauthn::encode(&passkey.credential_id),
        key_id: key.id(),
        public_key: [key.x, key.y].concat().into(),
        created_at: passkey.created_at,
    }
}
