//! Both chains and a server that a test can stop.

use std::sync::Arc;
use std::time::Duration;

use alloy::primitives::Address;
use alloy::primitives::U256;
use holdfast_client::Client;
use holdfast_devnet::iris::Iris;
use holdfast_devnet::{Devnet, keys};
use holdfast_protocol::cctp::Speed;
use holdfast_server::{BridgeConfig, Bundle, ChainConfig, Config, Limits, Service, UsersConfig};
use serde_json::Value;
use tempfile::TempDir;
use tokio::net::TcpListener;
use tokio::task::JoinHandle;
use tokio_util::sync::CancellationToken;
use url::Url;

use crate::user::{User, usdc};

pub struct Operator {
    pub devnet: Arc<Devnet>,
    pub iris: Iris,
    pub api: Url,
    stop: CancellationToken,
    server: JoinHandle<()>,
    data: TempDir,
}

impl Operator {
    pub async fn start() -> Self {
        Self::configured(async |_, _| ()).await
    }

    /// `adjust` is also given where the API will be.
    pub async fn configured(adjust: impl AsyncFnOnce(&mut Config, Url)) -> Self {
        let (devnet, data) = (Arc::new(Devnet::start().await.unwrap()), tempfile::tempdir().unwrap());
        let iris = Iris::start(devnet.chains()).await.unwrap();
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let port = listener.local_addr().unwrap().port();
        let on = |host: &str| Url::parse(&format!("http://{host}:{port}")).unwrap();
        let chains = devnet.chains().map(|it| ChainConfig::local(it.name(), it.id(), it.rpc.clone()));
        let mut config = Config {
            database: data.path().join("database").into(),
            users: Some(UsersConfig {
                app_origin: on("localhost"),
                signer_origin: on("sign.localhost"),
                operations_key: keys::operations(),
            }),
            deployment: holdfast_devnet::settings(),
            chains: chains.into(),
            sender_keys: vec![keys::relayer()],
            co_signer_keys: Vec::new(),
            bridge: Some(BridgeConfig {
                iris: iris.url.clone(),
                minimum_deposit: U256::from(10_000_000),
                deposit_speed: Speed::Fast,
            }),
            mail: None,
            mfa: None,
            key_services: Default::default(),
            solana: None,
            web: Bundle::Memory(&[]),
            webhooks: Vec::new(),
            limits: Limits::without_rates(),
            dev: true,
        };
        adjust(&mut config, on("127.0.0.1")).await;
        let (service, stop) = (Service::start(config).await.unwrap(), CancellationToken::new());
        let serving = service.run(listener, holdfast_devnet::routes(devnet.clone()), stop.clone());
        let server = tokio::spawn(serving);
        Self { devnet, iris, api: on("127.0.0.1"), stop, server, data }
    }

    pub fn client(&self) -> Client {
        Client::new(self.api.clone()).unwrap()
    }

    /// Runs `account create` with these options, for a user whose later commands are about that account.
    /// It gets 100 USDC on L2.
    pub async fn open_account(&self, user: &mut User, options: &str) -> Address {
        user.environment.push(("HOLDFAST_API", self.api.to_string()));
        let created = user.ok(&format!("account create {options}"));
        let address: Address = serde_json::from_value(created["address"].clone()).unwrap();
        user.environment.push(("HOLDFAST_ACCOUNT", address.to_string()));
        self.devnet.l2.faucet(address, usdc("100")).await.unwrap();
        address
    }

    /// Stops the server and deletes its database. The chains remain.
    pub async fn vanish(self) -> Arc<Devnet> {
        self.stop.cancel();
        self.server.await.unwrap();
        self.data.close().unwrap();
        self.devnet
    }
}

/// Waits until `account show` gives `value` at this JSON pointer.
pub async fn until_shown(user: &User, pointer: &str, value: impl Into<Value>) {
    let value = value.into();
    for _ in 0..300 {
        if user.ok("account show").pointer(pointer) == Some(&value) {
            return;
        }
        tokio::time::sleep(Duration::from_millis(300)).await;
    }
    panic!("{pointer} never became {value}: {}", user.ok("account show"));
}
