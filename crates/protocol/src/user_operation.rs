//! An ERC-4337 user operation, as EntryPoint v0.8 hashes it.

use alloy_primitives::{Address, B256, Bytes, U256, address};
use alloy_sol_types::{SolCall, SolStruct, eip712_domain, sol};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::{Authority, Operation, json, schema};

pub const ENTRY_POINT: Address = address!("0x4337084D9E255Ff0702461CF8895CE9E3b5Ff108");

sol! {
    /// Without its signature, as it is hashed.
    struct PackedUserOperation {
        address sender; uint256 nonce; bytes initCode; bytes callData; bytes32 accountGasLimits;
        uint256 preVerificationGas; bytes32 gasFees; bytes paymasterAndData;
    }
    function executeUserOp((address, uint256, bytes, bytes, bytes32, uint256, bytes32, bytes, bytes) op, bytes32 hash);
}

/// In the EntryPoint's packed form. Its sender is the account that signs.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct UserOperation {
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub nonce: U256,
    #[schema(value_type = schema::Hex)]
    pub init_code: Bytes,
    /// The selector of `executeUserOp`, and then an Owner's packed operation.
    #[schema(value_type = schema::Hex)]
    pub call_data: Bytes,
    #[schema(value_type = schema::Hash)]
    pub account_gas_limits: B256,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub pre_verification_gas: U256,
    #[schema(value_type = schema::Hash)]
    pub gas_fees: B256,
    #[schema(value_type = schema::Hex)]
    pub paymaster_and_data: Bytes,
}

impl UserOperation {
    pub fn digest(&self, account: Address, chain_id: u64) -> B256 {
        let packed = PackedUserOperation {
            sender: account,
            nonce: self.nonce,
            initCode: self.init_code.clone(),
            callData: self.call_data.clone(),
            accountGasLimits: self.account_gas_limits,
            preVerificationGas: self.pre_verification_gas,
            gasFees: self.gas_fees,
            paymasterAndData: self.paymaster_and_data.clone(),
        };
        let domain = eip712_domain!(name: "ERC4337", version: "1", chain_id: chain_id, verifying_contract: ENTRY_POINT,);
        packed.eip712_signing_hash(&domain)
    }

    /// What it does, if its call data is one that the account takes.
    pub fn operation(&self) -> Option<Operation> {
        let operation = Operation::unpack(self.call_data.strip_prefix(&executeUserOpCall::SELECTOR)?).ok()?;
        let lane = (operation.authority, operation.actor, operation.lane, operation.sequence);
        (lane == (Authority::Owner, Address::ZERO, 0, 0)).then_some(operation)
    }

    pub fn paymaster(&self) -> Option<Address> {
        self.paymaster_and_data.first_chunk().map(Address::from).filter(|paymaster| !paymaster.is_zero())
    }

    /// The most wei that its gas can cost the account, if no paymaster pays.
    pub fn max_gas_cost(&self) -> U256 {
        let halves = |word: &B256| (U256::from_be_slice(&word[..16]), U256::from_be_slice(&word[16..]));
        let ((verification, call), (_, price)) = (halves(&self.account_gas_limits), halves(&self.gas_fees));
        (verification + call).saturating_add(self.pre_verification_gas).saturating_mul(price)
    }
}
