//! What a transaction costs, and how it bids for priority.

use std::collections::BTreeSet;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use holdfast_protocol::SolanaAddress;
use serde::Deserialize;
use serde_json::json;

use super::rpc::{COMMITMENT, InContext, failed};
use super::{Result, Rpc};
use crate::Instruction;
use crate::addresses::{instruction, known};

const COMPUTE_BUDGET: SolanaAddress = known("ComputeBudget111111111111111111111111111111");
const SET_UNIT_LIMIT: u8 = 2;
const SET_UNIT_PRICE: u8 = 3;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct RecentFee {
    prioritization_fee: u64,
}

impl Rpc {
    /// In lamports. The message's blockhash must be one that the node still takes.
    pub(super) async fn fee_for(&self, message: &[u8], min_slot: u64) -> Result<u64> {
        let params =
            json!([STANDARD.encode(message), {"commitment": COMMITMENT, "minContextSlot": min_slot}]);
        let fee: InContext<Option<u64>> = self.call("getFeeForMessage", params).await?;
        fee.value.ok_or_else(|| failed("getFeeForMessage", "it does not know the blockhash"))
    }

    /// In micro-lamports a unit: what three in four recent blocks asked for these accounts.
    pub(super) async fn going_price(&self, instructions: &[Instruction]) -> Result<u64> {
        let accounts = instructions.iter().flat_map(|instruction| &instruction.accounts);
        let written = accounts.filter(|it| it.is_writable).map(|it| SolanaAddress(it.pubkey.to_bytes()));
        let written: BTreeSet<SolanaAddress> = written.collect();
        let mut fees: Vec<RecentFee> = self.call("getRecentPrioritizationFees", json!([written])).await?;
        fees.sort_by_key(|fee| fee.prioritization_fee);
        Ok(fees.get(fees.len() * 3 / 4).map_or(0, |fee| fee.prioritization_fee))
    }
}

pub(super) fn compute_budget(units: u32, price: u64) -> Vec<Instruction> {
    vec![
        instruction(COMPUTE_BUDGET, Vec::new(), &[&[SET_UNIT_LIMIT], &units.to_le_bytes()]),
        instruction(COMPUTE_BUDGET, Vec::new(), &[&[SET_UNIT_PRICE], &price.to_le_bytes()]),
    ]
}
