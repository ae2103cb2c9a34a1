//! Chains, a database and an engine that can be stopped and started.

use std::sync::Arc;
use std::time::Duration;

use alloy::primitives::{B256, U256};
use alloy::providers::Provider;
use alloy::signers::local::PrivateKeySigner;
use futures::future::join_all;
use holdfast_api::{
    Account, ErrorCode, KeyStatus, Notification, NotificationKind, OperationState, OperationStatus,
    PageQuery, SubmitKeyUpdate, SubmitOperation,
};
use holdfast_devnet::{Chain, Network, keys, settings};
use holdfast_keepers::{BridgeConfig, Engine, EngineConfig, NodeConfig, Result, Sponsorship, Tuning};
use holdfast_protocol::KeyUpdate;
use holdfast_protocol::deployment::DeploymentSettings;
use holdfast_store::{Database, Store};
use tempfile::TempDir;
use tokio::task::JoinHandle;
use tokio_util::sync::CancellationToken;
use url::Url;

use super::{Gateway, User, eventually, usdc};

const TUNING: Tuning = Tuning {
    poll: Duration::from_millis(100),
    resend_after: Duration::from_millis(200),
    bump_after: Duration::from_secs(3600),
    node_lag: Duration::from_secs(1),
    finality_blocks: 16,
    min_tip: 1,
    min_sender_balance: 1_000_000_000_000_000_000,
};

pub struct Relaying {
    pub sender_keys: Vec<PrivateKeySigner>,
    pub operations_key: Option<PrivateKeySigner>,
    pub sponsorship: Sponsorship,
    /// Behind the gateway, for a world of one chain.
    pub spare_nodes: Vec<Url>,
}

pub struct World {
    pub engine: Engine,
    pub store: Store,
    /// One in front of each chain.
    pub gateways: Vec<Gateway>,
    /// For the next start.
    pub settings: DeploymentSettings,
    /// For the next start.
    pub tuning: Tuning,
    /// For the next start.
    pub relaying: Relaying,
    /// For the next start.
    pub bridge: Option<BridgeConfig>,
    running: Option<(CancellationToken, JoinHandle<()>)>,
    pub chains: Vec<Arc<Chain>>,
    /// For the next start.
    pub database: Database,
    pub folder: TempDir,
}

impl World {
    pub async fn one_chain() -> (Self, Arc<Chain>) {
        let world = Self::on(vec![Chain::start(Network::L2).await.unwrap()]).await;
        let chain = world.chains[0].clone();
        (world, chain)
    }

    pub async fn two_chains() -> (Self, Arc<Chain>, Arc<Chain>) {
        let (l1, l2) = tokio::try_join!(Chain::start(Network::L1), Chain::start(Network::L2)).unwrap();
        let world = Self::on(vec![l1, l2]).await;
        let (l1, l2) = (world.chains[0].clone(), world.chains[1].clone());
        (world, l1, l2)
    }

    pub async fn on(chains: Vec<Chain>) -> Self {
        let chains: Vec<_> = chains.into_iter().map(Arc::new).collect();
        let gateways = join_all(chains.iter().map(|chain| Gateway::start(chain.rpc.clone()))).await;
        let folder = TempDir::new().unwrap();
        let database: Database = holdfast_devnet::test_database(folder.path()).unwrap().parse().unwrap();
        let settings = settings();
        let relaying = Relaying {
            sender_keys: vec![keys::relayer()],
            operations_key: Some(keys::operations()),
            sponsorship: Sponsorship::unlimited(),
            spare_nodes: Vec::new(),
        };
        let config = config(&chains, &gateways, &settings, TUNING, &relaying);
        let (store, engine) = open(&database, config).await;
        let mut world = Self {
            engine,
            store,
            gateways,
            settings,
            tuning: TUNING,
            relaying,
            bridge: None,
            running: None,
            chains,
            database,
            folder,
        };
        world.start().await;
        world
    }

    /// Ends the background work wherever it is. Requests still work.
    pub async fn stop(&mut self) {
        if let Some((cancel, task)) = self.running.take() {
            cancel.cancel();
            task.await.unwrap();
        }
    }

    /// A new engine, which has nothing from the old one but the database.
    pub async fn start(&mut self) {
        self.stop().await;
        (self.store, self.engine) = open(&self.database, self.config()).await;
        let (engine, cancel) = (self.engine.clone(), CancellationToken::new());
        self.running = Some((cancel.clone(), tokio::spawn(async move { engine.run(cancel).await })));
    }

    /// On the same database. It does no background work until it is run.
    pub async fn another_instance(&self) -> Engine {
        open(&self.database, self.config()).await.1
    }

