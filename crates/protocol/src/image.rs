//! An account's keys, and the rules of `contracts/extensions/KeyRules.sol` that hold whoever signs.

use alloy_primitives::{Address, B256, Bytes, U256, keccak256};
use alloy_sol_types::SolValue;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::packed::Reader;
use crate::{Key, KeyKind, Role};

/// An image grows no further, except by a proposed Browser key: a full account must be recoverable too.
pub const MAX_KEYS: usize = 32;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum KeyError {
    #[error("the packed keys are malformed")]
    Malformed,
    #[error("an account has at most {MAX_KEYS} keys and addresses")]
    TooMany,
    #[error("the {} {} is repeated", .0.role, .0.id)]
    Repeated(Key),
    #[error("keys must be sorted by role and then by id")]
    OutOfOrder,
    #[error("the zero address cannot be a key")]
    ZeroId,
    #[error("an account cannot be among its own keys")]
    OwnAddress,
    #[error("the {} {} has weight {}: Sudo keys weigh at least 1, and all others 0", .0.role, .0.id, .0.weight)]
    WrongWeight(Key),
    #[error("the {} {} must be of kind address", .0.role, .0.id)]
    NotAnAddress(Key),
    #[error("the {} {} cannot be a Solana account: only a Sudo or Rescue key can", .0.role, .0.id)]
    NotForEd25519(Key),
    #[error("the threshold must be at least 1")]
    ZeroThreshold,
    #[error("the threshold {threshold} is out of reach: the Sudo keys weigh {weight} in all")]
    ThresholdOutOfReach { threshold: u16, weight: u32 },
    #[error(
        "nobody could own the account: it needs a Sudo key, or an MFA key with a Browser or Recovery key"
    )]
    NobodyCouldOwn,
    #[error("the last {0} cannot be removed")]
    LastOfRole(Role),
    #[error("an account has one recovery address, which can never be changed or removed")]
    RecoveryAddressIsSetOnce,
    #[error("the first keys cannot have allowlist entries: add them with a change")]
    AllowlistInFirstKeys,
}

/// Everyone who has a say in an account, and every address that its money may go to.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct KeyImage {
    /// The weight of Sudo keys that makes an Owner.
    pub threshold: u16,
    /// Sorted by role and then by id. Only a proposed Browser key takes them past 32.
    pub keys: Vec<Key>,
}

impl KeyImage {
    /// Sorts the keys and checks the result.
    pub fn new(threshold: u16, keys: impl IntoIterator<Item = Key>) -> Result<Self, KeyError> {
        let mut image = Self { threshold, keys: keys.into_iter().collect() };
        image.keys.sort_by_key(Key::rank);
        image.validate()?;
        Ok(image)
    }

    /// These keys without `removed` and with `added`, sorted and checked.
    pub fn changed(&self, added: &[Key], removed: &[Key]) -> Result<Self, KeyError> {
        let kept = self.keys.iter().filter(|key| !removed.contains(key));
        Self::new(self.threshold, kept.chain(added).copied())
    }

    /// The rules for every image. One read from JSON or from bytes has not been checked yet.
    pub fn validate(&self) -> Result<(), KeyError> {
        if u8::try_from(self.keys.len()).is_err() {
            return Err(KeyError::TooMany);
        }
        for key in &self.keys {
            if key.id.is_zero() {
                return Err(KeyError::ZeroId);
            }
            if (key.role == Role::Sudo) == (key.weight == 0) {
                return Err(KeyError::WrongWeight(*key));
            }
            if key.role >= Role::Emergency && key.kind != KeyKind::Address {
                return Err(KeyError::NotAnAddress(*key));
            }
            if key.kind == KeyKind::Ed25519 && !matches!(key.role, Role::Sudo | Role::Rescue) {
                return Err(KeyError::NotForEd25519(*key));
            }
        }
        for (key, next) in self.keys.iter().zip(self.keys.iter().skip(1)) {
            match key.rank().cmp(&next.rank()) {
                std::cmp::Ordering::Less => {}
                std::cmp::Ordering::Equal => return Err(KeyError::Repeated(*key)),
                std::cmp::Ordering::Greater => return Err(KeyError::OutOfOrder),
            }
        }

        // A key that signs only on Solana must not stand for an Owner on the other chains.
        let everywhere = self.keys.iter().filter(|key| key.kind != KeyKind::Ed25519);
        let weight: u32 = everywhere.map(|key| u32::from(key.weight)).sum();
        if self.threshold == 0 {
            return Err(KeyError::ZeroThreshold);
        }
        if weight != 0 && weight < self.threshold.into() {
            return Err(KeyError::ThresholdOutOfReach { threshold: self.threshold, weight });
        }
        if weight == 0 && !(self.has(Role::Mfa) && (self.has(Role::Browser) || self.has(Role::Recovery))) {
            return Err(KeyError::NobodyCouldOwn);
        }
        if self.with_role(Role::RecoveryAddress).count() > 1 {
            return Err(KeyError::RecoveryAddressIsSetOnce);
        }
        Ok(())
    }

