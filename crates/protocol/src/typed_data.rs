//! Other apps' messages: EIP-712 data whose types come with it, and ERC-7739's wrappers.

use std::collections::{BTreeMap, BTreeSet};

use alloy_primitives::{Address, B256, Bytes, I256, U256, keccak256};
use alloy_sol_types::{SolValue, eip712_domain};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::message::{NAME, VERSION};

const MAX_TYPES: usize = 64;
const ATOMS: [&str; 6] = ["string", "bytes", "bool", "address", "uint", "int"];
const WRAPPER: &str = "TypedDataSign";
const DOMAIN: &str = "EIP712Domain";
const DOMAIN_FIELDS: [(&str, &str); 5] = [
    ("name", "string"),
    ("version", "string"),
    ("chainId", "uint256"),
    ("verifyingContract", "address"),
    ("salt", "bytes32"),
];

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("the typed data is not valid: {0}")]
pub struct TypedDataError(String);

/// What `eth_signTypedData_v4` takes.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TypedData {
    types: BTreeMap<String, Vec<Member>>,
    pub primary_type: String,
    pub domain: Value,
    pub message: Value,
}

/// Typed data that has a digest, and that a signer can show for what it is.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "TypedData")]
pub struct CheckedTypedData(TypedData);

impl CheckedTypedData {
    pub fn data(&self) -> &TypedData {
        &self.0
    }

    /// What an Owner signs for it.
    pub fn digest(&self, chain_id: u64, account: Address) -> B256 {
        // The chain and the account have no part in whether it can be hashed.
        self.0.digest(chain_id, account).unwrap_or_default()
    }
}

impl TryFrom<TypedData> for CheckedTypedData {
    type Error = TypedDataError;

    /// Contents that are no struct would be a bare hash, which could stand for anything.
    fn try_from(data: TypedData) -> Result<Self, TypedDataError> {
        let is_struct_name = |name: &String| {
            let is_atom = ATOMS.contains(&name.trim_end_matches(|c: char| c.is_ascii_digit()));
            !is_atom
                && name != WRAPPER
                && name.chars().all(|c| c.is_ascii_alphanumeric() || "_$:.".contains(c))
        };
        if let Some(name) = data.types.keys().find(|name| name.is_empty() || !is_struct_name(name)) {
            return Err(TypedDataError(format!("{name:?} cannot name a type")));
        }
        if !data.types.contains_key(&data.primary_type) || data.primary_type == DOMAIN {
            return Err(TypedDataError("its primary type is not one of its structs".into()));
        }
        data.digest(0, Address::ZERO)?;
        Ok(Self(data))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Member {
    name: String,
    r#type: String,
}

impl Member {
    fn new((name, r#type): (&str, &str)) -> Self {
        Self { name: name.into(), r#type: r#type.into() }
    }
}

/// What an Owner signs for a text whose `personal_sign` hash is `hash`.
pub fn personal_sign_digest(chain_id: u64, account: Address, hash: B256) -> B256 {
    let domain =
        eip712_domain!(name: NAME, version: VERSION, chain_id: chain_id, verifying_contract: account,);
    let contents = keccak256((keccak256("PersonalSign(bytes prefixed)"), hash).abi_encode());
    keccak256([b"\x19\x01", &domain.separator()[..], &contents[..]].concat())
}

impl TypedData {
    /// A member that its type lacks is refused, since a reader would take it for signed.
    pub fn hash(&self) -> Result<B256, TypedDataError> {
        if self.types.len() > MAX_TYPES {
            return Err(TypedDataError(format!("it has more than {MAX_TYPES} types")));
        }
        let mut full = self.clone();
        let present = DOMAIN_FIELDS.into_iter().filter(|(name, _)| self.domain.get(name).is_some());
        full.types.insert(DOMAIN.into(), present.map(Member::new).collect());
        let type_hashes = full.types.keys().map(|name| (name.as_str(), full.type_hash(name))).collect();
        let domain = full.word(&type_hashes, DOMAIN, &self.domain)?;
        let message = full.word(&type_hashes, &self.primary_type, &self.message)?;
        Ok(keccak256([b"\x19\x01", &domain[..], &message[..]].concat()))
    }

    /// What an Owner signs for it.
    pub fn digest(&self, chain_id: u64, account: Address) -> Result<B256, TypedDataError> {
        let mut wrapped = self.clone();
        let members = [("contents", self.primary_type.as_str())].into_iter().chain(DOMAIN_FIELDS);
        wrapped.primary_type = WRAPPER.into();
        wrapped.types.insert(wrapped.primary_type.clone(), members.map(Member::new).collect());
        wrapped.message = json!({
            "contents": self.message, "name": NAME, "version": VERSION, "chainId": chain_id,
            "verifyingContract": account, "salt": B256::ZERO,
        });
        wrapped.hash()
    }

    fn type_hash(&self, name: &str) -> B256 {
        let (mut used, mut unread) = (BTreeSet::new(), vec![name]);
        while let Some(next) = unread.pop() {
            if let Some(members) = self.types.get(next).filter(|_| used.insert(next)) {
                unread.extend(members.iter().filter_map(|member| member.r#type.split('[').next()));
            }
        }
        let encode = |name: &str| {
            let members = self.types.get(name).into_iter().flatten();
            let members: Vec<_> =
                members.map(|member| format!("{} {}", member.r#type, member.name)).collect();
            format!("{name}({})", members.join(","))
        };
        used.remove(name);
        keccak256([name].into_iter().chain(used).map(encode).collect::<String>())
    }

    fn word(
        &self,
        hashes: &BTreeMap<&str, B256>,
        r#type: &str,
        value: &Value,
    ) -> Result<B256, TypedDataError> {
        let wrong = || TypedDataError(format!("a value is missing, or is no {}", r#type.escape_debug()));
        let mut words = Vec::new();
        if let Some((item, _)) = r#type.rsplit_once('[') {
            for value in value.as_array().ok_or_else(wrong)? {
                words.push(self.word(hashes, item, value)?);
            }
        } else if let Some((members, type_hash)) = self.types.get(r#type).zip(hashes.get(r#type)) {
            let object = value.as_object().ok_or_else(wrong)?;
            let names: BTreeSet<&String> = members.iter().map(|member| &member.name).collect();
            if names.len() != members.len() || object.keys().any(|name| !names.contains(name)) {
                return Err(wrong());
            }
            words.push(*type_hash);
            for member in members {
                words.push(self.word(hashes, &member.r#type, &value[&member.name])?);
            }
        } else {
            return atom(r#type, value).ok_or_else(wrong);
        }
        Ok(keccak256(words.concat()))
    }
}

fn atom(r#type: &str, value: &Value) -> Option<B256> {
    let number = || value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let bytes = || value.as_str()?.parse::<Bytes>().ok();
    match r#type.trim_end_matches(|c: char| c.is_ascii_digit()) {
        "string" => Some(keccak256(value.as_str()?)),
        "bytes" if r#type == "bytes" => Some(keccak256(bytes()?)),
        "bytes" => bytes().filter(|bytes| bytes.len() <= 32).map(|bytes| B256::right_padding_from(&bytes)),
        "bool" => Some(B256::with_last_byte(value.as_bool()?.into())),
        "address" => Some(value.as_str()?.parse::<Address>().ok()?.into_word()),
        "uint" => Some(number().parse::<U256>().ok()?.into()),
        "int" => Some(number().parse::<I256>().ok()?.into_raw().into()),
        _ => None,
    }
}
