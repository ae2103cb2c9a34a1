//! Contributor tasks.

mod artifacts;
mod bench;
mod generate;
mod shell;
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
    /// Gas from receipts. It fails if a figure is over its limit
    Gas,
    /// The time of a 2-of-3 signature on loopback. It fails if the median is over 50 ms
    Keys,
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Test { steps } => test::run(&steps),
        Task::Generate { parts, check } => generate::run(&parts, check),
        Task::Bench { benchmark: Benchmark::Gas, json } => bench::gas(json),
        Task::Bench { benchmark: Benchmark::Keys, json } => bench::keys(json),
    };
    outcome
        .inspect_err(|error| eprintln!("error: {error:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
