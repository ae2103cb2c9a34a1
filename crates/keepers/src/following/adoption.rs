//! Reads what happened to an account before the service knew of it.

use std::collections::HashSet;

use alloy::primitives::Address;
use futures::future::try_join_all;

use super::Following;
use super::trades::market_filters_of;
use crate::Result;

const ACCOUNTS_PER_ROUND: u32 = 100;
/// How far back activity reaches for an account that has no code. Its balance is right regardless.
const LOOK_BACK_BLOCKS: u64 = 10_000;

impl Following {
    /// Adopts the next accounts, and says whether there may be more.
    pub(super) async fn adopt(&self) -> Result<bool> {
        let chain_id = self.node.chain_id();
        // The follower's steps after this cursor all know these accounts.
        let turn = self.turn.lock().await;
        let through = self.store.adopted_through(chain_id).await?;
        self.progress.send_modify(|progress| progress.adopted_through = through);
        let accounts = self.store.accounts_after(through, ACCOUNTS_PER_ROUND).await?;
        let Some(cursor) = self.cursor().await?.filter(|_| !accounts.is_empty()) else { return Ok(false) };
        let rewinds = *turn;
        drop(turn);

        let addresses: Vec<Address> = accounts.iter().map(|account| account.address).collect();
        let has_code = try_join_all(addresses.iter().map(|address| self.node.has_code(*address))).await?;
        let deployed: Vec<Address> =
            addresses.iter().zip(has_code).filter_map(|(address, has)| has.then_some(*address)).collect();

        let recent = cursor.number.saturating_sub(LOOK_BACK_BLOCKS)..=cursor.number;
        let mut logs = self.node.logs_between(recent, &self.sources.transfers_of(&addresses)).await?;
        if !deployed.is_empty() {
            // Keys follow from all of an account's events, however old.
            logs.extend(self.node.logs_between(0..=cursor.number, &self.sources.events_of(&deployed)).await?);
            if let Some(filters) = self.sources.perps.and_then(|perps| market_filters_of(perps, &logs)) {
                logs.extend(self.node.logs_between(0..=cursor.number, &filters).await?);
            }
            logs.sort_by_key(|log| (log.block, log.index));
        }
        let records = self.sources.records(&self.node, &logs, &HashSet::from_iter(addresses)).await?;

        let turn = self.turn.lock().await;
        if *turn == rewinds {
            let mut write = self.store.write().await?;
            records.save(&mut write).await?;
            for account in &accounts {
                write.adopt(chain_id, account).await?;
            }
            write.commit().await?;
            self.has_progressed.ring();
        }
        Ok(true)
    }
}
