//! Walks a chain from a cursor that the caller keeps, and notices when the chain has left it.

use alloy::eips::BlockNumHash;
use alloy::rpc::types::Filter;

use crate::{Block, MinedLog, Node, Result};

/// Blocks this near the head are read one by one, by hash. Older ones are read by range, which trusts that
/// no reorg is deeper and that no node behind the same URL lags further.
const UNSETTLED_BLOCKS: u64 = 64;
/// Bounds the logs that one step holds in memory.
const MAX_RANGE: u64 = 500;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Step {
    /// The cursor is the head.
    AtHead,
    /// The logs after the cursor and up to `block`, which is the next cursor once they are stored.
    Advance { block: Block, logs: Vec<MinedLog> },
    /// The node's chain does not lead through the cursor. [`Follower::first_lost`] says what to forget.
    Astray,
}

pub struct Follower {
    node: Node,
    filters: Vec<Filter>,
}

impl Follower {
    pub fn new(node: Node, filters: Vec<Filter>) -> Self {
        Self { node, filters }
    }

    pub async fn step(&self, cursor: BlockNumHash, head: &Block) -> Result<Step> {
        if head.number <= cursor.number {
            return Ok(if head.hash == cursor.hash { Step::AtHead } else { Step::Astray });
        }
        let next = match cursor.number + 1 {
            number if number == head.number => *head,
            number => self.node.existing_block(number).await?,
        };
        if next.parent != cursor.hash {
            return Ok(Step::Astray);
        }
        let settled = head.number.saturating_sub(UNSETTLED_BLOCKS);
        if settled <= next.number {
            return Ok(Step::Advance { logs: self.node.logs_in(&next, &self.filters).await?, block: next });
        }
        let block = self.node.existing_block(settled.min(cursor.number + MAX_RANGE)).await?;
        let logs = self.node.logs_between(next.number..=block.number, &self.filters).await?;
        Ok(Step::Advance { block, logs })
    }

    /// The first block to forget, given the caller's newest checkpoints up to the head, newest first.
    /// `None` while they show no difference: the node only lags, or has restarted and made no other block yet.
    pub async fn first_lost(&self, checkpoints: &[BlockNumHash]) -> Result<Option<u64>> {
        for (index, checkpoint) in checkpoints.iter().enumerate() {
            if self.node.existing_block(checkpoint.number).await?.hash == checkpoint.hash {
                return Ok((index > 0).then_some(checkpoint.number + 1));
            }
        }
        Ok(checkpoints.last().map(|oldest| oldest.number))
    }
}
