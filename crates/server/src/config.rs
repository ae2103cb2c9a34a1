//! What a service is started with, and the checks of that.

use alloy::signers::local::PrivateKeySigner;
use holdfast_auth::mfa::MfaConfig;
use holdfast_keepers::{BridgeConfig, MailConfig, SolanaConfig, Sponsorship, Tuning};
use holdfast_protocol::deployment::DeploymentSettings;
use holdfast_store::{Database, Pin, Store};
use url::Url;

use crate::key_services::{KeyServices, KeyServicesConfig};
use crate::origins::{OriginError, Origins};
use crate::{Bundle, Limits, ServiceError, WebhookConfig};

/// It has no `Debug`, since it holds secrets.
#[derive(Clone)]
pub struct Config {
    pub database: Database,
    /// Without it, the service only relays: it has no users, no pages and no Operations key.
    pub users: Option<UsersConfig>,
    pub deployment: DeploymentSettings,
    /// The deployment's chains that this service follows.
    pub chains: Vec<ChainConfig>,
    /// They pay the gas, and have no role in any account. The first tops up the others.
    pub sender_keys: Vec<PrivateKeySigner>,
    /// The co-signer contract's key, and during a rotation the other one too. With none, there are no
    /// `cosigned` accounts. They need `mail`.
    pub co_signer_keys: Vec<PrivateKeySigner>,
    /// Without it, no deposit is forwarded and no burn is minted.
    pub bridge: Option<BridgeConfig>,
    /// Without it, notifications are only in the API.
    pub mail: Option<MailConfig>,
    /// Without it, there are no `mfa` accounts. It needs `mail`.
    pub mfa: Option<MfaConfig>,
    pub key_services: KeyServicesConfig,
    /// Without it, there are no Solana vaults.
    pub solana: Option<SolanaConfig>,
    pub webhooks: Vec<WebhookConfig>,
    pub web: Bundle,
    pub limits: Limits,
    /// Tells clients that the routes under `/v1/dev` exist.
    pub dev: bool,
}

#[derive(Clone)]
pub struct UsersConfig {
    pub app_origin: Url,
    /// Its host is the WebAuthn relying party, so it can never change once there are users.
    pub signer_origin: Url,
    /// The operator's key in each account.
    pub operations_key: PrivateKeySigner,
}

#[derive(Clone)]
pub struct ChainConfig {
    pub name: String,
    pub chain_id: u64,
    /// In the order of preference.
    pub rpcs: Vec<Url>,
    pub tuning: Tuning,
    pub sponsorship: Sponsorship,
}

impl ChainConfig {
    /// For a chain whose gas costs nothing.
    pub fn local(name: &str, chain_id: u64, rpc: Url) -> Self {
        let (tuning, sponsorship) = (Tuning::default(), Sponsorship::unlimited());
        Self { name: name.into(), chain_id, rpcs: vec![rpc], tuning, sponsorship }
    }
}

impl Config {
    /// What can be checked without the database or a node.
    pub fn check(&self) -> Result<(), ServiceError> {
        self.origins()?;
        WebhookConfig::check_all(&self.webhooks)?;
        KeyServices::new(self.key_services.clone())?;
        if self.mail.is_none() && !self.co_signer_keys.is_empty() {
            return Err(ServiceError::CosignedWithoutMail);
        }
        if self.mail.is_none() && self.mfa.is_some() {
            return Err(ServiceError::MfaWithoutMail);
        }
        Ok(())
    }

    /// Whether the accounts in the database were made with these settings.
    pub async fn check_against(&self, store: &Store) -> Result<(), ServiceError> {
        let broken = store.broken_pin(&self.pins()?).await?;
        broken.map_or(Ok(()), |(name, stored)| Err(ServiceError::Changed(name, stored)))
    }

    pub(crate) fn pins(&self) -> Result<Vec<Pin>, ServiceError> {
        let contracts = self.deployment.plan().deployment;
        let mut pins = vec![
            ("factory", contracts.factory.to_string()),
            ("implementation", contracts.startup.to_string()),
        ];
        if self.users.is_some() {
            pins.push(("signer host", self.origins()?.rp_id));
        }
        Ok(pins)
    }

    pub(crate) fn origins(&self) -> Result<Origins, OriginError> {
        self.users
            .as_ref()
            .map_or(Ok(Origins::default()), |it| Origins::new(&it.app_origin, &it.signer_origin))
    }
}
