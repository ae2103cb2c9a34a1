//! The shared vectors, from which the seeds are made.

use std::sync::LazyLock;

use alloy_primitives::{Address, B256, Bytes};
use holdfast_protocol::KeyUpdate;
use serde::de::DeserializeOwned;
use serde_json::Value;

pub static SIGNING: LazyLock<Value> =
    LazyLock::new(|| include_str!("../../../vectors/signing.json").parse().unwrap());
pub static SOLANA: LazyLock<Value> =
    LazyLock::new(|| include_str!("../../../vectors/solana.json").parse().unwrap());

pub static ACCOUNT: LazyLock<Address> = LazyLock::new(|| read(&SIGNING["account"]));
/// What the signatures and the group keys' proofs are over.
pub static DIGEST: LazyLock<B256> = LazyLock::new(|| read(&SIGNING["deploymentDigest"]));

pub fn read<T: DeserializeOwned>(value: &Value) -> T {
    T::deserialize(value).unwrap()
}

pub fn bytes(hex: &Value) -> Vec<u8> {
    read::<Bytes>(hex).into()
}

/// One member of each item that has it.
pub fn each<'a>(list: &'a Value, member: &'a str) -> impl Iterator<Item = &'a Value> {
    list.as_array().unwrap().iter().filter_map(move |item| item.get(member))
}

pub fn updates() -> impl Iterator<Item = KeyUpdate> {
    each(&SIGNING["updates"], "update").map(read)
}