    /// The rules for an account's first keys, which no contract checks.
    pub fn validate_first(&self) -> Result<(), KeyError> {
        self.validate()?;
        if self.keys.len() > MAX_KEYS {
            return Err(KeyError::TooMany);
        }
        if self.has(Role::Allowlisted) { Err(KeyError::AllowlistInFirstKeys) } else { Ok(()) }
    }

    /// Whether some update could move `account` from these keys to `next`.
    pub fn validate_successor(&self, next: &Self, account: Address) -> Result<(), KeyError> {
        next.validate()?;
        let adds_one_browser_key = next.only_in(self).map(|key| key.role).eq([Role::Browser]);
        if next.keys.len() > MAX_KEYS.max(self.keys.len()) && !adds_one_browser_key {
            return Err(KeyError::TooMany);
        }
        if next.keys.iter().any(|key| key.id == account) {
            return Err(KeyError::OwnAddress);
        }
        if let Some(role) = [Role::Mfa, Role::Recovery].into_iter().find(|r| self.has(*r) && !next.has(*r)) {
            return Err(KeyError::LastOfRole(role));
        }
        if self.recovery_address().is_some_and(|settled| next.recovery_address() != Some(settled)) {
            return Err(KeyError::RecoveryAddressIsSetOnce);
        }
        Ok(())
    }

    /// For Sudo addresses alone, this is Sequence v1's image hash.
    pub fn hash(&self) -> B256 {
        self.keys.iter().fold(U256::from(self.threshold).into(), |hash: B256, key| {
            let mut word = B256::ZERO;
            (word[0], word[1], word[31]) = (key.role as u8, key.kind as u8, key.weight);
            keccak256((hash, word, key.id).abi_encode())
        })
    }

    pub fn pack(&self) -> Bytes {
        let mut packed = self.threshold.to_be_bytes().to_vec();
        // An image with more keys than a byte can count is invalid, and an account refuses it.
        packed.push(self.keys.len().try_into().unwrap_or(u8::MAX));
        for key in &self.keys {
            packed.extend([key.role as u8, key.kind as u8, key.weight]);
            packed.extend(key.id);
        }
        packed.into()
    }

    pub fn unpack(packed: &[u8]) -> Result<Self, KeyError> {
        let mut reader = Reader(packed);
        Self::read(&mut reader).filter(|_| reader.is_empty()).ok_or(KeyError::Malformed)
    }

    pub(crate) fn read(reader: &mut Reader) -> Option<Self> {
        let threshold = reader.u16()?;
        let keys = (0..reader.u8()?).map(|_| {
            Some(Key {
                role: Role::from_number(reader.u8()?)?,
                kind: KeyKind::from_number(reader.u8()?)?,
                weight: reader.u8()?,
                id: Address::new(reader.array()?),
            })
        });
        Some(Self { threshold, keys: keys.collect::<Option<_>>()? })
    }

    pub fn with_role(&self, role: Role) -> impl Iterator<Item = &Key> {
        self.keys.iter().filter(move |key| key.role == role)
    }

    pub fn has(&self, role: Role) -> bool {
        self.with_role(role).next().is_some()
    }

    pub fn find(&self, role: Role, id: Address) -> Option<&Key> {
        self.with_role(role).find(|key| key.id == id)
    }

    pub fn recovery_address(&self) -> Option<Address> {
        self.with_role(Role::RecoveryAddress).next().map(|key| key.id)
    }

    /// The keys that `other` lacks.
    pub fn only_in<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a Key> {
        self.keys.iter().filter(|key| !other.keys.contains(key))
    }
}
