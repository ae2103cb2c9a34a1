//! Version 3 keystores, as wallets write them.

use std::io::Write;

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, bail, ensure};
use rand_core::OsRng;
use serde_json::{Value, json};
use tempfile::NamedTempFile;
use unicode_normalization::UnicodeNormalization;

use crate::files;
use crate::output::Progress;

/// 1 GiB of memory for scrypt: four times what wallets use.
const MAX_SCRYPT_COST: u64 = 1 << 23;
const MAX_PBKDF2_ROUNDS: u64 = 10_000_000;

/// It asks for the `passwords` to try only once the keystore has passed its checks.
pub fn unlock(document: &Value, passwords: impl FnOnce() -> Result<Vec<String>>) -> Result<PrivateKeySigner> {
    // Every name and digit in a keystore means the same in either case, and ethers writes `Crypto`.
    let document: Value = serde_json::from_str(&document.to_string().to_ascii_lowercase())?;
    let copy = checked_copy(&document)?;
    // ethers normalises a password, and geth takes its bytes as they are.
    let mut passwords: Vec<String> =
        passwords()?.into_iter().flat_map(|typed| [typed.clone(), typed.nfkc().collect()]).collect();
    passwords.dedup();

    let _progress = Progress::start("Unlocking the keystore");
    let key = (passwords.iter())
        .find_map(|password| PrivateKeySigner::decrypt_keystore(&copy, password).ok())
        .context("the password is wrong, or the keystore is damaged")?;
    // The keystore's MAC leaves out its IV, so a damaged one would decrypt to another key.
    let named = document["address"].as_str().and_then(|text| text.parse::<Address>().ok());
    ensure!(named.is_none_or(|named| named == key.address()), "it holds another key than its `address`");
    Ok(key)
}

pub fn lock(key: &PrivateKeySigner, password: &str) -> Result<Value> {
    // The library writes only to a file, and overwrites one.
    let folder = tempfile::tempdir().context("cannot make a temporary folder")?;
    PrivateKeySigner::encrypt_keystore(&folder, &mut OsRng, key.to_bytes(), password, Some("keystore"))?;
    let mut keystore: Value = files::read_json(&folder.path().join("keystore"))?;
    keystore["address"] = format!("{:x}", key.address()).into();
    Ok(keystore)
}

/// eth-keystore reads only clean UTF-8 from a path, and trusts the sizes in it. The copy is still encrypted.
fn checked_copy(document: &Value) -> Result<NamedTempFile> {
    let Some(crypto) = document.get("crypto") else {
        bail!("it is JSON, but neither a keystore nor a recovery kit");
    };
    let (kdf, parameters) = (&crypto["kdf"], &crypto["kdfparams"]);
    let number = |name: &str| parameters[name].as_u64().unwrap_or(0);
    let iv = crypto["cipherparams"]["iv"].as_str();
    for (holds, rule) in [
        (document["version"] == 3, "`version` must be the number 3"),
        (crypto["cipher"] == "aes-128-ctr", "`cipher` must be aes-128-ctr"),
        (iv.is_some_and(|iv| iv.len() == 32), "`iv` must be 32 hexadecimal digits"),
        (
            kdf == "scrypt" || kdf == "pbkdf2" && parameters["prf"] == "hmac-sha256",
            "`kdf` must be scrypt, or pbkdf2 with hmac-sha256",
        ),
        (number("dklen") == 32, "`dklen` must be the number 32"),
    ] {
        ensure!(holds, "it is not a version 3 keystore: {rule}");
    }
    let scrypt_cost = number("n").saturating_mul(number("r")).saturating_mul(number("p"));
    ensure!(
        scrypt_cost <= MAX_SCRYPT_COST && number("c") <= MAX_PBKDF2_ROUNDS,
        "its key derivation would take too much memory or time"
    );
    let mut copy = NamedTempFile::new().context("cannot make a temporary file")?;
    let id = "00000000-0000-0000-0000-000000000000";
    write!(copy, "{}", json!({"version": 3, "id": id, "crypto": crypto}))?;
    Ok(copy)
}
