//! The relayer's queue.

use std::collections::HashMap;

use alloy_primitives::{Address, B256, Bytes, Log};
use holdfast_api::{Failure, OperationState};
use holdfast_protocol::Authority;
use serde::{Deserialize, Serialize};
use sqlx::AssertSqlSafe;

use crate::column::{from_json, from_name, hex, int, json, name, parse, placeholders, uint};
use crate::{Result, Sender, Store, StoredAccount, Write};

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

/// Who pays for a job's gas.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Funding {
    Sponsored,
    /// Sponsored, from a reserve if need be.
    Safety,
    /// The rejection of a pending proposal, which no other account's spending and no price holds up.
    Defence,
    /// The account, in USDC.
    Paid,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct QueuedJob {
    pub job: Job,
    pub gas: u32,
    pub funding: Funding,
    /// The chain's head when it was queued.
    pub queued_block: u64,
}

type Row = (String, i64, String, i64);
type StateRow = (String, String, Option<String>, Option<String>, i64);

const SELECT: &str = "SELECT content, gas, funding, queued_block FROM jobs";
const DEFENDING: &str =
    "SELECT account FROM jobs WHERE chain_id = $1 AND funding = 'defence' AND status IN ('queued', 'sent')";
/// Well below every database's limit on a query's parameters.
const JOBS_PER_INSERT: usize = 100;

fn read_all(rows: Vec<Row>) -> Result<Vec<QueuedJob>> {
    let read = |(content, gas, funding, block): Row| {
        let gas = gas.try_into().unwrap_or(u32::MAX);
        Ok(QueuedJob {
            job: from_json(&content)?,
            gas,
            funding: from_name(funding)?,
            queued_block: uint(block),
        })
    };
    rows.into_iter().map(read).collect()
}

pub(crate) fn read_state(
    id: B256,
    (status, tx_hash, failure): (String, Option<String>, Option<String>),
) -> Result<OperationState> {
    Ok(OperationState {
        id,
        status: from_name(status)?,
        tx_hash: tx_hash.as_deref().map(parse).transpose()?,
        failure: failure.as_deref().map(from_json).transpose()?,
    })
}

fn open_among(columns: &str, accounts: usize) -> AssertSqlSafe<String> {
    let list = placeholders(2, accounts);
    AssertSqlSafe(format!(
        "{columns} WHERE account IN ({list}) AND chain_id = $1 AND status IN ('queued', 'sent') ORDER BY position"
    ))
}

impl Store {
    /// A job's state, and how many transactions it has been put in.
    pub async fn job_state(&self, id: B256) -> Result<Option<(OperationState, u64)>> {
        Ok(self.job_histories(&[id]).await?.remove(&id))
    }

    /// The same for each of `ids` that is a job's.
    pub async fn job_histories(&self, ids: &[B256]) -> Result<HashMap<B256, (OperationState, u64)>> {
        if ids.is_empty() {
            return Ok(HashMap::new());
        }
        let list = placeholders(1, ids.len());
        let sql = format!("SELECT id, status, tx_hash, failure, sendings FROM jobs WHERE id IN ({list})");
        let query = ids.iter().fold(sqlx::query_as(AssertSqlSafe(sql)), |query, id| query.bind(hex(id)));
        let read = |(id, status, tx_hash, failure, sendings): StateRow| {
            let state = read_state(parse(&id)?, (status, tx_hash, failure))?;
            Ok((state.id, (state, uint(sendings))))
        };
        query.fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }

    /// An account, and whether its keys have ever moved or may be moving. It is one query, since each
    /// operation asks.
    pub async fn account_to_relay(&self, address: Address) -> Result<Option<(StoredAccount, bool)>> {
        let sql = "SELECT number, first_keys,
                       (SELECT COUNT(*) FROM key_updates WHERE account = $1)
                       + (SELECT COUNT(due_at) FROM key_checks WHERE account = $1)
                   FROM accounts WHERE address = $1";
        let read = |(number, keys, moves): (i64, String, i64)| {
            Ok((StoredAccount { address, number: uint(number), first_keys: from_json(&keys)? }, moves > 0))
        };
        sqlx::query_as(sql).bind(hex(address)).fetch_optional(&self.reader).await?.map(read).transpose()
    }

