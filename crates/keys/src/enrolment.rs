//! What the nodes keep for one user: some keys, the account that they serve, and what unlocks them.

use std::collections::BTreeMap;

use alloy_primitives::{Address, B256, Bytes};
use holdfast_policy::{FactorKind, Factors, Policy};
use holdfast_protocol::{Key, KeyImage, KeyKind, P256PublicKey, account_address, frost_key_id, json};
use serde::{Deserialize, Serialize};

use crate::digests::hash;
use crate::{Purpose, Refusal};

const MAX_TEXT: usize = 256;
/// A commitment starts with the group key, in this many bytes.
const SECP256K1_POINT: usize = 33;
const ED25519_POINT: usize = 32;

pub(crate) type ByPurpose<T> = BTreeMap<Purpose, T>;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Enrolment {
    /// The only account that the keys sign for.
    pub account: Address,
    /// Each key's commitment to its shares.
    pub keys: BTreeMap<Purpose, Bytes>,
    /// Counts changes.
    pub version: u32,
    /// In milliseconds, and zero before the first change. It orders two changes of one version.
    pub changed_at: u64,
    pub guard: Guard,
}

/// What unlocks an enrolment's keys. It also decides which keys there are.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum Guard {
    /// XIP-2: an MFA key and a Recovery key.
    Factors(FactorGuard),
    /// XIP-23: Sudo keys for EVM chains and for Solana, and an Operations key.
    Passkey(PasskeyGuard),
    /// A Rescue key.
    Rescue(RescueGuard),
}

/// A user, as an issuer of attestations knows them.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct User {
    pub issuer: String,
    pub subject: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct FactorGuard {
    pub user: User,
    /// The issuer's id for each factor: new whenever the factor is, and never an address or a secret.
    pub factors: BTreeMap<FactorKind, String>,
    pub policy: B256,
    pub previous_policy: Option<B256>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct PasskeyGuard {
    pub passkey: P256PublicKey,
    pub rp_id: String,
    pub origin: String,
    /// The operator's set-up credential. Nothing can bring it back once it is revoked.
    pub setup_key: Option<P256PublicKey>,
}

/// Either way unlocks the key. To change them, put another Rescue key in the account.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RescueGuard {
    /// A user, with the id of their `social` factor.
    pub social: Option<(User, String)>,
    /// A Solana account's public key.
    pub solana: Option<B256>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NewEnrolment {
    pub account: Binding,
    pub guard: Guard,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "camelCase", deny_unknown_fields)]
pub enum Binding {
    /// The account whose first keys are these and the new ones, with a threshold of 1.
    New { factory: Address, startup: Address, keys: Vec<Key> },
    /// An account that will take in the new keys by a change.
    Existing {
        #[serde(with = "json::address")]
        address: Address,
    },
}

impl NewEnrolment {
    pub(crate) fn with_keys(&self, keys: ByPurpose<Bytes>) -> Result<Enrolment, Refusal> {
        let mut enrolment =
            Enrolment { account: Address::ZERO, keys, version: 0, changed_at: 0, guard: self.guard.clone() };
        enrolment.account = match &self.account {
            Binding::New { factory, startup, keys } => {
                account_address(*factory, *startup, enrolment.first_keys(keys)?.hash())
            }
            Binding::Existing { address } => *address,
        };
        Ok(enrolment)
    }
}

impl Enrolment {
    /// It follows from the keys, so nobody can make another enrolment under it.
    pub fn id(&self) -> B256 {
        hash("enrolment id", &(self.account, &self.keys))
    }

    /// The key as it stands in an account's image.
    pub fn key(&self, purpose: Purpose) -> Result<Key, Refusal> {
        let role = purpose.role().ok_or(Refusal::WrongPurpose)?;
        let id = frost_key_id(self.group_key(purpose)?).map_err(Refusal::invalid)?;
        Ok(Key::new(role, KeyKind::Frost, id))
    }

