//! Sign-up, sign-in, and the routes that need a session.

use alloy_primitives::Address;
use holdfast_api::{
    ActivityPage, ConfirmEmail, FinishRegistration, FinishSignIn, FinishSignUp, NotificationEmail,
    NotificationPage, PageQuery, RegisteredPasskey, RegistrationCeremony, Session, SetEmail, SignInCeremony,
    StartRegistration,
};
use holdfast_protocol::{Key, KeyImage, Role};
use reqwest::Method;

use crate::{Client, Error, SoftwarePasskey};

const EMAIL: &str = "notifications/email";

impl Client {
    /// A new passkey for this server's signer origin, not yet registered.
    pub async fn new_passkey(&self) -> Result<SoftwarePasskey, Error> {
        let config = self.config().await?;
        SoftwarePasskey::new(&config.rp_id, &config.signer_origin)
    }

    /// Makes a user and signs in. It fails unless the account is that of exactly the keys given here,
    /// with the operator's Operations key.
    pub async fn sign_up(
        &self,
        username: &str,
        passkey: &SoftwarePasskey,
        rescue_key: Option<Address>,
        recovery_address: Option<Address>,
    ) -> Result<Session, Error> {
        let config = self.config().await?;
        let RegistrationCeremony { ceremony, public_key, .. } =
            self.post("signup/start", &StartRegistration { username: username.into() }).await?;
        let credential = passkey.register(&public_key)?;
        let session: Session = self
            .post("signup/finish", &FinishSignUp { ceremony, credential, rescue_key, recovery_address })
            .await?;

        let keys = [
            Some(Key::passkey(Role::Sudo, &passkey.public_key())),
            Some(Key::address(Role::Operations, config.operations_key)),
            rescue_key.map(|id| Key::address(Role::Rescue, id)),
            recovery_address.map(|id| Key::address(Role::RecoveryAddress, id)),
        ];
        if config.contracts.origin(KeyImage::new(1, keys.into_iter().flatten())?).address() != session.account
        {
            return Err(Error::Dishonest("it gave an account with other keys than those of the sign-up"));
        }
        Ok(session)
    }

    pub async fn sign_in(&self, passkey: &mut SoftwarePasskey) -> Result<Session, Error> {
        let SignInCeremony { ceremony, public_key } =
            self.send(Method::POST, "signin/start", |request| request).await?;
        self.post("signin/finish", &FinishSignIn { ceremony, credential: passkey.sign_in(&public_key)? })
            .await
    }

    pub async fn sign_out(&self) -> Result<(), Error> {
        self.send(Method::POST, "signout", |request| request).await
    }

    pub async fn session(&self) -> Result<Session, Error> {
        self.get("session").await
    }

    /// Needs no session. The passkey signs in once a change or a recovery makes it a Sudo key.
    pub async fn register_passkey(
        &self,
        username: &str,
        passkey: &SoftwarePasskey,
    ) -> Result<RegisteredPasskey, Error> {
        let RegistrationCeremony { ceremony, public_key, .. } =
            self.post("passkeys/start", &StartRegistration { username: username.into() }).await?;
        self.post(
            "passkeys/finish",
            &FinishRegistration { ceremony, credential: passkey.register(&public_key)? },
        )
        .await
    }

    /// What the chains recorded for the session's account, newest first.
    pub async fn activity(&self, page: &PageQuery) -> Result<ActivityPage, Error> {
        self.send(Method::GET, "activity", |request| request.query(page)).await
    }

    pub async fn notifications(&self, page: &PageQuery) -> Result<NotificationPage, Error> {
        self.send(Method::GET, "notifications", |request| request.query(page)).await
    }

    pub async fn email(&self) -> Result<NotificationEmail, Error> {
        self.get(EMAIL).await
    }

    /// Mails a code, which [`Client::confirm_email`] takes.
    pub async fn set_email(&self, email: &str) -> Result<NotificationEmail, Error> {
        self.send(Method::PUT, EMAIL, |request| request.json(&SetEmail { email: email.into() })).await
    }

    pub async fn confirm_email(&self, code: &str) -> Result<NotificationEmail, Error> {
        self.post(&format!("{EMAIL}/confirm"), &ConfirmEmail { code: code.into() }).await
    }

    pub async fn remove_email(&self) -> Result<NotificationEmail, Error> {
        self.send(Method::DELETE, EMAIL, |request| request).await
    }
}
