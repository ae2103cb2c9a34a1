//! The transactions that a sender has signed, from before their broadcast until they are final.
//!
//! Each step holds only if the rows are still as its sender read them. So two instances that both take
//! themselves for a key's sender cannot give a job two transactions, or a nonce two sets of jobs.

use alloy_primitives::{Address, B256, Bytes, keccak256};
use sqlx::AssertSqlSafe;

use crate::column::{hex, int, parse, parse_all, placeholders, uint};
use crate::{Job, Query, Result, Store, Write};

/// One key on one chain, which is one run of nonces.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Sender {
    pub chain_id: u64,
    pub address: Address,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SignedTransaction {
    pub nonce: u64,
    /// Counts fee bumps.
    pub attempt: u64,
    pub raw: Bytes,
}

impl SignedTransaction {
    pub fn hash(&self) -> B256 {
        keccak256(&self.raw)
    }
}

/// Where one of a sender's nonces was mined.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Mined {
    pub nonce: u64,
    pub block: u64,
    pub block_hash: B256,
}

impl Store {
    /// Every attempt at the lowest nonce that is not mined, oldest first.
    pub async fn next_unmined(&self, sender: Sender) -> Result<Vec<SignedTransaction>> {
        let sql =
            "SELECT nonce, attempt, raw FROM transactions WHERE chain_id = $1 AND sender = $2 AND nonce =
                   (SELECT MIN(nonce) FROM transactions WHERE chain_id = $1 AND sender = $2 AND block IS NULL)
                   ORDER BY attempt";
        let query = sqlx::query_as(sql).bind(int(sender.chain_id)).bind(hex(sender.address));
        let read = |(nonce, attempt, raw): (i64, i64, String)| {
            Ok(SignedTransaction { nonce: uint(nonce), attempt: uint(attempt), raw: parse(&raw)? })
        };
        query.fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }

    /// The keys that have a transaction which is not final.
    pub async fn senders(&self, chain_id: u64) -> Result<Vec<Address>> {
        let query = sqlx::query_scalar("SELECT DISTINCT sender FROM transactions WHERE chain_id = $1");
        parse_all(query.bind(int(chain_id)).fetch_all(&self.reader).await?)
    }

    /// Those that are not final yet, lowest first.
    pub async fn mined(&self, sender: Sender) -> Result<Vec<Mined>> {
        let sql = "SELECT DISTINCT nonce, block, block_hash FROM transactions
                   WHERE chain_id = $1 AND sender = $2 AND block IS NOT NULL ORDER BY nonce";
        let query = sqlx::query_as(sql).bind(int(sender.chain_id)).bind(hex(sender.address));
        let read = |(nonce, block, hash): (i64, i64, String)| {
            Ok(Mined { nonce: uint(nonce), block: uint(block), block_hash: parse(&hash)? })
        };
        query.fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }
}

impl Write {
    /// Stores a nonce's first transaction, with the jobs that it carries. False, and the write must be dropped,
    /// if the sender has another in flight or has passed the nonce, or if any job may not go with it.
    pub async fn add_transaction(
        &mut self,
        sender: Sender,
        transaction: &SignedTransaction,
        jobs: &[&Job],
    ) -> Result<bool> {
        let sql = "SELECT 1 FROM transactions WHERE chain_id = $1 AND sender = $2 AND (nonce >= $3 OR block IS NULL)";
        if at_nonce(sql, sender, transaction.nonce).fetch_optional(&mut *self.0).await?.is_some() {
            return Ok(false);
        }
        self.insert_transaction(sender, transaction).await?;
        if jobs.is_empty() {
            return Ok(true);
        }
        let sql = format!(
            "UPDATE jobs SET status = 'sent', sender = $2, nonce = $3, tx_hash = $4, sendings = sendings + 1
             WHERE id IN ({}) AND status = 'queued' AND NOT EXISTS (
                 SELECT 1 FROM jobs AS other WHERE other.account = jobs.account AND other.chain_id = $1
                 AND other.sender IS NOT NULL AND other.sender <> $2
             )",
            placeholders(5, jobs.len())
        );
        let query = at_nonce(AssertSqlSafe(sql), sender, transaction.nonce).bind(hex(transaction.hash()));
        let taken =
            jobs.iter().fold(query, |query, job| query.bind(hex(job.id))).execute(&mut *self.0).await?;
        Ok(taken.rows_affected() == jobs.len() as u64)
    }

