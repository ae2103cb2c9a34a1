//! A delegated key as one line of text, which the SDK reads and writes too.

use std::path::{Path, PathBuf};

use alloy::primitives::Address;
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, ensure};
use holdfast_client::{Delegate, Error};
use holdfast_protocol::{Proof, input};

use crate::files;

const PREFIX: &str = "holdfast-key";
/// A later format puts its number after this.
const LATER_PREFIX: &str = "holdfast-key-v";

#[derive(clap::Args)]
pub struct ApiKeyFile {
    /// The file with the key, from `grant` or from the app
    #[arg(long = "api-key", value_name = "FILE")]
    path: PathBuf,
}

impl ApiKeyFile {
    /// `account` is the one that the user has named, if any.
    pub fn load(&self, account: Option<Address>) -> Result<Delegate> {
        let looks_secret = self.path.to_string_lossy().to_ascii_lowercase().contains("key:");
        files::refuse_secret_as_path(&self.path, looks_secret)?;
        let text = files::read_text(&self.path)?;
        ensure!(
            !input::content(&text).to_ascii_lowercase().starts_with(LATER_PREFIX),
            "{} holds the API key of a newer release",
            self.path.display()
        );
        let key = parse(&text).with_context(|| {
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
    files::create_text(path, &format!("{PREFIX}:{chain_id}:{account}:{id}:{}", key.to_bytes()))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_key_that_is_taken_has_the_fields_of_its_text() {
        let (account, id) = (Address::repeat_byte(0xab), Address::repeat_byte(0xcd));
        let line = format!("{PREFIX}:8453:{account}:{id}:0x{}", "11".repeat(32));
        holdfast_properties::holds_for_text(&[format!("```\n{}\n```", line.to_uppercase()), line], |text| {
            let Delegate { chain_id, account, id, .. } = parse(text)?;
            let plain = text.replace(char::is_whitespace, "").to_lowercase().replace(":0x", ":");
            assert!(plain.contains(&format!("{chain_id}:{account:x}:{id:x}:")));
            Some(())
        });
    }
}
