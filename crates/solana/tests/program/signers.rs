//! A key of each kind, from a small number.

use alloy_primitives::{Address, B256};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use ed25519_dalek::Signer as _;
use holdfast_devnet::{deployment, keys, solana_address, solana_key};
use holdfast_protocol::{
    Key, KeyKind, P256PublicKey, PasskeyAssertion, Proof, Role, approval_text, cosigned, frost_key_id,
};
use sha2::{Digest, Sha256};

/// User present and verified, backed up.
pub const VERIFIED: u8 = 0x1d;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Signer {
    Wallet(u8),
    Passkey(u8),
    WebCrypto(u8),
    Frost(u8),
    Solana(u8),
    /// The `CoSigner` contract, with the development key of this name.
    Operator(&'static str),
}

impl Signer {
    pub fn id(self) -> Address {
        match self {
            Self::Wallet(n) => keys::named(&n.to_string()).address(),
            Self::Passkey(n) | Self::WebCrypto(n) => public_key(n).id(),
            Self::Frost(n) => frost_key_id(&group_key(n)).unwrap(),
            Self::Solana(n) => solana_address(&n.to_string()).key_id(),
            Self::Operator(_) => deployment().co_signer,
        }
    }

    pub fn key(self, role: Role) -> Key {
        let kind = match self {
            Self::Wallet(_) | Self::Operator(_) => KeyKind::Address,
            Self::Passkey(_) => KeyKind::Passkey,
            Self::WebCrypto(_) => KeyKind::P256,
            Self::Frost(_) => KeyKind::Frost,
            Self::Solana(_) => KeyKind::Ed25519,
        };
        Key::new(role, kind, self.id())
    }

    pub fn prove(self, digest: B256) -> Proof {
        match self {
            Self::Wallet(n) => Proof::ecdsa(&ecdsa(&n.to_string(), digest)),
            Self::Operator(name) => Proof::Contract(cosigned::co_signature(&ecdsa(name, digest)).into()),
            Self::Passkey(n) => {
                let assertion = assertion(n, &client_data(digest.as_slice()), VERIFIED);
                Proof::passkey(&public_key(n), digest, &assertion).unwrap()
            }
            Self::WebCrypto(n) => Proof::p256(&public_key(n), &p256_sign(n, &digest[..]).to_bytes()).unwrap(),
            Self::Frost(n) => {
                let signature = frost_key(n).sign(rand_core::OsRng, digest.as_slice());
                Proof::frost(&group_key(n), &signature.serialize().unwrap()).unwrap()
            }
            Self::Solana(n) => {
                let signature = solana_key(&n.to_string()).sign(approval_text(digest).as_bytes());
                Proof::ed25519(solana_address(&n.to_string()), &signature.to_bytes())
            }
        }
    }
}

/// As long as Chromium's usual one.
pub fn client_data(challenge: &[u8]) -> String {
    let (challenge, origin) = (URL_SAFE_NO_PAD.encode(challenge), "https://sign.example.com");
    format!(r#"{{"type":"webauthn.get","challenge":"{challenge}","origin":"{origin}","crossOrigin":false}}"#)
}

pub fn assertion(n: u8, client_data: &str, flags: u8) -> PasskeyAssertion {
    let authenticator_data = [&Sha256::digest("sign.example.com")[..], &[flags], &[0; 4]].concat();
    let signature = p256_sign(n, &[&authenticator_data[..], &Sha256::digest(client_data)[..]].concat());
    let signature = signature.to_der().as_bytes().to_vec();
    PasskeyAssertion { authenticator_data, client_data_json: client_data.into(), signature }
}

pub fn public_key(n: u8) -> P256PublicKey {
    p256_key(n).verifying_key().into()
}

fn p256_sign(n: u8, message: &[u8]) -> p256::ecdsa::Signature {
    let signature: p256::ecdsa::Signature = p256::ecdsa::signature::Signer::sign(&p256_key(n), message);
    signature.normalize_s()
}

fn p256_key(n: u8) -> p256::ecdsa::SigningKey {
    p256::ecdsa::SigningKey::from_slice(&[n; 32]).unwrap()
}

fn ecdsa(name: &str, digest: B256) -> alloy_primitives::Signature {
    keys::named(name).credential().sign_prehash_recoverable(digest.as_slice()).unwrap().into()
}

/// A whole key signs just as a group of shares does.
fn frost_key(n: u8) -> frost_secp256k1::SigningKey {
    frost_secp256k1::SigningKey::deserialize(&[n; 32]).unwrap()
}

fn group_key(n: u8) -> Vec<u8> {
    frost_secp256k1::VerifyingKey::from(frost_key(n)).serialize().unwrap()
}
