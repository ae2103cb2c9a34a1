//! `holdfast deploy`: the contracts that every account needs, on an operator's chains.

mod apply;
mod plan;
mod sources;
mod verify;

use std::fmt;

use alloy::primitives::{Address, Bytes};
use anyhow::{Context, Result};
use holdfast_chain::Node;
use holdfast_chain::deploy::Duty;
use holdfast_protocol::json;
use serde::Serialize;

use crate::arguments;
use crate::config::{Config, ConfigOption};

#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  holdfast deploy plan --config holdfast.toml
  holdfast deploy apply --config holdfast.toml --chain base --key deployer.json --dry-run
  holdfast deploy verify --config holdfast.toml")]
pub enum Command {
    /// Print every contract's address, offline
    #[command(after_help = "Example:
  holdfast deploy plan --config holdfast.toml")]
    Plan(ConfigOption),
    /// Create what a chain lacks, grant the roles and hand over to the council; safe to run again
    Apply(apply::Args),
    /// Check the chains' code and roles against this release
    #[command(after_help = "Examples:
  holdfast deploy verify --config holdfast.toml
  holdfast deploy verify --config holdfast.toml --chain base")]
    Verify(verify::Args),
    /// Write each contract's standard JSON input, for explorers
    #[command(after_help = "Example:
  holdfast deploy sources --config holdfast.toml --out sources")]
    Sources(sources::Args),
}

pub async fn run(command: Command, json: bool) -> Result<()> {
    match command {
        Command::Plan(config) => plan::run(&config, json),
        Command::Apply(args) => apply::run(args, json).await,
        Command::Verify(args) => verify::run(args, json).await,
        Command::Sources(args) => sources::run(&args, json),
    }
}

/// The node of the chain that `wanted` names or numbers. It must serve that chain.
async fn connect(config: &Config, wanted: &str) -> Result<Node> {
    let id = arguments::chain_id(wanted, config.chains.iter().map(|it| (it.name.as_str(), it.chain_id)))?;
    let chain = config.chains.iter().find(|chain| chain.chain_id == id).context("there is no such chain")?;
    let node = Node::with_failover(id, config.nodes_of(chain)?)?;
    node.head().await?;
    Ok(node)
}

/// A call that someone has yet to make.
#[derive(Serialize)]
struct Remaining {
    description: String,
    #[serde(with = "json::address")]
    from: Address,
    #[serde(with = "json::address")]
    to: Address,
    data: Bytes,
}

impl From<Duty> for Remaining {
    fn from(Duty { description, from, to, data, .. }: Duty) -> Self {
        Self { description, from, to, data }
    }
}

impl fmt::Display for Remaining {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { description, from, to, data } = self;
        writeln!(f, "Still to do: {description}\n  From  {from}\n  To    {to}\n  Data  {data}")
    }
}
