//! What users' keys sign for the nodes: EIP-712 data in a domain that no account accepts.

use alloy_primitives::{B256, keccak256};
use alloy_sol_types::{SolStruct, eip712_domain};
use serde::Serialize;

use crate::{ApiKey, Change, Enrolment};

mod eip712 {
    alloy_sol_types::sol! {
        struct EnrolmentChange { bytes32 enrolment; uint32 version; string change; }
        struct ApiKey { bytes32 enrolment; bytes32 x; bytes32 y; uint64 expiresAt; }
        struct SolanaMessage { bytes message; }
    }
}

impl Enrolment {
    /// What an attestation names, and a Browser key signs, for a change of this version.
    pub fn change_digest(&self, change: &Change) -> B256 {
        self.typed(&eip712::EnrolmentChange {
            enrolment: self.id(),
            version: self.version,
            change: json(change),
        })
    }

    /// The challenge of the passkey assertion that makes an API key.
    pub fn api_key_digest(&self, key: &ApiKey) -> B256 {
        let (x, y) = (key.public_key.x, key.public_key.y);
        self.typed(&eip712::ApiKey { enrolment: self.id(), x, y, expiresAt: key.expires_at })
    }

    /// What a Solana account signs to unlock a Rescue key. Wallets sign text, and refuse bare hashes.
    pub fn rescue_text(&self, digest: B256) -> String {
        format!("Holdfast: unlock the Rescue key\nAccount: {}\nDigest: {digest}", self.account)
    }

    pub(crate) fn solana_digest(&self, message: &[u8]) -> B256 {
        self.typed(&eip712::SolanaMessage { message: message.to_vec().into() })
    }

    fn typed(&self, value: &impl SolStruct) -> B256 {
        let domain =
            eip712_domain!(name: "Holdfast key nodes", version: "1", verifying_contract: self.account,);
        value.eip712_signing_hash(&domain)
    }
}

/// For what passes between nodes. The label keeps one kind of value from passing as another.
pub(crate) fn hash(label: &str, value: &impl Serialize) -> B256 {
    keccak256(json(&("holdfast key nodes", label, value)))
}

#[expect(
    clippy::expect_used,
    reason = "only a map with structured keys can fail, and a fallback would collide"
)]
fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("our own types serialise")
}
