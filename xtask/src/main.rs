//! Contributor tasks.

mod artifacts;
mod bench;
mod dist;
mod fuzz;
mod generate;
mod load;
mod pin;
mod shell;
mod solana;
mod test;
mod tools;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run every linter and test, installing what they need
    Test {
        /// Only these [default: all]
        steps: Vec<test::Step>,
    },
    /// Remake the committed files that are made from other files
    Generate {
        /// Only these [default: all]
        parts: Vec<generate::Part>,
        /// Write nothing, and fail on any difference
        #[arg(long)]
        check: bool,
    },
    /// Check under load that crashes, outages and reorgs lose nothing and repeat nothing
    Faults(load::Faults),
    /// Fuzz the parsers with libFuzzer
    Fuzz(fuzz::Options),
    /// Write what this version promises to released/VERSION, for every later one to be tested against
    Pin,
    /// Build a release, and pack it with the manual in target/dist
    Dist,
    /// Measure
    Bench {
        #[command(subcommand)]
        benchmark: Benchmark,
        /// Print one JSON document
        #[arg(long, global = true)]
        json: bool,
    },
}

#[derive(Subcommand)]
enum Benchmark {
    /// Mined operations a second, beside Alto's. It fails under 10 times as many, a slower receipt or 150 MB
    Relay(load::Relay),
    /// The cost of an operation and of a block, at 10,000 and 100,000 accounts. It fails if one rises by half
    Scale,
    /// Gas from receipts. It fails if a figure is over its limit, or above the manual's
    Gas,
    /// The time of a 2-of-3 signature on loopback. It fails if the median is over 50 ms
    Keys,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Test { steps } => test::run(&steps),
        Task::Pin => pin::run(),
        Task::Dist => dist::run(),
        Task::Fuzz(options) => fuzz::run(options),
        Task::Bench { benchmark: Benchmark::Relay(options), json } => load::relay(options, json),
        Task::Faults(options) => load::faults(options),
        Task::Bench { benchmark: Benchmark::Scale, json } => load::scale(json),
        Task::Generate { parts, check } => generate::run(&parts, check),
        Task::Bench { benchmark: Benchmark::Gas, json } => bench::gas(json),
        Task::Bench { benchmark: Benchmark::Keys, json } => bench::keys(json),
    };
    outcome
        .inspect_err(|error| eprintln!("error: {error:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
