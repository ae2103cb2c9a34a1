//! `holdfast exit`: the way out, with a recovery kit and any node.
//!
//! Each step reads the chain before it acts, so an exit that stopped can simply be run again.

mod chain;
mod keys;
mod margin;
mod report;
mod solana;
mod way;

use std::path::PathBuf;

use alloy::primitives::Address;
use anyhow::{Context, Result, ensure};
use holdfast_protocol::input;
use url::Url;

pub use self::chain::{Choices, leave};
use crate::key_files::KeyFiles;
use crate::{arguments, files, node, output};

/// Of each operation, in seconds.
const VALIDITY: u64 = 60 * 60;

#[derive(clap::Args)]
#[command(
    after_help = "Without --key, the kit's Rescue key signs, and everything goes to the recovery address.

Examples:
  holdfast exit kit.json --rpc https://node.example
  holdfast exit kit.json --rpc https://node.example --payer keystore.json --token $TOKEN
  holdfast exit kit.json --rpc https://node.example --key owner.json --to $ELSEWHERE
  holdfast exit kit.json --solana --rpc https://solana-node.example"
)]
pub struct Args {
    /// The recovery kit
    kit: PathBuf,
    /// Any node of the chain to leave
    #[arg(long, value_name = "URL", env = "HOLDFAST_RPC", hide_env_values = true, value_parser = arguments::http_url)]
    rpc: Url,
    /// A token to take out besides USDC and ether (repeatable)
    #[arg(long = "token", value_name = "ADDRESS", value_parser = input::address)]
    tokens: Vec<Address>,
    /// Where an Owner sends the funds: with --solana, a wallet there [default: the recovery address]
    #[arg(long, value_name = "ADDRESS")]
    to: Option<String>,
    #[command(flatten)]
    files: KeyFiles,
    /// The keystore or key file that pays for gas [default: the first key that signs]
    #[arg(long, value_name = "FILE")]
    payer: Option<PathBuf>,
    #[command(flatten)]
    vault: solana::Options,
}

pub async fn run(args: Args, json: bool) -> Result<()> {
    let kit = files::read_kit(&args.kit)?;
    let _progress = output::Progress::start(format_args!("Taking the funds out of {}", kit.account));
    if args.vault.solana {
        let wallet = args.to.as_deref().map(str::parse).transpose().context("--to")?;
        let report = args.vault.leave(args.rpc, &kit, &args.files, args.payer.as_deref(), wallet).await?;
        output::print(&report, json)?;
        ensure!(report.failures.is_empty(), output::Reported(report.failures.join("\n")));
        return Ok(());
    }
    let to = args.to.as_deref().map(input::address).transpose().context("--to")?;
    let payer = args.payer.map(|path| args.files.load(&path)).transpose()?;
    let choices = Choices { signers: args.files.load_all()?, payer, to, tokens: args.tokens };
    let report = leave(&node::connect(args.rpc).await?, &kit, choices).await?;
    output::print(&report, json)?;
    if kit.solana.is_some() {
        output::note("If the account has funds on Solana, run this again with --solana and a Solana node.");
    }
    ensure!(report.failures.is_empty(), output::Reported(report.failures.join("\n")));
    Ok(())
}
