//! Assembles the store, the relayer, the keepers and the routes.

use std::sync::Arc;

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
use axum::Router;
use holdfast_auth::mfa::Mfa;
use holdfast_auth::{AuthError, Authenticator, KeysLookup};
use holdfast_chain::Node;
use holdfast_keepers::{Engine, EngineConfig, Mailer, NodeConfig, Vaults};
use holdfast_protocol::deployment::DeploymentSettings;
use holdfast_store::Store;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;

use crate::key_services::KeyServices;
use crate::metrics::Metrics;
use crate::mfa::EngineLedger;
use crate::state::{App, Shared, now};
use crate::webhooks::Webhooks;
use crate::{ChainConfig, Config, ServiceError, connections, openapi_json, router};

const ADMIN_CONNECTIONS: u32 = 64;

pub struct Service {
    app: App,
    mailer: Option<Mailer>,
    admin: Option<TcpListener>,
}

impl Service {
    /// Opens the database and checks the configuration. Nothing runs yet.
    pub async fn start(config: Config) -> Result<Self, ServiceError> {
        config.check()?;
        let origins = config.origins()?;
        let chains = config.chains.iter().map(|chain| describe(chain, &config.deployment));
        let chains = chains.collect::<Result<_, _>>()?;
        let store = Store::open(&config.database).await?;
        config.check_against(&store).await?;
        let mut write = store.write().await?;
        write.pin(&config.pins()?).await?;
        write.commit().await?;
        let mail = config.mail.zip(config.users.as_ref());
        let mailer = mail
            .map(|(mail, users)| Mailer::new(store.clone(), &mail, users.app_origin.clone()))
            .transpose()?;

        let nodes = config.chains.iter().map(|chain| Node::with_failover(chain.chain_id, chain.rpcs.clone()));
        let nodes: Vec<Node> = nodes.collect::<Result<_, _>>()?;
        let for_engine = |ChainConfig { chain_id, rpcs, tuning, sponsorship, .. }| NodeConfig {
            chain_id,
            rpcs,
            tuning,
            sponsorship,
        };
        let (cosigned, relayer_only) = (!config.co_signer_keys.is_empty(), config.users.is_none());
        let operations_key = config.users.as_ref().map_or(Address::ZERO, |it| it.operations_key.address());
        let metrics = Metrics::new(config.sender_keys.iter().map(PrivateKeySigner::address).collect());
        let engine = EngineConfig {
            settings: config.deployment,
            nodes: config.chains.into_iter().map(for_engine).collect(),
            sender_keys: config.sender_keys,
            operations_key: config.users.map(|users| users.operations_key),
            co_signer_keys: config.co_signer_keys.clone(),
            bridge: config.bridge,
        };
        let engine = Engine::start(store.clone(), engine).await?;

        let vaults = match config.solana {
            Some(solana) => Some(Vaults::start(engine.clone(), solana, config.co_signer_keys).await?),
            None => None,
        };

        let for_auth = engine.clone();
        let auth = Arc::new(Authenticator {
            store: store.clone(),
            keys_of: Box::new(move |account| keys_of(for_auth.clone(), account)),
            rp_id: origins.rp_id.clone(),
            origin: origins.signer.clone(),
            deployment: engine.deployment(),
            operations_key,
        });
        let ledger = Box::new(EngineLedger(engine.clone()));
        let mfa = match config.mfa {
            Some(mfa) => Some(Mfa::start(mfa, auth.clone(), ledger, nodes.clone(), now()).await?),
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
                solana: vaults.as_ref().map(Vaults::offer),
                relayer_only,
                dev: config.dev,
            },
            mfa,
            key_services: KeyServices::new(config.key_services)?,
            engine,
            vaults,
            openapi: openapi_json()?,
            origins,
            web: config.web,
            limits: config.limits,
            webhooks: Webhooks::start(store.clone(), config.webhooks).await?,
            store,
            nodes,
            metrics,
            live: Default::default(),
            stopping: CancellationToken::new(),
            sends_mail: mailer.is_some(),
        };
        Ok(Self { app: Arc::new(shared), mailer, admin: None })
    }

    /// Serves metrics, health and readiness there too.
    pub fn with_admin(self, listener: TcpListener) -> Self {
        Self { admin: Some(listener), ..self }
    }

    /// Serves the API, the pages and `extra`, and does the background work, until `cancel` fires. Requests that
    /// are under way then finish first, since they may wait for that work.
    pub async fn run(mut self, listener: TcpListener, extra: Router, cancel: CancellationToken) {
        let (app, admin, drained) = (&self.app, self.admin.take(), CancellationToken::new());
        let relay_the_stop = async {
            cancel.cancelled().await;
            app.stopping.cancel();
        };
        let public = async {
            connections::serve(listener, router::public(app, extra), app.limits.connections, &app.stopping)
                .await;
            drained.cancel();
        };
        let admin = async {
            if let Some(listener) = admin {
                connections::serve(listener, router::admin(app), ADMIN_CONNECTIONS, &drained).await;
            }
        };
        tokio::join!(relay_the_stop, public, admin, self.work(&drained));
        app.store.close().await;
    }

    async fn work(&self, cancel: &CancellationToken) {
        let mail = async {
            if let Some(mailer) = &self.mailer {
                mailer.run(cancel.clone()).await;
            }
        };
        let key_nodes = cancel.run_until_cancelled(self.app.store.lead("key-nodes", || async {
            let for_mfa = async {
                if let Some(mfa) = &self.app.mfa {
                    mfa.keep_nodes_in_step().await;
                }
            };
            tokio::join!(for_mfa, self.app.key_services.keep_in_step());
        }));
        let tell = cancel.run_until_cancelled(async {
            tokio::join!(self.app.live.run(&self.app.store), self.app.webhooks.run(&self.app.metrics))
        });
        let solana = cancel.run_until_cancelled(async {
            if let Some(vaults) = &self.app.vaults {
                vaults.run().await;
            }
        });
        tokio::join!(self.app.engine.run(cancel.clone()), solana, mail, key_nodes, tell);
    }
}

fn keys_of(engine: Engine, account: Address) -> KeysLookup {
    Box::pin(
        async move { engine.keys(account).await.map_err(|error| AuthError::KeysUnreadable(error.into())) },
    )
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
