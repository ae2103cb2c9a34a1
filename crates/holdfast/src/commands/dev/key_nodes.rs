//! Three `holdfast keynode` processes, each with its own folder. None outlives this process.

use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::Arc;

use anyhow::{Context, Result};
use axum::Router;
use axum::routing::post;
use futures::future::try_join_all;
use holdfast_api::http::Json;
use holdfast_api::{ErrorCode, Failure};
use holdfast_devnet::{Devnet, tethered};
use holdfast_keys::{ChainConfig, CoordinatorConfig, IssuerConfig, NodeConfig, NodeId, local};
use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;
use tokio::task::spawn_blocking;
use url::Url;

use super::stack::write_toml;
use crate::commands::keynode::Ready;

/// The `iss` of the dev server's attestations. Enrolments name it, so it must not move with the port.
pub const ISSUER: &str = "holdfast-dev";
const CONFIG_FILE: &str = "keynode.toml";

pub struct KeyNodes {
    pub coordinator: CoordinatorConfig,
    nodes: Vec<Mutex<KeyNode>>,
}

struct KeyNode {
    config: NodeConfig,
    process: Option<Process>,
}

struct Process(Child);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Switch {
    node: NodeId,
    running: bool,
}

impl KeyNodes {
    pub async fn start(folder: &Path, api: &Url, devnet: &Devnet) -> Result<Self> {
        let issuer = IssuerConfig::new(ISSUER, api.join("/v1/jwks.json")?);
        let chains =
            devnet.chains().map(|chain| ChainConfig { chain_id: chain.id(), rpc: chain.rpc.clone() });
        let configs = local::configs(&std::path::absolute(folder)?, &[issuer], &chains)?;
        let mut nodes: Vec<_> = configs.into_iter().map(|config| KeyNode { config, process: None }).collect();
        try_join_all(nodes.iter_mut().map(KeyNode::start)).await?;
        let coordinator = local::coordinator_config(nodes.iter().map(|node| &node.config))?;
        Ok(Self { coordinator, nodes: nodes.into_iter().map(Mutex::new).collect() })
    }

    /// Stops node 1, 2 or 3, or starts it again on the port that it had.
    async fn set_running(&self, node: NodeId, running: bool) -> Result<()> {
        let place = usize::from(node).checked_sub(1);
        let node = place.and_then(|place| self.nodes.get(place)).context("`node` must be 1, 2 or 3")?;
        let mut node = node.lock().await;
        let process = node.process.take();
        spawn_blocking(|| drop(process)).await?;
        if running { node.start().await } else { Ok(()) }
    }

    pub fn routes(self: Arc<Self>) -> Router {
        let switch = move |Json(switch): Json<Switch>| async move {
            let done = self.set_running(switch.node, switch.running).await;
            done.map(|()| Json(switch))
                .map_err(|error| Failure::new(ErrorCode::InvalidRequest, format!("{error:#}")))
        };
        Router::new().route("/v1/dev/key-nodes", post(switch))
    }
}

impl KeyNode {
    async fn start(&mut self) -> Result<()> {
        let path = self.config.database.with_file_name(CONFIG_FILE);
        write_toml(&path, &self.config)?;

        let mut command = tethered(std::env::current_exe()?);
        command.args(["keynode", "--json", "--config"]).arg(&path).stdout(Stdio::piped());
        let mut process = Process(command.spawn().context("cannot run sh")?);
        let stdout = process.0.stdout.take().context("a key node has no standard output")?;
        let line =
            spawn_blocking(|| BufReader::new(stdout).lines().next()).await?.transpose()?.unwrap_or_default();
        // It has said why on standard error.
        let ready: Option<Ready> = serde_json::from_str(&line).ok();
        let ready = ready.with_context(|| format!("the key node of {} did not start", path.display()))?;
        (self.config.listen, self.process) = (ready.listen, Some(process));
        // Now with its port.
        write_toml(&path, &self.config)
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // This closes the watchdog's pipe first, which stops the node.
        if let Err(error) = self.0.wait() {
            tracing::warn!(%error, "cannot wait for a key node");
        }
    }
}
