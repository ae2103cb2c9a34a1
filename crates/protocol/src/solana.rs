//! Solana's addresses, and what an account's keys sign for its Solana vault.

use std::fmt;
use std::str::FromStr;

use alloy_primitives::aliases::U48;
use alloy_primitives::{Address, keccak256};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use utoipa::ToSchema;

use crate::{Key, KeyKind, Role, input, json, schema};

#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("a Solana address is 32 bytes in base58: 32 to 44 letters and digits, without 0, O, I and l")]
pub struct NotASolanaAddress;

/// 32 bytes in base58.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, ToSchema)]
#[serde(try_from = "String", into = "String")]
#[schema(value_type = String, pattern = "^[1-9A-HJ-NP-Za-km-z]{32,44}$")]
pub struct SolanaAddress(pub [u8; 32]);

impl SolanaAddress {
    /// The System program. As a mint it stands for SOL.
    pub const ZERO: Self = Self([0; 32]);

    /// What stands for this Ed25519 key in an image.
    pub fn key_id(&self) -> Address {
        Address::from_word(keccak256(self.0))
    }

    pub fn key(&self, role: Role) -> Key {
        Key::new(role, KeyKind::Ed25519, self.key_id())
    }
}

impl FromStr for SolanaAddress {
    type Err = NotASolanaAddress;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let mut address = Self::ZERO;
        match bs58::decode(input::trim(text)).onto(&mut address.0[..]) {
            Ok(32) => Ok(address),
            _ => Err(NotASolanaAddress),
        }
    }
}

impl TryFrom<String> for SolanaAddress {
    type Error = NotASolanaAddress;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<SolanaAddress> for String {
    fn from(address: SolanaAddress) -> Self {
        bs58::encode(address.0).into_string()
    }
}

impl fmt::Display for SolanaAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from(*self))
    }
}

impl fmt::Debug for SolanaAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Where an operator's vaults live. Their addresses follow from it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct SolanaSite {
    pub program: SolanaAddress,
    /// The cluster's genesis hash.
    pub cluster: SolanaAddress,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub co_signer: Option<SolanaCoSigner>,
}

/// It counts only for an account whose first keys hold `id` as a Sudo key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SolanaCoSigner {
    /// The `CoSigner` contract.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub id: Address,
    /// The Solana account that says which key signs for it.
    pub admin: SolanaAddress,
}

/// `withdraw` and `setRecoveryAddress` need an Owner. `recover` sends a whole balance to the recovery address,
/// and a Rescue key may sign it too.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum SolanaAction {
    Withdraw,
    SetRecoveryAddress,
    Recover,
}

/// One action of a Solana vault. Its digest is its id.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SolanaOperation {
    pub program: SolanaAddress,
    /// The cluster's genesis hash.
    pub cluster: SolanaAddress,
    pub vault: SolanaAddress,
    pub action: SolanaAction,
    /// Zero, which is 32 ones in base58, for SOL and for `setRecoveryAddress`.
    pub mint: SolanaAddress,
    /// A wallet, never a token account.
    pub to: SolanaAddress,
    /// Zero except for `withdraw`.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub amount: u64,
    /// `recover` counts apart from the other actions, so a Rescue key cannot spend an Owner's nonce.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub nonce: u64,
    /// The last time on the cluster's clock at which it may run, in seconds.
    #[schema(maximum = 281_474_976_710_655_u64)]
    pub deadline: u64,
}

pub(crate) mod eip712 {
    alloy_sol_types::sol! {
        struct SolanaOperation {
            bytes32 program; bytes32 cluster; bytes32 vault; uint8 action; bytes32 mint; bytes32 to;
            uint64 amount; uint64 nonce; uint48 deadline;
        }
    }
}

impl SolanaOperation {
    pub(crate) fn typed(&self) -> eip712::SolanaOperation {
        eip712::SolanaOperation {
            program: self.program.0.into(),
            cluster: self.cluster.0.into(),
            vault: self.vault.0.into(),
            action: self.action as u8,
            mint: self.mint.0.into(),
            to: self.to.0.into(),
            amount: self.amount,
            nonce: self.nonce,
            // A later deadline cannot be packed, so its digest is never used.
            deadline: U48::saturating_from(self.deadline),
        }
    }

    pub(crate) fn fields(&self) -> Value {
        let typed = self.typed();
        json!({
            "program": typed.program, "cluster": typed.cluster, "vault": typed.vault, "action": typed.action,
            "mint": typed.mint, "to": typed.to, "amount": self.amount.to_string(),
            "nonce": self.nonce.to_string(), "deadline": self.deadline,
        })
    }
}
