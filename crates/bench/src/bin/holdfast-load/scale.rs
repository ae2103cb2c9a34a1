//! What an operation and a followed block cost, as the database grows tenfold.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use alloy::primitives::{Address, B256, U256, keccak256};
use anyhow::{Context, Result, ensure};
use holdfast_api::{ActivityKind, OperationState, OperationStatus, Transfer};
use holdfast_client::Client;
use holdfast_devnet::{Chain, Installation, Network, Postgres, Served};
use holdfast_protocol::KeyImage;
use holdfast_store::{
    ActivityEntry, ActivityPlace, Database, Funding, Job, QueuedJob, Store, StoredAccount, unix_time,
};
use serde::Serialize;
use tempfile::TempDir;
use tokio::time::sleep;

use crate::customer::Customer;
use crate::settings;

const SAMPLES: u64 = 200;
const WARM_UP: u64 = 20;
const ACCOUNTS_PER_COMMIT: u64 = 1_000;
const IDLE_TIME: Duration = Duration::from_secs(10);
/// Linux counts a process's time in hundredths of a second.
const MICROS_PER_TICK: u64 = 10_000;

#[derive(clap::Args)]
pub struct Args {
    /// The smaller number of accounts. The larger is ten times it
    #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u64).range(1..=1_000_000))]
    accounts: u64,
}

/// In microseconds. Times are medians, and processor times are the server's, as means.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Cost {
    database: &'static str,
    accounts: u64,
    operation_micros: u64,
    operation_cpu_micros: u64,
    block_micros: u64,
    block_cpu_micros: u64,
    idle_second_cpu_micros: u64,
}

pub async fn run(args: Args, program: PathBuf, json: bool) -> Result<()> {
    let postgres = tokio::task::block_in_place(Postgres::start)?;
    let mut pairs = Vec::new();
    for postgres in [Some(&postgres), None] {
        let small = Site::start(&program, postgres, args.accounts).await?;
        let large = Site::start(&program, postgres, 10 * args.accounts).await?;
        pairs.push(measure([&small, &large]).await?);
    }
    if json {
        println!("{}", serde_json::to_string(pairs.as_flattened())?);
    } else {
        println!(
            "In microseconds.\ndatabase  accounts  operation  its CPU    block  its CPU  idle second's CPU"
        );
        for cost in pairs.as_flattened() {
            let Cost { database, accounts, operation_micros, operation_cpu_micros, .. } = cost;
            let Cost { block_micros, block_cpu_micros, idle_second_cpu_micros, .. } = cost;
            print!("{database:<10}{accounts:>8}{operation_micros:>11}{operation_cpu_micros:>9}");
            println!("{block_micros:>9}{block_cpu_micros:>9}{idle_second_cpu_micros:>19}");
        }
    }
    for [small, large] in &pairs {
        let costs = |cost: &Cost| {
            [cost.operation_micros, cost.operation_cpu_micros, cost.block_micros, cost.block_cpu_micros]
        };
        let is_flat = costs(small).into_iter().zip(costs(large)).all(|(small, large)| 2 * large <= 3 * small);
        ensure!(is_flat, "on {}, a cost rose by more than half", small.database);
    }
    Ok(())
}

struct Site {
    served: Served,
    client: Client,
    chain: Chain,
    payer: Customer,
    database: &'static str,
    accounts: u64,
    _folder: TempDir,
}

impl Site {
    async fn start(program: &Path, postgres: Option<&Postgres>, accounts: u64) -> Result<Self> {
        let folder = TempDir::new()?;
        let chain = Chain::before_deployment(Network::L2).await?;
        let mut installation = Installation::prepare(&[&chain], folder.path(), 1).await?;
        let database;
        (database, installation.database) = match postgres {
            Some(server) => ("postgres", server.create_database()?),
            None => ("sqlite", folder.path().join("holdfast.sqlite").display().to_string()),
        };
        eprintln!("{database}: {accounts} accounts");
        let config = settings::write(&mut installation)?;

        // The follower must have begun, or it would read every account's past anew.
        let mut served = Served::start(program, &config).await?;
        let payer = Customer::join(&Client::new(served.api.clone())?, &chain).await?;
        served.terminate()?;
        fill(&installation.database.parse()?, &chain, &payer.keys, 0..accounts).await?;

        let served = Served::start(program, &config).await?;
        Ok(Self {
            client: Client::new(served.api.clone())?,
            served,
            chain,
            payer,
            database,
            accounts,
            _folder: folder,
        })
    }

    fn anyone(&self) -> Address {
        resident(fastrand::u64(..self.accounts))
    }

    async fn time_operation(&self, sequence: u64) -> Result<Duration> {
        let payment = self.payer.payment(&self.chain, (self.anyone(), 1), sequence, unix_time() + 3_600)?;
        let started = Instant::now();
        let mut state: OperationState = self.client.post("operations", &payment.request).await?;
        while state.status != OperationStatus::Executed {
            ensure!(state.failure.is_none() && started.elapsed().as_secs() < 60, "a payment is {state:?}");
            sleep(Duration::from_millis(2)).await;
            state = self.client.operation(payment.id).await?;
        }
        Ok(started.elapsed())
    }

