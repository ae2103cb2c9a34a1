//! Holdfast and Alto in turn, each on a new chain, with the same transfers. `docs/benchmarks.md` gives the method.

mod alto;
mod holdfast;
mod track;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::json;

use self::track::Figures;

/// What Holdfast is meant to keep.
const TIMES_ALTO: u64 = 10;
const MAX_RSS_MB: u64 = 150;
const SENDERS: usize = 4;

#[derive(clap::Args)]
pub struct Args {
    /// How many accounts make one transfer each
    #[arg(long, default_value_t = 3000, value_parser = clap::value_parser!(u16).range(1..=20_000))]
    accounts: u16,
    /// How many requests are under way at a time
    #[arg(long, default_value_t = 128, value_parser = clap::value_parser!(u16).range(1..=1000))]
    clients: u16,
    /// Measure only this one
    #[arg(long)]
    only: Option<Side>,
    /// The repository, with its npm packages installed
    #[arg(long)]
    root: PathBuf,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Side {
    Holdfast,
    Alto,
}

pub async fn run(args: Args, program: PathBuf, json: bool) -> Result<()> {
    let ours =
        if args.only == Some(Side::Alto) { None } else { Some(holdfast::measure(&args, &program).await?) };
    let theirs = if args.only == Some(Side::Holdfast) { None } else { Some(alto::measure(&args).await?) };
    if json {
        println!("{}", json!({ "holdfast": ours, "alto": theirs }));
    } else {
        println!(
            "{:<10}{:>8}{:>16}{:>22}{:>14}",
            "", "ops/s", "accept p99, ms", "idle receipt p50, ms", "peak RSS, MB"
        );
        for (name, figures) in [("holdfast", ours), ("alto", theirs)] {
            if let Some(Figures { ops_per_second, accept_p99_ms, idle_receipt_p50_ms, peak_rss_mb }) = figures
            {
                println!(
                    "{name:<10}{ops_per_second:>8}{accept_p99_ms:>16}{idle_receipt_p50_ms:>22}{peak_rss_mb:>14}"
                );
            }
        }
    }
    let Some((ours, theirs)) = ours.zip(theirs) else { return Ok(()) };
    ensure!(
        ours.ops_per_second >= TIMES_ALTO * theirs.ops_per_second,
        "under {TIMES_ALTO} times Alto's operations"
    );
    ensure!(
        ours.idle_receipt_p50_ms < theirs.idle_receipt_p50_ms,
        "the idle receipt is no faster than Alto's"
    );
    ensure!(ours.peak_rss_mb < MAX_RSS_MB, "over {MAX_RSS_MB} MB");
    Ok(())
}
