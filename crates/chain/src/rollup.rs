//! What an OP-stack chain charges besides gas: the fee for its data on L1, and its operator's fee.

use alloy::primitives::{Address, U256, address};
use alloy::sol;

use crate::{ErrorClass, Node, Result};

pub const OP_GAS_PRICE_ORACLE: Address = address!("0x420000000000000000000000000000000000000F");
const SAMPLE_BYTES: u64 = 1024;
const SAMPLE_GAS: u64 = 1_000_000;
/// Covers a transaction's other fields, and the least size that the oracle charges for.
const ENVELOPE_BYTES: u64 = 150;

sol! {
    function getL1FeeUpperBound(uint256 unsignedSize) returns (uint256);
    function getOperatorFee(uint256 gasUsed) returns (uint256);
}

/// Both fees are linear, so a few readings price every transaction. All zero on other chains.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct RollupFees {
    for_sample_bytes: U256,
    for_sample_gas: U256,
    flat: U256,
}

impl RollupFees {
    /// The most, in wei, for a transaction with this much calldata and gas.
    pub fn of(&self, bytes: usize, gas: u64) -> U256 {
        let share = |fee: U256, part: u64, whole: u64| {
            fee.saturating_mul(U256::from(part)).div_ceil(U256::from(whole))
        };
        share(self.for_sample_bytes, bytes as u64 + ENVELOPE_BYTES, SAMPLE_BYTES)
            .saturating_add(share(self.for_sample_gas, gas, SAMPLE_GAS))
            .saturating_add(self.flat)
    }
}

impl Node {
    pub async fn rollup_fees(&self) -> Result<RollupFees> {
        if !self.has_code(OP_GAS_PRICE_ORACLE).await? {
            return Ok(RollupFees::default());
        }
        let data = getL1FeeUpperBoundCall { unsignedSize: U256::from(SAMPLE_BYTES) };
        let (for_sample_bytes, flat, with_gas) = tokio::try_join!(
            self.read(OP_GAS_PRICE_ORACLE, data),
            self.operator_fee(0),
            self.operator_fee(SAMPLE_GAS)
        )?;
        Ok(RollupFees { for_sample_bytes, for_sample_gas: with_gas.saturating_sub(flat), flat })
    }

    /// Before the Isthmus upgrade the oracle has no such function, and the chain no such fee.
    async fn operator_fee(&self, gas: u64) -> Result<U256> {
        match self.read(OP_GAS_PRICE_ORACLE, getOperatorFeeCall { gasUsed: U256::from(gas) }).await {
            Err(error) if error.class == ErrorClass::Reverted => Ok(U256::ZERO),
            fee => fee,
        }
    }
}
