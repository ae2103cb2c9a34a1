//! A running service with its chains and mailbox.

use std::fmt::Debug;
use std::time::Duration;

use holdfast_api::{ErrorBody, ErrorCode};
use holdfast_client::Client;
use holdfast_devnet::{Chain, Mailbox, Network, keys};
use holdfast_server::{Bundle, ChainConfig, Config, Limits, MailConfig, Service, UsersConfig};
use reqwest::{Method, RequestBuilder, Response};
use serde::Serialize;
use tempfile::TempDir;
use tokio::net::TcpListener;
use tokio::task::JoinHandle;
use tokio_util::sync::CancellationToken;
use url::Url;

pub const APP: &str = "http://localhost:8080";
pub const SIGNER: &str = "http://sign.localhost:8080";
pub const L2: u64 = Network::L2.id();
/// Only ends a test that would otherwise hang.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub struct World {
    pub chains: Vec<Chain>,
    pub mailbox: Mailbox,
    /// It is read at each restart.
    pub config: Config,
    server: Server,
    _folder: TempDir,
}

struct Server {
    url: Url,
    stop: CancellationToken,
    task: JoinHandle<()>,
}

impl Server {
    async fn start(config: &Config, mailbox: &Mailbox) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap()).parse().unwrap();
        let (service, stop) = (Service::start(config.clone()).await.unwrap(), CancellationToken::new());
        Self { url, task: tokio::spawn(service.run(listener, mailbox.routes(), stop.clone())), stop }
    }
}

impl World {
    pub async fn start() -> Self {
        Self::configured(|_| {}).await
    }

    pub async fn configured(adjust: impl FnOnce(&mut Config)) -> Self {
        Self::on(&[Network::L2], adjust).await
    }

    pub async fn on(networks: &[Network], adjust: impl FnOnce(&mut Config)) -> Self {
        let mut chains = Vec::new();
        for &network in networks {
            chains.push(Chain::start(network).await.unwrap());
        }
        let (folder, mailbox) = (tempfile::tempdir().unwrap(), Mailbox::start().await.unwrap());
        let describe = |chain: &Chain| ChainConfig::local(chain.name(), chain.id(), chain.rpc.clone());
        let mut config = Config {
            database: holdfast_devnet::test_database(folder.path()).unwrap().parse().unwrap(),
            users: users_at(APP, SIGNER),
            deployment: holdfast_devnet::settings(),
            chains: chains.iter().map(describe).collect(),
            sender_keys: vec![keys::relayer()],
            co_signer_keys: Vec::new(),
            bridge: None,
            mail: Some(mail_through(mailbox.smtp_url())),
            mfa: None,
            key_services: Default::default(),
            solana: None,
            web: Bundle::Memory(&[]),
            webhooks: Vec::new(),
            limits: Limits::without_rates(),
            dev: false,
        };
        adjust(&mut config);
        Self { server: Server::start(&config, &mailbox).await, chains, mailbox, config, _folder: folder }
    }

    /// On another port, so clients must be made anew.
    pub async fn restart(&mut self) {
        self.server.stop.cancel();
        (&mut self.server.task).await.unwrap();
        self.server = Server::start(&self.config, &self.mailbox).await;
    }

    pub fn l2(&self) -> &Chain {
        self.chains.iter().find(|chain| chain.id() == L2).unwrap()
    }

    pub fn url(&self) -> &Url {
        &self.server.url
    }

    pub fn client(&self) -> Client {
        Client::new(self.url().clone()).unwrap()
    }

    pub fn request(&self, method: Method, path: &str) -> RequestBuilder {
        let http = reqwest::Client::builder().no_proxy().redirect(reqwest::redirect::Policy::none());
        http.build().unwrap().request(method, self.url().join(path).unwrap())
    }

    pub fn get(&self, path: &str) -> RequestBuilder {
        self.request(Method::GET, path)
    }

    pub fn post(&self, path: &str, body: &impl Serialize) -> RequestBuilder {
        self.request(Method::POST, path).json(body)
    }
}

pub fn users_at(app: &str, signer: &str) -> Option<UsersConfig> {
    let (app_origin, signer_origin) = (app.parse().unwrap(), signer.parse().unwrap());
    Some(UsersConfig { app_origin, signer_origin, operations_key: keys::operations() })
}

pub fn mail_through(smtp_url: String) -> MailConfig {
    MailConfig { smtp_url, from: "Holdfast <notices@example.com>".into() }
}

pub async fn succeeds(request: RequestBuilder) -> Response {
    let response = request.send().await.unwrap();
    assert!(response.status().is_success(), "{}", response.text().await.unwrap());
    response
}

/// Checks the status, the code, and that the message holds `cause`.
pub async fn refused(request: RequestBuilder, status: u16, code: ErrorCode, cause: &str) {
    let response = request.send().await.unwrap();
    let got = response.status().as_u16();
    let ErrorBody { error } = response.json().await.unwrap();
    assert_eq!((got, error.code), (status, code), "{error}");
    assert!(error.message.contains(cause), "{error}");
}

#[track_caller]
pub fn code_of<T: Debug>(result: Result<T, holdfast_client::Error>) -> ErrorCode {
    let error = result.unwrap_err();
    error.code().unwrap_or_else(|| panic!("not a refusal: {error}"))
}

/// Polls until `probe` gives something.
pub async fn eventually<T>(mut probe: impl AsyncFnMut() -> Option<T>) -> T {
    let poll = async {
        loop {
            match probe().await {
                Some(found) => return found,
                None => tokio::time::sleep(Duration::from_millis(50)).await,
            }
        }
    };
    tokio::time::timeout(PATIENCE, poll).await.expect("it never happened")
}
