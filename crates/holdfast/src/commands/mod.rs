//! One module a command: its arguments, its work and its report.

mod account;
mod address;
mod backup;
mod bridge;
mod completions;
mod council;
mod demo;
mod deploy;
mod dev;
mod doctor;
mod exit;
mod inspect;
mod keygen;
mod keynode;
mod policy;
mod reject;
mod serve;
mod solana;

use anyhow::Result;
use clap::CommandFactory;

use crate::output::Logs;

#[derive(clap::Subcommand)]
pub enum Command {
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
    /// Find and reject a pending recovery with your own key and any node, without the operator
    Reject(Box<reject::Args>),
    /// Finish a transfer across Circle's bridge, without the operator
    #[command(subcommand)]
    Bridge(Box<bridge::Command>),
    /// Run the service from the operator's TOML file
    Serve(serve::Args),
    /// Check the settings, the database, the nodes, the contracts and the balances
    Doctor(doctor::Args),
    /// Make keys and secrets for the service
    Keygen(keygen::Args),
    /// Put the contracts on an operator's chains, and check them
    #[command(subcommand)]
    Deploy(deploy::Command),
    /// Copy a server's or a key node's SQLite database, while it runs
    Backup(backup::Args),
    /// Put the vault program on Solana, and check it
    #[command(subcommand)]
    Solana(solana::Command),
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
    /// Print a script that completes these commands in a shell
    Completions(completions::Args),
}

impl Command {
    pub fn logs(&self) -> Logs {
        match self {
            Self::Serve(_) => Logs::Service,
            Self::Dev(_) | Self::Keynode(_) => Logs::Events,
            _ => Logs::Warnings,
        }
    }
}

pub async fn run(command: Command, json: bool) -> Result<()> {
    match command {
        Command::Dev(args) => dev::run(args).await,
        Command::Demo(args) => demo::run(args, json).await,
        Command::Address(args) => address::run(args, json),
        Command::Account(args) => account::run(*args, json).await,
        Command::Exit(args) => exit::run(*args, json).await,
        Command::Reject(args) => reject::run(*args, json).await,
        Command::Bridge(command) => bridge::run(*command, json).await,
        Command::Serve(args) => serve::run(args, json).await,
        Command::Doctor(args) => doctor::run(args, json).await,
        Command::Keygen(args) => keygen::run(args, json),
        Command::Completions(args) => completions::run(args, crate::Cli::command(), json),
        Command::Deploy(command) => deploy::run(command, json).await,
        Command::Backup(args) => backup::run(args, json).await,
        Command::Solana(command) => solana::run(command, json).await,
        Command::Council(args) => council::run(args, json),
        Command::Keynode(args) => keynode::run(args, json).await,
        Command::Policy(command) => policy::run(command, json),
        Command::Inspect(command) => inspect::run(command, json),
    }
}
