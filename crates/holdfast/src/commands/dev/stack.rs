//! The chains, the key nodes, the mailbox and the service, started together.

use std::fs;
use std::io::ErrorKind;
use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

use alloy::primitives::U256;
use anyhow::{Context, Error, Result, anyhow, bail};
use holdfast_devnet::iris::Iris;
use holdfast_devnet::market::MarketKeeper;
use holdfast_devnet::{Cluster, Devnet, Mailbox, SmsGateway, keys};
use holdfast_protocol::cctp::Speed;
use holdfast_server::{
    BridgeConfig, Bundle, ChainConfig, KeyServicesConfig, Limits, MailConfig, Payment, Service, UsersConfig,
    WalletsConfig,
};
use tempfile::TempDir;
use tokio::net::TcpListener;
use tokio::task::JoinSet;
use tokio_util::sync::CancellationToken;
use url::Url;

use super::key_nodes::KeyNodes;
use super::{mfa, solana};
use crate::config::{self, Config};
use crate::output::Progress;

pub const BUILT_IN_PAGES: Bundle = Bundle::Memory(include!(concat!(env!("OUT_DIR"), "/web_bundle.rs")));
const CONFIG_FILE: &str = "holdfast.toml";
const DATABASE_FILE: &str = "holdfast.sqlite";
/// 3,000 USDC.
const ETHER_PRICE: u64 = 3_000_000_000;
/// 10 USDC.
const MINIMUM_DEPOSIT: u64 = 10_000_000;

/// Dropping it stops everything.
pub struct Stack {
    pub api: Url,
    pub app: Url,
    /// One task, until the server has stopped.
    server: JoinSet<()>,
    stop: CancellationToken,
    _market: MarketKeeper,
    pub devnet: Arc<Devnet>,
    pub cluster: Arc<Cluster>,
    pub iris: Iris,
    database: PathBuf,
    _key_nodes: Arc<KeyNodes>,
    _mailbox: Mailbox,
    _sms: SmsGateway,
    _throwaway_folder: Option<TempDir>,
}

impl Stack {
    /// On a free port, with data that is deleted afterwards.
    pub async fn throwaway() -> Result<Self> {
        let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
        let stack = Self::start(0, folder.path(), BUILT_IN_PAGES, None).await?;
        Ok(Self { _throwaway_folder: Some(folder), ..stack })
    }

    pub async fn start(port: u16, folder: &Path, web: Bundle, oidc_issuer: Option<String>) -> Result<Self> {
        require_node_js()?;
        let listener = listen(port).await?;
        let port = listener.local_addr()?.port();
        let on_host = |host| Url::parse(&format!("http://{host}:{port}"));
        let (api, app) = (on_host("127.0.0.1")?, on_host("localhost")?);

        let progress = Progress::start("Starting two local chains");
        let devnet = Arc::new(Devnet::open(folder).await?);
        progress.now("Starting the key nodes and the stand-in for Solana");
        let (key_nodes, cluster) =
            tokio::join!(KeyNodes::start(folder, &api, &devnet), Cluster::start(Some(folder)));
        let (key_nodes, cluster) = (Arc::new(key_nodes?), Arc::new(cluster?));
        progress.now("Starting the service");
        let mailbox = Mailbox::start().await.context("cannot start the mailbox")?;
        let sms = SmsGateway::start(&mailbox).await.context("cannot start the SMS gateway")?;
        let iris = Iris::start(devnet.chains()).await.context("cannot start the attestation service")?;
        let market = MarketKeeper::start(&devnet).await?;
        let config = write_config(&devnet, &folder.join(CONFIG_FILE))?;
        let database = folder.join(DATABASE_FILE);
        let service = Service::start(holdfast_server::Config {
            database: database.clone().into(),
            users: Some(UsersConfig {
                app_origin: app.clone(),
                // A passkey is bound to this host and not to the port, so it outlasts a change of port.
                signer_origin: on_host("sign.localhost")?,
                operations_key: keys::operations(),
            }),
            deployment: config.deployment_settings(),
            chains: devnet.chains().map(served_chain).into(),
            sender_keys: vec![keys::relayer()],
            co_signer_keys: vec![keys::co_signer(), keys::next_co_signer()],
            bridge: Some(BridgeConfig {
                iris: iris.url.clone(),
                minimum_deposit: U256::from(MINIMUM_DEPOSIT),
                deposit_speed: Speed::Fast,
            }),
            mail: Some(MailConfig {
                smtp_url: mailbox.smtp_url(),
                from: "Holdfast <holdfast@localhost>".into(),
            }),
            mfa: Some(mfa::config(&key_nodes, &sms, oidc_issuer)),
            key_services: KeyServicesConfig {
                wallets: Some(WalletsConfig::KeyNodes(key_nodes.coordinator.clone())),
                rescue_keys: Some(key_nodes.coordinator.clone()),
            },
            solana: Some(solana::config(&cluster)),
            web,
            webhooks: Vec::new(),
            // Every client is the same loopback address.
            limits: Limits::without_rates(),
            dev: true,
        })
        .await?;

        let stop = CancellationToken::new();
        let dev_routes = (cluster.clone().join(holdfast_devnet::routes(devnet.clone())))
            .merge(mailbox.routes())
            .merge(iris.routes())
            .merge(market.routes())
            .merge(key_nodes.clone().routes());
        let serving = service.run(listener, dev_routes, stop.clone());
        let mut server = JoinSet::new();
        server.spawn(serving);
        Ok(Self {
            api,
            app,
            server,
            stop,
            _market: market,
            devnet,
            cluster,
            iris,
            database,
            _key_nodes: key_nodes,
            _mailbox: mailbox,
            _sms: sms,
            _throwaway_folder: None,
        })
    }

