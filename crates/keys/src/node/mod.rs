//! One key node. It trusts its own file and its chains' nodes, and checks all else.

mod config;
mod device;
mod enrolments;
mod grant_date;
mod guard;
mod issuer;
mod keygen;
mod repair;
mod routes;
mod sessions;
mod signing;
mod store;
mod stytch;

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::serve::ListenerExt;
pub use config::{ChainConfig, IssuerConfig, NodeConfig, TokenFormat};
use tokio::net::TcpListener;

use self::issuer::Issuer;
use self::keygen::Ceremonies;
use self::sessions::Sessions;
use self::signing::Committed;
use self::store::Store;
use crate::digests::hash;
use crate::{Error, NodeId, NodeSecret, Roster};

/// How far another machine's clock may be off, in seconds.
const CLOCK_SKEW: u64 = 30;

pub struct Node {
    id: NodeId,
    secret: NodeSecret,
    roster: Roster,
    access_token: Option<String>,
    store: Store,
    issuers: BTreeMap<String, Issuer>,
    chains: Vec<holdfast_chain::Node>,
    ceremonies: Ceremonies,
    committed: Sessions<Committed>,
}

impl Node {
    /// Creates the store if need be.
    pub async fn open(config: NodeConfig) -> Result<Self, Error> {
        let NodeConfig { database, secret_file, access_token, roster, .. } = config;
        roster.validate()?;
        let secret = NodeSecret::read(&secret_file)?;
        let identity = secret.identity();
        let (id, _) = ((1..).zip(&roster.nodes).find(|(_, listed)| **listed == identity))
            .ok_or_else(|| Error::Setup(format!("this node's identity is not in the roster: {identity}")))?;
        if access_token
            .as_ref()
            .is_some_and(|token| token.is_empty() || !token.bytes().all(|b| b.is_ascii_graphic()))
        {
            return Err(Error::setup(
                "`access_token` must be ASCII letters, digits or marks, with no spaces",
            ));
        }

        let mut issuers = BTreeMap::new();
        for issuer in config.issuers {
            if issuers.insert(issuer.name.clone(), Issuer::new(issuer)?).is_some() {
                return Err(Error::setup("two issuers have the same `name`"));
            }
        }
        if config.chains.is_empty() {
            return Err(Error::setup(
                "it has no [[chains]], so it could not see that a Browser key was removed",
            ));
        }
        let chains =
            config.chains.into_iter().map(|chain| holdfast_chain::Node::new(chain.chain_id, chain.rpc));
        let chains = chains.collect::<Result<_, _>>().map_err(Error::setup)?;

        let store = Store::open(&database, &secret.store_key, hash("store", &(id, roster.threshold))).await?;
        let (ceremonies, committed) = Default::default();
        Ok(Self { id, secret, roster, access_token, store, issuers, chains, ceremonies, committed })
    }

    pub fn id(&self) -> NodeId {
        self.id
    }

    /// Until `stop` resolves and the requests under way are answered.
    pub async fn serve(
        self,
        listener: TcpListener,
        stop: impl Future<Output = ()> + Send + 'static,
    ) -> Result<(), Error> {
        let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
        axum::serve(listener, routes::router(Arc::new(self)))
            .with_graceful_shutdown(stop)
            .await
            .map_err(Error::setup)
    }
}
