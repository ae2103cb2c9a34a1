//! What both sides share: the chain, its pace, the load and the clocks.

use std::fs;
use std::time::{Duration, Instant};

use alloy::primitives::{Address, B256, U256, keccak256};
use alloy::signers::local::PrivateKeySigner;
use alloy::sol_types::SolValue;
use anyhow::{Context, Result, bail, ensure};
use futures::{StreamExt, TryStreamExt, stream};
use holdfast_devnet::{Chain, Network, keys};
use holdfast_protocol::Call;
use serde::Serialize;
use serde_json::Value;
use tokio::time::{MissedTickBehavior, interval, sleep, timeout};

use super::Args;

pub const BLOCK_MILLIS: u64 = 100;
/// An account's first transfer deploys it, its second is part of the load, and its third is timed alone.
pub const DEPLOYING: u64 = 0;
const UNDER_LOAD: u64 = 1;
const WHEN_IDLE: u64 = 2;
const IDLE_SAMPLES: usize = 41;
const RECEIPT_POLL: Duration = Duration::from_millis(5);
/// In each second.
const QUIET_CPU_MILLIS: u64 = 150;
/// Only so that a run that is stuck ends.
const PATIENCE: Duration = Duration::from_secs(120);
/// Where Circle's FiatToken keeps its balances.
const BALANCES_SLOT: u64 = 9;
const FIRST_BALANCE: u64 = 100_000_000;

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Figures {
    pub ops_per_second: u64,
    pub accept_p99_ms: u64,
    pub idle_receipt_p50_ms: u64,
    pub peak_rss_mb: u64,
}

/// A service that relays signed transfers.
pub trait Relay {
    type Request;

    fn sign(&self, account: usize, sequence: u64) -> Result<Self::Request>;
    /// Gives the id once the service has accepted it.
    async fn submit(&self, request: &Self::Request) -> Result<B256>;
    /// Whether the service says that it has run.
    async fn has_receipt(&self, id: B256) -> Result<bool>;
    /// What the service counts of its own work, by name.
    async fn counts(&self) -> Result<Vec<(&'static str, u64)>> {
        Ok(Vec::new())
    }
}

pub struct Track {
    pub chain: Chain,
    pub owners: Vec<PrivateKeySigner>,
    clients: usize,
    shop: Address,
}

impl Track {
    pub async fn start(args: &Args) -> Result<Self> {
        let chain = Chain::before_deployment(Network::L2).await?;
        let owners = (0..args.accounts).map(|number| keys::named(&format!("owner {number}"))).collect();
        Ok(Self { chain, owners, clients: args.clients.into(), shop: keys::named("shop").address() })
    }

    /// One base unit of USDC, so the shop's balance counts the transfers that have been mined.
    pub fn transfer(&self) -> Call {
        Call::transfer(self.chain.usdc(), self.shop, U256::ONE)
    }

    pub async fn give_usdc(&self, account: Address) -> Result<()> {
        let slot = keccak256((account, BALANCES_SLOT).abi_encode());
        let balance = B256::from(U256::from(FIRST_BALANCE));
        self.chain.request::<Value>("anvil_setStorageAt", (self.chain.usdc(), slot, balance)).await?;
        Ok(())
    }

