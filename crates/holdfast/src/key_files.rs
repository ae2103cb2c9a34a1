//! Private keys come from files, never from arguments, which other users and the shell's history can see.

use std::io::Write;
use std::path::{Path, PathBuf};

use alloy::primitives::{Address, B256};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, anyhow, bail, ensure};
use holdfast_protocol::{Proof, RecoveryKit, SecretKey, input};
use serde_json::{Value, json};

use crate::files;

/// 1 GiB of memory for scrypt: four times what wallets use.
const MAX_SCRYPT_COST: u64 = 1 << 23;
const MAX_PBKDF2_ROUNDS: u64 = 10_000_000;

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
        ensure!(
            path.exists() || !looks_secret,
            "a key is never taken as an argument: name a file that holds it, and clear your shell's history"
        );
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
        let document: Value = input::json(text.as_bytes())?;
        if document.get("firstKeys").is_some() {
            return rescue_key(&RecoveryKit::parse(text.as_bytes())?.0);
        }
        let keystore = checked_keystore(&document)?;
        let key = (passwords()?.iter())
            .find_map(|password| PrivateKeySigner::decrypt_keystore(&keystore, password).ok())
            .context("the password is wrong, or the keystore is damaged")?;
        // The keystore's MAC leaves out its IV, so a damaged one would decrypt to another key.
        let named = document["address"].as_str().and_then(|text| text.trim().parse::<Address>().ok());
        ensure!(named.is_none_or(|named| named == key.address()), "it holds another key than its `address`");
        Ok(key)
    }

    fn passwords(&self, keystore: &Path) -> Result<Vec<String>> {
        if self.password_files.is_empty() {
            let typed = rpassword::prompt_password(format!("Password for {}: ", keystore.display())).ok();
            return Ok(vec![
                typed.context("there is no terminal to ask for its password: use --password-file")?,
            ]);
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

/// eth-keystore reads only clean UTF-8 from a path, trusts the sizes in it, and lacks ethers' `Crypto`.
/// The copy that it gets is still encrypted.
fn checked_keystore(document: &Value) -> Result<tempfile::NamedTempFile> {
    let Some(crypto) = document.get("crypto").or(document.get("Crypto")) else {
        bail!("it is JSON, but neither a keystore nor a recovery kit");
    };
    let number = |name: &str| crypto["kdfparams"][name].as_u64().unwrap_or(0);
    ensure!(
        document["version"] == 3
            && crypto["cipher"] == "aes-128-ctr"
            && crypto["cipherparams"]["iv"].as_str().is_some_and(|iv| iv.len() == 32)
            && (crypto["kdf"] == "scrypt"
                || crypto["kdf"] == "pbkdf2" && crypto["kdfparams"]["prf"] == "hmac-sha256")
            && number("dklen") == 32,
        "it is not a version 3 keystore with AES-128-CTR, and scrypt or PBKDF2"
    );
    let scrypt_cost = number("n").saturating_mul(number("r")).saturating_mul(number("p"));
    ensure!(
        scrypt_cost <= MAX_SCRYPT_COST && number("c") <= MAX_PBKDF2_ROUNDS,
        "its key derivation would take too much memory or time"
    );
    let mut copy = tempfile::NamedTempFile::new().context("cannot make a temporary file")?;
    write!(
        copy,
        "{}",
        json!({"version": 3, "id": "00000000-0000-0000-0000-000000000000", "crypto": crypto})
    )?;
    Ok(copy)
}
