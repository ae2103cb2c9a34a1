//! Messages between two nodes, which the coordinator carries and can neither read nor forge:
//! HPKE (RFC 9180) in its authenticated mode.

use alloy_primitives::{B256, Bytes};
use hpke::aead::ChaCha20Poly1305;
use hpke::kdf::HkdfSha256;
use hpke::kem::X25519HkdfSha256 as X25519;
use hpke::{Deserializable, Kem, OpModeR, OpModeS, Serializable};
use zeroize::Zeroizing;

use crate::Refusal;
use crate::enrolment::ByPurpose;
use crate::frost::Secret;

const KEY_SIZE: usize = 32;

type PublicKey = <X25519 as Kem>::PublicKey;

pub(crate) struct Channel(<X25519 as Kem>::PrivateKey, PublicKey);

impl Channel {
    pub fn new(seed: &[u8; 32]) -> Self {
        let (private, public) = X25519::derive_keypair(seed);
        Self(private, public)
    }

    pub fn public_key(&self) -> B256 {
        B256::from_slice(&self.1.to_bytes())
    }

    /// It opens only under the same `context`.
    pub fn seal(&self, to: B256, context: B256, secrets: &ByPurpose<Secret>) -> Result<Bytes, Refusal> {
        let plain = Zeroizing::new(serde_json::to_vec(secrets).map_err(Refusal::invalid)?);
        let sender = OpModeS::Auth((self.0.clone(), self.1.clone()));
        let to = PublicKey::from_bytes(&to[..]).map_err(Refusal::invalid)?;
        let (key, sealed) = hpke::single_shot_seal::<ChaCha20Poly1305, HkdfSha256, X25519>(
            &sender,
            &to,
            &context[..],
            &plain,
            &[],
        )
        .map_err(Refusal::invalid)?;
        Ok([&key.to_bytes()[..], &sealed].concat().into())
    }

    pub fn open(&self, from: B256, context: B256, envelope: &[u8]) -> Result<ByPurpose<Secret>, Refusal> {
        let open = || {
            let (key, sealed) = envelope.split_at_checked(KEY_SIZE)?;
            let sender = OpModeR::Auth(PublicKey::from_bytes(&from[..]).ok()?);
            let key = Deserializable::from_bytes(key).ok()?;
            let plain = hpke::single_shot_open::<ChaCha20Poly1305, HkdfSha256, X25519>(
                &sender,
                &self.0,
                &key,
                &context[..],
                sealed,
                &[],
            );
            serde_json::from_slice(&Zeroizing::new(plain.ok()?)).ok()
        };
        open().ok_or_else(|| {
            Refusal::invalid("a message is not from the node that it names, or not for this step")
        })
    }
}