    /// Runs `work` while a block is mined at each interval.
    pub async fn with_timed_blocks<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        self.chain.set_automine(false).await?;
        let mine = async {
            let mut ticks = interval(Duration::from_millis(BLOCK_MILLIS));
            ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
            loop {
                ticks.tick().await;
                self.chain.request::<Value>("evm_mine", ()).await?;
            }
        };
        tokio::select! {
            done = work => done,
            failed = mine => failed,
        }
    }

    /// For a service whose accounts are deployed. Blocks must be timed.
    pub async fn measure(&self, relay: &impl Relay, pid: u32) -> Result<Figures> {
        wait_until_quiet(pid).await?;
        let (counts, cpu) = (relay.counts().await?, cpu_millis(pid)?);
        let (mut waits, elapsed) = self.load(relay, UNDER_LOAD).await?;
        eprintln!("  {} transfers in {elapsed:.2?}, with {} ms of CPU", waits.len(), cpu_millis(pid)? - cpu);
        for ((name, after), (_, before)) in relay.counts().await?.into_iter().zip(counts) {
            eprintln!("  {name}: {}", after - before);
        }
        wait_until_quiet(pid).await?;
        let mut receipts = Vec::new();
        for account in 0..IDLE_SAMPLES.min(self.owners.len()) {
            let request = relay.sign(account, WHEN_IDLE)?;
            // The samples are spread over a block's interval.
            sleep(Duration::from_millis(BLOCK_MILLIS + account as u64 * 37 % BLOCK_MILLIS)).await;
            receipts
                .push(timeout(PATIENCE, time_receipt(relay, &request)).await.context("no receipt came")??);
        }
        Ok(Figures {
            ops_per_second: u64::try_from(self.owners.len() as u128 * 1_000_000 / elapsed.as_micros())?,
            accept_p99_ms: percentile(&mut waits, 99),
            idle_receipt_p50_ms: percentile(&mut receipts, 50),
            peak_rss_mb: peak_rss_mb(pid)?,
        })
    }

    /// Gives each request's time to its answer, and the time from the first until the last transfer is mined.
    pub async fn load(&self, relay: &impl Relay, sequence: u64) -> Result<(Vec<Duration>, Duration)> {
        let requests: Vec<_> =
            (0..self.owners.len()).map(|account| relay.sign(account, sequence)).collect::<Result<_>>()?;
        let goal = self.mined().await? + requests.len() as u64;
        let start = Instant::now();
        let submit = async |request| {
            let sent = Instant::now();
            relay.submit(request).await.map(|_| sent.elapsed())
        };
        let waits = stream::iter(&requests).map(submit).buffer_unordered(self.clients).try_collect().await?;
        let (mut mined, mut moved_at) = (0, Instant::now());
        loop {
            match self.mined().await? {
                count if count == goal => return Ok((waits, start.elapsed())),
                count if count > goal => bail!("{} transfers were mined twice", count - goal),
                count if count > mined => (mined, moved_at) = (count, Instant::now()),
                _ => ensure!(moved_at.elapsed() < PATIENCE, "{} transfers were never mined", goal - mined),
            }
            sleep(Duration::from_millis(BLOCK_MILLIS / 4)).await;
        }
    }

    pub async fn mined(&self) -> Result<u64> {
        Ok(self.chain.usdc_balance(self.shop).await?.try_into()?)
    }
}

async fn time_receipt<R: Relay>(relay: &R, request: &R::Request) -> Result<Duration> {
    let sent = Instant::now();
    let id = relay.submit(request).await?;
    while !relay.has_receipt(id).await? {
        sleep(RECEIPT_POLL).await;
    }
    Ok(sent.elapsed())
}

pub fn loopback_client() -> Result<reqwest::Client> {
    Ok(reqwest::Client::builder().no_proxy().tls_certs_only([]).timeout(PATIENCE).build()?)
}

/// So that what one phase leaves to do is not counted in the next.
async fn wait_until_quiet(pid: u32) -> Result<()> {
    let started = Instant::now();
    loop {
        let before = cpu_millis(pid)?;
        sleep(Duration::from_secs(1)).await;
        if cpu_millis(pid)? - before < QUIET_CPU_MILLIS || started.elapsed() > PATIENCE {
            return Ok(());
        }
    }
}

/// The 14th and 15th fields of `stat` are user and system time, in hundredths of a second.
fn cpu_millis(pid: u32) -> Result<u64> {
    let stat =
        fs::read_to_string(format!("/proc/{pid}/stat")).context("this benchmark needs Linux's /proc")?;
    let after_name = stat.rsplit_once(')').map_or("", |(_, rest)| rest);
    after_name.split_whitespace().skip(11).take(2).map(|ticks| Ok(ticks.parse::<u64>()? * 10)).sum()
}

/// In milliseconds.
fn percentile(times: &mut [Duration], percent: usize) -> u64 {
    times.sort_unstable();
    times
        .get((times.len() * percent).div_ceil(100).saturating_sub(1))
        .map_or(0, |time| time.as_millis() as u64)
}

fn peak_rss_mb(pid: u32) -> Result<u64> {
    let status = fs::read_to_string(format!("/proc/{pid}/status"))?;
    let line =
        status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("the process has ended")?;
    let kibibytes: u64 = line.trim().trim_end_matches("kB").trim().parse()?;
    Ok((kibibytes * 1024).div_ceil(1_000_000))
}
