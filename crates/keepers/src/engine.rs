//! What every request and keeper shares: the store, and each chain with its node, relayer and follower.

use std::sync::Arc;

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
use futures::future::{join_all, try_join_all};
use holdfast_chain::{ErrorClass, Node};
use holdfast_protocol::deployment::{ChainSettings, Deployment, DeploymentSettings, Plan};
use holdfast_relayer::{Rejected, Relayer, RelayerConfig, Sponsorship, Tuning};
use holdfast_store::{Store, StoredAccount};
use tokio::sync::{Notify, OnceCell};
use url::Url;

use crate::circle::{Bridge, BridgeConfig};
use crate::following::Following;
use crate::{Error, Result};

pub struct EngineConfig {
    pub settings: DeploymentSettings,
    /// One for each chain to serve, which `settings` must name.
    pub nodes: Vec<NodeConfig>,
    /// They pay for all gas, and need no role. The first tops up the others.
    pub sender_keys: Vec<PrivateKeySigner>,
    /// The operator's key in each account. A third party's relayer has none, so it forwards no deposit and
    /// collects no trading fee.
    pub operations_key: Option<PrivateKeySigner>,
    /// The co-signer contract's key, and during a rotation the other one too.
    pub co_signer_keys: Vec<PrivateKeySigner>,
    /// Without it, no deposit is forwarded and no burn is minted.
    pub bridge: Option<BridgeConfig>,
}

pub struct NodeConfig {
    pub chain_id: u64,
    /// In order of preference.
    pub rpcs: Vec<Url>,
    pub tuning: Tuning,
    pub sponsorship: Sponsorship,
}

/// The relayer, the keepers and the read models, for all chains. Clones share one.
#[derive(Clone)]
pub struct Engine {
    pub(crate) store: Store,
    pub(crate) plan: Arc<Plan>,
    pub(crate) chains: Arc<[Chain]>,
    /// For the keepers, which serve all chains: the shortest poll and the longest finality.
    pub(crate) tuning: Tuning,
    pub(crate) key_work: Arc<Notify>,
    pub(crate) bridge: Option<Arc<Bridge>>,
    pub(crate) operations_key: Option<PrivateKeySigner>,
}

pub(crate) struct Chain {
    pub id: u64,
    pub settings: ChainSettings,
    pub node: Node,
    pub relayer: Arc<Relayer>,
    pub tuning: Tuning,
    pub following: Following,
    /// Set once every contract of the release has been found there.
    pub has_release: OnceCell<()>,
}

impl Engine {
    /// Refuses a node that serves another chain. One that is down holds up only its own chain.
    pub async fn start(store: Store, config: EngineConfig) -> Result<Self> {
        let EngineConfig { settings, nodes, sender_keys, operations_key, co_signer_keys, bridge } = config;
        let bridge = bridge.map(Bridge::new).transpose()?.map(Arc::new);
        let plan = settings.plan();
        let ids: Vec<u64> = nodes.iter().map(|node| node.chain_id).collect();
        let key_work = Arc::<Notify>::default();
        let tuning = nodes.iter().map(|node| node.tuning).reduce(|one, other| Tuning {
            poll: one.poll.min(other.poll),
            finality_blocks: one.finality_blocks.max(other.finality_blocks),
            ..one
        });

        let mut chains = Vec::new();
        for NodeConfig { chain_id: id, rpcs, tuning, sponsorship } in nodes {
            let settings = settings.chains.iter().find(|chain| chain.chain_id == id);
            let settings = settings.ok_or(Error::UnknownChain(id))?.clone();
            let node = Node::with_failover(id, rpcs)?;
            let relaying = RelayerConfig {
                deployment: plan.deployment,
                usdc: settings.usdc,
                chain_ids: ids.clone(),
                sender_keys: sender_keys.clone(),
                co_signer_keys: co_signer_keys.clone(),
                tuning,
                sponsorship,
            };

            chains.push(Chain {
                id,
                relayer: Relayer::new(store.clone(), node.clone(), relaying),
                tuning,
                following: Following::new(
                    store.clone(),
                    node.clone(),
                    &settings,
                    plan.deployment,
                    key_work.clone(),
                ),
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
            tuning: tuning.unwrap_or_default(),
            key_work,
            bridge,
            operations_key,
        })
    }

    pub fn deployment(&self) -> Deployment {
        self.plan.deployment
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
}
