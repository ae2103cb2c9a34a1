//! Assembles the store, the relayer, the keepers and the routes.

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
use axum::Router;
use axum::handler::Handler;
use axum::middleware::from_fn_with_state;
use holdfast_auth::mfa::{Mfa, MfaConfig, MfaError};
use holdfast_auth::{AuthError, Authenticator, KeysLookup};
use holdfast_keepers::{
    BridgeConfig, Engine, EngineConfig, MailConfig, MailError, Mailer, NodeConfig, Tuning,
};
use holdfast_protocol::deployment::DeploymentSettings;
use holdfast_store::Store;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;
use url::Url;

use crate::key_services::{KeyServices, KeyServicesConfig};
use crate::mfa::EngineLedger;
use crate::origins::Origins;
use crate::rate_limit::{self, RateLimit};
use crate::state::{App, Shared, now};
use crate::{Bundle, error, openapi_json, pages, routes};

/// How long requests under way may take to finish once the service is cancelled.
const GRACE: Duration = Duration::from_secs(5);

/// It has no `Debug`, since it holds secrets.
#[derive(Clone)]
pub struct Config {
    /// The SQLite file, which is made if need be.
    pub database: PathBuf,
    pub app_origin: Url,
    /// Its host is the WebAuthn relying party, so it can never change once there are users.
    pub signer_origin: Url,
    pub deployment: DeploymentSettings,
    /// The deployment's chains that this service follows.
    pub chains: Vec<ChainConfig>,
    /// Pays the gas. It has no role in any account.
    pub relayer_key: PrivateKeySigner,
    /// The operator's key in each account.
    pub operations_key: PrivateKeySigner,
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
    pub web: Bundle,
    /// How many requests that write each client may make.
    pub requests_per_minute: u32,
    /// Whether one reverse proxy stands in front, and appends each client's address to `X-Forwarded-For`.
    pub behind_proxy: bool,
    /// Tells clients that the routes under `/v1/dev` exist.
    pub dev: bool,
}

#[derive(Clone)]
pub struct ChainConfig {
    pub name: String,
    pub chain_id: u64,
    pub rpc: Url,
}

