//! What an operation and a followed block cost, as the database grows tenfold.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use alloy::primitives::{Address, B256, U256, keccak256};
use anyhow::{Context, Result, ensure};
use holdfast_api::{ActivityKind, OperationState, OperationStatus, Transfer};
use holdfast_client::Client;
use holdfast_devnet::{Chain, Installation, Network, Postgres, Served};
use holdfast_protocol::KeyImage;
use holdfast_store::{ActivityEntry, ActivityPlace, Database, Funding, Job, QueuedJob, Store, StoredAccount};
use serde::Serialize;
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
    for url in [None, Some(postgres.create_database()?)] {
        pairs.push(measure_growth(&program, url, args.accounts).await?);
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

async fn measure_growth(program: &Path, postgres: Option<String>, accounts: u64) -> Result<[Cost; 2]> {
    let folder = tempfile::tempdir()?;
    let chain = Chain::before_deployment(Network::L2).await?;
    let mut installation = Installation::prepare(&[&chain], folder.path(), 1).await?;
    let name = if postgres.is_some() { "postgres" } else { "sqlite" };
    installation.database =
        postgres.unwrap_or_else(|| folder.path().join("holdfast.sqlite").display().to_string());
    let config = settings::write(&mut installation)?;
    let database: Database = installation.database.parse()?;

    // The follower must have begun, or it would read every account's past anew.
    let mut served = Served::start(program, &config).await?;
    let payer = Customer::join(&Client::new(served.api.clone())?, &chain).await?;
    served.kill()?;

    let measure_after = async |added: std::ops::Range<u64>| {
        let accounts = added.end;
        eprintln!("{name}: {accounts} accounts");
        fill(&database, &chain, &payer.keys, added).await?;
        let served = Served::start(program, &config).await?;
        measure(&served, &chain, &payer, name, accounts).await
    };
    Ok([measure_after(0..accounts).await?, measure_after(accounts..10 * accounts).await?])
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

async fn measure(
    served: &Served,
    chain: &Chain,
    payer: &Customer,
    database: &'static str,
    accounts: u64,
) -> Result<Cost> {
    let client = Client::new(served.api.clone())?;
    let anyone = || resident(fastrand::u64(..accounts));
    let next = client.sequence(payer.address, &crate::customer::owners_lane(chain)).await?;

    let operation = async |number: u64| {
        let payment = payer.payment(chain, (anyone(), 1), next.sequence + number, next.time + 3_600)?;
        let started = Instant::now();
        let mut state: OperationState = client.post("operations", &payment.request).await?;
        while state.status != OperationStatus::Executed {
            ensure!(state.failure.is_none() && started.elapsed().as_secs() < 60, "a payment is {state:?}");
            sleep(Duration::from_millis(2)).await;
            state = client.operation(payment.id).await?;
        }
        Ok(started.elapsed())
    };
    let (operation_micros, operation_cpu_micros) = sample(served, operation).await?;

    let block = async |_| {
        let account = anyone();
        chain.faucet(account, U256::ONE).await?;
        let started = Instant::now();
        // It is answered once the follower has stored the block.
        client.balances(account).await?;
        Ok(started.elapsed())
    };
    let (block_micros, block_cpu_micros) = sample(served, block).await?;

    let before = cpu_micros(served)?;
    sleep(IDLE_TIME).await;
    let idle_second_cpu_micros = (cpu_micros(served)? - before) / IDLE_TIME.as_secs();
    Ok(Cost {
        database,
        accounts,
        operation_micros,
        operation_cpu_micros,
        block_micros,
        block_cpu_micros,
        idle_second_cpu_micros,
    })
}

/// The median time, and the server's mean processor time.
async fn sample(served: &Served, once: impl AsyncFn(u64) -> Result<Duration>) -> Result<(u64, u64)> {
    for number in 0..WARM_UP {
        once(number).await?;
    }
    let (before, mut times) = (cpu_micros(served)?, Vec::new());
    for number in WARM_UP..WARM_UP + SAMPLES {
        times.push(once(number).await?);
    }
    times.sort();
    Ok((times[times.len() / 2].as_micros().try_into()?, (cpu_micros(served)? - before) / SAMPLES))
}

fn cpu_micros(served: &Served) -> Result<u64> {
    let stat = std::fs::read_to_string(format!("/proc/{}/stat", served.pid()))
        .context("this benchmark needs Linux")?;
    // After the program's name, the 12th and 13th fields are the user's and the system's time.
    let fields = stat.rsplit(')').next().unwrap_or_default().split_whitespace().skip(11).take(2);
    Ok(fields.map(str::parse::<u64>).sum::<Result<u64, _>>()? * MICROS_PER_TICK)
}
