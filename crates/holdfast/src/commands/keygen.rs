//! `holdfast keygen`: new keys and secrets, in files that only their owner can read.

use std::fmt;
use std::path::{Path, PathBuf};

use alloy::primitives::{Address, B256};
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, ensure};
use holdfast_server::WebhookSecret;
use holdfast_solana::client::Keypair;
use rand_core::{OsRng, RngCore};
use serde::Serialize;

use crate::{files, keystore, output};

#[derive(clap::Args)]
#[command(after_help = "It prints each key's address, and never a secret.

Examples:
  holdfast keygen operations.key sender-1.key sender-2.key
  holdfast keygen deployer.json --password-file password.txt
  holdfast keygen --kind solana payer.json
  holdfast keygen --kind secret mfa.secret
  holdfast keygen --kind webhook ledger.secret")]
pub struct Args {
    /// The files to make. None may exist yet
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// What to make
    #[arg(long, value_enum, ignore_case = true, default_value_t = Kind::Key)]
    kind: Kind,
    /// Encrypt each key as a keystore, under this file's first line
    #[arg(long, value_name = "FILE")]
    password_file: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    /// A secp256k1 private key
    Key,
    /// A Solana keypair, as solana-keygen writes one
    Solana,
    /// 32 random bytes in hex, for `mfa.secret` or an access token
    Secret,
    /// A Standard Webhooks secret
    Webhook,
}

#[derive(Serialize)]
struct Report {
    files: Vec<Made>,
}

#[derive(Serialize)]
struct Made {
    file: PathBuf,
    address: Option<String>,
}

pub fn run(Args { files: paths, kind, password_file }: Args, json: bool) -> Result<()> {
    ensure!(
        kind == Kind::Key || password_file.is_none(),
        "only a secp256k1 key can be encrypted: leave out --password-file"
    );
    let password = password_file.as_deref().map(password_in).transpose()?;
    for (index, path) in paths.iter().enumerate() {
        let is_new = path.symlink_metadata().is_err() && !paths[..index].contains(path);
        ensure!(is_new, "{} exists already or is named twice, so nothing was made", path.display());
    }
    let make = |file: PathBuf| {
        let (text, address) = match kind {
            Kind::Key => {
                new_key(password.as_deref()).map(|(text, address)| (text, Some(address.to_string())))?
            }
            Kind::Solana => {
                let seed = random();
                let address = Keypair::from_seed(seed.into()).address();
                (serde_json::to_string(&[seed, address.0].concat())?, Some(address.to_string()))
            }
            Kind::Secret => (B256::from(random()).to_string(), None),
            Kind::Webhook => (WebhookSecret::text_of(random()), None),
        };
        files::create_text(&file, &text)?;
        Ok(Made { file, address })
    };
    output::print(&Report { files: paths.into_iter().map(make).collect::<Result<_>>()? }, json)
}

fn password_in(path: &Path) -> Result<String> {
    let text = files::read_text(path)?;
    let password = text.lines().next().filter(|line| !line.trim().is_empty());
    password.map(str::to_owned).with_context(|| format!("the first line of {} is empty", path.display()))
}

fn random() -> [u8; 32] {
    let mut bytes = [0; 32];
    OsRng.fill_bytes(&mut bytes);
    bytes
}

fn new_key(password: Option<&str>) -> Result<(String, Address)> {
    let key = PrivateKeySigner::random_with(&mut OsRng);
    let Some(password) = password else { return Ok((key.to_bytes().to_string(), key.address())) };
    Ok((keystore::lock(&key, password)?.to_string(), key.address()))
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.files.iter().try_for_each(|Made { file, address }| match address {
            Some(address) => writeln!(f, "{address}  {}", file.display()),
            None => writeln!(f, "Made {}", file.display()),
        })
    }
}
