//! The transactions that a sender has signed, from before their broadcast until they are final.

use alloy_primitives::{Address, B256, Bytes, keccak256};

use crate::column::{hex, int, parse, uint};
use crate::{Result, Store, Write};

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
    /// Stores a transaction with the jobs that it carries. A fee bump brings no jobs of its own.
    pub async fn add_transaction(
        &mut self,
        sender: Sender,
        transaction: &SignedTransaction,
        jobs: &[B256],
    ) -> Result<()> {
        let at_nonce = |sql| at_nonce(sql, sender, transaction.nonce);
        at_nonce(
            "INSERT INTO transactions (chain_id, sender, nonce, attempt, raw) VALUES ($1, $2, $3, $4, $5)",
        )
        .bind(int(transaction.attempt))
        .bind(hex(&transaction.raw))
        .execute(&mut *self.0)
        .await?;
        for id in jobs {
            let sql = "UPDATE jobs SET sender = $2, nonce = $3, sendings = sendings + 1
                       WHERE chain_id = $1 AND id = $4";
            at_nonce(sql).bind(hex(id)).execute(&mut *self.0).await?;
        }
        let sql = "UPDATE jobs SET status = 'sent', tx_hash = $4
                   WHERE chain_id = $1 AND sender = $2 AND nonce = $3 AND status <> 'executed'";
        at_nonce(sql).bind(hex(transaction.hash())).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn mark_mined(&mut self, sender: Sender, mined: Mined) -> Result<()> {
        let sql = "UPDATE transactions SET block = $4, block_hash = $5
                   WHERE chain_id = $1 AND sender = $2 AND nonce = $3";
        let query = at_nonce(sql, sender, mined.nonce).bind(int(mined.block)).bind(hex(mined.block_hash));
        query.execute(&mut *self.0).await?;
        Ok(())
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

    /// Forgets a nonce that is final or lost. Its jobs that have no outcome take their old place in the queue.
    pub async fn release_nonce(&mut self, sender: Sender, nonce: u64) -> Result<()> {
        let statements = [
            "UPDATE jobs SET status = 'queued', tx_hash = NULL
             WHERE chain_id = $1 AND sender = $2 AND nonce = $3 AND status = 'sent'",
            "UPDATE jobs SET sender = NULL, nonce = NULL WHERE chain_id = $1 AND sender = $2 AND nonce = $3",
            "DELETE FROM transactions WHERE chain_id = $1 AND sender = $2 AND nonce = $3",
        ];
        self.run_at_nonce(statements, sender, nonce).await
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

type Query = sqlx::query::Query<'static, sqlx::Sqlite, sqlx::sqlite::SqliteArguments>;

/// Binds the chain, the sender and the nonce as `$1` to `$3`.
fn at_nonce(sql: &'static str, sender: Sender, nonce: u64) -> Query {
    sqlx::query(sql).bind(int(sender.chain_id)).bind(hex(sender.address)).bind(int(nonce))
}
