//! What each key is for, and so what it will sign.

use alloy_primitives::{Address, B256, Bytes};
use holdfast_protocol::{Authority, Key, Role, Signable, SolanaAction, approval_text};
use serde::{Deserialize, Serialize};

use crate::{Enrolment, Refusal, solana, unix_time};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Purpose {
    Mfa,
    Recovery,
    Sudo,
    Operations,
    Rescue,
    /// The Sudo wallet's Ed25519 key. All others are on secp256k1.
    Solana,
}

impl Purpose {
    pub fn role(self) -> Option<Role> {
        match self {
            Self::Mfa => Some(Role::Mfa),
            Self::Recovery => Some(Role::Recovery),
            Self::Sudo => Some(Role::Sudo),
            Self::Operations => Some(Role::Operations),
            Self::Rescue => Some(Role::Rescue),
            Self::Solana => None,
        }
    }
}

/// There is no way to ask for a bare digest.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
#[allow(clippy::large_enum_variant, reason = "one is made for each request, and none is kept")]
pub enum Payload {
    Account(Signable),
    /// A Solana transaction's message.
    Solana(Bytes),
}

impl Payload {
    /// What the credentials must be bound to.
    pub fn digest(&self, enrolment: &Enrolment) -> B256 {
        match self {
            Self::Account(signable) => signable.digest(enrolment.account),
            Self::Solana(message) => enrolment.solana_digest(message),
        }
    }

    /// The bytes that the key signs, if it is for this.
    pub(crate) fn message(&self, enrolment: &Enrolment, purpose: Purpose) -> Result<Vec<u8>, Refusal> {
        match self {
            Self::Account(Signable::SolanaOperation { .. }) if purpose == Purpose::Solana => {
                Ok(approval_text(self.digest(enrolment)).into_bytes())
            }
            Self::Account(signable) if is_for(&enrolment.key(purpose)?, signable) => {
                Ok(self.digest(enrolment).to_vec())
            }
            Self::Solana(message) if purpose == Purpose::Solana => {
                let signers = solana::signers(message)
                    .ok_or_else(|| Refusal::invalid("the bytes are not a Solana transaction's message"))?;
                let own = enrolment.group_key(purpose)?;
                if signers.contains(&own) { Ok(message.to_vec()) } else { Err(Refusal::WrongPurpose) }
            }
            _ => Err(Refusal::WrongPurpose),
        }
    }
}

/// Whether a key in its role has any business signing this. Each new kind of message needs an arm here.
pub fn is_for(key: &Key, signable: &Signable) -> bool {
    let makes_owner = matches!(key.role, Role::Sudo | Role::Mfa);
    match signable {
        Signable::Deployment { .. } => true,
        Signable::Operation { operation, .. } => match (operation.authority, key.role) {
            (Authority::Owner, _) => makes_owner && operation.actor == Address::ZERO,
            (Authority::Operations, Role::Operations) | (Authority::Rescue, Role::Rescue) => {
                operation.actor == key.id
            }
            _ => false,
        },
        Signable::Change { previous, keys, .. } if key.role == Role::Recovery => {
            let mut touched = previous.only_in(keys).chain(keys.only_in(previous)).peekable();
            keys.threshold == previous.threshold
                && touched.peek().is_some()
                && touched.all(|key| matches!(key.role, Role::Browser | Role::Mfa | Role::Recovery))
        }
        Signable::Grant { .. } | Signable::PersonalSign { .. } | Signable::TypedDataSign { .. } => {
            makes_owner
        }
        Signable::UserOperation { user_operation, .. } => makes_owner && user_operation.operation().is_some(),
        Signable::SolanaOperation { operation } => {
            makes_owner || key.role == Role::Rescue && operation.action == SolanaAction::Recover
        }
        // A key's numbers must rise, so a thief who had the highest signed would end its use for good.
        Signable::Proposal { proposer, number, .. } => {
            key.role == Role::Recovery && *proposer == key.id && *number <= unix_time()
        }
        Signable::Change { .. } | Signable::Rejection { .. } | Signable::Activation { .. } => makes_owner,
    }
}
