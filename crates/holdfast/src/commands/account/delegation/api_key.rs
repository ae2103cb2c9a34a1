//! A delegated key as one line of text, which the SDK reads and writes too.

use std::io::Write;
use std::path::{Path, PathBuf};

use alloy::primitives::Address;
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, ensure};
use holdfast_client::{Delegate, Error};
use holdfast_protocol::{Proof, input};
use tempfile::NamedTempFile;

use crate::files;

const PREFIX: &str = "holdfast-key";

#[derive(clap::Args)]
pub struct ApiKeyFile {
    /// The file with the key, from `grant` or from the app
    #[arg(long = "api-key", value_name = "FILE")]
    path: PathBuf,
}

impl ApiKeyFile {
    /// `account` is the one that the user has named, if any.
    pub fn load(&self, account: Option<Address>) -> Result<Delegate> {
        ensure!(
            self.path.exists() || !self.path.to_string_lossy().to_ascii_lowercase().contains("key:"),
            "a key is never taken as an argument: name a file that holds it, and clear your shell's history"
        );
        let key = parse(&files::read_text(&self.path)?).with_context(|| {
            format!(
                "{} holds no API key: one is {PREFIX}:CHAIN:ACCOUNT:GRANT:PRIVATE_KEY",
                self.path.display()
            )
        })?;
        ensure!(
            account.is_none_or(|named| named == key.account),
            "the API key is of another account, {}",
            key.account
        );
        Ok(key)
    }
}

/// Writes a new file that only its owner can read.
pub fn save(
    path: &Path,
    (chain_id, account, id): (u64, Address, Address),
    key: &PrivateKeySigner,
) -> Result<()> {
    let write = || {
        let mut file =
            NamedTempFile::new_in(std::path::absolute(path)?.parent().context("it is not a file's name")?)?;
        writeln!(file, "{PREFIX}:{chain_id}:{account}:{id}:{}", key.to_bytes())?;
        file.as_file().sync_all()?;
        anyhow::Ok(file.persist_noclobber(path).map_err(|failed| failed.error)?)
    };
    write().map(drop).with_context(|| format!("cannot create {}", path.display()))
}

fn parse(text: &str) -> Option<Delegate> {
    let line = input::content(text).replace(char::is_whitespace, "").to_ascii_lowercase();
    let [PREFIX, chain_id, account, id, secret] = input::trim(&line).split(':').collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let key: PrivateKeySigner = secret.parse().ok()?;
    let prove = move |digest| match key.sign_hash_sync(&digest) {
        Ok(signature) => Ok(Proof::ecdsa(&signature)),
        Err(error) => Err(Error::Delegate(error.to_string())),
    };
    Some(Delegate::new(account.parse().ok()?, chain_id.parse().ok()?, id.parse().ok()?, prove))
}
