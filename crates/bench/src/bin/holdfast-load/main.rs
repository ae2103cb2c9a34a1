//! Puts `holdfast serve` under load, on a chain and a database that it starts on loopback.

mod customer;
mod faults;
mod relay;
mod scale;
mod settings;

use std::path::PathBuf;

use anyhow::Result;
use clap::Parser;

#[derive(Parser)]
struct Cli {
    /// The `holdfast` program
    #[arg(long)]
    holdfast: PathBuf,
    /// Print one JSON document
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Check that faults lose nothing and repeat nothing
    Faults(faults::Args),
    /// Compare its speed with Alto's
    Relay(relay::Args),
    /// Measure costs as the number of accounts grows
    Scale(scale::Args),
}

#[tokio::main]
async fn main() -> Result<()> {
    let Cli { holdfast, json, command } = Cli::parse();
    match command {
        Command::Faults(args) => faults::run(args, holdfast, json).await,
        Command::Relay(args) => relay::run(args, holdfast, json).await,
        Command::Scale(args) => scale::run(args, holdfast, json).await,
    }
}
