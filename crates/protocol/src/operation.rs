//! A batch of calls that an account makes whole or not at all.

use alloy_primitives::{Address, Bytes, U256};
use alloy_sol_types::SolCall;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::contracts::{AccountInterface, Erc20};
use crate::packed::{self, Reader};
use crate::{Authority, Signature, json, schema};

/// As a token: ether.
pub const ETHER: Address = Address::ZERO;
/// As an amount to withdraw: everything.
pub const WHOLE_BALANCE: U256 = U256::MAX;

#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum OperationError {
    #[error("an operation has at most 255 calls")]
    TooManyCalls,
    #[error("a call's data must be shorter than 16 MiB")]
    DataTooLong,
    #[error("the deadline must be a time in seconds below 2^48")]
    DeadlineTooLate,
    #[error("the packed operation is malformed")]
    Malformed,
}

/// One call of an operation. Only an Owner may call anything but the account itself.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Call {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub to: Address,
    /// In wei.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub value: u128,
    #[schema(value_type = schema::Hex)]
    pub data: Bytes,
}

impl Call {
    /// A call of a contract's function, with no ether.
    pub fn new(to: Address, function: &impl SolCall) -> Self {
        Self { to, value: 0, data: function.abi_encode().into() }
    }

    /// An Owner's plain token transfer, which pays no fee.
    pub fn transfer(token: Address, to: Address, amount: U256) -> Self {
        Self::new(token, &Erc20::transferCall { to, amount })
    }

    pub fn withdraw(account: Address, token: Address, to: Address, amount: U256) -> Self {
        Self::new(account, &AccountInterface::withdrawCall { token, to, amount })
    }

    /// Sends the whole balance of a token to the recovery address.
    pub fn recover_funds(account: Address, token: Address) -> Self {
        Self::new(account, &AccountInterface::recoverFundsCall { token })
    }
}

/// A batch of calls that runs whole or not at all. Its EIP-712 digest is its id.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Operation {
    pub calls: Vec<Call>,
    pub authority: Authority,
    /// The id of the one key that acts, or of a delegated key's grant. The zero address for an Owner.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub actor: Address,
    pub lane: u16,
    /// Counts up from 0 in each lane of each authority and actor.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub sequence: u64,
    /// The last block time at which it may run, in seconds.
    pub deadline: u64,
    /// The most that its calls may pay the operator, in USDC's base units.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub max_fee: u64,
}

impl Operation {
    /// An Owner's operation in lane 0 that pays no fee.
    pub fn by_owner(calls: Vec<Call>, sequence: u64, deadline: u64) -> Self {
        let (authority, actor) = (Authority::Owner, Address::ZERO);
        Self { calls, authority, actor, lane: 0, sequence, deadline, max_fee: 0 }
    }

    /// The calldata of the account's `execute`.
    pub fn calldata(&self, signature: &Signature) -> Result<Bytes, OperationError> {
        let call = AccountInterface::executeCall { operation: self.pack()?, signature: signature.pack() };
        Ok(call.abi_encode().into())
    }

    pub fn pack(&self) -> Result<Bytes, OperationError> {
        let mut packed = vec![self.authority as u8];
        packed.extend(self.actor);
        packed.extend(self.lane.to_be_bytes());
        packed.extend(self.sequence.to_be_bytes());
        packed.extend(packed::uint::<6>(self.deadline).ok_or(OperationError::DeadlineTooLate)?);
        packed.extend(self.max_fee.to_be_bytes());
        packed.extend(packed::uint::<1>(self.calls.len()).ok_or(OperationError::TooManyCalls)?);
        for call in &self.calls {
            packed.extend(call.to);
            packed.extend(call.value.to_be_bytes());
            packed.extend(packed::uint::<3>(call.data.len()).ok_or(OperationError::DataTooLong)?);
            packed.extend_from_slice(&call.data);
        }
        Ok(packed.into())
    }

    pub fn unpack(packed: &[u8]) -> Result<Self, OperationError> {
        let mut reader = Reader(packed);
        Self::read(&mut reader).filter(|_| reader.is_empty()).ok_or(OperationError::Malformed)
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        Some(Self {
            authority: Authority::from_number(reader.u8()?)?,
            actor: Address::new(reader.array()?),
            lane: reader.u16()?,
            sequence: reader.uint(8)?,
            deadline: reader.uint(6)?,
            max_fee: reader.uint(8)?,
            calls: (0..reader.u8()?).map(|_| read_call(reader)).collect::<Option<_>>()?,
        })
    }
}

fn read_call(reader: &mut Reader) -> Option<Call> {
    let (to, value) = (Address::new(reader.array()?), u128::from_be_bytes(reader.array()?));
    let size = reader.uint(3)?.try_into().ok()?;
    Some(Call { to, value, data: Bytes::copy_from_slice(reader.bytes(size)?) })
}
