//! The fault test: real instances on PostgreSQL, under load, while everything around them fails.

mod audit;
mod fleet;
mod gateway;
mod load;
mod mishaps;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use alloy::providers::Provider;
use anyhow::{Context, Result, ensure};
use futures::future::try_join_all;
use futures::{StreamExt, TryStreamExt, stream};
use holdfast_devnet::{Chain, Installation, Network, Postgres};
use holdfast_store::{Database, Store};
use serde::Serialize;
use tokio::sync::Mutex;
use tokio::task::block_in_place;
use tokio::time::sleep;

use self::audit::{Audit, audit};
use self::fleet::Fleet;
use self::gateway::Gateway;
use self::load::{Attempt, Pace, keep_paying};
use self::mishaps::{Kind, deal};
use crate::customer::Customer;
use crate::settings;

const SENDERS: usize = 3;
const FAULTS_AT_ONCE: usize = 2;
const BLOCK_TIME: Duration = Duration::from_millis(200);
/// More than a sender watches a transaction for.
const BLOCKS_TO_FINALITY: u64 = 70;
/// Whatever is not mended in this time counts as stuck.
const PATIENCE: Duration = Duration::from_secs(120);

#[derive(clap::Args)]
pub struct Args {
    /// How many payments the service must accept
    #[arg(long, default_value_t = 160, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    operations: u32,
    /// How many faults to spread among them
    #[arg(long, default_value_t = 8, value_parser = clap::value_parser!(u32).range(0..=10_000))]
    faults: u32,
    /// It fixes the faults' order, lengths and sizes
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

struct Site {
    fleet: Fleet,
    gateway: Arc<Gateway>,
    postgres: Mutex<Postgres>,
    chain: Chain,
    /// Whoever holds it stops the blocks.
    mining: Mutex<()>,
    customers: Vec<Customer>,
    first_block: u64,
}

#[derive(Serialize)]
struct Report {
    seed: u64,
    faults: BTreeMap<Kind, usize>,
    seconds: u64,
    #[serde(flatten)]
    audit: Audit,
}

pub async fn run(args: Args, program: PathBuf, json: bool) -> Result<()> {
    let folder = tempfile::TempDir::with_prefix("holdfast-faults-")?;
    let outcome = test(&args, program, folder.path()).await.and_then(|report| {
        if json {
            println!("{}", serde_json::to_string(&report)?);
        } else {
            print(&report);
        }
        ensure!(report.audit.violations.is_empty(), "the service broke its promise");
        Ok(())
    });
    outcome.with_context(|| {
        format!("seed {} failed, and the logs are in {}", args.seed, folder.keep().display())
    })
}

async fn test(args: &Args, program: PathBuf, folder: &Path) -> Result<Report> {
    let mut dice = fastrand::Rng::with_seed(args.seed);
    let faults = deal(&mut dice, args.faults as usize);
    let customers = (args.operations as usize / 10).clamp(2, 64);
    let (site, database) = Site::start(program, folder, customers, dice.fork()).await?;
    let (pace, started) = (Pace::new(args.operations as usize, faults.len()), Instant::now());

    let trouble = stream::iter(faults.iter().enumerate()).map(Ok).try_for_each_concurrent(
        FAULTS_AT_ONCE,
        |(index, fault)| {
            let (site, pace) = (&site, &pace);
            async move {
                pace.begin_fault(index).await?;
                eprintln!("{:>7.1?}  fault {} of {}: {fault:?}", started.elapsed(), index + 1, args.faults);
                fault.strike(site).await.with_context(|| format!("cannot bring about {fault:?}"))
            }
        },
    );
    let load = try_join_all(site.customers.iter().map(|payer| keep_paying(&site, &pace, payer, dice.fork())));
    let work = async {
        let ((), attempts) = tokio::try_join!(trouble, load)?;
        site.settle(database, &Vec::from_iter(attempts.into_iter().flatten())).await
    };
    let audit = tokio::select! {
        audit = work => audit?,
        Err(error) = site.keep_mining() => return Err(error),
    };
    let mut counts = BTreeMap::new();
    for fault in &faults {
        *counts.entry(fault.kind).or_default() += 1;
    }
    Ok(Report { seed: args.seed, faults: counts, seconds: started.elapsed().as_secs(), audit })
}

impl Site {
    async fn start(
        program: PathBuf,
        folder: &Path,
        count: usize,
        dice: fastrand::Rng,
    ) -> Result<(Self, Database)> {
        let postgres = block_in_place(Postgres::start)?;
        let chain = Chain::before_deployment(Network::L2).await?;
        let gateway = Gateway::start(chain.rpc.clone(), dice).await?;
        let mut installation = Installation::prepare(&[&chain], folder, SENDERS).await?;
        installation.database = postgres.create_database()?;
        installation.rpcs = vec![vec![gateway.url.clone()]];
        let fleet = Fleet::start(program, settings::write(&mut installation)?).await?;

        let client = fleet.any_client();
        let customers = try_join_all((0..count).map(|_| Customer::join(&client, &chain))).await?;
        // No reorg may take the customers' money away.
        chain.mine(BLOCKS_TO_FINALITY).await?;
        chain.set_automine(false).await?;
        let first_block = chain.provider.get_block_number().await? - BLOCKS_TO_FINALITY + 1;
        let site = Self {
            fleet,
            gateway,
            postgres: postgres.into(),
            chain,
            mining: ().into(),
            customers,
            first_block,
        };
        Ok((site, installation.database.parse()?))
    }

    async fn keep_mining(&self) -> Result<std::convert::Infallible> {
        loop {
            sleep(BLOCK_TIME).await;
            let _turn = self.mining.lock().await;
            self.chain.mine(1).await?;
        }
    }

    /// Gives the service time to mend all, and then judges it once more, with every block final.
    async fn settle(&self, database: Database, attempts: &[Attempt]) -> Result<Audit> {
        let store = Store::open(database).await?;
        let started = Instant::now();
        let until_sound = async || loop {
            let audit = audit(self, &store, attempts).await?;
            if audit.violations.is_empty() || started.elapsed() > PATIENCE {
                return anyhow::Ok(audit);
            }
            sleep(Duration::from_secs(1)).await;
        };
        until_sound().await?;
        self.chain.mine(BLOCKS_TO_FINALITY).await?;
        let account = self.customers[0].address;
        // It waits for the follower.
        self.fleet.any_client().balances(account).await?;
        self.fleet.check_alive().await?;
        until_sound().await
    }
}

fn print(Report { seed, faults, seconds, audit }: &Report) {
    let Audit { accepted, executed, failed, refused, transactions, violations } = audit;
    println!("seed          {seed}\nseconds       {seconds}\nfaults        {faults:?}");
    println!("accepted      {accepted}\nexecuted      {executed}\nfailed        {failed:?}");
    println!("refused       {refused}\ntransactions  {transactions}\nviolations    {}", violations.len());
    for violation in violations.iter().take(20) {
        println!("  {violation}");
    }
}
