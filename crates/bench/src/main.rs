//! Gas from receipts, for `cargo xtask bench gas`. `docs/benchmarks.md` gives the method.

mod account;
mod harness;

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Parser;

use crate::account::Account;
use crate::harness::{BATCH_SIZE, Harness};

const MANUAL: &str = include_str!("../../../docs/benchmarks.md");
/// Passkeys are new on each run, and a zero byte of calldata costs 12 gas less than another.
const NOISE: u64 = 150;

#[derive(Parser)]
struct Args {
    /// forge's artifact of crates/bench/contracts/Token.sol
    #[arg(long)]
    token: PathBuf,
    #[arg(long)]
    json: bool,
}

struct Figure {
    name: &'static str,
    gas: u64,
    limit: u64,
    what: &'static str,
}

#[tokio::main]
async fn main() -> Result<()> {
    let args = Args::parse();
    let harness = Harness::start(&args.token).await?;
    let figures = measure(&harness).await?;
    if args.json {
        let members: Vec<_> =
            figures.iter().map(|figure| format!("\"{}\":{}", figure.name, figure.gas)).collect();
        println!("{{{}}}", members.join(","));
    } else {
        println!("{:<10}{:>8}{:>8}", "", "gas", "limit");
        for Figure { name, gas, limit, what } in &figures {
            println!("{name:<10}{gas:>8}{limit:>8}  {what}");
        }
        println!(
            "{:<10}{:>8}{:>8}  a plain transfer, with no account",
            "",
            harness.plain_transfer().await?,
            ""
        );
    }
    let over: Vec<_> =
        figures.iter().filter(|figure| figure.gas > figure.limit).map(|figure| figure.name).collect();
    ensure!(over.is_empty(), "over the gas limit: {}", over.join(", "));
    for Figure { name, gas, .. } in figures {
        let recorded =
            recorded(name).with_context(|| format!("docs/benchmarks.md has no figure for {name}"))?;
        ensure!(
            gas <= recorded + NOISE,
            "{name} has risen from the {recorded} in docs/benchmarks.md to {gas}"
        );
    }
    Ok(())
}

/// The third cell of the figure's row.
fn recorded(name: &str) -> Option<u64> {
    let row = MANUAL.lines().find(|line| line.starts_with(&format!("| `{name}` |")))?;
    row.split('|').nth(3)?.trim().replace(',', "").parse().ok()
}

async fn measure(harness: &Harness) -> Result<[Figure; 7]> {
    let [first, _, steady] = harness.three_transfers(Account::with_keys("one key", 1)?).await?;
    let [.., two_of_two] = harness.three_transfers(Account::with_keys("two keys", 2)?).await?;
    let [.., passkey] = harness.three_transfers(Account::with_passkey()?).await?;
    let [.., onboarded] = harness.three_transfers(Account::signed_up()?).await?;
    let delegated = harness.delegated_transfer(Account::with_keys("delegating", 1)?).await?;
    let accounts = (0..BATCH_SIZE).map(|index| Account::with_keys(&format!("batch {index}"), 1));
    let batch = harness.batch(accounts.collect::<Result<_>>()?).await?;

    let figure = |name, gas, limit, what| Figure { name, gas, limit, what };
    Ok([
        figure("first", first, 135_000, "deployment with the first transfer"),
        figure("steady", steady, 59_000, "a transfer"),
        figure("twoOfTwo", two_of_two, 65_000, "a transfer with two signers"),
        figure("passkey", passkey, 75_000, "a transfer with a passkey"),
        figure("batch50", batch, 37_000, "each transfer in a batch of 50"),
        figure("delegated", delegated, 80_000, "a delegated key's transfer under a spend limit"),
        figure("onboarded", onboarded, 78_000, "a passkey transfer, with the keys of the app's sign-up"),
    ])
}