    async fn time_block(&self) -> Result<Duration> {
        let account = self.anyone();
        self.chain.faucet(account, U256::ONE).await?;
        let started = Instant::now();
        // It is answered once the follower has stored the block.
        self.client.balances(account).await?;
        Ok(started.elapsed())
    }
}

fn resident(number: u64) -> Address {
    Address::from_word(keccak256(number.to_be_bytes()))
}

/// Each gets what a user has after one payment: a balance, an entry of activity and an executed operation.
async fn fill(
    database: &Database,
    chain: &Chain,
    keys: &KeyImage,
    numbers: std::ops::Range<u64>,
) -> Result<()> {
    let (store, chain_id) = (Store::open(database).await?, chain.id());
    for first in numbers.clone().step_by(ACCOUNTS_PER_COMMIT as usize) {
        let batch = first..numbers.end.min(first + ACCOUNTS_PER_COMMIT);
        let mut write = store.write().await?;
        for number in batch.clone() {
            write.add_account(resident(number), keys).await?;
        }
        write.commit().await?;

        let added = store.accounts_after(store.adopted_through(chain_id).await?, u32::MAX).await?;
        let mut write = store.write().await?;
        let (mut activity, mut balances) = (Vec::new(), Vec::new());
        for account in &added {
            write.adopt(chain_id, account).await?;
            let StoredAccount { address: account, number, .. } = *account;
            let id = keccak256(account);
            let job = Job {
                id,
                account,
                target: account,
                data: vec![0; 400].into(),
                salt: None,
                evidence: Default::default(),
                nonce: None,
            };
            write
                .enqueue(
                    chain_id,
                    &[QueuedJob { job, gas: 50_000, queued_block: 1, funding: Funding::Sponsored }],
                )
                .await?;
            write.mark_executed(id, account, B256::ZERO, 1).await?;
            let transfer = Some(Transfer {
                token: chain.usdc(),
                counterparty: account,
                amount: U256::ONE,
                fee: U256::ZERO,
            });
            let place = ActivityPlace { time: 1, chain_id, block: 1, log_index: number };
            activity.push(ActivityEntry { account, place, tx_hash: id, kind: ActivityKind::Sent, transfer });
            balances.push((account, U256::ZERO));
        }
        write.add_activity(&activity).await?;
        write.set_balances(chain_id, &balances).await?;
        write.commit().await?;
    }
    Ok(())
}

async fn measure(sites: [&Site; 2]) -> Result<[Cost; 2]> {
    let operations = sample(sites, async |site, number| site.time_operation(number).await).await?;
    let blocks = sample(sites, async |site, _| site.time_block().await).await?;
    let before = cpu_of(sites)?;
    sleep(IDLE_TIME).await;
    let after = cpu_of(sites)?;
    Ok([0, 1].map(|side| Cost {
        database: sites[side].database,
        accounts: sites[side].accounts,
        operation_micros: operations[side].0,
        operation_cpu_micros: operations[side].1,
        block_micros: blocks[side].0,
        block_cpu_micros: blocks[side].1,
        idle_second_cpu_micros: (after[side] - before[side]) / IDLE_TIME.as_secs(),
    }))
}

/// Each server's median time and mean processor time. They take turns, so that the machine's moods meet both.
async fn sample(
    sites: [&Site; 2],
    once: impl AsyncFn(&Site, u64) -> Result<Duration>,
) -> Result<[(u64, u64); 2]> {
    let (mut before, mut times) = ([0; 2], [Vec::new(), Vec::new()]);
    for number in 0..WARM_UP + SAMPLES {
        if number == WARM_UP {
            (before, times) = (cpu_of(sites)?, Default::default());
        }
        for (site, times) in sites.iter().zip(&mut times) {
            times.push(u64::try_from(once(site, number).await?.as_micros())?);
        }
    }
    let after = cpu_of(sites)?;
    Ok([0, 1].map(|side| {
        times[side].sort();
        (times[side][times[side].len() / 2], (after[side] - before[side]) / SAMPLES)
    }))
}

fn cpu_of([small, large]: [&Site; 2]) -> Result<[u64; 2]> {
    Ok([cpu_micros(&small.served)?, cpu_micros(&large.served)?])
}

fn cpu_micros(served: &Served) -> Result<u64> {
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", served.pid()))
        .context("this benchmark needs Linux")?;
    // After the program's name, the 12th and 13th fields are the user's and the system's time.
    let fields = stat.rsplit(')').next().unwrap_or_default().split_whitespace().skip(11).take(2);
    Ok(fields.map(str::parse::<u64>).sum::<Result<u64, _>>()? * MICROS_PER_TICK)
}
