//! How far each chain has been followed, the events found there, and undoing both after a reorg.

use std::collections::HashMap;

use alloy_primitives::{Address, B256, LogData};

use crate::column::{from_json, hex, int, json, parse, placeholders, uint};
use crate::lists::parts;
use crate::{Result, Store, Write};

/// Each of the latest blocks keeps its checkpoint.
const DENSE_CHECKPOINTS: u64 = 256;
/// Of older blocks, one in this many does.
const SPARSE_CHECKPOINT_STEP: u64 = 64;

/// A log that changes an account's state: its deployment, keys, implementation or settings.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Event {
    pub block: u64,
    pub log_index: u64,
    pub time: u64,
    pub log: LogData,
}

impl Store {
    /// Numbers and hashes, newest first. The first is the chain's cursor.
    pub async fn checkpoints(&self, chain_id: u64, up_to: u64, limit: u32) -> Result<Vec<(u64, B256)>> {
        let sql = "SELECT block, hash FROM checkpoints WHERE chain_id = $1 AND block <= $2
                   ORDER BY block DESC LIMIT $3";
        let query = sqlx::query_as(sql).bind(int(chain_id)).bind(int(up_to)).bind(i64::from(limit));
        let rows: Vec<(i64, String)> = query.fetch_all(&self.reader).await?;
        rows.into_iter().map(|(block, hash)| Ok((uint(block), parse(&hash)?))).collect()
    }

    /// Oldest first.
    pub async fn events(&self, account: Address, chain_id: u64) -> Result<Vec<Event>> {
        let sql = "SELECT block, log_index, time, log FROM events WHERE account = $1 AND chain_id = $2
                   ORDER BY block, log_index";
        let query = sqlx::query_as(sql).bind(hex(account)).bind(int(chain_id));
        let read = |(block, log_index, time, log): (i64, i64, i64, String)| {
            let [block, log_index, time] = [block, log_index, time].map(uint);
            Ok(Event { block, log_index, time, log: from_json(&log)? })
        };
        query.fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }
}

impl Write {
    pub async fn add_checkpoint(&mut self, chain_id: u64, block: u64, hash: B256) -> Result<()> {
        let query = sqlx::query("INSERT INTO checkpoints (chain_id, block, hash) VALUES ($1, $2, $3)");
        query.bind(int(chain_id)).bind(int(block)).bind(hex(hash)).execute(&mut *self.0).await?;

        let aged = block.saturating_sub(DENSE_CHECKPOINTS);
        if !aged.is_multiple_of(SPARSE_CHECKPOINT_STEP) {
            let query = sqlx::query("DELETE FROM checkpoints WHERE chain_id = $1 AND block = $2");
            query.bind(int(chain_id)).bind(int(aged)).execute(&mut *self.0).await?;
        }
        Ok(())
    }

    /// Does nothing if the event is there already.
    pub async fn add_event(&mut self, account: Address, chain_id: u64, event: &Event) -> Result<()> {
        let sql = "INSERT INTO events (chain_id, block, log_index, account, time, log)
                   VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING";
        sqlx::query(sql)
            .bind(int(chain_id))
            .bind(int(event.block))
            .bind(int(event.log_index))
            .bind(hex(account))
            .bind(int(event.time))
            .bind(json(&event.log)?)
            .execute(&mut *self.0)
            .await?;
        self.request_key_check(account).await
    }

    /// Those of `ids` that are jobs, each with the transaction and block in which it is known to have executed.
    pub async fn executions(&mut self, ids: &[B256]) -> Result<HashMap<B256, Option<(B256, u64)>>> {
        let mut found = HashMap::new();
        for part in parts(ids) {
            let list = placeholders(1, part.len());
            let sql = format!("SELECT id, status, tx_hash, block FROM jobs WHERE id IN ({list})");
            let query = part
                .into_iter()
                .fold(sqlx::query_as(sqlx::AssertSqlSafe(sql)), |query, id| query.bind(hex(id)));
            let rows: Vec<(String, String, Option<String>, Option<i64>)> =
                query.fetch_all(&mut *self.0).await?;
            for (id, status, tx_hash, block) in rows {
                let tx_hash = tx_hash.filter(|_| status == "executed").as_deref().map(parse).transpose()?;
                found.insert(parse(&id)?, tx_hash.zip(block.map(uint)));
            }
        }
        Ok(found)
    }

    /// Forgets all that was learnt from `block` on.
    pub async fn rewind(&mut self, chain_id: u64, block: u64) -> Result<()> {
        for sql in [
            "UPDATE account_chains SET usdc_balance = NULL WHERE chain_id = $1
             AND account IN (SELECT account FROM activity WHERE chain_id = $1 AND block >= $2)",
            "UPDATE key_checks SET revision = revision + 1, due_at = 0
             WHERE account IN (SELECT account FROM events WHERE chain_id = $1 AND block >= $2)",
            // Their senders settle these again, since either side may have read the old chain last.
            "UPDATE jobs SET status = 'sent', block = NULL, failure = NULL
             WHERE chain_id = $1 AND sender IS NOT NULL AND (block >= $2 OR EXISTS (
                 SELECT 1 FROM transactions AS carrier WHERE carrier.chain_id = $1 AND carrier.block >= $2
                 AND carrier.sender = jobs.sender AND carrier.nonce = jobs.nonce
             ))",
            "UPDATE transactions SET block = NULL, block_hash = NULL WHERE chain_id = $1 AND block >= $2",
            "UPDATE jobs SET status = 'queued', tx_hash = NULL, block = NULL
             WHERE chain_id = $1 AND block >= $2 AND status = 'executed' AND sender IS NULL",
            "UPDATE grants SET revoked_block = NULL WHERE chain_id = $1 AND revoked_block >= $2",
            // A cancelled order stays cancelled here. A triggered one is the keeper's to look after again.
            "UPDATE resting_orders SET claimed = CASE WHEN tx_hash IS NULL THEN 0 ELSE 1 END, final_block = NULL,
             tx_hash = NULL WHERE chain_id = $1 AND final_block >= $2",
            "DELETE FROM endings WHERE chain_id = $1 AND block >= $2",
            "DELETE FROM activity WHERE chain_id = $1 AND block >= $2",
            "DELETE FROM bridge_transfers WHERE chain_id = $1 AND block >= $2",
            "DELETE FROM trading_events WHERE chain_id = $1 AND block >= $2",
            "DELETE FROM events WHERE chain_id = $1 AND block >= $2",
            "DELETE FROM checkpoints WHERE chain_id = $1 AND block >= $2",
        ] {
            sqlx::query(sql).bind(int(chain_id)).bind(int(block)).execute(&mut *self.0).await?;
        }
        Ok(())
    }
}