    /// Stores `bump` as the attempt after `latest`. False if that is no longer the one in flight.
    pub async fn add_fee_bump(
        &mut self,
        sender: Sender,
        latest: &SignedTransaction,
        bump: &SignedTransaction,
    ) -> Result<bool> {
        if !self.is_in_flight(sender, latest).await? {
            return Ok(false);
        }
        self.insert_transaction(sender, bump).await?;
        let sql = "UPDATE jobs SET tx_hash = $4 WHERE chain_id = $1 AND sender = $2 AND nonce = $3 AND status = 'sent'";
        at_nonce(sql, sender, bump.nonce).bind(hex(bump.hash())).execute(&mut *self.0).await?;
        Ok(true)
    }

    /// Whether it is the latest attempt at a nonce that is not mined.
    pub async fn is_in_flight(&mut self, sender: Sender, transaction: &SignedTransaction) -> Result<bool> {
        let sql = "SELECT raw FROM transactions WHERE chain_id = $1 AND sender = $2 AND nonce = $3 AND block IS NULL
                   ORDER BY attempt DESC LIMIT 1";
        let query = sqlx::query_scalar(sql).bind(int(sender.chain_id)).bind(hex(sender.address));
        let raw: Option<String> = query.bind(int(transaction.nonce)).fetch_optional(&mut *self.0).await?;
        Ok(raw == Some(hex(&transaction.raw)))
    }

    /// False if the nonce is not in flight.
    pub async fn mark_mined(&mut self, sender: Sender, mined: Mined) -> Result<bool> {
        let sql = "UPDATE transactions SET block = $4, block_hash = $5
                   WHERE chain_id = $1 AND sender = $2 AND nonce = $3 AND block IS NULL";
        let query = at_nonce(sql, sender, mined.nonce).bind(int(mined.block)).bind(hex(mined.block_hash));
        Ok(query.execute(&mut *self.0).await?.rows_affected() > 0)
    }

    /// The block that had this nonce has left the chain, and its jobs' outcomes with it.
    pub async fn mark_unmined(&mut self, sender: Sender, nonce: u64) -> Result<()> {
        let statements = [
            "UPDATE transactions SET block = NULL, block_hash = NULL
             WHERE chain_id = $1 AND sender = $2 AND nonce = $3",
            "UPDATE jobs SET status = 'sent', block = NULL, failure = NULL
             WHERE chain_id = $1 AND sender = $2 AND nonce = $3",
        ];
        self.run_at_nonce(statements, sender, nonce).await
    }

    /// Forgets a nonce whose block is final, unless it has been found to have left that block meanwhile.
    pub async fn release_final(&mut self, sender: Sender, mined: Mined) -> Result<()> {
        let sql = "SELECT 1 FROM transactions WHERE chain_id = $1 AND sender = $2 AND nonce = $3 AND block_hash = $4";
        let query = at_nonce(sql, sender, mined.nonce).bind(hex(mined.block_hash));
        if query.fetch_optional(&mut *self.0).await?.is_some() {
            self.release_nonce(sender, mined.nonce).await?;
        }
        Ok(())
    }

    /// Forgets a nonce. Its jobs that have no outcome take their old place in the queue.
    pub async fn release_nonce(&mut self, sender: Sender, nonce: u64) -> Result<()> {
        let statements = [
            "UPDATE jobs SET status = 'queued', tx_hash = NULL
             WHERE chain_id = $1 AND sender = $2 AND nonce = $3 AND status = 'sent'",
            "UPDATE jobs SET sender = NULL, nonce = NULL WHERE chain_id = $1 AND sender = $2 AND nonce = $3",
            "DELETE FROM transactions WHERE chain_id = $1 AND sender = $2 AND nonce = $3",
        ];
        self.run_at_nonce(statements, sender, nonce).await
    }

    async fn insert_transaction(&mut self, sender: Sender, transaction: &SignedTransaction) -> Result<()> {
        let sql =
            "INSERT INTO transactions (chain_id, sender, nonce, attempt, raw) VALUES ($1, $2, $3, $4, $5)";
        let query = at_nonce(sql, sender, transaction.nonce).bind(int(transaction.attempt));
        query.bind(hex(&transaction.raw)).execute(&mut *self.0).await?;
        Ok(())
    }

    async fn run_at_nonce<const N: usize>(
        &mut self,
        statements: [&'static str; N],
        sender: Sender,
        nonce: u64,
    ) -> Result<()> {
        for sql in statements {
            at_nonce(sql, sender, nonce).execute(&mut *self.0).await?;
        }
        Ok(())
    }
}

/// Binds the chain, the sender and the nonce as `$1` to `$3`.
fn at_nonce(sql: impl sqlx::SqlSafeStr, sender: Sender, nonce: u64) -> Query {
    sqlx::query(sql).bind(int(sender.chain_id)).bind(hex(sender.address)).bind(int(nonce))
}
