//! `holdfast keynode`: one of the nodes that hold users' keys as shares.

use std::fmt;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use holdfast_keys::{Identity, Node, NodeConfig, NodeId, NodeSecret};
use serde::{Deserialize, Serialize};
use tokio::net::TcpListener;

use crate::{config, files, output, signals};

#[derive(clap::Args)]
#[command(
    args_conflicts_with_subcommands = true,
    after_help = "docs/key-nodes.md describes the file.

Examples:
  holdfast keynode identity node.secret
  holdfast keynode --config keynode.toml"
)]
pub struct Args {
    #[command(subcommand)]
    command: Option<Command>,
    /// The node's settings. Paths in it are relative to its folder
    #[arg(long, value_name = "FILE", default_value = "keynode.toml")]
    config: PathBuf,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Print the identity that the roster lists a node by, making its secret if the file is not there
    #[command(after_help = "Example:
  holdfast keynode identity node.secret")]
    Identity {
        /// The `secret_file` of the node's settings
        secret_file: PathBuf,
    },
}

#[derive(Serialize)]
struct Shown {
    identity: Identity,
}

#[derive(Serialize, Deserialize)]
pub struct Ready {
    pub node: NodeId,
    pub listen: SocketAddr,
}

pub async fn run(args: Args, json: bool) -> Result<()> {
    if let Some(Command::Identity { secret_file }) = args.command {
        return output::print(
            &Shown { identity: NodeSecret::read_or_create(&secret_file)?.identity() },
            json,
        );
    }
    let stop = signals::stop_request()?;
    let file = files::read(&args.config)?;
    let (node, listener) =
        open(&file, &args.config).await.with_context(|| format!("cannot use {}", args.config.display()))?;
    output::print(&Ready { node: node.id(), listen: listener.local_addr()? }, json)?;
    Ok(node.serve(listener, stop).await?)
}

async fn open(file: &[u8], path: &Path) -> Result<(Node, TcpListener)> {
    let mut config: NodeConfig = config::from_toml(file)?;
    for setting in [&mut config.database, &mut config.secret_file] {
        *setting = path.parent().unwrap_or(path).join(&setting);
    }
    let listen = config.listen;
    let listener = TcpListener::bind(listen).await.with_context(|| format!("cannot listen on {listen}"))?;
    Ok((Node::open(config).await?, listener))
}

impl fmt::Display for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.identity.fmt(f)
    }
}

impl fmt::Display for Ready {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Key node {} listens on {}", self.node, self.listen)
    }
}
