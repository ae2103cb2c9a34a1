//! Self-custodial smart accounts that feel like an exchange account.

mod account;
mod address;
mod arguments;
mod bridge;
mod config;
mod council;
mod demo;
mod deploy;
mod dev;
mod exit;
mod files;
mod inspect;
mod key_files;
mod keynode;
mod node;
mod output;
mod policy;

use std::io::IsTerminal;
use std::process::ExitCode;

use clap::Parser;
use tracing_subscriber::EnvFilter;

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

#[derive(clap::Subcommand)]
enum Command {
    /// Run the whole system on this machine, with two local chains
    Dev(dev::Args),
    /// Play a user's journey through the API, and check each outcome
    Demo(demo::Args),
    /// Compute an account's address from its first keys, offline
    Address(address::Args),
    /// Manage an account with keys of your own, through a server
    Account(Box<account::Args>),
    /// Take an account's funds out with its recovery kit and any node, without the operator
    Exit(Box<exit::Args>),
    /// Finish a transfer across Circle's bridge, without the operator
    #[command(subcommand)]
    Bridge(Box<bridge::Command>),
    /// Put the contracts on an operator's chains, and check them
    #[command(subcommand)]
    Deploy(deploy::Command),
    /// Prepare a transaction that governs the beacon
    Council(council::Args),
    /// Run one of the nodes that hold users' keys as shares
    Keynode(keynode::Args),
    /// Examine the MFA rules
    #[command(subcommand)]
    Policy(policy::Command),
    /// Say why something passes or fails the server's rules
    #[command(subcommand)]
    Inspect(inspect::Command),
}

#[tokio::main]
async fn main() -> ExitCode {
    let Cli { command, json } = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return output::usage(&error),
    };
    tracing_subscriber::fmt()
        .with_env_filter(EnvFilter::try_from_default_env().unwrap_or_else(|_| "holdfast=info".into()))
        .with_writer(std::io::stderr)
        .with_ansi(std::io::stderr().is_terminal())
        .init();
    let outcome = match command {
        Command::Dev(args) => dev::run(args).await,
        Command::Demo(args) => demo::run(args, json).await,
        Command::Address(args) => address::run(args, json),
        Command::Account(args) => account::run(*args, json).await,
        Command::Exit(args) => exit::run(*args, json).await,
        Command::Bridge(command) => bridge::run(*command, json).await,
        Command::Deploy(command) => deploy::run(command, json).await,
        Command::Council(args) => council::run(args, json),
        Command::Keynode(args) => keynode::run(args, json).await,
        Command::Policy(command) => policy::run(command, json),
        Command::Inspect(command) => inspect::run(command, json),
    };
    outcome.map_or_else(|error| output::fail(&error, json), |()| ExitCode::SUCCESS)
}
