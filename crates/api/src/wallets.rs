//! Keys that a key service holds: the wallets of XIP-23's mode, and Rescue keys.

use alloy_primitives::{Address, B256, Bytes};
use holdfast_protocol::{Key, Role, Signable, json, schema};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::AssertionCredential;

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct StartWalletSignature {
    /// `sudo` or `operations`.
    pub wallet: Role,
    /// Signs with the Sudo wallet's Ed25519 key instead, which takes only a Solana operation.
    #[serde(default)]
    pub ed25519: bool,
    pub message: Signable,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct WalletChallenge {
    /// For the passkey to assert. It grants a temporary API key, and does not commit to the message.
    #[schema(value_type = schema::Hex)]
    pub challenge: Bytes,
    pub expires_at: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct FinishWalletSignature {
    pub credential: AssertionCredential,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct StartSocialSignIn {
    pub provider: String,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct SocialTicket {
    /// The provider sends the browser back to `/social.html` on the signer's origin, with `code` and `state`.
    pub url: String,
    #[schema(value_type = schema::Hex)]
    pub ticket: Bytes,
}

/// It works once.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SocialSignIn {
    #[schema(value_type = schema::Hex)]
    pub ticket: Bytes,
    pub code: String,
    pub state: String,
}

/// What is to unlock a Rescue key.
#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "camelCase", deny_unknown_fields)]
pub enum RescueLock {
    /// `address` is in base58.
    Solana { address: String },
    #[serde(rename_all = "camelCase")]
    Social { sign_in: SocialSignIn },
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
pub struct RescueKey {
    /// It counts once a change adds it to the account.
    pub key: Key,
    /// The key nodes' name for it.
    #[schema(value_type = schema::Hash)]
    pub enrolment: B256,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SignWithRescueKey {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub account: Address,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub key: Address,
    pub message: Signable,
    pub unlock: RescueUnlock,
}

#[derive(Clone, Debug, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "camelCase", deny_unknown_fields)]
pub enum RescueUnlock {
    /// Of the three lines `Holdfast: unlock the Rescue key`, `Account: <EIP-55>` and `Digest: <0x…>`.
    Solana {
        #[schema(value_type = schema::Hex)]
        signature: Bytes,
    },
    #[serde(rename_all = "camelCase")]
    Social { sign_in: SocialSignIn },
}
