//! `holdfast reject`: finds and ends pending recoveries, with a recovery kit and any node.

mod chain;
mod report;
mod solana;
mod veto;

use std::path::PathBuf;

use alloy::primitives::B256;
use anyhow::{Result, ensure};
use url::Url;

use self::chain::OnChain;
use self::solana::OnSolana;
use crate::direct::Signers;
use crate::direct::vault::KitsVault;
use crate::key_files::KeyFiles;
use crate::{arguments, files, node, output};

#[derive(clap::Args)]
#[command(after_help = "Without a key it only lists. The status is 1 while a proposal is pending.

Examples:
  holdfast reject kit.json --rpc $NODE
  holdfast reject kit.json --rpc $NODE --key keystore.json
  holdfast reject kit.json --rpc $NODE --key keystore.json --proposal $HASH
  holdfast reject kit.json --solana --rpc $NODE --key keystore.json")]
pub struct Args {
    /// The recovery kit
    kit: PathBuf,
    /// Any node of the chain
    #[arg(long, value_name = "URL", env = "HOLDFAST_RPC", hide_env_values = true, value_parser = arguments::http_url)]
    rpc: Url,
    /// Reject only this one; an EVM chain need not have seen it yet [default: all that are pending]
    #[arg(long, value_name = "ID", value_parser = arguments::hash)]
    proposal: Option<B256>,
    #[command(flatten)]
    files: KeyFiles,
    /// The keystore or key file that pays for gas [default: the first key that signs]
    #[arg(long, value_name = "FILE")]
    payer: Option<PathBuf>,
    /// Look at the Solana vault: --rpc is a Solana node, and --payer a Solana keypair
    #[arg(long, help_heading = "Solana")]
    solana: bool,
    /// The keypair of a Solana account that is a Sudo key (repeatable)
    #[arg(long = "solana-key", value_name = "FILE", requires = "solana", help_heading = "Solana")]
    solana_keys: Vec<PathBuf>,
}

pub async fn run(args: Args, json: bool) -> Result<()> {
    let kit = files::read_kit(&args.kit)?;
    let signers = Signers::load(&args.files, &args.solana_keys)?;
    ensure!(
        args.proposal.is_none() || !signers.is_empty(),
        "--proposal needs a key that rejects it: add --key"
    );
    let _progress = output::Progress::start("Looking for pending recoveries");
    let report = if args.solana {
        let place =
            OnSolana { at: KitsVault::find(args.rpc, &kit).await?, payer: args.payer, signers: &signers };
        veto::run(place, &kit, &signers, args.proposal).await?
    } else {
        let payer =
            args.payer.map(|path| args.files.load(&path)).transpose()?.or(signers.keys.first().cloned());
        let place = OnChain { node: node::connect(args.rpc).await?, kit: &kit, payer };
        veto::run(place, &kit, &signers, args.proposal).await?
    };
    output::print(&report, json)?;
    let advice = "a recovery is pending: unless it is yours, reject it with the --key of a Sudo or Browser key, \
                  or take the funds out with `holdfast exit`";
    ensure!(report.pending.is_empty(), output::Reported(advice.into()));
    Ok(())
}
