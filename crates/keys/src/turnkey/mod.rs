//! Turnkey as a back end for XIP-23's mode. Each user has a sub-organisation of the operator's.

mod error;
mod session;
mod setup;

use std::sync::Arc;
use std::time::Duration;

use alloy_primitives::{Address, B512, hex};
use holdfast_protocol::{PasskeyAssertion, Proof, Role, Signable, input};
use serde::Deserialize;
use turnkey_api_key_stamper::Stamp;
use turnkey_client::generated::ApiKeyParamsV2;
use turnkey_client::generated::immutable::common::v1::ApiKeyCurve;
use turnkey_client::{TurnkeyClient, TurnkeyP256ApiKey};
use url::Url;
use zeroize::Zeroizing;

pub use self::error::TurnkeyError;
use self::session::{PendingKey, TemporaryKey};
pub use self::setup::TurnkeySetup;
use crate::{Binding, Error, Refusal, WalletOwner, WalletService, Wallets, http, unix_millis};

const TIMEOUT: Duration = Duration::from_secs(20);

type Client = TurnkeyClient<TurnkeyP256ApiKey>;

/// It has no `Debug`, since it holds a secret.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TurnkeyConfig {
    /// It has no default, so that nothing reaches the live service unasked.
    pub url: Url,
    pub organization_id: String,
    /// The private half of a P-256 API key of that organisation, in hex.
    pub api_key: Zeroizing<String>,
}

#[derive(Clone)]
pub struct Turnkey {
    url: Url,
    organization_id: String,
    /// It can make sub-organisations and read them, and has no vote in one.
    parent: Arc<Client>,
}

impl Turnkey {
    pub fn new(config: &TurnkeyConfig) -> Result<Self, Error> {
        let mut secret = Zeroizing::new([0; 32]);
        let key = hex::decode_to_slice(input::trim(&config.api_key), &mut *secret)
            .ok()
            .and_then(|()| TurnkeyP256ApiKey::from_bytes(&secret[..], None).ok())
            .ok_or_else(|| {
                Error::setup("Turnkey's api_key is a P-256 private key of 64 hexadecimal digits")
            })?;
        Ok(Self {
            url: config.url.clone(),
            organization_id: input::trim(&config.organization_id).into(),
            parent: Arc::new(client(&config.url, key)?),
        })
    }
}

impl WalletService for Turnkey {
    type Pending = PendingKey;
    type Session = TemporaryKey;

    async fn create_wallets(&self, owner: &WalletOwner, account: Binding) -> Result<Wallets, Error> {
        let setup = self.set_up(owner, account, TurnkeyP256ApiKey::generate()).await?;
        self.hand_over(&setup).await
    }

    async fn is_handed_over(&self, wallets: &Wallets) -> Result<bool, Error> {
        Ok(self.is_sole_root(&Owner::of(wallets)?).await?)
    }

    async fn start_session(&self, wallets: &Wallets) -> Result<(PendingKey, Vec<u8>), Error> {
        let pending = PendingKey::new(wallets);
        let challenge = pending.challenge()?;
        Ok((pending, challenge))
    }

    async fn finish_session(
        &self,
        pending: PendingKey,
        assertion: PasskeyAssertion,
    ) -> Result<TemporaryKey, Error> {
        pending.register(&self.url, assertion).await
    }

    async fn sign_as(
        &self,
        session: &TemporaryKey,
        role: Role,
        signable: &Signable,
    ) -> Result<(Address, Proof), Error> {
        session.sign_as(role, signable).await
    }

    async fn sign_for_solana(&self, session: &TemporaryKey, message: &[u8]) -> Result<B512, Error> {
        session.sign_for_solana(message).await
    }

    async fn sign_for_vault(
        &self,
        session: &TemporaryKey,
        signable: &Signable,
    ) -> Result<(Address, Proof), Error> {
        session.sign_for_vault(signable).await
    }
}

/// The passkey's user. [`Wallets::id`] is these three, joined by slashes.
struct Owner {
    organization_id: String,
    user_id: String,
    credential_id: String,
}

impl Owner {
    fn of(wallets: &Wallets) -> Result<Self, Refusal> {
        let parts: Vec<String> = wallets.id.split('/').map(Into::into).collect();
        let [organization_id, user_id, credential_id] =
            parts.try_into().map_err(|_| Refusal::invalid("Turnkey does not keep these wallets"))?;
        Ok(Self { organization_id, user_id, credential_id })
    }

    fn wallets_id(&self) -> String {
        format!("{}/{}/{}", self.organization_id, self.user_id, self.credential_id)
    }
}

fn client<S: Stamp>(url: &Url, stamper: S) -> Result<TurnkeyClient<S>, Error> {
    let is_plain = http::is_plain(url)?;
    TurnkeyClient::builder()
        .with_reqwest_builder(|builder| if is_plain { builder.no_proxy() } else { builder })
        .timeout(TIMEOUT)
        .base_url(url.as_str().trim_end_matches('/'))
        .api_key(stamper)
        .build()
        .map_err(Error::setup)
}

fn api_key(name: String, key: &TurnkeyP256ApiKey, lifetime: Option<u64>) -> ApiKeyParamsV2 {
    ApiKeyParamsV2 {
        api_key_name: name,
        public_key: hex::encode(key.compressed_public_key()),
        curve_type: ApiKeyCurve::P256,
        expiration_seconds: lifetime.map(|seconds| seconds.to_string()),
    }
}

fn timestamp() -> u128 {
    unix_millis().into()
}
