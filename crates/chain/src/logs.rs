//! Reading logs within whatever limits a node sets.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::time::Duration;

use alloy::primitives::{B256, Log};
use alloy::rpc::types::{self, Filter};
use futures::future::try_join_all;

use crate::{Block, ErrorClass, Node, Result};

const FIRST_BACK_OFF: Duration = Duration::from_millis(250);
const LAST_BACK_OFF: Duration = Duration::from_secs(8);

/// A log with its place in the chain.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MinedLog {
    pub block: u64,
    pub index: u64,
    pub tx_hash: B256,
    /// The block's time, which not every node gives with a range of logs.
    pub time: Option<u64>,
    pub log: Log,
}

impl Node {
    /// The logs that match any filter, in the chain's order. By hash, so that a node that lacks the block
    /// says so, and does not answer with no logs.
    pub(crate) async fn logs_in(&self, block: &Block, filters: &[Filter]) -> Result<Vec<MinedLog>> {
        let filters: Vec<_> = filters.iter().map(|filter| filter.clone().at_block_hash(block.hash)).collect();
        let logs = try_join_all(filters.iter().map(|filter| self.logs(filter))).await?;
        let logs = self.in_order(logs.into_iter().flatten())?;
        Ok(logs.into_iter().map(|log| MinedLog { time: Some(block.time), ..log }).collect())
    }

    /// The same for a range. It halves the range while that is too large, and waits out a rate limit.
    pub async fn logs_between(
        &self,
        blocks: RangeInclusive<u64>,
        filters: &[Filter],
    ) -> Result<Vec<MinedLog>> {
        let mut logs = Vec::new();
        for filter in filters {
            let (mut from, end) = (*blocks.start(), *blocks.end());
            let (mut span, mut back_off) = (end.saturating_sub(from), FIRST_BACK_OFF);
            while from <= end {
                let to = end.min(from + span);
                match self.logs(&filter.clone().from_block(from).to_block(to)).await {
                    Ok(found) => {
                        logs.extend(found);
                        (from, back_off) = (to + 1, FIRST_BACK_OFF);
                    }
                    Err(error) if error.class == ErrorClass::RateLimited && back_off <= LAST_BACK_OFF => {
                        tokio::time::sleep(back_off).await;
                        back_off *= 2;
                    }
                    // A vendor's own word for "too large" may not be in the table.
                    Err(error)
                        if to > from
                            && matches!(error.class, ErrorClass::RangeTooLarge | ErrorClass::Unknown) =>
                    {
                        span = (to - from) / 2;
                    }
                    Err(error) => return Err(error),
                }
            }
        }
        self.in_order(logs)
    }

    fn in_order(&self, logs: impl IntoIterator<Item = types::Log>) -> Result<Vec<MinedLog>> {
        let mut by_place = BTreeMap::new();
        for log in logs {
            let (Some(block), Some(index), Some(tx_hash)) =
                (log.block_number, log.log_index, log.transaction_hash)
            else {
                return Err(self.unavailable("it gave a log that is in no block"));
            };
            by_place.insert(
                (block, index),
                MinedLog { block, index, tx_hash, time: log.block_timestamp, log: log.inner },
            );
        }
        Ok(by_place.into_values().collect())
    }
}
