//! Watching mined transactions until they are final.

use holdfast_store::Mined;
use tokio::time::Instant;

use super::{Next, SenderLoop};
use crate::{Relayer, Result, lock};

impl SenderLoop<'_> {
    /// Reopens what a reorg has undone, and forgets what is final. `None` if all is as it was recorded.
    pub(super) async fn review(&mut self) -> Result<Option<Next>> {
        let Relayer { store, node, tuning, .. } = self.relayer;
        self.review_at = Instant::now();
        let mined = store.mined(self.id).await?;
        if !mined.is_empty() {
            let head = node.head().await?;
            let finals = mined.partition_point(|mined| mined.block + tuning.finality_blocks <= head.number);
            // A block vouches for those before it. So the newest is checked, and the newest that is forgotten.
            let newest_final = mined[..finals].last().filter(|_| finals < mined.len());
            for mined in mined.last().into_iter().chain(newest_final) {
                let standing =
                    if mined.block == head.number { Some(head) } else { node.block(mined.block).await? };
                match standing {
                    Some(block) if block.hash == mined.block_hash => {}
                    None if !self.doubt_has_lasted() => return Ok(Some(Next::After(tuning.poll))),
                    _ => return self.reopen(mined).await.map(Some),
                }
            }
            self.forget(&mined[..finals]).await?;
        }
        self.review_at = Instant::now() + tuning.poll;
        Ok(None)
    }

    /// A nonce that was mined and is in flight again has been reopened, here or by the follower.
    pub(super) fn notice_reorg(&mut self, nonce: u64) {
        if self.settled.take_if(|settled| nonce <= *settled).is_some() {
            let chain = self.id.chain_id;
            tracing::warn!(chain, sender = %self.id.address, nonce, "a transaction has left the chain");
            lock(&self.relayer.proven).forget();
            self.relayer.counts.reorgs.add(1);
            self.flight = None;
        }
    }

    async fn reopen(&mut self, mined: &Mined) -> Result<Next> {
        let mut write = self.relayer.store.write().await?;
        write.mark_unmined(self.id, mined.nonce).await?;
        write.commit().await?;
        Ok(Next::Now)
    }

    async fn forget(&self, finals: &[Mined]) -> Result<()> {
        if finals.is_empty() {
            return Ok(());
        }
        let mut write = self.relayer.store.write().await?;
        for mined in finals {
            write.release_final(self.id, *mined).await?;
        }
        Ok(write.commit().await?)
    }
}
