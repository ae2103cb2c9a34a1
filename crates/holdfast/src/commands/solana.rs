//! `holdfast solana`: what an operator does on a cluster.

use std::fmt;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;

use alloy::primitives::Address;
use anyhow::{Context, Result};
use holdfast_protocol::input;
use holdfast_protocol::{SolanaAddress, SolanaSite};
use holdfast_solana::client::Rpc;
use holdfast_solana::{program, set_co_signer};
use serde::Serialize;
use url::Url;

use crate::solana::{payer, read_keypair};
use crate::{arguments, output};

#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  holdfast solana program vault.so
  solana program deploy --final vault.so
  holdfast solana check --rpc $NODE --program $PROGRAM")]
pub enum Command {
    /// Save this release's vault program, for Solana's own tools to deploy
    #[command(after_help = "Example:
  holdfast solana program vault.so")]
    Program {
        /// A new file
        file: PathBuf,
    },
    /// Check that a deployed program is this release's and has no upgrade authority
    #[command(after_help = "Example:
  holdfast solana check --rpc $NODE --program $PROGRAM")]
    Check(Deployed),
    /// Name the key that co-signs for vaults; the one before stops at once
    #[command(after_help = "Example:
  holdfast solana co-signer $KEY --rpc $NODE --program $PROGRAM --admin admin.json")]
    CoSigner {
        /// The address of one of the service's co-signer keys
        #[arg(value_parser = input::address)]
        key: Address,
        /// The keypair of `co_signer_admin`, which also pays
        #[arg(long, value_name = "FILE")]
        admin: PathBuf,
        #[command(flatten)]
        deployed: Deployed,
    },
}

#[derive(clap::Args)]
pub struct Deployed {
    /// Any node of the cluster
    #[arg(long, value_name = "URL", env = "HOLDFAST_RPC", hide_env_values = true, value_parser = arguments::http_url)]
    rpc: Url,
    /// The program's address
    #[arg(long, value_name = "ADDRESS")]
    program: SolanaAddress,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Outcome {
    Saved { file: PathBuf },
    Checked(SolanaSite),
    Sent { transaction: String },
}

pub async fn run(command: Command, json: bool) -> Result<()> {
    let _progress =
        (!matches!(command, Command::Program { .. })).then(|| output::Progress::start("Waiting for Solana"));
    let outcome = match command {
        Command::Program { file } => {
            let written = File::create_new(&file).and_then(|mut it| it.write_all(program::CODE));
            written.with_context(|| format!("cannot create {}", file.display()))?;
            Outcome::Saved { file }
        }
        Command::Check(deployed) => Outcome::Checked(deployed.check().await?.1),
        Command::CoSigner { key, admin, deployed } => {
            let (admin, (rpc, site)) = (read_keypair(&admin)?, deployed.check().await?);
            let step = set_co_signer(site.program, admin.address(), admin.address(), key);
            let payer = payer(rpc, admin);
            payer.check_funds(payer.rpc.rent(size_of::<Address>() + 1).await?, 0).await?;
            Outcome::Sent { transaction: payer.send(vec![step], 0).await?.0 }
        }
    };
    output::print(&outcome, json)
}

impl Deployed {
    async fn check(self) -> Result<(Rpc, SolanaSite)> {
        let rpc = Rpc::new(self.rpc)?;
        let site = SolanaSite { program: self.program, cluster: rpc.genesis_hash().await?, co_signer: None };
        rpc.check_site(&site).await?;
        Ok((rpc, site))
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Saved { file } => write!(f, "Saved the program as {}.", file.display()),
            Self::Checked(SolanaSite { program, cluster, .. }) => write!(
                f,
                "It is this release's program, and nobody can change it. For the settings:\n\n\
                 [solana]\ncluster = \"{cluster}\"\nprogram = \"{program}\""
            ),
            Self::Sent { transaction } => write!(f, "Done, in transaction {transaction}"),
        }
    }
}
