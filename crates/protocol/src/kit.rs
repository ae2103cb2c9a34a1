//! The file that lets a user leave without the operator.

use std::fmt;

use alloy_primitives::{Address, B256};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::input::{self, InputError};
use crate::{AccountOrigin, HistoryError, KeyError, KeyHistory, KeyImage, KeyUpdate, SolanaSite, json};

const FORMAT: &str = "holdfast-recovery-kit";
const VERSION: u32 = 1;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum KitError {
    #[error(transparent)]
    Unreadable(#[from] InputError),
    #[error("it is not a recovery kit: its `format` must be \"{FORMAT}\"")]
    NotAKit,
    #[error("its `version` is not the number {VERSION}, the only one that this release reads")]
    UnknownVersion,
    #[error("its first keys are invalid: {0}")]
    FirstKeys(#[from] KeyError),
    #[error("it is damaged: it names the account {named}, but its first keys belong to {computed}")]
    WrongAccount { named: Address, computed: Address },
}

/// A secp256k1 private key, which `Debug` and errors never show.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct SecretKey(pub B256);

impl fmt::Debug for SecretKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SecretKey(..)")
    }
}

impl TryFrom<String> for SecretKey {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let key = input::bytes(&text).ok().and_then(|bytes| B256::try_from(&bytes[..]).ok());
        key.map(Self).ok_or("a private key is 64 hexadecimal digits")
    }
}

/// An account's first keys, its signed updates and, if it has one, the secret of its Rescue key.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct RecoveryKit {
    format: String,
    version: u32,
    #[serde(with = "json::address")]
    pub account: Address,
    #[serde(with = "json::address")]
    pub factory: Address,
    #[serde(with = "json::address")]
    pub startup: Address,
    pub first_keys: KeyImage,
    pub updates: Vec<KeyUpdate>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub rescue_key: Option<SecretKey>,
    /// With the first keys, it gives the address of the Solana vault.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub solana: Option<SolanaSite>,
}

impl RecoveryKit {
    pub fn new(origin: AccountOrigin, updates: Vec<KeyUpdate>, rescue_key: Option<SecretKey>) -> Self {
        let account = origin.address();
        let AccountOrigin { factory, startup, first_keys } = origin;
        Self {
            format: FORMAT.into(),
            version: VERSION,
            account,
            factory,
            startup,
            first_keys,
            updates,
            rescue_key,
            solana: None,
        }
    }

    /// Reads a kit as it was saved, and checks that its first keys are the account's.
    /// The updates and `solana` came from the operator, who must not be able to spoil a kit. So a malformed
    /// `solana` is dropped, as is the first update that does not hold with all after it. The second value
    /// says what was dropped and why, a line for each.
    pub fn parse(file: &[u8]) -> Result<(Self, Option<String>), KitError> {
        let mut document = input::trimmed_json(file)?;
        if document["format"] != FORMAT {
            return Err(KitError::NotAKit);
        }
        if document["version"] != VERSION {
            return Err(KitError::UnknownVersion);
        }
        let updates = std::mem::replace(&mut document["updates"], Value::Array(Vec::new()));
        let solana = document["solana"].take();
        let mut kit: Self = input::from_value(&document)?;
        kit.first_keys.validate_first()?;
        let computed = kit.origin().address();
        if computed != kit.account {
            return Err(KitError::WrongAccount { named: kit.account, computed });
        }
        let mut damage = Vec::new();
        if let Err(cause) = kit.take_updates(&updates) {
            let sound = kit.updates.len();
            damage.push(format!("Using only the first {sound} updates. The next is damaged: {cause}"));
        }
        match input::from_value(&solana) {
            Ok(site) => kit.solana = site,
            Err(cause) => damage.push(format!("Leaving out the Solana vault. `solana` is damaged: {cause}")),
        }
        Ok((kit, (!damage.is_empty()).then(|| damage.join("\n"))))
    }

    fn take_updates(&mut self, updates: &Value) -> Result<(), String> {
        let mut history = KeyHistory::new(self.account, self.first_keys.clone());
        for update in updates.as_array().ok_or("`updates` is not a list")? {
            let update = input::from_value(update).map_err(|error| error.to_string())?;
            history.apply(&update).map_err(|error| error.to_string())?;
            self.updates.push(update);
        }
        Ok(())
    }

    pub fn origin(&self) -> AccountOrigin {
        AccountOrigin { factory: self.factory, startup: self.startup, first_keys: self.first_keys.clone() }
    }

    pub fn history(&self) -> Result<KeyHistory, HistoryError> {
        KeyHistory::replay(self.account, self.first_keys.clone(), &self.updates)
    }
}
