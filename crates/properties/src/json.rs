//! The JSON whose reading has rules of our own: what keys sign, and the recovery kit.

use std::fmt::Debug;

use alloy_primitives::{Address, B256};
use holdfast_protocol::delegation::{Order, OrderCancellation};
use holdfast_protocol::{CheckedTypedData, KeyUpdate, Message, Operation, RecoveryKit, Signable, TypedData};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::text::utf_16;
use crate::vectors::{ACCOUNT, SIGNING, SOLANA, each, read};

/// A later one cannot be packed, so nothing is signed with it.
const MAX_DEADLINE: u64 = (1 << 48) - 1;

pub fn survives_json<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: &T) {
    assert_eq!(serde_json::from_slice::<T>(&serde_json::to_vec(value).unwrap()).unwrap(), *value);
}

/// Alloy's EIP-712 encoder, over the Rust types, agrees with ours, over the JSON that a wallet is shown.
pub fn hashes_as_a_wallet_would(message: Message) {
    let shown: TypedData = read(&message.typed_data(*ACCOUNT));
    assert_eq!(shown.hash(), Ok(message.digest(*ACCOUNT)));
}

fn written(value: &Value) -> Vec<u8> {
    value.to_string().into()
}

pub fn signables() -> Vec<Vec<u8>> {
    let (operation, keys) = (&SIGNING["operations"][2]["operation"], &SIGNING["images"][2]["image"]);
    let ours = [
        json!({"type": "operation", "chainId": 1, "operation": operation}),
        json!({"type": "change", "version": 0, "previous": keys, "keys": keys}),
        json!({"type": "proposal", "version": 1, "previous": keys, "keys": keys, "proposer": *ACCOUNT, "number": "1"}),
        json!({"type": "grant", "chainId": 1, "grant": SIGNING["delegation"]["grants"][1]["grant"]}),
        json!({"type": "solanaOperation", "operation": SOLANA["operations"][0]["operation"]}),
    ];
    ours.iter().chain(each(&SIGNING["signables"], "signable")).map(written).collect()
}

pub fn signable(input: &[u8]) -> Option<()> {
    let signable: Signable = serde_json::from_slice(input).ok()?;
    survives_json(&signable);
    assert_ne!(signable.digest(*ACCOUNT), B256::ZERO);
    match signable {
        Signable::Operation { chain_id, ref operation } if operation.deadline <= MAX_DEADLINE => {
            hashes_as_a_wallet_would(Message::Operation { chain_id, operation });
        }
        Signable::Change { version, ref previous, ref keys } => {
            hashes_as_a_wallet_would(Message::Change { version, previous, keys });
        }
        Signable::Proposal { version, ref previous, ref keys, proposer, number } => {
            hashes_as_a_wallet_would(Message::Proposal { version, previous, keys, proposer, number });
        }
        Signable::Grant { chain_id, ref grant } if grant.validate(*ACCOUNT).is_ok() => {
            hashes_as_a_wallet_would(Message::Grant { chain_id, grant });
        }
        Signable::SolanaOperation { ref operation } if operation.deadline <= MAX_DEADLINE => {
            hashes_as_a_wallet_would(Message::SolanaOperation(operation));
        }
        Signable::UserOperation { user_operation, .. } => {
            assert!(user_operation.max_gas_cost().is_zero() || !user_operation.gas_fees.is_zero());
            if let Some(operation) = user_operation.operation() {
                assert_eq!(operation.pack().unwrap(), user_operation.call_data[4..]);
            }
        }
        _ => {}
    }
    Some(())
}

pub fn typed_messages() -> Vec<Vec<u8>> {
    let operation: Operation = read(&SIGNING["operations"][2]["operation"]);
    let tree = json!({
        "types": {"Node": [
            {"name": "open", "type": "bool"}, {"name": "tag", "type": "bytes4"},
            {"name": "grid", "type": "int8[2][]"}, {"name": "children", "type": "Node[]"},
        ]},
        "primaryType": "Node",
        "domain": {"salt": B256::ZERO},
        "message": {"open": true, "tag": "0x01020304", "grid": [[-1, "0x7f"]], "children": [
            {"open": false, "tag": "0x00000000", "grid": [], "children": []},
        ]},
    });
    let nested = Message::Operation { chain_id: 1, operation: &operation }.typed_data(*ACCOUNT);
    [&SIGNING["signables"][1]["signable"]["typedData"], &nested, &tree].map(written).into()
}

/// What has been checked has a digest, which is bound to the chain and the account.
pub fn typed_data(input: &[u8]) -> Option<()> {
    let checked: CheckedTypedData = serde_json::from_slice(input).ok()?;
    survives_json(&checked);
    let digest = checked.digest(u64::MAX, *ACCOUNT);
    let others = [checked.digest(1, *ACCOUNT), checked.digest(u64::MAX, Address::ZERO)];
    assert!(!digest.is_zero() && !others.contains(&digest) && checked.data().hash() != Ok(digest));
    Some(())
}

pub fn key_updates() -> Vec<Vec<u8>> {
    each(&SIGNING["updates"], "update").map(written).collect()
}

pub fn key_update(input: &[u8]) -> Option<()> {
    let update: KeyUpdate = serde_json::from_slice(input).ok()?;
    survives_json(&update);
    assert_eq!(update.digest(*ACCOUNT).is_some(), update.signature().is_some());
    assert!(update.signature().is_none_or(|signature| {
        let (calldata, packed) = (update.calldata(), signature.pack());
        calldata.windows(packed.len()).any(|window| window == &packed[..])
    }));
    Some(())
}

pub fn orders() -> Vec<Vec<u8>> {
    let vectors = &SIGNING["delegation"];
    each(&vectors["orders"], "order")
        .chain(each(&vectors["cancellations"], "cancellation"))
        .map(written)
        .collect()
}

/// An order, or a cancellation.
pub fn order(input: &[u8]) -> Option<()> {
    if let Ok(order) = serde_json::from_slice::<Order>(input) {
        survives_json(&order);
        hashes_as_a_wallet_would(Message::Order { chain_id: 1, order: &order });
    } else {
        let cancellation: OrderCancellation = serde_json::from_slice(input).ok()?;
        survives_json(&cancellation);
        hashes_as_a_wallet_would(Message::OrderCancellation { chain_id: 1, cancellation: &cancellation });
    }
    Some(())
}

pub fn kits() -> Vec<Vec<u8>> {
    let mut new = SIGNING["kit"].clone();
    (new["updates"], new["solana"]) = (json!([]), SOLANA["site"].clone());
    let fenced = format!("```json\r\n{new}\r\n```\r\n");
    vec![written(&SIGNING["kit"]), utf_16(&fenced, u16::to_le_bytes), fenced.into()]
}

/// Whatever is kept of a damaged kit is a sound kit.
pub fn kit(file: &[u8]) -> Option<()> {
    let (kit, _) = RecoveryKit::parse(file).ok()?;
    assert_eq!(kit.origin().address(), kit.account);
    assert_eq!(RecoveryKit::parse(&serde_json::to_vec(&kit).unwrap()), Ok((kit, None)));
    Some(())
}
