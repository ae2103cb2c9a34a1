//! The kinds of factor. Nothing here has `Debug`, which keeps secrets out of logs.

pub mod code;
pub mod password;
pub mod signer;
pub mod sms;
pub mod social;
pub mod totp;

use alloy_primitives::{Address, Bytes};
use holdfast_policy::FactorKind;
use holdfast_protocol::P256PublicKey;
use serde::{Deserialize, Serialize};

/// What is kept of a factor, encrypted.
#[derive(PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Secret {
    Password {
        hash: String,
    },
    Social {
        provider: String,
        issuer: String,
        subject: String,
    },
    Email {
        address: String,
    },
    Sms {
        number: String,
    },
    Totp {
        secret: String,
    },
    Passkey {
        id: Bytes,
        public_key: P256PublicKey,
    },
    /// `contract_on` is a contract wallet's chain. Another chain may have other owners at that address.
    Signer {
        address: Address,
        contract_on: Option<u64>,
    },
}

/// A new factor whose holder has shown that it works.
#[derive(Serialize, Deserialize)]
pub struct Proved {
    pub secret: Secret,
    /// The TOTP step that was used, or the passkey's signature counter.
    pub counter: u64,
}

/// A challenge that has been given out.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Waiting {
    Code(code::Code),
    Totp { secret: String },
    Passkey { random: [u8; 32] },
    Signer { address: Address, chain_id: u64, message: String },
    Social { provider: String, started: social::Started },
}

impl Secret {
    pub fn kind(&self) -> FactorKind {
        match self {
            Self::Password { .. } => FactorKind::Password,
            Self::Social { .. } => FactorKind::Social,
            Self::Email { .. } => FactorKind::Email,
            Self::Sms { .. } => FactorKind::Sms,
            Self::Totp { .. } => FactorKind::Totp,
            Self::Passkey { .. } => FactorKind::Passkey,
            Self::Signer { .. } => FactorKind::Signer,
        }
    }

    pub fn label(&self) -> Option<String> {
        match self {
            Self::Social { provider: text, .. } | Self::Email { address: text } => Some(text.clone()),
            Self::Sms { number } => Some(format!("…{}", number.get(number.len().saturating_sub(4)..)?)),
            Self::Signer { address, .. } => Some(address.to_string()),
            Self::Password { .. } | Self::Totp { .. } | Self::Passkey { .. } => None,
        }
    }

    pub fn email(&self) -> Option<&str> {
        if let Self::Email { address } = self { Some(address) } else { None }
    }

    /// Where its codes go.
    pub fn recipient(&self) -> Option<&str> {
        if let Self::Sms { number } = self { Some(number) } else { self.email() }
    }
}
