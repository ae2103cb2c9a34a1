//! The packed formats. Each value has one encoding, so what is read packs to the same bytes.

use std::sync::LazyLock;

use alloy_primitives::{Address, U256};
use alloy_sol_types::SolCall;
use holdfast_protocol::cosigned::{self, CoSignature, co_signature_offsets, executeCall};
use holdfast_protocol::{KeyImage, Message, Operation, Signature};

use crate::json::{hashes_as_a_wallet_would, survives_json};
use crate::proofs::wallet_signatures;
use crate::vectors::{DIGEST, SIGNING, bytes, each, read};

pub fn key_images() -> Vec<Vec<u8>> {
    each(&SIGNING["images"], "packed").map(bytes).collect()
}

pub fn key_image(input: &[u8]) -> Option<()> {
    let image = KeyImage::unpack(input).ok()?;
    assert_eq!(image.pack(), *input);
    survives_json(&image);
    if image.validate().is_ok() {
        assert_eq!(KeyImage::new(image.threshold, image.keys.iter().rev().copied()), Ok(image));
    }
    Some(())
}

pub fn operations() -> Vec<Vec<u8>> {
    each(&SIGNING["operations"], "packed").map(bytes).collect()
}

pub fn operation(input: &[u8]) -> Option<()> {
    let operation = Operation::unpack(input).ok()?;
    assert_eq!(operation.pack().unwrap(), *input);
    survives_json(&operation);
    hashes_as_a_wallet_would(Message::Operation { chain_id: 1, operation: &operation });
    Some(())
}

pub fn signatures() -> Vec<Vec<u8>> {
    each(&SIGNING["signatures"], "signature").map(bytes).collect()
}

pub fn signature(input: &[u8]) -> Option<()> {
    let signature = Signature::unpack(input).ok()?;
    assert_eq!(signature.pack(), *input);
    assert!(signature.proofs().count() > 0 && signature.proofs().all(|(key, _)| key.role.can_sign()));
    Some(())
}

/// A threshold of 2, and one part of weight 1 that signs the digest itself.
pub fn sequence_signatures() -> Vec<Vec<u8>> {
    vec![[&[0, 2, 0, 1], &wallet_signatures()[0][..], &[1]].concat()]
}

/// The user has signed once, so every form of that signature gives the same transaction.
pub fn sequence_signature(input: &[u8]) -> Option<()> {
    static EXPECTED: LazyLock<Vec<u8>> = LazyLock::new(|| cosign(&sequence_signatures()[0]).unwrap());
    assert!(co_signature_offsets(input).iter().all(|at| at + size_of::<CoSignature>() <= input.len()));
    assert_eq!(cosign(input)?, *EXPECTED);
    Some(())
}

fn cosign(signature: &[u8]) -> Option<Vec<u8>> {
    let (user, co_signer) = (read(&SIGNING["signers"]["sudo"]["id"]), Address::repeat_byte(0xcc));
    let keys = cosigned::first_keys(user, co_signer).unwrap();
    let co_signature = cosigned::co_signature(&alloy_primitives::Signature::new(U256::ONE, U256::ONE, true));
    let call = executeCall { txs: Vec::new(), nonce: U256::ZERO, signature: signature.to_vec().into() };
    let calldata = call.cosigned(*DIGEST, &keys, co_signer, &co_signature)?;
    assert!(co_signature_offsets(&calldata).iter().any(|at| calldata[*at..].starts_with(&co_signature)));
    Some(executeCall::abi_decode(&calldata).unwrap().signature.into())
}
