//! Everything that an account's keys sign, as EIP-712 data.

use alloy_primitives::aliases::U48;
use alloy_primitives::{Address, B256, U256};
use alloy_sol_types::{Eip712Domain, SolStruct};
use serde_json::{Map, Value, json};

use crate::delegation::{self, Grant, Nonce, Order, OrderCancellation};
use crate::{KeyImage, Operation};

pub(crate) const NAME: &str = "Holdfast";
pub(crate) const VERSION: &str = "1";

mod eip712 {
    alloy_sol_types::sol! {
        struct Call { address to; uint128 value; bytes data; }
        struct Operation {
            Call[] calls; uint8 authority; address actor; uint16 lane; uint64 sequence; uint48 deadline;
            uint64 maxFee;
        }
        struct Key { uint8 role; uint8 kind; uint8 weight; address id; }
        struct KeyChange { uint32 version; bytes32 previous; uint16 threshold; Key[] keys; }
        struct KeyProposal {
            uint32 version; bytes32 previous; uint16 threshold; Key[] keys; address proposer; uint64 number;
        }
        struct Rejection { bytes32 proposal; }
        struct Activation { bytes32 proposal; }
    }
}

/// `version` and `previous` name the state of the keys that a message follows.
#[derive(Debug, Clone, Copy)]
pub enum Message<'a> {
    Operation { chain_id: u64, operation: &'a Operation },
    Deployment { chain_id: u64 },
    Change { version: u32, previous: &'a KeyImage, keys: &'a KeyImage },
    Proposal { version: u32, previous: &'a KeyImage, keys: &'a KeyImage, proposer: Address, number: u64 },
    Rejection { proposal: B256 },
    Activation { proposal: B256 },
    Grant { chain_id: u64, grant: &'a Grant },
    Order { chain_id: u64, order: &'a Order },
    OrderReceipt { chain_id: u64, order: B256 },
    OrderCancellation { chain_id: u64, cancellation: &'a OrderCancellation },
    OrderAccess { chain_id: u64, nonce: Nonce },
    SolanaOperation(&'a crate::SolanaOperation),
}

impl Message<'_> {
    /// What a key signs.
    pub fn digest(&self, account: Address) -> B256 {
        let chain_id = self.chain_id().map(U256::from);
        let domain =
            Eip712Domain::new(Some(NAME.into()), Some(VERSION.into()), chain_id, Some(account), None);
        alloy_primitives::keccak256([b"\x19\x01", &domain.separator()[..], &self.encode().1[..]].concat())
    }

    /// The same message as a wallet's `eth_signTypedData_v4` takes it.
    pub fn typed_data(&self, account: Address) -> Value {
        let mut domain = json!({"name": NAME, "version": VERSION, "verifyingContract": account.to_string()});
        let mut chain_field = "";
        if let Some(chain_id) = self.chain_id() {
            domain["chainId"] = chain_id.into();
            chain_field = "uint256 chainId,";
        }
        let own_types = self.encode().0;
        let types = format!(
            "{own_types}EIP712Domain(string name,string version,{chain_field}address verifyingContract)"
        );
        json!({
            "types": types_as_json(&types),
            "primaryType": own_types.split('(').next(),
            "domain": domain,
            "message": self.fields(),
        })
    }

    /// Key updates name no chain, since they hold on all.
    fn chain_id(&self) -> Option<u64> {
        match *self {
            Self::Operation { chain_id, .. }
            | Self::Deployment { chain_id }
            | Self::Grant { chain_id, .. }
            | Self::Order { chain_id, .. }
            | Self::OrderReceipt { chain_id, .. }
            | Self::OrderCancellation { chain_id, .. }
            | Self::OrderAccess { chain_id, .. } => Some(chain_id),
            _ => None,
        }
    }

    /// EIP-712's `encodeType` and `hashStruct`.
    fn encode(&self) -> (String, B256) {
        fn of<T: SolStruct>(value: T) -> (String, B256) {
            (T::eip712_encode_type().into_owned(), value.eip712_hash_struct())
        }
        match *self {
            Self::Operation { operation, .. } => of(eip712::Operation {
                calls: (operation.calls.iter())
                    .map(|call| eip712::Call { to: call.to, value: call.value, data: call.data.clone() })
                    .collect(),
                authority: operation.authority as u8,
                actor: operation.actor,
                lane: operation.lane,
                sequence: operation.sequence,
                // A later deadline cannot be packed, so its digest is never used.
                deadline: U48::saturating_from(operation.deadline),
                maxFee: operation.max_fee,
            }),
            // Solidity has no empty structs, so `sol!` cannot declare this one.
            Self::Deployment { .. } => {
                let encoded_type = "Deployment()";
                (encoded_type.into(), alloy_primitives::keccak256(alloy_primitives::keccak256(encoded_type)))
            }
            Self::Change { version, previous, keys } => of(eip712::KeyChange {
                version,
                previous: previous.hash(),
                threshold: keys.threshold,
                keys: typed_keys(keys),
            }),
            Self::Proposal { version, previous, keys, proposer, number } => of(eip712::KeyProposal {
                version,
                previous: previous.hash(),
                threshold: keys.threshold,
                keys: typed_keys(keys),
                proposer,
                number,
            }),
            Self::Rejection { proposal } => of(eip712::Rejection { proposal }),
            Self::Activation { proposal } => of(eip712::Activation { proposal }),
            Self::Grant { grant, .. } => of(grant.typed()),
            Self::Order { order, .. } => of(order.typed()),
            Self::OrderReceipt { order, .. } => of(delegation::eip712::OrderReceipt { order }),
            Self::OrderCancellation { cancellation, .. } => of(cancellation.typed()),
            Self::OrderAccess { nonce, .. } => of(delegation::eip712::OrderAccess { nonce: nonce.number() }),
            Self::SolanaOperation(operation) => of(operation.typed()),
        }
    }

    fn fields(&self) -> Value {
        match *self {
            Self::Operation { operation, .. } => {
                let mut fields = json!(operation);
                fields["authority"] = (operation.authority as u8).into();
                fields
            }
            Self::Deployment { .. } => json!({}),
            Self::Change { version, previous, keys } => {
                let entries: Vec<Value> = (typed_keys(keys).iter())
                    .map(|k| json!({"role": k.role, "kind": k.kind, "weight": k.weight, "id": k.id.to_string()}))
                    .collect();
                json!({"version": version, "previous": previous.hash(), "threshold": keys.threshold, "keys": entries})
            }
            Self::Proposal { version, previous, keys, proposer, number } => {
                let mut fields = Self::Change { version, previous, keys }.fields();
                fields["proposer"] = proposer.to_string().into();
                fields["number"] = number.to_string().into();
                fields
            }
            Self::Rejection { proposal } | Self::Activation { proposal } => json!({"proposal": proposal}),
            Self::Grant { grant, .. } => numbered(json!(grant), grant.kind as u8, grant.nonce),
            Self::Order { order, .. } => numbered(json!(order), order.kind as u8, order.nonce),
            Self::OrderReceipt { order, .. } => json!({"order": order}),
            Self::OrderCancellation { cancellation, .. } => {
                let it = cancellation.typed();
                let [nonce, market] = [it.nonce, it.marketId].map(|number| number.to_string());
                json!({"nonce": nonce, "order": it.order, "grant": it.grant.to_string(), "marketId": market})
            }
            Self::OrderAccess { nonce, .. } => json!({"nonce": nonce.number().to_string()}),
            Self::SolanaOperation(operation) => operation.fields(),
        }
    }
}

impl Operation {
    pub fn digest(&self, account: Address, chain_id: u64) -> B256 {
        Message::Operation { chain_id, operation: self }.digest(account)
    }
}

impl Grant {
    pub fn digest(&self, account: Address, chain_id: u64) -> B256 {
        Message::Grant { chain_id, grant: self }.digest(account)
    }

    pub fn id(&self, account: Address, chain_id: u64) -> Address {
        Address::from_word(self.digest(account, chain_id))
    }
}

impl Order {
    /// Also its id.
    pub fn digest(&self, account: Address, chain_id: u64) -> B256 {
        Message::Order { chain_id, order: self }.digest(account)
    }
}

impl OrderCancellation {
    pub fn digest(&self, account: Address, chain_id: u64) -> B256 {
        Message::OrderCancellation { chain_id, cancellation: self }.digest(account)
    }
}

/// The API spells a kind and a nonce out, and EIP-712 takes them as numbers.
fn numbered(mut fields: Value, kind: u8, nonce: Nonce) -> Value {
    fields["kind"] = kind.into();
    fields["nonce"] = nonce.number().to_string().into();
    fields
}

fn typed_keys(image: &KeyImage) -> Vec<eip712::Key> {
    (image.keys.iter())
        .map(|key| eip712::Key { role: key.role as u8, kind: key.kind as u8, weight: key.weight, id: key.id })
        .collect()
}

/// From `A(uint8 b)C()` to `{"A": [{"name": "b", "type": "uint8"}], "C": []}`.
fn types_as_json(encoded: &str) -> Map<String, Value> {
    let structs = encoded.split(')').filter_map(|declaration| declaration.split_once('('));
    structs
        .map(|(name, fields)| {
            let fields = fields.split(',').filter_map(|field| field.split_once(' '));
            (name.to_owned(), fields.map(|(kind, name)| json!({"name": name, "type": kind})).collect())
        })
        .collect()
}
