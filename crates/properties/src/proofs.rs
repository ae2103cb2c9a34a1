//! Proofs, and what signers hand over to make them.

use std::sync::LazyLock;

use alloy_primitives::{Address, B256};
use holdfast_protocol::{
    Key, KeyKind, P256PublicKey, PasskeyAssertion, Proof, ProofError, Role, Signature, frost_key_id,
};

use crate::vectors::{DIGEST, SIGNING, SOLANA, bytes, each, read};

/// `kind ‖ id ‖ digest`, which a proof's body follows.
const CLAIM_SIZE: usize = 53;

pub fn proofs() -> Vec<Vec<u8>> {
    let seed = |kind: KeyKind, id: Address, digest: B256, body: &[u8]| {
        [&[kind as u8], &id[..], &digest[..], body].concat()
    };
    let mut seeds = Vec::new();
    for signature in each(&SIGNING["signatures"], "signature").map(read::<Signature>) {
        let signed = signature.proofs().filter(|(_, proof)| matches!(proof, Proof::Signature(_)));
        seeds.extend(signed.map(|(key, proof)| seed(key.kind, key.id, *DIGEST, proof.body())));
    }
    for (id, body) in each(&SIGNING["frost"], "id").zip(each(&SIGNING["frost"], "body")) {
        seeds.push(seed(KeyKind::Frost, read(id), *DIGEST, &bytes(body)));
    }
    let (id, signed) = (read(&SOLANA["ed25519"]["id"]), &SOLANA["operations"][0]);
    seeds.push(seed(KeyKind::Ed25519, id, read(&signed["digest"]), &bytes(&signed["proof"])));
    seeds
}

/// No edit of a key's proof is a proof of that key. Any ECDSA signature is some other key's.
pub fn proof(input: &[u8]) -> Option<()> {
    static SIGNED: LazyLock<Vec<Vec<u8>>> = LazyLock::new(proofs);
    let (claim, body) = input.split_at_checked(CLAIM_SIZE)?;
    let (kind, id, digest) = (claim[0], &claim[1..21], B256::from_slice(&claim[21..]));
    let key = Key::new(Role::Sudo, KeyKind::from_number(kind)?, Address::from_slice(id));
    Proof::Signature(body.to_vec().into()).verify(&key, digest).ok()?;
    if SIGNED.iter().any(|seed| seed[1..21] == *id) {
        assert!(SIGNED.iter().any(|seed| seed == input));
    }
    Some(())
}

pub fn wallet_signatures() -> Vec<Vec<u8>> {
    let signature = bytes(&SIGNING["signatures"][0]["proofs"][0]["body"]);
    let from_hardware = [&signature[..64], &[signature[64] - 27]].concat();
    vec![signature, from_hardware]
}

/// It comes out in the one form that an account takes.
pub fn wallet_signature(input: &[u8]) -> Option<()> {
    let proof = Proof::from_wallet(input).ok()?;
    assert!(matches!(proof.body(), [.., 27 | 28]) && proof.body()[..32] == input[..32]);
    assert_eq!(Proof::from_wallet(proof.body()).as_ref(), Ok(&proof));
    Some(())
}

pub fn group_signatures() -> Vec<Vec<u8>> {
    each(&SIGNING["frost"], "body").map(|body| compressed(&bytes(body))).collect()
}

/// The input is a compressed group key, and then its signature.
pub fn group_signature(input: &[u8]) -> Option<()> {
    let (key, signature) = input.split_at_checked(33)?;
    let proof = Proof::frost(key, signature).ok()?;
    assert_eq!(compressed(proof.body()), input);
    assert_eq!(frost_key_id(key), Ok(Address::from_raw_public_key(&proof.body()[..64])));
    Some(())
}

fn compressed(body: &[u8]) -> Vec<u8> {
    let point = |at: usize| [&[2 + body[at + 63] % 2], &body[at..at + 32]].concat();
    [&point(0), &point(64), &body[128..]].concat()
}

/// The signature and the authenticator's data, each after its size, and then the client's data.
pub fn passkey_assertions() -> Vec<Vec<u8>> {
    let sized = |part: Vec<u8>| [vec![part.len().try_into().unwrap()], part].concat();
    let seed = |it: &serde_json::Value| {
        [sized(bytes(&it["signature"])), sized(bytes(&it["authenticatorData"])), bytes(&it["clientDataJSON"])]
    };
    each(&SIGNING["signatures"], "assertion").map(|assertion| seed(assertion).concat()).collect()
}

/// The reader finds every part where the writer has put it, so that only the signature can be wrong.
pub fn passkey_assertion(mut input: &[u8]) -> Option<()> {
    let mut sized = || {
        let size = usize::from(*input.split_off_first()?);
        input.split_off(..size).map(<[u8]>::to_vec)
    };
    let (signature, authenticator_data) = (sized()?, sized()?);
    let assertion = PasskeyAssertion { authenticator_data, client_data_json: input.into(), signature };
    let public_key: P256PublicKey = read(&SIGNING["signers"]["passkey"]["publicKey"]);
    let proof = Proof::passkey(&public_key, *DIGEST, &assertion).ok()?;
    assert!(proof.body().ends_with(&[assertion.authenticator_data, assertion.client_data_json].concat()));
    // Another key's id fails after all the reading, and spares the curve's arithmetic.
    let stranger = Key::new(Role::Sudo, KeyKind::Passkey, Address::ZERO);
    assert_eq!(proof.verify(&stranger, *DIGEST), Err(ProofError::Mismatch));
    Some(())
}
