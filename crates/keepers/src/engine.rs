//! What the service is made of, and the two requests that only pass through.

use std::sync::Arc;

use alloy::primitives::{Address, B256};
use alloy::signers::local::PrivateKeySigner;
use futures::future::{join_all, try_join_all};
use holdfast_api::{OperationState, SubmitOperation};
use holdfast_chain::{ErrorClass, Node};
use holdfast_protocol::deployment::{ChainSettings, Deployment, DeploymentSettings, Plan};
use holdfast_relayer::{Rejected, Relayer, Tuning};
use holdfast_store::{Store, StoredAccount};
use tokio::sync::{Notify, OnceCell};
use tokio_util::sync::CancellationToken;
use url::Url;

use crate::bridge::{Bridge, BridgeConfig};
use crate::following::Following;
use crate::{Error, Result};

pub struct EngineConfig {
    pub settings: DeploymentSettings,
    /// One for each chain to serve, which `settings` must name.
    pub nodes: Vec<NodeConfig>,
    /// Pays for all gas. It needs no role.
    pub relayer_key: PrivateKeySigner,
    /// The operator's key in each account.
    pub operations_key: PrivateKeySigner,
    /// The co-signer contract's key, and during a rotation the other one too.
    pub co_signer_keys: Vec<PrivateKeySigner>,
    /// Without it, no deposit is forwarded and no burn is minted.
    pub bridge: Option<BridgeConfig>,
    pub tuning: Tuning,
}

pub struct NodeConfig {
    pub chain_id: u64,
    pub rpc: Url,
}

/// The relayer, the keepers and the read models, for all chains. Clones share one.
#[derive(Clone)]
pub struct Engine {
    pub(crate) store: Store,
    pub(crate) plan: Arc<Plan>,
    pub(crate) chains: Arc<[Chain]>,
    pub(crate) tuning: Tuning,
    pub(crate) key_work: Arc<Notify>,
    pub(crate) bridge: Option<Arc<Bridge>>,
    pub(crate) operations_key: PrivateKeySigner,
    relayer_key: PrivateKeySigner,
}

pub(crate) struct Chain {
    pub id: u64,
    pub settings: ChainSettings,
    pub node: Node,
    pub relayer: Relayer,
    pub following: Following,
    /// Set once every contract of the release has been found there.
    pub has_release: OnceCell<()>,
}

impl Engine {
    /// Refuses a node that serves another chain. One that is down holds up only its own chain.
    pub async fn start(store: Store, config: EngineConfig) -> Result<Self> {
        let EngineConfig { settings, nodes, relayer_key, operations_key, co_signer_keys, bridge, tuning } =
            config;
        let bridge = bridge.map(Bridge::new).transpose()?.map(Arc::new);
        let plan = settings.plan();
        let ids: Vec<u64> = nodes.iter().map(|node| node.chain_id).collect();
        let key_work = Arc::<Notify>::default();

        let mut chains = Vec::new();
        for NodeConfig { chain_id: id, rpc } in nodes {
            let settings = settings.chains.iter().find(|chain| chain.chain_id == id);
            let settings = settings.ok_or(Error::UnknownChain(id))?.clone();
            let node = Node::new(id, rpc)?;
            let factory = plan.deployment.factory;
            chains.push(Chain {
                id,
                relayer: Relayer::new(store.clone(), node.clone(), plan.deployment, ids.clone(), tuning)
                    .with_co_signer_keys(co_signer_keys.clone()),
                following: Following::new(store.clone(), node.clone(), &settings, factory, key_work.clone()),
                settings,
                node,
                has_release: OnceCell::new(),
            });
        }
        try_join_all(chains.iter().map(async |chain| match chain.node.head().await {
            Err(error) if error.class == ErrorClass::WrongChain => Err(error),
            _ => Ok(()),
        }))
        .await?;
        Ok(Self {
            store,
            plan: plan.into(),
            chains: chains.into(),
            tuning,
            key_work,
            bridge,
            operations_key,
            relayer_key,
        })
    }

    /// Does all background work until it is cancelled. Stopping at any point loses nothing.
    pub async fn run(&self, cancel: CancellationToken) {
        let chains = join_all(self.chains.iter().map(|chain| self.serve(chain)));
        cancel
            .run_until_cancelled(async {
                tokio::join!(chains, self.keep_keys_in_step(), self.keep_bridging(), self.keep_trading())
            })
            .await;
    }

    pub fn deployment(&self) -> Deployment {
        self.plan.deployment
    }

    /// Key updates that the chain still lacks go in front of the operation.
    pub async fn submit_operation(&self, request: SubmitOperation) -> Result<OperationState> {
        let SubmitOperation { chain_id, account, operation, signature } = request;
        let chain = self.chain(chain_id)?;
        self.check_bridge_recipients(account, &operation)?;
        let prerequisites = self.picture(account).await?.prerequisites(chain_id).await?;
        Ok(chain.relayer.submit_operation(account, &operation, &signature, prerequisites).await?)
    }

    pub async fn operation(&self, id: B256) -> Result<OperationState> {
        Ok(self.store.job_state(id).await?.ok_or(Error::UnknownOperation)?.0)
    }

    pub(crate) fn chain(&self, id: u64) -> Result<&Chain> {
        self.chains.iter().find(|chain| chain.id == id).ok_or(Error::UnknownChain(id))
    }

    pub(crate) async fn stored_account(&self, address: Address) -> Result<StoredAccount> {
        Ok(self.store.account(address).await?.ok_or(Rejected::UnknownAccount(address))?)
    }

    /// Lets a request see what was mined before it came. Says for each chain whether it will.
    pub(crate) async fn catch_up(&self, account: &StoredAccount) -> Vec<bool> {
        join_all(self.chains.iter().map(|chain| chain.following.catch_up(account))).await
    }

    async fn serve(&self, chain: &Chain) {
        tokio::join!(
            chain.relayer.send_from(self.relayer_key.clone()),
            self.keep_kits_working(chain),
            chain.following.run(self.tuning.poll)
        );
    }
}
