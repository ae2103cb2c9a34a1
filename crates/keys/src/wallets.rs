//! XIP-23's mode: a service keeps the Sudo and Operations wallets, and the user's passkey unlocks them.

use alloy_primitives::{Address, B256, B512};
use holdfast_protocol::{Key, P256PublicKey, PasskeyAssertion, Proof, Role, Signable};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::{
    API_KEY_LIFETIME, ApiKey, ApiKeyGrant, Binding, Change, Coordinator, Credentials, Enrolment, Error,
    Guard, NewEnrolment, PasskeyGuard, Payload, Purpose, Refusal, Stamper, unix_time,
};

/// The passkey that is to own the wallets, and the site where it is used.
#[derive(Debug, Clone)]
pub struct WalletOwner {
    pub passkey: P256PublicKey,
    pub rp_id: String,
    pub origin: String,
    /// Turnkey checks it for itself. The key nodes need only the public key.
    pub registration: Registration,
}

/// The ceremony that made a passkey, in base64url.
#[derive(Debug, Clone, Default)]
pub struct Registration {
    pub challenge: String,
    pub credential_id: String,
    pub client_data_json: String,
    pub attestation_object: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Wallets {
    /// The service's own name for them.
    pub id: String,
    pub account: Address,
    pub sudo: Key,
    pub operations: Key,
    /// The Sudo wallet's Ed25519 key.
    pub solana: B256,
}

/// A back end for XIP-23's mode.
pub trait WalletService {
    /// An API key that waits for the passkey's assertion. Serialised, it holds the secret.
    type Pending: Serialize + DeserializeOwned + Send + 'static;
    /// An API key that signs, for at most [`API_KEY_LIFETIME`].
    type Session: Send + Sync;

    /// Makes the wallets under a set-up credential, and revokes it.
    fn create_wallets(
        &self,
        owner: &WalletOwner,
        account: Binding,
    ) -> impl Future<Output = Result<Wallets, Error>> + Send;

    /// Whether the service itself says that nothing but the passkey has a say.
    fn is_handed_over(&self, wallets: &Wallets) -> impl Future<Output = Result<bool, Error>> + Send;

    /// A new API key, and the challenge that the passkey must assert for it.
    fn start_session(
        &self,
        wallets: &Wallets,
    ) -> impl Future<Output = Result<(Self::Pending, Vec<u8>), Error>> + Send;

    fn finish_session(
        &self,
        pending: Self::Pending,
        assertion: PasskeyAssertion,
    ) -> impl Future<Output = Result<Self::Session, Error>> + Send;

    /// With the Sudo or the Operations wallet. The pair is what `Signature::new` takes.
    fn sign_as(
        &self,
        session: &Self::Session,
        role: Role,
        signable: &Signable,
    ) -> impl Future<Output = Result<(Address, Proof), Error>> + Send;

    fn sign_for_solana(
        &self,
        session: &Self::Session,
        message: &[u8],
    ) -> impl Future<Output = Result<B512, Error>> + Send;

    /// With the Ed25519 key, which signs only an operation of the Solana vault.
    fn sign_for_vault(
        &self,
        session: &Self::Session,
        signable: &Signable,
    ) -> impl Future<Output = Result<(Address, Proof), Error>> + Send;
}

#[derive(Serialize, Deserialize)]
pub struct PendingApiKey {
    enrolment: Enrolment,
    stamper: Stamper,
    /// With the enrolment's id, all that a signer page needs to compute the challenge itself.
    pub key: ApiKey,
}

pub struct ApiSession {
    enrolment: Enrolment,
    stamper: Stamper,
    grant: ApiKeyGrant,
}

impl ApiSession {
    fn credentials(&self, payload: &Payload) -> Credentials {
        let stamp = self.stamper.stamp(payload.digest(&self.enrolment));
        Credentials::ApiKey { grant: Box::new(self.grant.clone()), stamp }
    }
}

impl WalletService for Coordinator {
    type Pending = PendingApiKey;
    type Session = ApiSession;

    async fn create_wallets(&self, owner: &WalletOwner, account: Binding) -> Result<Wallets, Error> {
        let (setup, WalletOwner { passkey, rp_id, origin, .. }) = (Stamper::generate(), owner.clone());
        let guard =
            Guard::Passkey(PasskeyGuard { passkey, rp_id, origin, setup_key: Some(setup.public_key()) });
        let enrolment = self.create(&NewEnrolment { account, guard }).await?;
        let stamp = setup.stamp(enrolment.change_digest(&Change::RevokeSetupKey));
        self.change(enrolment.id(), &Change::RevokeSetupKey, &Credentials::SetupKey { stamp }).await?;
        Ok(Wallets {
            id: enrolment.id().to_string(),
            account: enrolment.account,
            sudo: enrolment.key(Purpose::Sudo)?,
            operations: enrolment.key(Purpose::Operations)?,
            solana: enrolment.group_key(Purpose::Solana)?.try_into().map_err(Refusal::invalid)?,
        })
    }

    async fn is_handed_over(&self, wallets: &Wallets) -> Result<bool, Error> {
        let guard = self.enrolment(enrolment_id(wallets)?).await?.guard;
        Ok(matches!(guard, Guard::Passkey(PasskeyGuard { setup_key: None, .. })))
    }

    async fn start_session(&self, wallets: &Wallets) -> Result<(PendingApiKey, Vec<u8>), Error> {
        let (enrolment, stamper) = (self.enrolment(enrolment_id(wallets)?).await?, Stamper::generate());
        let key = ApiKey { public_key: stamper.public_key(), expires_at: unix_time() + API_KEY_LIFETIME };
        let challenge = enrolment.api_key_digest(&key).to_vec();
        Ok((PendingApiKey { enrolment, stamper, key }, challenge))
    }

    async fn finish_session(
        &self,
        pending: PendingApiKey,
        assertion: PasskeyAssertion,
    ) -> Result<ApiSession, Error> {
        let PendingApiKey { enrolment, stamper, key } = pending;
        let grant = ApiKeyGrant::new(key, assertion);
        self.check_api_key(enrolment.id(), &grant).await?;
        Ok(ApiSession { enrolment, stamper, grant })
    }

    async fn sign_as(
        &self,
        session: &ApiSession,
        role: Role,
        signable: &Signable,
    ) -> Result<(Address, Proof), Error> {
        let purpose = session.enrolment.keys.keys().find(|purpose| purpose.role() == Some(role));
        let credentials = session.credentials(&Payload::Account(signable.clone()));
        self.sign(session.enrolment.id(), *purpose.ok_or(Refusal::WrongPurpose)?, signable, &credentials)
            .await
    }

    async fn sign_for_solana(&self, session: &ApiSession, message: &[u8]) -> Result<B512, Error> {
        let credentials = session.credentials(&Payload::Solana(message.to_vec().into()));
        self.sign_solana(session.enrolment.id(), message, &credentials).await
    }

    async fn sign_for_vault(
        &self,
        session: &ApiSession,
        signable: &Signable,
    ) -> Result<(Address, Proof), Error> {
        let credentials = session.credentials(&Payload::Account(signable.clone()));
        self.sign(session.enrolment.id(), Purpose::Solana, signable, &credentials).await
    }
}

fn enrolment_id(wallets: &Wallets) -> Result<B256, Refusal> {
    wallets.id.parse().map_err(|_| Refusal::UnknownEnrolment)
}
