//! One entry of an account's key image.

use std::fmt;

use alloy_primitives::{Address, B256, keccak256};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{json, schema};

/// What an entry is for. The last two are plain addresses that sign nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum Role {
    Sudo,
    Browser,
    Mfa,
    Recovery,
    Operations,
    Rescue,
    Emergency,
    RecoveryAddress,
    Allowlisted,
}

impl Role {
    /// In the order of their numbers.
    pub const ALL: [Self; 9] = [
        Self::Sudo,
        Self::Browser,
        Self::Mfa,
        Self::Recovery,
        Self::Operations,
        Self::Rescue,
        Self::Emergency,
        Self::RecoveryAddress,
        Self::Allowlisted,
    ];

    pub fn from_number(number: u8) -> Option<Self> {
        Self::ALL.get(usize::from(number)).copied()
    }

    pub fn can_sign(self) -> bool {
        self <= Self::Emergency
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Sudo => "Sudo key",
            Self::Browser => "Browser key",
            Self::Mfa => "MFA key",
            Self::Recovery => "Recovery key",
            Self::Operations => "Operations key",
            Self::Rescue => "Rescue key",
            Self::Emergency => "emergency address",
            Self::RecoveryAddress => "recovery address",
            Self::Allowlisted => "allowlisted address",
        })
    }
}

/// How a key signs. `address` is a secp256k1 key or an ERC-1271 contract. `ed25519` is a Solana
/// account, which signs for the Solana vault alone.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum KeyKind {
    Address,
    Passkey,
    P256,
    Frost,
    Ed25519,
}

impl KeyKind {
    pub fn from_number(number: u8) -> Option<Self> {
        [Self::Address, Self::Passkey, Self::P256, Self::Frost, Self::Ed25519]
            .get(usize::from(number))
            .copied()
    }
}

/// Someone who has a say in an account, or an address that its money may go to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Key {
    pub role: Role,
    pub kind: KeyKind,
    /// At least 1 for a Sudo key, and 0 for all others.
    pub weight: u8,
    /// The key's address, or for a P-256 or FROST key the last 20 bytes of `keccak256(x ‖ y)`, and for an
    /// Ed25519 key those of the hash of its 32 bytes.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub id: Address,
}

impl Key {
    /// With the usual weight: 1 for a Sudo key.
    pub fn new(role: Role, kind: KeyKind, id: Address) -> Self {
        Self { role, kind, weight: (role == Role::Sudo).into(), id }
    }

    pub fn address(role: Role, id: Address) -> Self {
        Self::new(role, KeyKind::Address, id)
    }

    pub fn passkey(role: Role, public_key: &P256PublicKey) -> Self {
        Self::new(role, KeyKind::Passkey, public_key.id())
    }

    pub fn with_weight(self, weight: u8) -> Self {
        Self { weight, ..self }
    }

    /// Keys stand in an image in this order.
    pub(crate) fn rank(&self) -> (Role, Address) {
        (self.role, self.id)
    }
}

/// The public half of a passkey or a bare P-256 key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct P256PublicKey {
    #[schema(value_type = schema::Hash)]
    pub x: B256,
    #[schema(value_type = schema::Hash)]
    pub y: B256,
}

impl P256PublicKey {
    /// What stands for this key in an image.
    pub fn id(&self) -> Address {
        Address::from_word(keccak256([self.x, self.y].concat()))
    }
}

impl From<&p256::ecdsa::VerifyingKey> for P256PublicKey {
    fn from(key: &p256::ecdsa::VerifyingKey) -> Self {
        let point = key.to_sec1_point(false);
        let (x, y) = point.as_bytes()[1..].split_at(32);
        Self { x: B256::from_slice(x), y: B256::from_slice(y) }
    }
}
