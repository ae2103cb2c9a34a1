//! The relayer's queue.

use alloy_primitives::{Address, B256, Bytes, Log};
use holdfast_api::{Failure, OperationState};
use holdfast_protocol::Authority;
use serde::{Deserialize, Serialize};

use crate::column::{from_json, from_name, hex, int, json, parse, uint};
use crate::{Result, Sender, Store, Write};

/// A call that the relayer makes. It must be harmless to make twice, and need no particular caller.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Job {
    /// For an operation, its digest.
    pub id: B256,
    /// Whom it is for. One account's jobs run in order.
    pub account: Address,
    pub target: Address,
    pub data: Bytes,
    /// If the target is an account that this call may deploy: the hash of its first keys.
    pub salt: Option<B256>,
    /// The job is done when a log has this address, and starts with these topics and this data.
    pub evidence: Log,
    /// For an operation: its lane and sequence number.
    pub nonce: Option<(Lane, u64)>,
}

impl Job {
    /// Among the topics of the evidence, it matches every topic.
    pub const ANY_TOPIC: B256 = B256::repeat_byte(0xff);
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lane {
    pub authority: Authority,
    pub actor: Address,
    pub number: u16,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct QueuedJob {
    pub job: Job,
    pub gas: u32,
    /// The chain's head when it was queued.
    pub queued_block: u64,
}

type Row = (String, i64, i64);

fn read_all(rows: Vec<Row>) -> Result<Vec<QueuedJob>> {
    let read = |(content, gas, block): Row| {
        let gas = gas.try_into().unwrap_or(u32::MAX);
        Ok(QueuedJob { job: from_json(&content)?, gas, queued_block: uint(block) })
    };
    rows.into_iter().map(read).collect()
}

impl Store {
    /// A job's state, and how many transactions it has been put in.
    pub async fn job_state(&self, id: B256) -> Result<Option<(OperationState, u64)>> {
        let query = sqlx::query_as("SELECT status, tx_hash, failure, sendings FROM jobs WHERE id = $1");
        let row: Option<(String, Option<String>, Option<String>, i64)> =
            query.bind(hex(id)).fetch_optional(&self.reader).await?;
        let Some((status, tx_hash, failure, sendings)) = row else { return Ok(None) };
        let state = OperationState {
            id,
            status: from_name(status)?,
            tx_hash: tx_hash.as_deref().map(parse).transpose()?,
            failure: failure.as_deref().map(from_json).transpose()?,
        };
        Ok(Some((state, uint(sendings))))
    }

    pub async fn job_chain(&self, id: B256) -> Result<u64> {
        let query = sqlx::query_scalar("SELECT chain_id FROM jobs WHERE id = $1");
        Ok(uint(query.bind(hex(id)).fetch_one(&self.reader).await?))
    }

    /// Those that no transaction carries, oldest first.
    pub async fn queued_jobs(&self, chain_id: u64, limit: u32) -> Result<Vec<QueuedJob>> {
        let sql = "SELECT content, gas, queued_block FROM jobs WHERE chain_id = $1 AND status = 'queued'
                   ORDER BY position LIMIT $2";
        read_all(
            sqlx::query_as(sql).bind(int(chain_id)).bind(i64::from(limit)).fetch_all(&self.reader).await?,
        )
    }

    /// An account's jobs that have no outcome yet, oldest first.
    pub async fn open_jobs(&self, chain_id: u64, account: Address) -> Result<Vec<QueuedJob>> {
        let sql = "SELECT content, gas, queued_block FROM jobs
                   WHERE account = $1 AND chain_id = $2 AND status IN ('queued', 'sent') ORDER BY position";
        read_all(sqlx::query_as(sql).bind(hex(account)).bind(int(chain_id)).fetch_all(&self.reader).await?)
    }

    /// In their order in the transaction.
    pub async fn carried_jobs(&self, sender: Sender, nonce: u64) -> Result<Vec<QueuedJob>> {
        let sql =
            "SELECT content, gas, queued_block FROM jobs WHERE chain_id = $1 AND sender = $2 AND nonce = $3
                   ORDER BY position";
        let query = sqlx::query_as(sql).bind(int(sender.chain_id)).bind(hex(sender.address)).bind(int(nonce));
        read_all(query.fetch_all(&self.reader).await?)
    }
}

impl Write {
    /// Puts a job at the end of the queue, if it is new or has failed.
    pub async fn enqueue(&mut self, chain_id: u64, queued: &QueuedJob) -> Result<()> {
        let position = self.next_number("jobs").await?;
        let sql =
            "INSERT INTO jobs (id, chain_id, position, account, content, gas, queued_block, status, sendings)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, 'queued', 0)
                   ON CONFLICT (id) DO UPDATE SET position = $3, content = $5, gas = $6, status = 'queued',
                       sender = NULL, nonce = NULL, tx_hash = NULL, failure = NULL
                   WHERE jobs.status = 'failed'";
        sqlx::query(sql)
            .bind(hex(queued.job.id))
            .bind(int(chain_id))
            .bind(position)
            .bind(hex(queued.job.account))
            .bind(json(&queued.job)?)
            .bind(i64::from(queued.gas))
            .bind(int(queued.queued_block))
            .execute(&mut *self.0)
            .await?;
        Ok(())
    }

    /// Only `account`'s own event can settle its job, whoever sent the transaction.
    pub async fn mark_executed(
        &mut self,
        id: B256,
        account: Address,
        tx_hash: B256,
        block: u64,
    ) -> Result<()> {
        let sql = "UPDATE jobs SET status = 'executed', tx_hash = $3, block = $4, failure = NULL
                   WHERE id = $1 AND account = $2";
        let query = sqlx::query(sql).bind(hex(id)).bind(hex(account)).bind(hex(tx_hash)).bind(int(block));
        query.execute(&mut *self.0).await?;
        Ok(())
    }

    /// `tx_hash` is the transaction in which it failed, if it got that far.
    pub async fn mark_failed(&mut self, id: B256, tx_hash: Option<B256>, failure: &Failure) -> Result<()> {
        let sql = "UPDATE jobs SET status = 'failed', tx_hash = $2, failure = $3
                   WHERE id = $1 AND status <> 'executed'";
        let query = sqlx::query(sql).bind(hex(id)).bind(tx_hash.map(hex)).bind(json(failure)?);
        query.execute(&mut *self.0).await?;
        Ok(())
    }
}