    pub async fn job_chain(&self, id: B256) -> Result<u64> {
        let query = sqlx::query_scalar("SELECT chain_id FROM jobs WHERE id = $1");
        Ok(uint(query.bind(hex(id)).fetch_one(&self.reader).await?))
    }

    /// The oldest jobs that `sender` may take: those of accounts that no other sender has a transaction for
    /// which is not final. So one run of nonces orders an account's jobs, even through a reorg.
    ///
    /// With `only_defences`, it is the jobs of accounts that have a [`Funding::Defence`] waiting.
    pub async fn jobs_for(&self, sender: Sender, limit: u32, only_defences: bool) -> Result<Vec<QueuedJob>> {
        let among = if only_defences { format!("AND account IN ({DEFENDING})") } else { String::new() };
        let sql = format!(
            "{SELECT} WHERE chain_id = $1 AND status = 'queued' {among} AND NOT EXISTS (
                 SELECT 1 FROM jobs AS other WHERE other.account = jobs.account AND other.chain_id = $1
                 AND other.sender IS NOT NULL AND other.sender <> $2
             ) ORDER BY position LIMIT $3"
        );
        let query = sqlx::query_as(AssertSqlSafe(sql)).bind(int(sender.chain_id)).bind(hex(sender.address));
        read_all(query.bind(i64::from(limit)).fetch_all(&self.reader).await?)
    }

    pub async fn has_open_defence(&self, chain_id: u64) -> Result<bool> {
        Ok(sqlx::query(DEFENDING).bind(int(chain_id)).fetch_optional(&self.reader).await?.is_some())
    }

    /// An account's jobs that have no outcome yet, oldest first.
    pub async fn open_jobs(&self, chain_id: u64, account: Address) -> Result<Vec<QueuedJob>> {
        self.open_jobs_among(chain_id, &[account]).await
    }

    /// The same for one account or more.
    pub async fn open_jobs_among(&self, chain_id: u64, accounts: &[Address]) -> Result<Vec<QueuedJob>> {
        let query = sqlx::query_as(open_among(SELECT, accounts.len())).bind(int(chain_id));
        read_all(
            accounts.iter().fold(query, |query, one| query.bind(hex(one))).fetch_all(&self.reader).await?,
        )
    }

    /// The lanes and sequence numbers of an account's open operations, and of its latest that are not final.
    pub async fn claimed_sequences(&self, chain_id: u64, account: Address) -> Result<Vec<(Lane, u64)>> {
        let sql =
            "SELECT content FROM jobs WHERE account = $1 AND chain_id = $2 AND status IN ('queued', 'sent')
                   UNION ALL SELECT content FROM (
                       SELECT content FROM jobs WHERE account = $1 AND chain_id = $2 AND sender IS NOT NULL
                       AND status = 'executed' ORDER BY position DESC LIMIT 64
                   ) AS latest";
        let query = sqlx::query_scalar(sql).bind(hex(account)).bind(int(chain_id));
        let jobs: Vec<String> = query.fetch_all(&self.reader).await?;
        jobs.iter().filter_map(|job| from_json(job).map(|job: Job| job.nonce).transpose()).collect()
    }

    /// In their order in the transaction.
    pub async fn carried_jobs(&self, sender: Sender, nonce: u64) -> Result<Vec<QueuedJob>> {
        let sql = format!("{SELECT} WHERE chain_id = $1 AND sender = $2 AND nonce = $3 ORDER BY position");
        let query = sqlx::query_as(AssertSqlSafe(sql)).bind(int(sender.chain_id)).bind(hex(sender.address));
        read_all(query.bind(int(nonce)).fetch_all(&self.reader).await?)
    }
}

impl Write {
    /// The id and the account of each open job of one account or more. No other is added until this write ends.
    pub async fn open_job_ids(
        &mut self,
        chain_id: u64,
        accounts: &[Address],
    ) -> Result<Vec<(B256, Address)>> {
        let query =
            sqlx::query_as(open_among("SELECT id, account FROM jobs", accounts.len())).bind(int(chain_id));
        let query = accounts.iter().fold(query, |query, one| query.bind(hex(one)));
        let rows: Vec<(String, String)> = query.fetch_all(&mut *self.0).await?;
        rows.iter().map(|(id, account)| Ok((parse(id)?, parse(account)?))).collect()
    }