#[derive(Debug, thiserror::Error)]
pub enum ServiceError {
    #[error("the origin {0} cannot be used: {1}")]
    Origin(String, &'static str),
    #[error("chain {0} is not in the deployment's settings")]
    UnknownChain(u64),
    #[error(transparent)]
    Store(#[from] holdfast_store::Error),
    #[error(transparent)]
    Engine(#[from] holdfast_keepers::Error),
    #[error(transparent)]
    Mail(#[from] MailError),
    #[error("cosigned accounts need a mail server, for their codes")]
    CosignedWithoutMail,
    #[error("mfa accounts need a mail server, for their codes")]
    MfaWithoutMail,
    #[error(transparent)]
    Mfa(#[from] MfaError),
    #[error(transparent)]
    KeyService(#[from] holdfast_keys::Error),
    #[error("cannot write the OpenAPI document: {0}")]
    OpenApi(#[from] serde_json::Error),
    #[error("cannot serve HTTP: {0}")]
    Http(#[from] std::io::Error),
}

pub struct Service {
    app: App,
    mailer: Option<Mailer>,
}

impl Service {
    /// Opens the database and checks the configuration. Nothing runs yet.
    pub async fn start(config: Config) -> Result<Self, ServiceError> {
        let origins = Origins::new(&config.app_origin, &config.signer_origin)?;
        let chains = config.chains.iter().map(|chain| describe(chain, &config.deployment));
        let chains = chains.collect::<Result<_, _>>()?;
        let store = Store::open(&config.database).await?;
        let mailer =
            config.mail.map(|mail| Mailer::new(store.clone(), &mail, config.app_origin)).transpose()?;

        let cosigned = !config.co_signer_keys.is_empty();
        if cosigned && mailer.is_none() {
            return Err(ServiceError::CosignedWithoutMail);
        }
        if config.mfa.is_some() && mailer.is_none() {
            return Err(ServiceError::MfaWithoutMail);
        }
        let wallet_chains =
            config.chains.iter().map(|chain| holdfast_chain::Node::new(chain.chain_id, chain.rpc.clone()));
        let wallet_chains = wallet_chains.collect::<Result<_, _>>().map_err(MfaError::from)?;

        let nodes =
            config.chains.into_iter().map(|chain| NodeConfig { chain_id: chain.chain_id, rpc: chain.rpc });
        let operations_key = config.operations_key.address();
        let engine = EngineConfig {
            settings: config.deployment,
            nodes: nodes.collect(),
            relayer_key: config.relayer_key,
            operations_key: config.operations_key,
            co_signer_keys: config.co_signer_keys,
            bridge: config.bridge,
            tuning: Tuning::default(),
        };
        let engine = Engine::start(store.clone(), engine).await?;

        let for_auth = engine.clone();
        let auth = Arc::new(Authenticator {
            store,
            keys_of: Box::new(move |account| keys_of(for_auth.clone(), account)),
            rp_id: origins.rp_id.clone(),
            origin: origins.signer.clone(),
            deployment: engine.deployment(),
            operations_key,
        });
        let ledger = Box::new(EngineLedger(engine.clone()));
        let mfa = match config.mfa {
            Some(mfa) => Some(Mfa::start(mfa, auth.clone(), ledger, wallet_chains, now()).await?),
            None => None,
        };
        let shared = Shared {
            auth,
            config: holdfast_api::Config {
                app_origin: origins.app.clone(),
                signer_origin: origins.signer.clone(),
                rp_id: origins.rp_id.clone(),
                operations_key,
                contracts: engine.deployment(),
                chains,
                mfa: mfa.as_ref().map(Mfa::offer),
                cosigned,
                dev: config.dev,
            },
            mfa,
            key_services: KeyServices::new(config.key_services)?,
            engine,
            openapi: openapi_json()?,
            origins,
            web: config.web,
            rate_limit: RateLimit::new(config.requests_per_minute, config.behind_proxy),
            sends_mail: mailer.is_some(),
        };
        Ok(Self { app: Arc::new(shared), mailer })
    }

    /// Serves the API, the pages and `extra`, and does the background work, until `cancel` fires.
    pub async fn run(
        self,
        listener: TcpListener,
        extra: Router,
        cancel: CancellationToken,
    ) -> Result<(), ServiceError> {
        // Dropping this future stops the connections' tasks too.
        let cancel = cancel.child_token();
        let _stop_all = cancel.clone().drop_guard();
        let mail = async {
            if let Some(mailer) = &self.mailer {
                mailer.run(cancel.clone()).await;
            }
        };
        let key_nodes = async {
            if let Some(mfa) = &self.app.mfa {
                cancel.run_until_cancelled(mfa.keep_nodes_in_step()).await;
            }
        };
        let key_services = cancel.run_until_cancelled(self.app.key_services.keep_in_step());
        let http = serve(listener, router(&self.app, extra), &cancel);
        let (served, ..) =
            tokio::join!(http, self.app.engine.run(cancel.clone()), mail, key_nodes, key_services);
        Ok(served?)
    }
}

fn keys_of(engine: Engine, account: Address) -> KeysLookup {
    Box::pin(
        async move { engine.keys(account).await.map_err(|error| AuthError::KeysUnreadable(error.into())) },
    )
}

fn router(app: &App, extra: Router) -> Router {
    Router::from(routes::api().with_state(app.clone()))
        .merge(crate::cosigned::passport::routes().with_state(app.clone()))
        .merge(extra)
        .method_not_allowed_fallback(error::method_not_allowed)
        .route_layer(from_fn_with_state(app.clone(), rate_limit::enforce))
        .fallback_service(pages::serve.with_state(app.clone()))
        .layer(from_fn_with_state(app.clone(), pages::add_security_headers))
}

async fn serve(listener: TcpListener, router: Router, cancel: &CancellationToken) -> std::io::Result<()> {
    let serving = axum::serve(listener, router.into_make_service_with_connect_info::<SocketAddr>())
        .with_graceful_shutdown(cancel.clone().cancelled_owned());
    let out_of_patience = async {
        cancel.cancelled().await;
        tokio::time::sleep(GRACE).await;
    };
    tokio::select! {
        result = serving => result,
        () = out_of_patience => Ok(()),
    }
}

fn describe(
    chain: &ChainConfig,
    settings: &DeploymentSettings,
) -> Result<holdfast_api::ChainConfig, ServiceError> {
    let ChainConfig { name, chain_id, .. } = chain.clone();
    let settings = settings.chains.iter().find(|settings| settings.chain_id == chain_id);
    Ok(holdfast_api::ChainConfig {
        name,
        chain_id,
        usdc: settings.ok_or(ServiceError::UnknownChain(chain_id))?.usdc,
    })
}
