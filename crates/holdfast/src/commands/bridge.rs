//! `holdfast bridge finish`: mints what a transaction has burned, with two nodes and Circle, and no server.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use alloy::primitives::{Address, B256, U256};
use anyhow::{Context, Result, ensure};
use holdfast_chain::Node;
use holdfast_chain::cctp::{Burn, Mint, MintState};
use holdfast_chain::iris::{Iris, Lookup};
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{Refusal, USDC_DECIMALS, json};
use serde::Serialize;
use tokio::time::{Instant, sleep};
use url::Url;

use crate::key_files::KeyFiles;
use crate::output::{self, Progress};
use crate::payer::Payer;
use crate::{arguments, node};

const POLL_INTERVAL: Duration = Duration::from_secs(2);

#[derive(clap::Subcommand)]
pub enum Command {
    /// Mint the USDC that a transaction has burned. Anyone may: it goes only to the burn's recipient
    #[command(after_help = "Example:
  holdfast bridge finish $BURN --from-rpc $L2_NODE --to-rpc $L1_NODE \\
    --iris https://iris-api.circle.com --payer keystore.json")]
    Finish(Finish),
}

#[derive(clap::Args)]
pub struct Finish {
    /// The hash of the transaction that burned
    #[arg(value_parser = arguments::hash)]
    transaction: B256,
    /// Any node of the chain of the burn
    #[arg(long, value_name = "URL", value_parser = arguments::http_url)]
    from_rpc: Url,
    /// Any node of the chain to mint on
    #[arg(long, value_name = "URL", value_parser = arguments::http_url)]
    to_rpc: Url,
    /// Circle's attestation service
    #[arg(long, value_name = "URL", env = "HOLDFAST_IRIS", value_parser = arguments::http_url)]
    iris: Url,
    /// The keystore or key file that pays for gas
    #[arg(long, value_name = "FILE")]
    payer: PathBuf,
    /// A file with the keystore's password [default: ask on the terminal]
    #[arg(long, value_name = "FILE")]
    password_file: Option<PathBuf>,
    /// How long to wait for Circle
    #[arg(long, value_name = "SECONDS", default_value_t = 1800)]
    wait: u64,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Report {
    chain_id: u64,
    mints: Vec<Minted>,
    failures: Vec<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Minted {
    #[serde(with = "json::address")]
    recipient: Address,
    /// After Circle's fee.
    #[serde(with = "json::decimal")]
    amount: U256,
    /// Null if it had been minted already.
    tx_hash: Option<B256>,
}

struct Waiting {
    burn: Burn,
    has_asked_again: bool,
    cause: String,
}

pub async fn run(Command::Finish(args): Command, json: bool) -> Result<()> {
    let key = KeyFiles::unlocked_by(Vec::from_iter(args.password_file)).load(&args.payer)?;
    let (source, destination) = tokio::try_join!(node::connect(args.from_rpc), node::connect(args.to_rpc))?;
    let (iris, payer) = (Iris::new(args.iris)?, Payer { node: &destination, key });
    let burns = burns_in(&source, args.transaction, &destination).await?;
    let mut waiting: Vec<Waiting> = burns
        .into_iter()
        .map(|burn| Waiting { burn, has_asked_again: false, cause: String::new() })
        .collect();

    let mut report = Report { chain_id: destination.chain_id(), mints: Vec::new(), failures: Vec::new() };
    let (started, progress) = (Instant::now(), Progress::start("Asking Circle for its attestation"));
    loop {
        for mut one in std::mem::take(&mut waiting) {
            match one.advance(&iris, &payer).await {
                Ok(Some(minted)) => report.mints.push(minted),
                Ok(None) => waiting.push(one),
                Err(error) => report.failures.push(one.failure(format!("{error:#}"))),
            }
        }
        match waiting.first() {
            Some(one) if started.elapsed().as_secs() < args.wait => {
                progress.now(format_args!("Waiting: {}", one.cause));
            }
            _ => break,
        }
        sleep(POLL_INTERVAL).await;
    }
    report
        .failures
        .extend(waiting.iter().map(|one| one.failure(format!("{}: run this again later", one.cause))));
    output::print(&report, json)?;
    ensure!(report.failures.is_empty(), output::Reported(report.failures.join("\n")));
    Ok(())
}

/// Those for `destination`. Any that are for another chain are named.
async fn burns_in(source: &Node, hash: B256, destination: &Node) -> Result<Vec<Burn>> {
    let receipt = source.receipt(hash).await?;
    let receipt =
        receipt.with_context(|| format!("chain {} has no mined transaction {hash}", source.chain_id()))?;
    let all = Burn::all_in(&receipt);
    ensure!(!all.is_empty(), "transaction {hash} burned no USDC on CCTP V2");
    let mut burns = Vec::new();
    for burn in all {
        let (messenger, domain) = (burn.message.destination_messenger(), burn.message.destination_domain());
        if destination.has_code(messenger).await? && destination.domain_of(messenger).await? == domain {
            burns.push(burn);
        } else {
            output::note(format_args!("A burn is for Circle's domain {domain}, which is another chain."));
        }
    }
    ensure!(
        !burns.is_empty(),
        "no burn is for chain {}: name another node with --to-rpc",
        destination.chain_id()
    );
    Ok(burns)
}

impl Waiting {
    /// `None` while it waits for Circle.
    async fn advance(&mut self, iris: &Iris, payer: &Payer<'_>) -> Result<Option<Minted>> {
        let attestation = match iris.look_up(&self.burn).await {
            Ok(Lookup::Attested(attestation)) => attestation,
            Ok(Lookup::Unseen) => return Ok(self.wait_since("Circle has not seen the burn yet")),
            Ok(Lookup::Pending(None)) => return Ok(self.wait_since("Circle has not attested the burn yet")),
            Ok(Lookup::Pending(Some(delay))) => return Ok(self.wait_since(delay)),
            Err(error) => return Ok(self.wait_since(error)),
        };
        let (message, mint) = (&attestation.message, Mint::read(payer.node, &attestation).await?);
        let tx_hash = match mint.state {
            MintState::Minted => None,
            MintState::Open => match payer.send(mint.call(), 0).await {
                Ok(receipt) => Some(receipt.transaction_hash),
                // Someone else was quicker.
                Err(error)
                    if error.is::<Refusal>()
                        && Mint::read(payer.node, &attestation).await?.state == MintState::Minted =>
                {
                    None
                }
                Err(error) => return Err(error),
            },
            MintState::Expired => {
                if !self.has_asked_again
                    && let Err(error) = iris.reattest(message.completion().nonce).await
                {
                    return Ok(self.wait_since(error));
                }
                self.has_asked_again = true;
                return Ok(
                    self.wait_since("the attestation has expired, and Circle has been asked for a new one")
                );
            }
        };
        let amount = message.amount().saturating_sub(message.completion().fee);
        Ok(Some(Minted { recipient: message.recipient(), amount, tx_hash }))
    }

    fn wait_since(&mut self, cause: impl fmt::Display) -> Option<Minted> {
        self.cause = cause.to_string();
        None
    }

    fn failure(&self, cause: String) -> String {
        let (amount, to) = (self.burn.message.amount(), self.burn.message.recipient());
        format!("{} USDC for {to} is not minted: {cause}", format_amount(amount, USDC_DECIMALS))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.mints.iter().try_for_each(|Minted { recipient, amount, tx_hash }| {
            let what = format!("{} USDC for {recipient}", format_amount(*amount, USDC_DECIMALS));
            match tx_hash {
                Some(hash) => writeln!(f, "Minted {what} on chain {}, in transaction {hash}", self.chain_id),
                None => writeln!(f, "{what} had been minted already"),
            }
        })
    }
}
