//! What a delegated key may do, as `contracts/extensions/Grant.sol` reads it.

use alloy_primitives::{Address, B256, Bytes, Selector, fixed_bytes};
use alloy_sol_types::SolCall;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{KeyRefusal, Nonce, eip712};
use crate::contracts::{AccountInterface, Erc20};
use crate::{
    Authority, ETHER, Key, KeyKind, Operation, OperationError, Proof, Role, Signature, json, schema,
};

/// In seconds. A test holds it to the contracts' setting.
pub const GRANT_LIFETIME: u64 = 30 * 24 * 60 * 60;
/// Of functions, and of limits: as many as a person can be asked to read.
pub const MAX_GRANT_ENTRIES: usize = 32;

const TRANSFER: Selector = Selector::new(Erc20::transferCall::SELECTOR);
const APPROVE: Selector = fixed_bytes!("0x095ea7b3");
/// `transferFrom`, `increaseAllowance`, `setApprovalForAll` and Permit2's `approve`.
const EVADING_LIMITS: [Selector; 4] = [
    fixed_bytes!("0x23b872dd"),
    fixed_bytes!("0x39509351"),
    fixed_bytes!("0xa22cb465"),
    fixed_bytes!("0x87517c45"),
];

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum GrantError {
    #[error("a grant has at most {MAX_GRANT_ENTRIES} functions and {MAX_GRANT_ENTRIES} limits")]
    TooLong,
    #[error("the grant allows nothing: let it trade, or name a function")]
    AllowsNothing,
    #[error("the delegated key's id is zero, or it is of a kind that cannot sign on this chain")]
    UnusableKey,
    #[error("a grant cannot name a function of the account itself, or of the zero address")]
    NamesTheAccount,
    #[error("the function {0} could get round a spend limit, so no key may call it")]
    EvadesLimits(Selector),
    #[error("transferring or approving {0} needs a limit for it")]
    NeedsLimit(Address),
    #[error("{0} has a limit, so it can only be transferred or approved")]
    LimitedToken(Address),
}

/// Selector zero names a plain transfer of ether to `target`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct GrantedFunction {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub target: Address,
    #[schema(value_type = schema::Hex)]
    pub selector: Selector,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct SpendLimit {
    /// Zero for ether.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub token: Address,
    /// The most to spend in each period.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub amount: u128,
    /// In seconds from the grant's time. Zero makes its whole life one period.
    pub period: u32,
}

/// Lets a key act for an account on one chain, for 30 days from the time in its nonce.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Grant {
    pub kind: KeyKind,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub key: Address,
    pub nonce: Nonce,
    /// Whether it may place and cancel orders.
    pub may_trade: bool,
    pub functions: Vec<GrantedFunction>,
    pub limits: Vec<SpendLimit>,
}

impl GrantedFunction {
    pub fn transfer(token: Address) -> Self {
        Self { target: token, selector: TRANSFER }
    }

    /// Whether it is a token's `transfer` or `approve`.
    pub fn spends(&self) -> bool {
        [TRANSFER, APPROVE].contains(&self.selector)
    }
}

impl Grant {
    /// The default: it places and cancels orders, and does nothing else.
    pub fn for_trading(kind: KeyKind, key: Address, nonce: Nonce) -> Self {
        Self { kind, key, nonce, may_trade: true, functions: Vec::new(), limits: Vec::new() }
    }