    /// Puts jobs at the end of the queue, if they are new or have failed. Their ids must differ.
    pub async fn enqueue(&mut self, chain_id: u64, jobs: &[QueuedJob]) -> Result<()> {
        for chunk in jobs.chunks(JOBS_PER_INSERT) {
            let count = int(chunk.len() as u64);
            let sql = "INSERT INTO counters (name, value) VALUES ('jobs', $1)
                       ON CONFLICT (name) DO UPDATE SET value = counters.value + $1 RETURNING value";
            let last: i64 = sqlx::query_scalar(sql).bind(count).fetch_one(&mut *self.0).await?;

            let row = |row| format!("($1, 'queued', 0, {})", placeholders(2 + 7 * row, 7));
            let sql = format!(
                "INSERT INTO jobs (chain_id, status, sendings, id, position, account, content, gas, funding, queued_block)
                 VALUES {} ON CONFLICT (id) DO UPDATE SET position = excluded.position, content = excluded.content,
                     gas = excluded.gas, funding = excluded.funding, status = 'queued',
                     sender = NULL, nonce = NULL, tx_hash = NULL, failure = NULL
                 WHERE jobs.status = 'failed'",
                (0..chunk.len()).map(row).collect::<Vec<_>>().join(", ")
            );
            let mut query = sqlx::query(AssertSqlSafe(sql)).bind(int(chain_id));
            for (position, queued) in (last - count + 1..).zip(chunk) {
                query = query
                    .bind(hex(queued.job.id))
                    .bind(position)
                    .bind(hex(queued.job.account))
                    .bind(json(&queued.job)?)
                    .bind(i64::from(queued.gas))
                    .bind(name(&queued.funding)?)
                    .bind(int(queued.queued_block));
            }
            query.execute(&mut *self.0).await?;
        }
        Ok(())
    }

    /// False if the job is no longer as `queued` says.
    pub async fn raise_gas(&mut self, queued: &QueuedJob, gas: u32) -> Result<bool> {
        let query = sqlx::query("UPDATE jobs SET gas = $3 WHERE id = $1 AND gas = $2 AND status = 'queued'");
        let query = query.bind(hex(queued.job.id)).bind(i64::from(queued.gas)).bind(i64::from(gas));
        Ok(query.execute(&mut *self.0).await?.rows_affected() == 1)
    }

    /// Puts a sent job back at its old place in the queue, unless it has been sent `limit` times.
    pub async fn send_again(&mut self, id: B256, limit: u64) -> Result<bool> {
        let sql = "UPDATE jobs SET status = 'queued', sender = NULL, nonce = NULL, tx_hash = NULL
                   WHERE id = $1 AND status = 'sent' AND sendings < $2";
        Ok(sqlx::query(sql).bind(hex(id)).bind(int(limit)).execute(&mut *self.0).await?.rows_affected() == 1)
    }

    /// For the jobs whose evidence is in one transaction.
    pub async fn mark_all_executed(&mut self, ids: &[B256], tx_hash: B256, block: u64) -> Result<()> {
        if ids.is_empty() {
            return Ok(());
        }
        let sql = format!(
            "UPDATE jobs SET status = 'executed', tx_hash = $1, block = $2, failure = NULL WHERE id IN ({})",
            placeholders(3, ids.len())
        );
        let query = sqlx::query(AssertSqlSafe(sql)).bind(hex(tx_hash)).bind(int(block));
        ids.iter().fold(query, |query, id| query.bind(hex(id))).execute(&mut *self.0).await?;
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

    /// `tx_hash` is the transaction in which it failed. Without one, a job that a sender has taken meanwhile
    /// is left to that sender.
    pub async fn mark_failed(&mut self, id: B256, tx_hash: Option<B256>, failure: &Failure) -> Result<()> {
        let sql =
            "UPDATE jobs SET status = 'failed', tx_hash = $2, failure = $3 WHERE id = $1 AND status = $4";
        let query = sqlx::query(sql).bind(hex(id)).bind(tx_hash.map(hex)).bind(json(failure)?);
        let query = query.bind(if tx_hash.is_some() { "sent" } else { "queued" });
        query.execute(&mut *self.0).await?;
        Ok(())
    }
}