    pub fn database(&self) -> &Path {
        &self.database
    }

    /// Stops the API, the relayer and the keepers. The chains run on.
    pub async fn stop_server(&mut self) -> Result<()> {
        self.stop.cancel();
        Ok(self.server.join_next().await.unwrap_or(Ok(()))?)
    }

    /// Waits until a part stops unasked.
    pub async fn failure(&mut self) -> Error {
        tokio::select! {
            chain = self.devnet.stopped() => anyhow!("the node of {chain} stopped"),
            Some(outcome) = self.server.join_next() => match outcome {
                Ok(()) => anyhow!("the server stopped"),
                Err(panic) => panic.into(),
            },
        }
    }
}

fn served_chain(chain: &holdfast_devnet::Chain) -> ChainConfig {
    let mut served = ChainConfig::local(chain.name(), chain.id(), chain.rpc.clone());
    let recipient = keys::named("relayer fees").address();
    served.sponsorship.payment = Some(Payment { recipient, ether_price: ETHER_PRICE, markup_percent: 10 });
    served
}

/// The stand-in for Solana runs on it at every start, and not only the first.
fn require_node_js() -> Result<()> {
    match Command::new("node").arg("--version").output() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("`node` is not on PATH: install Node.js 20 or later, with npm, from https://nodejs.org")
        }
        other => other.map(drop).context("cannot run `node`"),
    }
}

async fn listen(port: u16) -> Result<TcpListener> {
    match TcpListener::bind((Ipv4Addr::LOCALHOST, port)).await {
        Err(error) if error.kind() == ErrorKind::AddrInUse => bail!(
            "port {port} is in use, perhaps by another `holdfast dev`: stop that program, or name another port \
             with --port (0 takes a free one)"
        ),
        other => other.with_context(|| format!("cannot listen on port {port}")),
    }
}

/// For `holdfast council` and `holdfast address`.
fn write_config(devnet: &Devnet, path: &Path) -> Result<Config> {
    let settings = holdfast_devnet::settings();
    let chains = devnet.chains().into_iter().zip(settings.chains);
    let chains =
        chains.map(|(chain, settings)| config::Chain::new(chain.name(), chain.rpc.clone(), settings));
    let config = Config {
        council: settings.council,
        admin: settings.admin,
        reserved_nonces: settings.reserved_nonces,
        roles: config::Roles::of(holdfast_devnet::roles()),
        chains: chains.collect(),
        ..Config::default()
    };
    write_toml(path, &config)?;
    Ok(config)
}

pub(super) fn write_toml(path: &Path, settings: &impl serde::Serialize) -> Result<()> {
    let text =
        format!("# `holdfast dev` writes this file anew at each start.\n{}", toml::to_string(settings)?);
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
}