    /// Refuses what the account would never let the key do, so that a signer is not misled by it.
    pub fn validate(&self, account: Address) -> Result<(), GrantError> {
        if self.functions.len().max(self.limits.len()) > MAX_GRANT_ENTRIES {
            return Err(GrantError::TooLong);
        }
        if self.key.is_zero() || self.kind == KeyKind::Ed25519 {
            return Err(GrantError::UnusableKey);
        }
        if !self.may_trade && self.functions.is_empty() {
            return Err(GrantError::AllowsNothing);
        }
        self.functions.iter().try_for_each(|function| {
            let GrantedFunction { target, selector } = *function;
            match (function.spends(), self.limits.iter().any(|limit| limit.token == target)) {
                _ if target == account || target == ETHER => Err(GrantError::NamesTheAccount),
                _ if EVADING_LIMITS.contains(&selector) => Err(GrantError::EvadesLimits(selector)),
                (true, false) => Err(GrantError::NeedsLimit(target)),
                (false, true) => Err(GrantError::LimitedToken(target)),
                _ => Ok(()),
            }
        })
    }

    /// Whether the signature's proofs, if valid, are enough: an Owner's, or for trading alone a Browser key's.
    pub fn is_authorised_by(&self, signature: &Signature) -> bool {
        signature.proves(Authority::Owner, Address::ZERO)
            || self.functions.is_empty() && signature.proofs().any(|(key, _)| key.role == Role::Browser)
    }

    /// `proof` is the body of the delegated key's own kind of signature.
    pub fn verify_proof(&self, digest: B256, proof: &Bytes) -> Result<(), KeyRefusal> {
        // The role plays no part in a proof.
        let key = Key::new(Role::Browser, self.kind, self.key);
        Proof::Signature(proof.clone()).verify(&key, digest).map_err(|_| KeyRefusal::NotSignedByKey)
    }

    /// For a grant that is valid, whose counts fit their bytes.
    pub fn pack(&self) -> Bytes {
        let mut packed = vec![self.kind as u8];
        packed.extend(self.key);
        packed.extend(self.nonce.number().to_be_bytes());
        packed.extend([self.may_trade.into(), self.functions.len() as u8, self.limits.len() as u8]);
        for function in &self.functions {
            packed.extend(function.target);
            packed.extend(function.selector);
        }
        for limit in &self.limits {
            packed.extend(limit.token);
            packed.extend(limit.amount.to_be_bytes());
            packed.extend(limit.period.to_be_bytes());
        }
        packed.into()
    }

    /// The calldata of the account's `executeDelegated`. `signature` is the grant's.
    pub fn calldata(
        &self,
        signature: &Signature,
        operation: &Operation,
        proof: Bytes,
    ) -> Result<Bytes, OperationError> {
        let call = AccountInterface::executeDelegatedCall {
            operation: operation.pack()?,
            proof,
            grant: self.pack(),
            grantSignature: signature.pack(),
        };
        Ok(call.abi_encode().into())
    }

    pub(crate) fn typed(&self) -> eip712::Grant {
        let function = |it: &GrantedFunction| eip712::Function { target: it.target, selector: it.selector };
        let limit = |it: &SpendLimit| eip712::Limit { token: it.token, amount: it.amount, period: it.period };
        eip712::Grant {
            kind: self.kind as u8,
            key: self.key,
            nonce: self.nonce.number(),
            mayTrade: self.may_trade,
            functions: self.functions.iter().map(function).collect(),
            limits: self.limits.iter().map(limit).collect(),
        }
    }
}

impl Operation {
    /// A delegated key's operation that pays no fee. `grant` is its grant's id.
    pub fn by_delegate(grant: Address, calls: Vec<crate::Call>, sequence: u64, deadline: u64) -> Self {
        Self { authority: Authority::Delegated, actor: grant, ..Self::by_owner(calls, sequence, deadline) }
    }
}

impl Signature {
    /// The same proofs under other keys, less those of keys that have gone. So a grant outlasts a key change.
    pub fn under(&self, keys: &crate::KeyImage) -> Option<Self> {
        let stays = |key: &Key| {
            keys.keys.iter().any(|kept| (kept.id, kept.kind) == (key.id, key.kind) && kept.role.can_sign())
        };
        let proofs = self.proofs().filter(|(key, _)| stays(key));
        Self::new(keys, proofs.map(|(key, proof)| (key.id, proof.clone()))).ok()
    }
}
