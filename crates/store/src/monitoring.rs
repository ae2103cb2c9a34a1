//! What clients and operators watch: the states of many jobs at once, and how much waits in each queue.

use alloy_primitives::B256;
use holdfast_api::OperationState;
use tokio::sync::watch;

use crate::column::{hex, int, parse, placeholders, uint};
use crate::jobs::read_state;
use crate::{Result, Store, lists};

pub struct Backlog {
    pub accounts: u64,
    pub letters: u64,
    /// By endpoint.
    pub webhooks: Vec<(String, u64)>,
}

pub struct ChainBacklog {
    pub queued_jobs: u64,
    pub sent_jobs: u64,
    pub followed_block: Option<u64>,
}

impl Store {
    /// Changes with each commit of this instance. Other instances' commits do not show.
    pub fn commits(&self) -> watch::Receiver<()> {
        self.commits.subscribe()
    }

    /// In no order, and without the ids that are unknown.
    pub async fn states_of(&self, ids: &[B256]) -> Result<Vec<OperationState>> {
        let mut states = Vec::new();
        for part in lists::parts(ids) {
            let sql = format!(
                "SELECT id, status, tx_hash, failure FROM jobs WHERE id IN ({})",
                placeholders(1, part.len())
            );
            let mut query = sqlx::query_as(sqlx::AssertSqlSafe(sql));
            for id in part {
                query = query.bind(hex(id));
            }
            let rows: Vec<(String, String, Option<String>, Option<String>)> =
                query.fetch_all(&self.reader).await?;
            for (id, status, tx_hash, failure) in rows {
                states.push(read_state(parse(&id)?, (status, tx_hash, failure))?);
            }
        }
        Ok(states)
    }

    pub async fn backlog(&self) -> Result<Backlog> {
        let sql = "SELECT (SELECT COALESCE(MAX(number), 0) FROM accounts), (SELECT COUNT(*) FROM outbox)";
        let (accounts, letters): (i64, i64) = sqlx::query_as(sql).fetch_one(&self.reader).await?;
        let query = sqlx::query_as("SELECT endpoint, COUNT(*) FROM webhook_messages GROUP BY endpoint");
        let webhooks: Vec<(String, i64)> = query.fetch_all(&self.reader).await?;
        let webhooks = webhooks.into_iter().map(|(endpoint, count)| (endpoint, uint(count))).collect();
        Ok(Backlog { accounts: uint(accounts), letters: uint(letters), webhooks })
    }

    pub async fn chain_backlog(&self, chain_id: u64) -> Result<ChainBacklog> {
        let sql = "SELECT status, COUNT(*) FROM jobs WHERE status IN ('queued', 'sent') AND chain_id = $1
                   GROUP BY status";
        let counts: Vec<(String, i64)> =
            sqlx::query_as(sql).bind(int(chain_id)).fetch_all(&self.reader).await?;
        let count = |status| counts.iter().find(|row| row.0 == status).map_or(0, |row| uint(row.1));
        let followed_block = self.checkpoints(chain_id, u64::MAX, 1).await?.first().map(|(block, _)| *block);
        Ok(ChainBacklog { queued_jobs: count("queued"), sent_jobs: count("sent"), followed_block })
    }
}
