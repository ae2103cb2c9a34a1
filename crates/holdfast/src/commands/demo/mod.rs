//! `holdfast demo`: a user's journey through the public API, with each outcome checked on the chain.

mod cosigned;
mod delegated;
mod journeys;
mod mfa;
mod solana;
mod trade;
mod user;

use std::fmt;
use std::time::Duration;

use alloy::primitives::Address;
use anyhow::{Context, Result, ensure};
use holdfast_chain::Node;
use holdfast_client::Client;
use holdfast_protocol::json;
use holdfast_protocol::trading::format_signed;
use serde::{Deserialize, Serialize};
use tokio::time::{Instant, sleep};
use url::Url;

use crate::commands::dev::Stack;
use crate::output::{self, Progress};
use crate::{arguments, node};

const PATIENCE: Duration = Duration::from_secs(120);
const POLL_INTERVAL: Duration = Duration::from_millis(200);

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holdfast demo
  holdfast demo exit --api http://127.0.0.1:8080")]
pub struct Args {
    /// The journey to play
    #[arg(value_enum, ignore_case = true, default_value_t = Journey::Passkey)]
    journey: Journey,
    /// A running `holdfast dev` [default: a throwaway one]
    #[arg(long, value_name = "URL", value_parser = arguments::http_url)]
    api: Option<Url>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Journey {
    /// Sign up, receive USDC, and send some without gas
    Passkey,
    /// Reject an unwanted recovery, then lose the passkey and recover; it moves the clocks on 7 days
    Recovery,
    /// Leave both chains with the recovery kit alone
    Exit,
    /// Deposit on L1, open and close a position on L2, withdraw to L1, and account for every unit
    Trade,
    /// With a key node stopped: sign up with a password, add TOTP, withdraw, lose the device and recover
    Mfa,
    /// Pay with a key and a mailed code, be refused with the key alone, rotate the operator's key, pay again
    Cosigned,
    /// Grant keys, trade with resting orders, cancel, spend under a limit, expire and revoke; it moves the clocks on 31 days
    Delegated,
    /// Deposit to the Solana vault, withdraw with the passkey while holding no SOL, and recover the rest
    Solana,
}

#[derive(Serialize)]
struct Played {
    #[serde(with = "json::address")]
    account: Address,
    steps: Vec<Step>,
    /// Who ended up with the deposit.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    shares: Vec<trade::Share>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Step {
    name: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    chain_id: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tx_hash: Option<String>,
}

struct Chain {
    node: Node,
    usdc: Address,
}

/// Where a journey is played.
struct Stage {
    client: Client,
    l1: Chain,
    l2: Chain,
    /// Present if the demo started it, and so may stop it.
    stack: Option<Stack>,
}

pub async fn run(args: Args, json: bool) -> Result<()> {
    let mut stage = Stage::open(args.api).await?;
    let _progress = Progress::start("Playing the journey");
    let played = match args.journey {
        Journey::Passkey => journeys::passkey(&stage).await,
        Journey::Recovery => journeys::recovery(&stage).await,
        Journey::Mfa => mfa::play(&stage).await,
        Journey::Trade => trade::play(&stage).await,
        Journey::Delegated => delegated::play(&stage).await,
        Journey::Cosigned => cosigned::play(&stage).await,
        Journey::Solana => solana::play(&stage).await,
        Journey::Exit => journeys::exit(&mut stage).await,
    };
    if let Some(stack) = &mut stage.stack {
        stack.stop_server().await?;
    }
    output::print(&played?, json)
}

impl Stage {
    async fn open(api: Option<Url>) -> Result<Self> {
        #[derive(Deserialize)]
        struct DevChains {
            chains: [DevChain; 2],
        }
        #[derive(Deserialize)]
        struct DevChain {
            rpc: Url,
            usdc: Address,
        }
        let (api, stack) = match api {
            Some(api) => (api, None),
            None => Stack::throwaway().await.map(|stack| (stack.api.clone(), Some(stack)))?,
        };
        let client = Client::new(api)?;
        ensure!(
            client.config().await?.dev,
            "a demo needs the faucet of `holdfast dev`, and this server is not one"
        );
        let DevChains { chains: [l1, l2] } = client.get("dev/chains").await?;
        let l1 = Chain { node: node::connect(l1.rpc).await?, usdc: l1.usdc };
        let l2 = Chain { node: node::connect(l2.rpc).await?, usdc: l2.usdc };
        Ok(Self { client, l1, l2, stack })
    }
}

/// Asks until there is an answer.
async fn eventually<T>(what: &str, mut ask: impl AsyncFnMut() -> Result<Option<T>>) -> Result<T> {
    let (started, _progress) = (Instant::now(), Progress::start(format_args!("Waiting until {what}")));
    loop {
        if let Some(answer) = ask().await.with_context(|| format!("while waiting until {what}"))? {
            return Ok(answer);
        }
        ensure!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        sleep(POLL_INTERVAL).await;
    }
}

impl fmt::Display for Played {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Account {}", self.account)?;
        self.steps.iter().try_for_each(|step| match (step.chain_id, &step.tx_hash) {
            (None, Some(hash)) => writeln!(f, "  ✓ {}\n      Solana, transaction {hash}", step.name),
            (Some(chain_id), Some(hash)) => {
                writeln!(f, "  ✓ {}\n      chain {chain_id}, transaction {hash}", step.name)
            }
            (_, None) => writeln!(f, "  ✓ {}", step.name),
        })?;
        self.shares
            .iter()
            .try_for_each(|share| writeln!(f, "      {:<28} {}", share.holder, format_signed(share.amount)))
    }
}
