//! The tasks that put `holdfast serve` under load.

use std::process::Stdio;

use anyhow::Result;

use crate::shell::{Run, command, root};
use crate::tools;

#[derive(Default, clap::Args)]
pub struct Faults {
    /// How many payments the service must accept [default: 160]
    #[arg(long)]
    operations: Option<u32>,
    /// How many faults to spread among them [default: 8]
    #[arg(long)]
    faults: Option<u32>,
    /// It fixes the faults' order, lengths and sizes [default: 1]
    #[arg(long)]
    seed: Option<u64>,
    /// Use an optimised build
    #[arg(long)]
    release: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
pub struct Relay {
    /// How many accounts make one transfer each [default: 3000]
    #[arg(long)]
    accounts: Option<u16>,
    /// How many requests are under way at a time [default: 128]
    #[arg(long)]
    clients: Option<u16>,
    /// Measure only this one
    #[arg(long, value_parser = ["holdfast", "alto"])]
    only: Option<String>,
    /// Use the unoptimised build, to try the benchmark itself
    #[arg(long)]
    debug: bool,
}

pub fn relay(Relay { accounts, clients, only, debug }: Relay, json: bool) -> Result<()> {
    tools::install_npm_packages()?;
    let mut options = vec![format!("--root={}", root().display())];
    options.extend(accounts.map(|count| format!("--accounts={count}")));
    options.extend(clients.map(|count| format!("--clients={count}")));
    options.extend(only.map(|side| format!("--only={side}")));
    run("relay", options, !debug, json)
}

pub fn faults(Faults { operations, faults, seed, release, json }: Faults) -> Result<()> {
    let options =
        [("operations", operations.map(u64::from)), ("faults", faults.map(u64::from)), ("seed", seed)];
    let options = options.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?)));
    run("faults", options.collect(), release, json)
}

pub fn scale(json: bool) -> Result<()> {
    run("scale", Vec::new(), true, json)
}

fn run(task: &str, options: Vec<String>, release: bool, json: bool) -> Result<()> {
    if task != "relay" {
        tools::install_postgres()?;
    }
    let build = if release { tools::release_program } else { tools::program };
    let mut load = command(build("holdfast-load")?);
    load.arg("--holdfast").arg(build("holdfast")?).arg(task).args(options).args(json.then_some("--json"));
    load.stdout(Stdio::inherit()).read().map(drop)
}
