//! What a request brings to pass an enrolment's guard. All of it is bound to the request's digest.

use alloy_primitives::{Address, B256, Bytes};
use holdfast_protocol::{KeyImage, KeyUpdate, P256PublicKey, PasskeyAssertion};
use p256::ecdsa::signature::Signer;
use p256::ecdsa::{Signature, SigningKey};
use serde::{Deserialize, Serialize};

use crate::secret::random;

/// The longest life of an API key, in seconds. Turnkey's default is the same.
pub const API_KEY_LIFETIME: u64 = 15 * 60;

/// It has no `Debug`, which keeps it out of logs.
#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "camelCase", deny_unknown_fields)]
pub enum Credentials {
    Attestation {
        token: String,
        device: Option<Box<DeviceProof>>,
    },
    ApiKey {
        grant: Box<ApiKeyGrant>,
        stamp: Bytes,
    },
    SetupKey {
        stamp: Bytes,
    },
    /// An Ed25519 signature of `Enrolment::rescue_text`.
    Solana {
        signature: Bytes,
    },
}

/// A Browser key's signature, with what a node needs to find that key in the account.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct DeviceProof {
    pub key: Address,
    /// The body of its proof of the digest.
    pub proof: Bytes,
    pub factory: Address,
    pub startup: Address,
    pub first_keys: KeyImage,
    pub updates: Vec<KeyUpdate>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ApiKey {
    pub public_key: P256PublicKey,
    /// In seconds.
    pub expires_at: u64,
}

/// An API key with the passkey's assertion of it. Nodes store neither, so one that was down can serve it too.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ApiKeyGrant {
    pub key: ApiKey,
    pub authenticator_data: Bytes,
    pub client_data_json: Bytes,
    pub signature: Bytes,
}

impl ApiKeyGrant {
    pub fn new(key: ApiKey, assertion: PasskeyAssertion) -> Self {
        Self {
            key,
            authenticator_data: assertion.authenticator_data.into(),
            client_data_json: assertion.client_data_json.into(),
            signature: assertion.signature.into(),
        }
    }

    pub(crate) fn assertion(&self) -> PasskeyAssertion {
        PasskeyAssertion {
            authenticator_data: self.authenticator_data.to_vec(),
            client_data_json: self.client_data_json.to_vec(),
            signature: self.signature.to_vec(),
        }
    }
}

/// The private half of an API key or a set-up credential. It is stored only under seal.
#[derive(Clone)]
pub struct Stamper(SigningKey);

impl Serialize for Stamper {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.to_bytes()[..].serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Stamper {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let secret = zeroize::Zeroizing::<Vec<u8>>::deserialize(deserializer)?;
        SigningKey::from_slice(&secret).map(Self).map_err(serde::de::Error::custom)
    }
}

impl Stamper {
    pub fn generate() -> Self {
        loop {
            // One value in 2^32 is not below the curve's order.
            if let Ok(key) = SigningKey::from_slice(&*random()) {
                return Self(key);
            }
        }
    }

    pub fn public_key(&self) -> P256PublicKey {
        self.0.verifying_key().into()
    }

    /// `r ‖ s`, as WebCrypto would sign the digest.
    pub fn stamp(&self, digest: B256) -> Bytes {
        let signature: Signature = self.0.sign(digest.as_slice());
        signature.to_bytes().to_vec().into()
    }
}
