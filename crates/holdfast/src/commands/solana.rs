//! `holdfast solana`: what an operator does on a cluster. Also what other commands share about Solana.

use std::fmt;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use alloy::primitives::{Address, U256};
use anyhow::{Context, Result, ensure};
use holdfast_protocol::input::{self, format_amount};
use holdfast_protocol::{SolanaAddress, SolanaSite};
use holdfast_solana::client::{Keypair, Payer, Rpc, SOL_DECIMALS};
use holdfast_solana::{program, set_co_signer};
use serde::Serialize;
use url::Url;

use crate::config::solana::MAX_PRIORITY_FEE;
use crate::{arguments, files, output};

#[derive(clap::Subcommand)]
#[command(after_help = "Examples:
  holdfast solana program vault.so
  solana program deploy --final vault.so
  holdfast solana check --rpc https://node.example --program PROGRAM
  holdfast solana co-signer 0xKEY --rpc https://node.example --program PROGRAM --admin admin.json")]
pub enum Command {
    /// Save this release's vault program, for Solana's own tools to deploy
    Program {
        /// A new file
        file: PathBuf,
    },
    /// Check that a deployed program is this release's and has no upgrade authority
    Check(Deployed),
    /// Name the key that co-signs for vaults; the one before stops at once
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

pub fn payer(rpc: Rpc, key: Keypair) -> Payer {
    Payer { rpc, key, max_priority_fee: MAX_PRIORITY_FEE }
}

pub fn read_keypair(path: &Path) -> Result<Keypair> {
    let name = path.to_string_lossy();
    ensure!(
        path.exists() || name.parse::<Keypair>().is_err(),
        "a key is never taken as an argument: name a file that holds it, and clear your shell's history"
    );
    files::read_text(path)?.parse().with_context(|| format!("cannot use the key in {name}"))
}

/// Such as `1.5 SOL`. A token without a symbol is named by its mint.
pub fn describe(amount: u64, decimals: u8, mint: SolanaAddress, symbol: Option<&str>) -> String {
    let amount = format_amount(U256::from(amount), decimals);
    match symbol.or((mint == SolanaAddress::ZERO).then_some("SOL")) {
        Some(symbol) => format!("{amount} {symbol}"),
        None => format!("{amount} of the token {mint}"),
    }
}

pub fn describe_sol(lamports: u64) -> String {
    describe(lamports, SOL_DECIMALS, SolanaAddress::ZERO, None)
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
