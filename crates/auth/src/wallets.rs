//! Sign-up in XIP-23's mode, where the passkey is no key of the account: it unlocks a wallet that is.

use holdfast_api::{AssertionCredential, FinishSignUp, Session};
use holdfast_protocol::{Key, KeyImage, PasskeyAssertion};
use holdfast_store::{Passkey, Purpose};

use crate::username::Username;
use crate::{AuthError, Authenticator, SessionToken, webauthn};

/// Someone whose sign-up holds, and who has no account yet.
pub struct Applicant {
    username: Username,
    counter: u32,
    pub passkey: Passkey,
    /// The first keys, but for the wallets.
    pub keys: Vec<Key>,
}

impl Authenticator {
    /// Refuses all that it can before a key service is put to work.
    pub async fn check_applicant(&self, request: &FinishSignUp, now: u64) -> Result<Applicant, AuthError> {
        let keys = self.other_first_keys(request.rescue_key, request.recovery_address)?;
        let (username, passkey, counter) =
            self.finish_registration(Purpose::SignUp, &request.ceremony, &request.credential, now).await?;
        let username = self.free_username(username.as_str()).await?;
        if self.store.passkey(&passkey.credential_id).await?.is_some() {
            return Err(AuthError::AlreadyRegistered);
        }
        Ok(Applicant { username, counter, passkey, keys })
    }

    /// `record` is kept for [`holdfast_store::Store::wallets_record`].
    pub async fn admit(
        &self,
        Applicant { username, counter, passkey, keys }: Applicant,
        [sudo, operations]: [Key; 2],
        record: &str,
        now: u64,
    ) -> Result<(SessionToken, Session), AuthError> {
        let first_keys = &KeyImage::new(1, keys.into_iter().chain([sudo, operations]))?;
        let mut write = self.store.write().await?;
        let account =
            self.add_passkey_user(&mut write, &username, first_keys, (&passkey, counter), now).await?;
        write.add_wallets(account, passkey.public_key.id(), sudo.id, record).await?;
        write.commit().await?;
        self.open_session(&passkey.credential_id, now).await
    }
}

/// Only decodes it: the key service is the judge.
pub fn read_assertion(credential: &AssertionCredential) -> Result<PasskeyAssertion, AuthError> {
    let response = &credential.response;
    Ok(PasskeyAssertion {
        authenticator_data: webauthn::decode("authenticator data", &response.authenticator_data)?,
        client_data_json: webauthn::decode("clientDataJSON", &response.client_data_json)?,
        signature: webauthn::decode("signature", &response.signature)?,
    })
}
