//! The authenticator of the `mfa` account type. `docs/mfa.md` describes it.
//!
//! It checks factors and attests to them. It applies the policy only to say what is missing: the key nodes
//! decide every signature and every change for themselves.

mod answer;
mod attestation;
mod challenge;
mod error;
mod factors;
mod finish;
mod flow;
mod limits;
mod rescue;
mod sign_up;
mod user;
mod vault;

use std::collections::BTreeMap;
use std::pin::Pin;
use std::sync::Arc;

use alloy_primitives::{Address, B256, U256};
use holdfast_api::{Account, Failure, MfaOffer};
use holdfast_chain::Node;
use holdfast_keys::{Coordinator, CoordinatorConfig};
use holdfast_store::Store;

pub use error::MfaError;
use factors::password::Passwords;
use factors::sms::Sms;
pub use factors::sms::SmsConfig;
use factors::social::Provider;
pub use factors::social::SocialConfig;
pub use flow::FLOW_LIFETIME;
pub use vault::Vault;

use crate::Authenticator;

type Result<T, E = MfaError> = std::result::Result<T, E>;

/// It has no `Debug`, since it holds secrets.
#[derive(Clone)]
pub struct MfaConfig {
    /// The `iss` of attestations. Enrolments name it, so it can never change once there are users.
    pub issuer: String,
    /// Encrypts factors, flows and attestation keys. Keep it apart from the database's backups.
    pub secret: B256,
    pub key_nodes: CoordinatorConfig,
    /// Whether these nodes stand in for a key service that is lost. Users whom they do not know get new keys.
    pub replaces_lost_service: bool,
    pub sms: Option<SmsConfig>,
    pub social: Vec<SocialConfig>,
    /// How many wrong guesses, and how many unanswered codes, each client's address has in an hour.
    pub attempts_per_client: u64,
}

pub type Lookup<T> = Pin<Box<dyn Future<Output = Result<T, Failure>> + Send>>;

/// What the chains say about an account.
pub trait Ledger: Send + Sync {
    fn account(&self, address: Address) -> Lookup<Account>;
    /// In USDC's base units.
    fn value(&self, address: Address) -> Lookup<U256>;
}

pub struct Mfa {
    auth: Arc<Authenticator>,
    store: Store,
    ledger: Box<dyn Ledger>,
    chains: Vec<Node>,
    nodes: Coordinator,
    issuer: String,
    vault: Vault,
    replaces_lost_service: bool,
    attempts_per_client: u64,
    passwords: Passwords,
    sms: Option<Sms>,
    providers: BTreeMap<String, Provider>,
}

impl Mfa {
    /// Fails if the database was written under another secret. It calls no node or provider yet.
    pub async fn start(
        config: MfaConfig,
        auth: Arc<Authenticator>,
        ledger: Box<dyn Ledger>,
        chains: Vec<Node>,
        now: u64,
    ) -> Result<Self> {
        let redirect = format!("{}/social.html", auth.origin);
        let providers = (config.social.into_iter())
            .map(|social| Ok((social.name.clone(), Provider::new(social, &redirect)?)))
            .collect::<Result<_>>()?;
        let mfa = Self {
            store: auth.store.clone(),
            auth,
            ledger,
            chains,
            nodes: Coordinator::new(config.key_nodes)?,
            issuer: config.issuer,
            vault: Vault::new(config.secret),
            replaces_lost_service: config.replaces_lost_service,
            attempts_per_client: config.attempts_per_client,
            passwords: Passwords::new(),
            sms: config.sms.map(Sms::new).transpose()?,
            providers,
        };
        mfa.attestation_keys(0).await?;
        mfa.signing_key(now).await?;
        Ok(mfa)
    }

    pub fn offer(&self) -> MfaOffer {
        MfaOffer { sms: self.sms.is_some(), social_providers: self.providers.keys().cloned().collect() }
    }

    /// Brings nodes that were down up to date. It never returns.
    pub async fn keep_nodes_in_step(&self) {
        self.nodes.keep_in_step().await;
    }
}
