//! Fixed keys. Their signatures are deterministic (RFC 6979), so the vectors are too.

use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use alloy_primitives::{Address, B256, keccak256};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use holdfast_protocol::{
    AccountOrigin, Key, KeyImage, KeyKind, P256PublicKey, PasskeyAssertion, Proof, Role, Signature,
};
use p256::ecdsa::signature::Signer;
use sha2::{Digest, Sha256};

pub const CHAIN_ID: u64 = 8453;
pub const FACTORY: Address = Address::repeat_byte(0xaa);
pub const STARTUP: Address = Address::repeat_byte(0xbb);
pub const CONTRACT: Address = Address::repeat_byte(0xcc);
pub const RECOVERY_ADDRESS: Address = Address::repeat_byte(0xdd);

/// Each of these is a private key.
pub const SUDO: u8 = 1;
pub const RECOVERY: u8 = 2;
pub const RESCUE: u8 = 3;
pub const PASSKEY: u8 = 4;
pub const BROWSER: u8 = 5;
pub const MFA: u8 = 6;

/// User present and verified, backed up.
pub const VERIFIED: u8 = 0x1d;

fn wallet(secret: u8) -> PrivateKeySigner {
    PrivateKeySigner::from_bytes(&B256::with_last_byte(secret)).unwrap()
}

pub fn address(secret: u8) -> Address {
    wallet(secret).address()
}

pub fn ecdsa(secret: u8, digest: B256) -> (Address, Proof) {
    (address(secret), Proof::ecdsa(&wallet(secret).sign_hash_sync(&digest).unwrap()))
}

fn p256_key(secret: u8) -> p256::ecdsa::SigningKey {
    p256::ecdsa::SigningKey::from_slice(B256::with_last_byte(secret).as_slice()).unwrap()
}

pub fn public_key(secret: u8) -> P256PublicKey {
    p256_key(secret).verifying_key().into()
}

pub fn web_crypto(digest: B256) -> (Address, Proof) {
    let signature: p256::ecdsa::Signature = p256_key(BROWSER).sign(digest.as_slice());
    (public_key(BROWSER).id(), Proof::p256(&public_key(BROWSER), &signature.to_bytes()).unwrap())
}

pub fn client_data(digest: B256) -> String {
    let challenge = URL_SAFE_NO_PAD.encode(digest);
    format!(r#"{{"type":"webauthn.get","challenge":"{challenge}","origin":"https://sign.example.com"}}"#)
}

pub fn assertion(client_data: &str, flags: u8, counter: u32) -> PasskeyAssertion {
    let authenticator_data =
        [&Sha256::digest("sign.example.com")[..], &[flags], &counter.to_be_bytes()].concat();
    let signature: p256::ecdsa::Signature =
        p256_key(PASSKEY).sign(&[&authenticator_data[..], &Sha256::digest(client_data)[..]].concat());
    let signature = signature.to_der().as_bytes().to_vec();
    PasskeyAssertion { authenticator_data, client_data_json: client_data.into(), signature }
}

pub fn passkey(digest: B256, assertion: &PasskeyAssertion) -> (Address, Proof) {
    (public_key(PASSKEY).id(), Proof::passkey(&public_key(PASSKEY), digest, assertion).unwrap())
}

/// An account with every kind of key. Any one Sudo key is an Owner.
pub fn origin() -> AccountOrigin {
    let keys = [
        Key::address(Role::Sudo, address(SUDO)),
        Key::address(Role::Sudo, CONTRACT),
        Key::passkey(Role::Sudo, &public_key(PASSKEY)),
        Key::new(Role::Browser, KeyKind::P256, public_key(BROWSER).id()),
        Key::address(Role::Mfa, address(MFA)),
        Key::address(Role::Recovery, address(RECOVERY)),
        Key::address(Role::Rescue, address(RESCUE)),
        Key::address(Role::RecoveryAddress, RECOVERY_ADDRESS),
    ];
    AccountOrigin { factory: FACTORY, startup: STARTUP, first_keys: KeyImage::new(1, keys).unwrap() }
}

pub fn signed(proofs: impl IntoIterator<Item = (Address, Proof)>) -> Signature {
    Signature::new(&origin().first_keys, proofs).unwrap()
}

/// Bytes that look random and are the same in every run.
pub fn noise(seed: u32, size: usize) -> Vec<u8> {
    (0u32..)
        .flat_map(|block| keccak256([seed.to_be_bytes(), block.to_be_bytes()].concat()))
        .take(size)
        .collect()
}
