//! Private keys come from files, never from arguments, which other users and the shell's history can see.

use std::path::{Path, PathBuf};

use alloy::primitives::{Address, B256};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, anyhow, ensure};
use holdfast_protocol::{Proof, RecoveryKit, SecretKey, input};

use crate::output::progress;
use crate::{files, keystore};

#[derive(clap::Args)]
pub struct KeyFiles {
    /// A key that signs: an encrypted keystore, a file with a private key in hex, or a recovery kit (repeatable)
    #[arg(long = "key", value_name = "FILE")]
    keys: Vec<PathBuf>,
    /// A file with a keystore's password (repeatable) [default: ask on the terminal]
    #[arg(long = "password-file", value_name = "FILE")]
    password_files: Vec<PathBuf>,
}

impl KeyFiles {
    /// For a command that names its one key in another option.
    pub fn unlocked_by(password_files: Vec<PathBuf>) -> Self {
        Self { keys: Vec::new(), password_files }
    }

    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    pub fn load_all(&self) -> Result<Vec<PrivateKeySigner>> {
        self.keys.iter().map(|path| self.load(path)).collect()
    }

    pub fn load(&self, path: &Path) -> Result<PrivateKeySigner> {
        let name = path.to_string_lossy();
        let looks_secret =
            SecretKey::try_from(name.to_string()).is_ok() || name.split_whitespace().count() >= 12;
        files::refuse_secret_as_path(path, looks_secret)?;
        let text = files::read_text(path)?;
        Self::parse(input::content(&text), || self.passwords(path))
            .with_context(|| format!("cannot use the key in {name}"))
    }

    /// For a key that the settings name. Only a keystore needs the password.
    pub fn of_text(text: &str, password: impl FnOnce() -> Result<String>) -> Result<PrivateKeySigner> {
        Self::parse(input::content(text), || Ok(passwords_in(&password()?)))
    }

    fn parse(text: &str, passwords: impl FnOnce() -> Result<Vec<String>>) -> Result<PrivateKeySigner> {
        ensure!(!text.is_empty(), "the file is empty");
        if !text.contains('{') {
            let secret = SecretKey::try_from(text.to_owned())
                .map_err(|rule| anyhow!("it is no keystore, and {rule}"))?;
            return signer(&secret);
        }
        let document = input::trimmed_json(text.as_bytes())?;
        if document.get("firstKeys").is_some() {
            return rescue_key(&RecoveryKit::parse(text.as_bytes())?.0);
        }
        keystore::unlock(&document, passwords)
    }

    fn passwords(&self, keystore: &Path) -> Result<Vec<String>> {
        if self.password_files.is_empty() {
            let prompt = format!("Password for {}: ", keystore.display());
            let typed = progress::aside(|| rpassword::prompt_password(prompt)).ok();
            let typed = typed.context("there is no terminal to ask for its password: use --password-file")?;
            return Ok(passwords_in(&typed));
        }
        let mut passwords = Vec::new();
        for path in &self.password_files {
            passwords.extend(passwords_in(&files::read_text(path)?));
        }
        Ok(passwords)
    }
}

/// Spaces around a password may be part of it, or a slip.
fn passwords_in(text: &str) -> Vec<String> {
    let mut passwords =
        Vec::from([text.lines().next().unwrap_or_default(), input::trim(text)].map(str::to_owned));
    passwords.dedup();
    passwords
}

pub fn rescue_key(kit: &RecoveryKit) -> Result<PrivateKeySigner> {
    signer(
        kit.rescue_key
            .as_ref()
            .context("the kit holds no Rescue key: name a key of the account with --key")?,
    )
}

/// Each key's approval, as `Signature::new` takes them.
pub fn prove(keys: &[PrivateKeySigner], digest: B256) -> Result<Vec<(Address, Proof)>> {
    keys.iter().map(|key| Ok((key.address(), Proof::ecdsa(&key.sign_hash_sync(&digest)?)))).collect()
}

fn signer(secret: &SecretKey) -> Result<PrivateKeySigner> {
    PrivateKeySigner::from_bytes(&secret.0).ok().context("its digits are not a secp256k1 private key")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_keystore_opens_in_either_case_with_stray_spaces_and_a_password_in_another_unicode_form() {
        let key = holdfast_devnet::keys::named("owner");
        let keystore = keystore::lock(&key, "caf\u{e9}").unwrap().to_string();
        let retyped = keystore.to_uppercase().replace(":\"", ":\" ");
        let opened = KeyFiles::of_text(&retyped, || Ok("cafe\u{301}\n".into())).unwrap();
        assert_eq!(opened.address(), key.address());

        let refusal = KeyFiles::of_text(&keystore.replace("128-ctr", "128-cbc"), || unreachable!());
        assert!(refusal.unwrap_err().to_string().contains("`cipher` must be"));
    }

    /// Both hold the private key 1 under the password `pw`, at the least cost.
    #[test]
    fn no_damaged_keystore_opens_as_another_key() {
        const OWNER: &str = "7e5f4552091a69125d5dfcb7b8c2659029395bdf";
        let keystore = |kdf: &str, cost: &str, ciphertext: &str, mac: &str| {
            format!(
                r#"{{"version":3,"address":"{OWNER}","crypto":{{"cipher":"aes-128-ctr","kdf":"{kdf}",
                "kdfparams":{{{cost},"dklen":32,"salt":"01"}},"cipherparams":{{"iv":"{:032}"}},
                "ciphertext":"{ciphertext}","mac":"{mac}"}}}}"#,
                0
            )
        };
        let seeds = [
            keystore(
                "pbkdf2",
                r#""c":1,"prf":"hmac-sha256""#,
                "742f993cf19024ef6b26c0b8ad8abd31db8fbe0b0cffd698de6e97752bf6c03c",
                "91466a689841a6f7d1eb46159bcf4ddd00801b633dc31c38ef7ae4b08a260ad2",
            ),
            keystore(
                "scrypt",
                r#""n":2,"r":1,"p":1"#,
                "67f4fb60d4671a460967070e646d571198d14d0e992d7bfab4c2ec8e14442111",
                "43a77590e1a651272e253b39ca3561429829d4f3f4a96c5e6a09bf8db0c41d92",
            ),
        ];
        holdfast_properties::holds_for_text(&seeds, |text| {
            let key = KeyFiles::of_text(text, || Ok("pw".into())).ok()?;
            // Without its `address`, nothing shows a damaged IV.
            let is_named = text.contains(&format!(r#""address":"{OWNER}""#));
            assert!(!is_named || format!("{:x}", key.address()) == OWNER);
            Some(())
        });
    }
}
