//! The logs that end a delegated key or a resting order.

use alloy::primitives::{B256, LogData};
use alloy::sol_types::SolEvent;
use holdfast_chain::MinedLog;
use holdfast_protocol::contracts::AccountInterface::RestingOrderTriggered;
use holdfast_protocol::delegation::Ending;
use holdfast_store::MinedEnding;

pub(super) fn topics() -> impl Iterator<Item = B256> {
    Ending::TOPICS.into_iter().chain([RestingOrderTriggered::SIGNATURE_HASH])
}

pub(super) fn ending_in(mined: &MinedLog, chain_id: u64) -> Option<MinedEnding> {
    let log: &LogData = &mined.log.data;
    let (ending, trigger) = match RestingOrderTriggered::decode_log_data(log) {
        Ok(event) => (Ending::Order(event.order), Some(mined.tx_hash)),
        Err(_) => (Ending::from_log(log)?, None),
    };
    let (account, block, log_index) = (mined.log.address, mined.block, mined.index);
    Some(MinedEnding { account, chain_id, block, log_index, ending, trigger })
}
