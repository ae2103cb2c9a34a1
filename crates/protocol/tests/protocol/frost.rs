//! Real 2-of-3 signatures from frost-secp256k1, with fixed randomness.

use std::collections::BTreeMap;

use alloy_primitives::{Address, B256, Bytes, keccak256};
use frost_secp256k1::keys::{IdentifierList, KeyPackage, generate_with_dealer};
use frost_secp256k1::rand_core::{self, CryptoRng, RngCore};
use frost_secp256k1::{SigningPackage, aggregate, round1, round2};
use holdfast_protocol::{Key, KeyKind, Proof, ProofError, Role, frost_key_id};
use serde_json::{Value, json};

struct Fixed(B256);

impl CryptoRng for Fixed {}

impl RngCore for Fixed {
    fn next_u32(&mut self) -> u32 {
        rand_core::impls::next_u32_via_fill(self)
    }

    fn next_u64(&mut self) -> u64 {
        rand_core::impls::next_u64_via_fill(self)
    }

    fn fill_bytes(&mut self, bytes: &mut [u8]) {
        for byte in bytes {
            self.0 = keccak256(self.0);
            *byte = self.0[0];
        }
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), rand_core::Error> {
        self.fill_bytes(bytes);
        Ok(())
    }
}

fn sign(seed: u8, digest: B256) -> (Address, Proof) {
    let mut random = Fixed(B256::with_last_byte(seed));
    let (shares, public) = generate_with_dealer(3, 2, IdentifierList::Default, &mut random).unwrap();
    let signers: Vec<_> = (shares.into_values().skip(1))
        .map(|share| KeyPackage::try_from(share).unwrap())
        .map(|key| (round1::commit(key.signing_share(), &mut random), key))
        .collect();
    let commitments = signers.iter().map(|((_, commitments), key)| (*key.identifier(), *commitments));
    let package = SigningPackage::new(commitments.collect(), digest.as_slice());
    let parts: BTreeMap<_, _> = (signers.iter())
        .map(|((nonces, _), key)| (*key.identifier(), round2::sign(&package, nonces, key).unwrap()))
        .collect();
    let signature = aggregate(&package, &parts, &public).unwrap().serialize().unwrap();
    let group_key = public.verifying_key().serialize().unwrap();
    (frost_key_id(&group_key).unwrap(), Proof::frost(&group_key, &signature).unwrap())
}

/// One for each parity of the key's y and of R's.
fn one_of_each_parity(digest: B256) -> [(Address, Proof); 4] {
    [(0, 0), (0, 1), (1, 0), (1, 1)].map(|parities| {
        let mut signatures = (0..).map(|seed| sign(seed, digest));
        signatures.find(|(_, proof)| (proof.body()[63] & 1, proof.body()[127] & 1) == parities).unwrap()
    })
}

pub fn vectors(digest: B256) -> [Value; 4] {
    one_of_each_parity(digest)
        .map(|(id, proof)| json!({"id": id.to_string(), "body": Bytes::copy_from_slice(proof.body())}))
}

#[test]
fn a_group_signature_holds_only_for_its_key_and_digest() {
    let digest = B256::repeat_byte(1);
    for (id, proof) in one_of_each_parity(digest) {
        let key = Key::new(Role::Mfa, KeyKind::Frost, id);
        assert_eq!(proof.verify(&key, digest), Ok(()));
        assert_eq!(proof.verify(&key, B256::repeat_byte(2)), Err(ProofError::Mismatch));
        assert_eq!(sign(99, digest).1.verify(&key, digest), Err(ProofError::Mismatch));
        assert_eq!(Proof::Caller.verify(&key, digest), Err(ProofError::WrongMethod));
    }
}

#[test]
fn a_point_is_taken_only_in_compressed_form() {
    let (_, proof) = sign(0, B256::ZERO);
    let key = |tag: u8| frost_key_id(&[&[tag], &proof.body()[..32]].concat());
    assert!(key(2).is_ok() && key(3).is_ok());
    assert_eq!(key(5), Err(ProofError::Malformed));
}

#[test]
fn a_group_signature_with_any_byte_changed_missing_or_added_is_refused() {
    let digest = B256::repeat_byte(1);
    let (id, proof) = sign(0, digest);
    let check = |body: Vec<u8>| {
        Proof::Signature(body.into()).verify(&Key::new(Role::Mfa, KeyKind::Frost, id), digest)
    };
    for index in 0..proof.body().len() {
        let mut body = proof.body().to_vec();
        body[index] ^= 2;
        assert!(check(body).is_err(), "byte {index}");
        assert_eq!(check(proof.body()[..index].to_vec()), Err(ProofError::Malformed));
    }
    assert_eq!(check([proof.body(), &[0]].concat()), Err(ProofError::Malformed));
}
