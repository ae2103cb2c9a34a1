//! Three nodes on this machine, for `holdfast dev`, tests and benchmarks. One machine protects nothing.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::path::Path;
use std::time::{Duration, Instant};

use tokio::net::TcpListener;
use tokio::sync::oneshot;
use tokio::task::JoinHandle;
use url::Url;

use crate::{
    ChainConfig, CoordinatorConfig, Error, IssuerConfig, Node, NodeAddress, NodeConfig, NodeSecret, Roster,
};

const SECRET_FILE: &str = "secret";
const PORT_PATIENCE: Duration = Duration::from_secs(10);

/// The settings of a 2-of-3 service on free ports. Each node keeps its secret and its store in a folder of its own.
pub fn configs(
    folder: &Path,
    issuers: &[IssuerConfig],
    chains: &[ChainConfig],
) -> Result<Vec<NodeConfig>, Error> {
    let homes = [1, 2, 3].map(|id| folder.join(format!("keynode-{id}")));
    let mut roster = Roster { threshold: 2, nodes: Vec::new() };
    for home in &homes {
        std::fs::create_dir_all(home)
            .map_err(|cause| Error::Setup(format!("cannot create {}: {cause}", home.display())))?;
        roster.nodes.push(NodeSecret::read_or_create(&home.join(SECRET_FILE))?.identity());
    }
    let config = |home: &Path| NodeConfig {
        listen: (Ipv4Addr::LOCALHOST, 0).into(),
        database: home.join("keynode.sqlite"),
        secret_file: home.join(SECRET_FILE),
        access_token: None,
        roster: roster.clone(),
        issuers: issuers.to_vec(),
        chains: chains.to_vec(),
    };
    Ok(homes.iter().map(|home| config(home)).collect())
}

/// How to reach the nodes, once each `listen` has its real port.
pub fn coordinator_config<'a>(
    nodes: impl IntoIterator<Item = &'a NodeConfig>,
) -> Result<CoordinatorConfig, Error> {
    let mut config = CoordinatorConfig { threshold: 0, nodes: Vec::new() };
    for (place, node) in nodes.into_iter().enumerate() {
        let identity =
            *node.roster.nodes.get(place).ok_or_else(|| Error::setup("a node is not in its roster"))?;
        config.threshold = node.roster.threshold;
        config.nodes.push(NodeAddress {
            identity,
            url: url(node.listen)?,
            access_token: node.access_token.clone(),
        });
    }
    Ok(config)
}

fn url(address: SocketAddr) -> Result<Url, Error> {
    Url::parse(&format!("http://{address}")).map_err(Error::setup)
}

/// A child that another thread is starting keeps the old listener open for a moment.
async fn bind_again(address: SocketAddr) -> io::Result<TcpListener> {
    let started = Instant::now();
    loop {
        match TcpListener::bind(address).await {
            Err(error) if error.kind() == io::ErrorKind::AddrInUse && started.elapsed() < PORT_PATIENCE => {
                tokio::time::sleep(Duration::from_millis(20)).await;
            }
            outcome => return outcome,
        }
    }
}

/// A node that runs in this process. Dropping it stops it.
pub struct LocalNode {
    /// It is read at each start.
    pub config: NodeConfig,
    running: Option<Running>,
}

type Running = (oneshot::Sender<()>, JoinHandle<Result<(), Error>>);

impl LocalNode {
    /// The three nodes of [`configs`], running.
    pub async fn three(
        folder: &Path,
        issuers: &[IssuerConfig],
        chains: &[ChainConfig],
    ) -> Result<Vec<Self>, Error> {
        let mut nodes = Vec::new();
        for config in configs(folder, issuers, chains)? {
            let mut node = Self { config, running: None };
            node.start().await?;
            nodes.push(node);
        }
        Ok(nodes)
    }

    /// Anew, on the port that it had before.
    pub async fn start(&mut self) -> Result<(), Error> {
        self.stop().await?;
        let node = Node::open(self.config.clone()).await?;
        let listener = bind_again(self.config.listen).await.map_err(Error::setup)?;
        self.config.listen = listener.local_addr().map_err(Error::setup)?;
        let (stop, stopped) = oneshot::channel();
        self.running =
            Some((stop, tokio::spawn(node.serve(listener, async { stopped.await.unwrap_or_default() }))));
        Ok(())
    }

    pub async fn stop(&mut self) -> Result<(), Error> {
        let Some((stop, serving)) = self.running.take() else { return Ok(()) };
        drop(stop);
        serving.await.map_err(Error::setup)?
    }
}
