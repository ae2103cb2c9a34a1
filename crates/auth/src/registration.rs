//! Sign-up, and further passkeys.

use alloy_primitives::Address;
use holdfast_api::{
    AuthenticatorSelection, CreationOptions, CredentialParameters, CredentialType, FinishRegistration,
    FinishSignUp, PasskeyUser, RegisteredPasskey, RegistrationCeremony, RegistrationCredential, RelyingParty,
    Requirement, Session,
};
use holdfast_protocol::{Key, KeyError, KeyImage, Role};
use holdfast_store::{NewUser, Passkey, Purpose, Taken, Write};
use webauthn_rs_core::proto::COSEAlgorithm;

use crate::ceremony::TIMEOUT_MS;
use crate::session::describe;
use crate::username::Username;
use crate::{AuthError, Authenticator, SessionToken, random, webauthn};

impl Authenticator {
    /// Reserves nothing: of two who start with one name, the first to finish has it.
    pub async fn start_sign_up(&self, username: &str, now: u64) -> Result<RegistrationCeremony, AuthError> {
        let username = self.free_username(username).await?;
        self.start_registration(Purpose::SignUp, username.as_str(), now).await
    }

    pub(crate) async fn free_username(&self, username: &str) -> Result<Username, AuthError> {
        let username = Username::parse(username)?;
        if self.store.is_username_taken(&username.folded(), &username.shape()).await? {
            return Err(AuthError::UsernameTaken);
        }
        Ok(username)
    }

    pub async fn finish_sign_up(
        &self,
        request: &FinishSignUp,
        now: u64,
    ) -> Result<(SessionToken, Session), AuthError> {
        // Checked before the ceremony is spent, so that a mistyped address does not cost the new passkey.
        let other_keys = self.other_first_keys(request.rescue_key, request.recovery_address)?;
        let (username, passkey, counter) =
            self.finish_registration(Purpose::SignUp, &request.ceremony, &request.credential, now).await?;
        let sudo = Key::passkey(Role::Sudo, &passkey.public_key);
        let first_keys = KeyImage::new(1, other_keys.into_iter().chain([sudo]))?;
        let mut write = self.store.write().await?;
        self.add_passkey_user(&mut write, &username, &first_keys, (&passkey, counter), now).await?;
        write.commit().await?;
        self.open_session(&passkey.credential_id, now).await
    }

    /// Gives the account.
    pub(crate) async fn add_passkey_user(
        &self,
        write: &mut Write,
        username: &Username,
        first_keys: &KeyImage,
        (passkey, counter): (&Passkey, u32),
        now: u64,
    ) -> Result<Address, AuthError> {
        let account = self.deployment.origin(first_keys.clone()).address();
        let (folded, shape) = (&username.folded(), &username.shape());
        let user = NewUser { account, first_keys, username: username.as_str(), folded, shape };
        write.add_user(&user, now).await??;
        write.add_passkey(account, passkey, counter).await??;
        Ok(account)
    }

    /// Needs no session, since the user may have lost every device. The passkey gains nothing until
    /// the account's own keys adopt it.
    pub async fn start_passkey(&self, username: &str, now: u64) -> Result<RegistrationCeremony, AuthError> {
        let (_, username) = self.find_user(&Username::parse(username)?).await?;
        self.start_registration(Purpose::AddPasskey, &username, now).await
    }

    pub async fn finish_passkey(
        &self,
        request: &FinishRegistration,
        now: u64,
    ) -> Result<RegisteredPasskey, AuthError> {
        let (username, passkey, counter) = self
            .finish_registration(Purpose::AddPasskey, &request.ceremony, &request.credential, now)
            .await?;
        let (account, _) = self.find_user(&username).await?;
        let mut write = self.store.write().await?;
        write.add_passkey(account, &passkey, counter).await??;
        write.commit().await?;
        Ok(RegisteredPasskey { account, passkey: describe(&passkey) })
    }

    async fn find_user(&self, username: &Username) -> Result<(Address, String), AuthError> {
        self.store.user_named(&username.folded()).await?.ok_or(AuthError::UnknownUser)
    }

    pub(crate) fn other_first_keys(
        &self,
        rescue_key: Option<Address>,
        recovery_address: Option<Address>,
    ) -> Result<Vec<Key>, AuthError> {
        let chosen = [(Role::Rescue, rescue_key), (Role::RecoveryAddress, recovery_address)];
        if chosen.iter().any(|(_, id)| *id == Some(Address::ZERO)) {
            return Err(KeyError::ZeroId.into());
        }
        match recovery_address {
            // The kit would then be enough to take the funds.
            Some(to) if Some(to) == rescue_key => Err(AuthError::RecoveryAddress("the Rescue key")),
            Some(to) if to == self.operations_key => Err(AuthError::RecoveryAddress("the operator's key")),
            _ => Ok((chosen.into_iter().chain([(Role::Operations, Some(self.operations_key))]))
                .filter_map(|(role, id)| Some(Key::address(role, id?)))
                .collect()),
        }
    }

    async fn start_registration(
        &self,
        purpose: Purpose,
        username: &str,
        now: u64,
    ) -> Result<RegistrationCeremony, AuthError> {
        let ceremony = webauthn::encode(&self.open_ceremony(purpose, username, now).await?);
        Ok(RegistrationCeremony { public_key: self.creation_options(ceremony.clone(), username)?, ceremony })
    }

    pub(crate) fn creation_options(
        &self,
        challenge: String,
        username: &str,
    ) -> Result<CreationOptions, AuthError> {
        Ok(CreationOptions {
            rp: RelyingParty { id: self.rp_id.clone(), name: "Holdfast".into() },
            user: PasskeyUser {
                id: webauthn::encode(&random::<32>()?),
                name: username.into(),
                display_name: username.into(),
            },
            challenge,
            pub_key_cred_params: vec![CredentialParameters {
                r#type: CredentialType::PublicKey,
                alg: COSEAlgorithm::ES256 as i32,
            }],
            timeout: TIMEOUT_MS,
            authenticator_selection: AuthenticatorSelection {
                resident_key: Requirement::Required,
                require_resident_key: true,
                user_verification: Requirement::Required,
            },
        })
    }

    /// Gives the ceremony's username, the passkey and its signature counter.
    pub(crate) async fn finish_registration(
        &self,
        purpose: Purpose,
        ceremony: &str,
        credential: &RegistrationCredential,
        now: u64,
    ) -> Result<(Username, Passkey, u32), AuthError> {
        let (challenge, username) = self.take_ceremony(purpose, ceremony, now).await?;
        let webauthn::Registered { credential_id, public_key, counter } =
            webauthn::check_registration(&self.rp_id, &self.origin, &challenge, credential)?;
        let passkey = Passkey { credential_id: credential_id.into(), public_key, created_at: now };
        Ok((Username::parse(&username)?, passkey, counter))
    }
}

impl From<Taken> for AuthError {
    fn from(taken: Taken) -> Self {
        match taken {
            Taken::Username => Self::UsernameTaken,
            Taken::Passkey => Self::AlreadyRegistered,
        }
    }
}