    pub fn config(&self) -> EngineConfig {
        let config = config(&self.chains, &self.gateways, &self.settings, self.tuning, &self.relaying);
        EngineConfig { bridge: self.bridge.clone(), ..config }
    }

    /// Registered, with 100 USDC on each chain.
    pub async fn user(&self, name: &str) -> User {
        self.fund(User::new(name)).await
    }

    pub async fn fund(&self, user: User) -> User {
        self.engine.register(user.first_keys.clone()).await.unwrap();
        for chain in &self.chains {
            chain.faucet(user.address, usdc(100)).await.unwrap();
        }
        user
    }

    pub async fn submit(&self, request: SubmitOperation) -> B256 {
        self.engine.submit_operation(request).await.unwrap().id
    }

    pub async fn reaches(&self, id: B256, status: OperationStatus) -> OperationState {
        let look =
            async || Some(self.engine.operation(id).await.unwrap()).filter(|state| state.status == status);
        eventually(&format!("the operation {status:?}"), look).await
    }

    /// Returns the transaction's hash.
    pub async fn executed(&self, id: B256) -> B256 {
        self.reaches(id, OperationStatus::Executed).await.tx_hash.unwrap()
    }

    pub async fn execute(&self, request: SubmitOperation) -> B256 {
        self.executed(self.submit(request).await).await
    }

    /// For an operation that is refused until the engine has noticed what became of those before it.
    pub async fn execute_when_possible(&self, request: SubmitOperation) {
        let submit = async || self.engine.submit_operation(request.clone()).await.ok();
        self.executed(eventually("the operation accepted", submit).await.id).await;
    }

    /// Returns the transaction in which it failed, if it was sent.
    pub async fn fails(&self, id: B256, code: ErrorCode) -> Option<B256> {
        let state = self.reaches(id, OperationStatus::Failed).await;
        assert_eq!(state.failure.unwrap().code, code);
        state.tx_hash
    }

    pub async fn update(&self, user: &User, update: KeyUpdate) -> Result<Account> {
        self.engine.submit_key_update(user.address, SubmitKeyUpdate { update, chain_id: None }).await
    }

    /// Waits until each chain has this version and status.
    pub async fn keys_are(&self, user: &User, wanted: [(u32, KeyStatus); 2]) -> Account {
        self.account_when(user, &format!("keys {wanted:?}"), |account| {
            account.chains.iter().map(|chain| (chain.version, chain.key_status)).eq(wanted)
        })
        .await
    }

    pub async fn account_when(&self, user: &User, what: &str, holds: impl Fn(&Account) -> bool) -> Account {
        eventually(what, async || Some(self.engine.account(user.address).await.unwrap()).filter(&holds)).await
    }

    /// Newest first.
    pub async fn notifications(&self, user: &User) -> Vec<Notification> {
        self.engine.notifications(user.address, PageQuery::default()).await.unwrap().items
    }

    pub async fn told(&self, user: &User, kind: NotificationKind) -> Notification {
        let look = async || self.notifications(user).await.into_iter().find(|told| told.kind == kind);
        eventually(&format!("a notification {kind:?}"), look).await
    }

    /// The sender's nonce, counting the pool, and its ether, on each chain.
    pub async fn spending(&self) -> Vec<(u64, U256)> {
        let sender = keys::relayer().address();
        let read = async |chain: &Arc<Chain>| {
            let nonce = chain.provider.get_transaction_count(sender).pending().await.unwrap();
            (nonce, chain.provider.get_balance(sender).await.unwrap())
        };
        join_all(self.chains.iter().map(read)).await
    }

    /// How many transactions the sender has made on each chain.
    pub async fn sent(&self) -> Vec<u64> {
        self.spending().await.into_iter().map(|(nonce, _)| nonce).collect()
    }
}

fn config(
    chains: &[Arc<Chain>],
    gateways: &[Gateway],
    settings: &DeploymentSettings,
    tuning: Tuning,
    relaying: &Relaying,
) -> EngineConfig {
    let nodes = chains.iter().zip(gateways).map(|(chain, gateway)| NodeConfig {
        chain_id: chain.id(),
        rpcs: [&gateway.url].into_iter().chain(&relaying.spare_nodes).cloned().collect(),
        tuning,
        sponsorship: relaying.sponsorship.clone(),
    });
    EngineConfig {
        settings: settings.clone(),
        nodes: nodes.collect(),
        sender_keys: relaying.sender_keys.clone(),
        operations_key: relaying.operations_key.clone(),
        co_signer_keys: Vec::new(),
        bridge: None,
    }
}

async fn open(database: &Database, config: EngineConfig) -> (Store, Engine) {
    let store = Store::open(database).await.unwrap();
    (store.clone(), Engine::start(store, config).await.unwrap())
}