    /// All of its keys that an account's image takes.
    pub fn account_keys(&self) -> Result<Vec<Key>, Refusal> {
        self.keys
            .keys()
            .filter(|purpose| purpose.role().is_some())
            .map(|purpose| self.key(*purpose))
            .collect()
    }

    /// The image that [`Binding::New`] means.
    pub fn first_keys(&self, others: &[Key]) -> Result<KeyImage, Refusal> {
        let image = KeyImage::new(1, [others, &self.account_keys()?].concat()).map_err(Refusal::invalid)?;
        image.validate_first().map_err(Refusal::invalid)?;
        Ok(image)
    }

    /// Compressed, on the purpose's curve.
    pub fn group_key(&self, purpose: Purpose) -> Result<&[u8], Refusal> {
        let size = if purpose == Purpose::Solana { ED25519_POINT } else { SECP256K1_POINT };
        self.commitment(purpose)?.get(..size).ok_or(Refusal::WrongPurpose)
    }

    pub(crate) fn commitment(&self, purpose: Purpose) -> Result<&Bytes, Refusal> {
        self.keys.get(&purpose).ok_or(Refusal::WrongPurpose)
    }

    /// What nodes endorse.
    pub(crate) fn digest(&self) -> B256 {
        hash("enrolment", self)
    }

    /// Of two certified states, the one with the higher rank holds.
    pub(crate) fn rank(&self) -> (u32, u64, B256) {
        (self.version, self.changed_at, self.digest())
    }
}

impl Guard {
    pub(crate) fn purposes(&self) -> &'static [Purpose] {
        match self {
            Self::Factors(_) => &[Purpose::Mfa, Purpose::Recovery],
            Self::Passkey(_) => &[Purpose::Sudo, Purpose::Operations, Purpose::Solana],
            Self::Rescue(_) => &[Purpose::Rescue],
        }
    }

    pub(crate) fn user(&self) -> Option<&User> {
        match self {
            Self::Factors(guard) => Some(&guard.user),
            Self::Rescue(guard) => guard.social.as_ref().map(|(user, _)| user),
            Self::Passkey(_) => None,
        }
    }

    /// Refuses a guard that nobody could pass.
    pub(crate) fn validate(&self) -> Result<(), Refusal> {
        let mut texts: Vec<&String> =
            self.user().iter().flat_map(|user| [&user.issuer, &user.subject]).collect();
        match self {
            Self::Factors(guard) => {
                guard.pinned()?;
                if Factors::BASIC.minus(guard.enrolled()).count() != 0 {
                    return Err(Refusal::invalid(
                        "a user must have an email, and a password or a social sign-in",
                    ));
                }
                texts.extend(guard.factors.values());
            }
            Self::Passkey(guard) => texts.extend([&guard.rp_id, &guard.origin]),
            Self::Rescue(RescueGuard { social: None, solana: None }) => {
                return Err(Refusal::invalid("a Rescue key needs a social sign-in or a Solana account"));
            }
            Self::Rescue(guard) => texts.extend(guard.social.as_ref().map(|(_, id)| id)),
        }
        if texts.iter().any(|text| text.is_empty() || text.len() > MAX_TEXT) {
            return Err(Refusal::invalid(format_args!("names and ids must have 1 to {MAX_TEXT} bytes")));
        }
        Ok(())
    }
}

impl FactorGuard {
    /// Under the default policy.
    pub fn new(user: User, factors: impl IntoIterator<Item = (FactorKind, String)>) -> Self {
        let (factors, policy) = (factors.into_iter().collect(), Policy::DEFAULT.hash().into());
        Self { user, factors, policy, previous_policy: None }
    }

    pub fn pinned(&self) -> Result<&'static Policy, Refusal> {
        Policy::with_hash(&self.policy).ok_or(Refusal::UnknownPolicy)
    }

    /// With the device, which the account enrols.
    pub fn enrolled(&self) -> Factors {
        self.factors.keys().map(|kind| kind.factor()).chain([holdfast_policy::Factor::Device]).collect()
    }
}
