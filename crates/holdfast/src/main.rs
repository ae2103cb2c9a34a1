//! Self-custodial smart accounts that feel like an exchange account.

mod arguments;
mod commands;
mod config;
mod direct;
mod files;
#[cfg(test)]
mod help_tests;
mod key_files;
mod keystore;
mod node;
mod output;
mod payer;
mod signals;
mod solana;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;

/// Self-custodial smart accounts that feel like an exchange account
#[derive(Parser)]
#[command(
    version,
    after_help = "Start with `holdfast dev` or `holdfast demo`. Each command's --help has examples."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON document on standard output
    #[arg(long, global = true)]
    json: bool,
}

#[tokio::main]
async fn main() -> ExitCode {
    let Cli { command, json } = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return output::usage(&error),
    };
    if json {
        output::progress::hide();
    }
    command.logs().start();
    let outcome = commands::run(command, json).await;
    outcome.map_or_else(|error| output::fail(&error, json), |()| ExitCode::SUCCESS)
}
