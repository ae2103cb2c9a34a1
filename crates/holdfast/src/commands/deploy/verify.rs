//! `holdfast deploy verify`.

use std::fmt;
use std::path::PathBuf;

use alloy::primitives::{Address, B256};
use anyhow::{Result, ensure};
use holdfast_chain::deploy::{Code, compare_code, duties};
use holdfast_protocol::json;
use serde::Serialize;

use super::{Remaining, connect};
use crate::config::Config;
use crate::output::{self, Progress, Table};

#[derive(clap::Args)]
pub struct Args {
    /// The operator's TOML file
    #[arg(long, value_name = "FILE")]
    config: PathBuf,
    /// The chain's name or id [default: all]
    #[arg(long)]
    chain: Option<String>,
}

#[derive(Serialize)]
struct Report {
    chains: Vec<ChainReport>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct ChainReport {
    chain_id: u64,
    verified: bool,
    contracts: Vec<Contract>,
    remaining: Vec<Remaining>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Contract {
    name: &'static str,
    #[serde(with = "json::address")]
    address: Address,
    code: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    code_hash: Option<B256>,
}

pub async fn run(args: Args, json: bool) -> Result<()> {
    let config = Config::read(&args.config)?;
    let all = || config.chains.iter().map(|chain| chain.chain_id.to_string()).collect();
    let mut chains = Vec::new();
    for chain in args.chain.map_or_else(all, |chain| vec![chain]) {
        chains.push(verify(&config, &chain).await?);
    }
    let failed: Vec<_> = chains.iter().filter(|it| !it.verified).map(|it| it.chain_id.to_string()).collect();
    output::print(&Report { chains }, json)?;
    ensure!(failed.is_empty(), output::Reported(format!("not verified: chain {}", failed.join(", "))));
    Ok(())
}

async fn verify(config: &Config, chain: &str) -> Result<ChainReport> {
    let _progress = Progress::start(format_args!("Checking the code and the roles on chain {chain}"));
    let (node, settings) = (connect(config, chain).await?, config.deployment_settings());
    let steps = settings.plan().steps;
    let mut contracts = Vec::new();
    for step in &steps {
        let (code, code_hash) = match compare_code(&node, &steps, step).await? {
            Code::Release(hash) => ("matches", Some(hash)),
            Code::Missing => ("missing", None),
            Code::Other => ("differs", None),
        };
        contracts.push(Contract { name: step.name, address: step.address, code, code_hash });
    }
    // What other code says of its roles means nothing.
    let has_release = contracts.iter().all(|contract| contract.code_hash.is_some());
    let duties =
        if has_release { duties(&node, &settings, &config.roles.wanted()).await? } else { Vec::new() };
    let verified = has_release && duties.is_empty();
    let remaining = duties.into_iter().map(Remaining::from).collect();
    Ok(ChainReport { chain_id: node.chain_id(), verified, contracts, remaining })
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for ChainReport { chain_id, verified, contracts, remaining } in &self.chains {
            let verdict = if *verified { "the code and the roles are right" } else { "NOT verified" };
            writeln!(f, "Chain {chain_id}: {verdict}")?;
            let mut table = Table::new(["contract", "address", "code"], &[]);
            contracts.iter().for_each(|it| table.row([&it.name, &it.address, &it.code]));
            writeln!(f, "{table}")?;
            remaining.iter().try_for_each(|remaining| write!(f, "{remaining}"))?;
        }
        Ok(())
    }
}
