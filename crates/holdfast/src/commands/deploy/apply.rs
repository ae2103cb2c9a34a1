//! `holdfast deploy apply`.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use alloy::primitives::{Address, TxHash};
use anyhow::{Context, Error, Result, anyhow};
use holdfast_chain::deploy::{DeployError, Deployer, Rehearsal};
use holdfast_protocol::json;
use serde::Serialize;

use super::{Remaining, connect};
use crate::config::Config;
use crate::key_files::KeyFiles;
use crate::output::{self, Progress};

#[derive(clap::Args)]
#[command(after_help = "Give the deployer's key first, then the admin's if it is another.

Examples:
  holdfast deploy apply --config holdfast.toml --chain base --key deployer.json --dry-run
  holdfast deploy apply --config holdfast.toml --chain base --key deployer.json --key admin.json")]
pub struct Args {
    /// The operator's TOML file
    #[arg(long, value_name = "FILE")]
    config: PathBuf,
    /// The chain's name or id
    #[arg(long)]
    chain: String,
    #[command(flatten)]
    files: KeyFiles,
    /// Make every check and list the transactions, but send none
    #[arg(long)]
    dry_run: bool,
    /// How long to wait for one transaction
    #[arg(long, value_name = "SECONDS", default_value_t = 600)]
    wait: u64,
    /// Outbid the keys' pending transactions, whatever they are, instead of waiting for them
    #[arg(long)]
    replace_pending: bool,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Report {
    chain_id: u64,
    transactions: Vec<Sent>,
    remaining: Vec<Remaining>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Sent {
    description: String,
    #[serde(with = "json::address")]
    from: Address,
    /// None in a dry run.
    #[serde(skip_serializing_if = "Option::is_none")]
    tx_hash: Option<TxHash>,
}

pub async fn run(args: Args, json: bool) -> Result<()> {
    let config = Config::read(&args.config)?;
    let deployer = Deployer {
        node: &connect(&config, &args.chain).await?,
        settings: &config.deployment_settings(),
        roles: &config.roles.wanted(),
        keys: &args.files.load_all()?,
        patience: Duration::from_secs(args.wait),
        replaces_pending: args.replace_pending,
    };
    let progress = Progress::start(format_args!("Checking {}, and rehearsing each transaction", args.chain));
    let Rehearsal { transactions, remaining } =
        deployer.rehearse().await.map_err(|error| advised(error).context("nothing was sent"))?;
    let remaining = remaining.into_iter().map(Remaining::from).collect();
    let mut report = Report { chain_id: deployer.node.chain_id(), transactions: Vec::new(), remaining };
    for (index, transaction) in transactions.iter().enumerate() {
        let description = transaction.description.clone();
        let mut tx_hash = None;
        if !args.dry_run {
            let step = format!("{} of {}", index + 1, transactions.len());
            progress.now(format_args!("Sending {step}: {description}"));
            let sent = deployer.send(transaction).await.map_err(advised);
            tx_hash = Some(sent.with_context(|| format!("stopped at transaction {step} ({description})"))?);
        }
        report.transactions.push(Sent { description, from: transaction.from, tx_hash });
    }
    output::print(&report, json)
}

fn advised(error: DeployError) -> Error {
    match error {
        DeployError::Pending(_) => {
            anyhow!("{error}: run this again once it is mined, or with --replace-pending")
        }
        DeployError::NoKey(_) | DeployError::NoPayer => anyhow!("{error}: name its file with --key"),
        other => other.into(),
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Sent { description, from, tx_hash } in &self.transactions {
            match tx_hash {
                Some(hash) => writeln!(f, "{hash}  {description}")?,
                None => writeln!(f, "{from} would send: {description}")?,
            }
        }
        if self.transactions.is_empty() {
            writeln!(f, "There is nothing for these keys to send on chain {}.", self.chain_id)?;
        }
        self.remaining.iter().try_for_each(|remaining| write!(f, "{remaining}"))
    }
}
