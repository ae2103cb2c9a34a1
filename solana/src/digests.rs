//! What keys sign, as EIP-712 digests. Those of key updates are the ones that the EVM chains take.

use pinocchio::Address;

use crate::image::{Image, KeyId, word};
use crate::operations::Operation;
use crate::refusal::{Refusal, Result, require};
use crate::state::{Header, State};
use crate::syscalls::{Hash, keccak256};

const DOMAIN: &[u8] = b"EIP712Domain(string name,string version,address verifyingContract)";
const KEY: &[u8] = b"Key(uint8 role,uint8 kind,uint8 weight,address id)";
const CHANGE: &[u8] = b"KeyChange(uint32 version,bytes32 previous,uint16 threshold,Key[] keys)";
const PROPOSAL: &[u8] =
    b"KeyProposal(uint32 version,bytes32 previous,uint16 threshold,Key[] keys,address proposer,uint64 number)";
const REJECTION: &[u8] = b"Rejection(bytes32 proposal)";
const ACTIVATION: &[u8] = b"Activation(bytes32 proposal)";
const OPERATION: &[u8] = b"SolanaOperation(bytes32 program,bytes32 cluster,bytes32 vault,uint8 action,\
    bytes32 mint,bytes32 to,uint64 amount,uint64 nonce,uint48 deadline)";

/// In front of an address, it makes a word.
const PADDING: &[u8] = &[0; 12];
/// More than fit in a transaction.
const MAX_LISTED_KEYS: usize = 48;

pub fn operation(program: &Address, header: &Header, operation: &Operation) -> Hash {
    let fields: [&[u8]; _] = [
        &keccak256(&[OPERATION]),
        program.as_array(),
        &header.cluster,
        &header.vault,
        &word(operation.action as u64),
        operation.mint,
        operation.to,
        &word(operation.amount),
        &word(operation.nonce),
        &word(operation.deadline),
    ];
    in_domain(header, &fields)
}

pub fn change(state: &State, next: &Image) -> Result<Hash> {
    key_update(state, CHANGE, next, &[])
}

pub fn proposal(state: &State, next: &Image, proposer: &KeyId, number: u64) -> Result<Hash> {
    let mut tail = [0; 64];
    tail[12..32].copy_from_slice(proposer);
    tail[32..].copy_from_slice(&word(number));
    key_update(state, PROPOSAL, next, &tail)
}

pub fn rejection(header: &Header, proposal: &Hash) -> Hash {
    in_domain(header, &[&keccak256(&[REJECTION]), proposal])
}

pub fn activation(header: &Header, proposal: &Hash) -> Hash {
    in_domain(header, &[&keccak256(&[ACTIVATION]), proposal])
}

#[inline(always)]
fn key_update(state: &State, r#type: &[u8], next: &Image, tail: &[u8]) -> Result<Hash> {
    let fields: [&[u8]; _] = [
        &keccak256(&[r#type, KEY]),
        &word(state.header.version.into()),
        &state.keys.hash(),
        &word(next.threshold()),
        &key_list(next)?,
        tail,
    ];
    Ok(in_domain(&state.header, &fields))
}

/// Out of line, so that its buffer has a stack frame to itself.
#[inline(never)]
fn key_list(image: &Image) -> Result<Hash> {
    require(image.count() <= MAX_LISTED_KEYS, Refusal::InvalidKeys)?;
    let (r#type, mut hashes) = (keccak256(&[KEY]), [[0; 32]; MAX_LISTED_KEYS]);
    for (hash, key) in hashes.iter_mut().zip(image.keys()) {
        let (role, kind) = (word(key.role().into()), word(key.kind().into()));
        *hash = keccak256(&[&r#type, &role, &kind, &word(key.weight()), PADDING, key.id()]);
    }
    Ok(keccak256(&[hashes[..image.count()].as_flattened()]))
}

fn in_domain(header: &Header, fields: &[&[u8]]) -> Hash {
    let (name, version) = (keccak256(&[b"Holdfast"]), keccak256(&[b"1"]));
    let domain = keccak256(&[&keccak256(&[DOMAIN]), &name, &version, PADDING, &header.account]);
    keccak256(&[b"\x19\x01", &domain, &keccak256(fields)])
}
