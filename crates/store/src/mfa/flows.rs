//! What is short-lived: flows, counts of attempts, and the keys that sign attestations.

use alloy_primitives::{B256, Bytes};

use crate::column::{hex, int, parse, parse_all, uint};
use crate::{Result, Store, Write};

impl Store {
    pub async fn flow(&self, id_hash: B256, now: u64) -> Result<Option<Bytes>> {
        let query = sqlx::query_scalar("SELECT sealed FROM mfa_flows WHERE id_hash = $1 AND expires_at > $2");
        let row: Option<String> =
            query.bind(hex(id_hash)).bind(int(now)).fetch_optional(&self.reader).await?;
        row.as_deref().map(parse).transpose()
    }

    /// Newest first.
    pub async fn attestation_keys(&self, from_day: u64) -> Result<Vec<Bytes>> {
        let query =
            sqlx::query_scalar("SELECT sealed FROM attestation_keys WHERE day >= $1 ORDER BY day DESC");
        parse_all(query.bind(int(from_day)).fetch_all(&self.reader).await?)
    }
}

impl Write {
    /// Also clears away those that have expired.
    pub async fn put_flow(&mut self, id_hash: B256, sealed: &Bytes, now: u64, expires_at: u64) -> Result<()> {
        let query = sqlx::query("DELETE FROM mfa_flows WHERE expires_at <= $1");
        query.bind(int(now)).execute(&mut *self.0).await?;
        let query = sqlx::query("INSERT INTO mfa_flows (id_hash, sealed, expires_at) VALUES ($1, $2, $3)");
        query.bind(hex(id_hash)).bind(hex(sealed)).bind(int(expires_at)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Removes a flow. False if it is no longer what was read.
    pub async fn take_flow(&mut self, id_hash: B256, read: &Bytes) -> Result<bool> {
        let query = sqlx::query("DELETE FROM mfa_flows WHERE id_hash = $1 AND sealed = $2");
        Ok(query.bind(hex(id_hash)).bind(hex(read)).execute(&mut *self.0).await?.rows_affected() == 1)
    }

    /// Gives how many the subject has spent in its window, and when that ends.
    pub async fn spend_attempt(&mut self, subject: B256, now: u64, window: u64) -> Result<(u64, u64)> {
        let query = sqlx::query("DELETE FROM mfa_attempts WHERE ends_at <= $1");
        query.bind(int(now)).execute(&mut *self.0).await?;
        let sql = "INSERT INTO mfa_attempts (subject, spent, ends_at) VALUES ($1, 1, $2)
                   ON CONFLICT (subject) DO UPDATE SET spent = mfa_attempts.spent + 1 RETURNING spent, ends_at";
        let query = sqlx::query_as(sql).bind(hex(subject)).bind(int(now + window));
        let (spent, ends_at) = query.fetch_one(&mut *self.0).await?;
        Ok((uint(spent), uint(ends_at)))
    }

    pub async fn refund_attempt(&mut self, subject: B256) -> Result<()> {
        let query = sqlx::query("UPDATE mfa_attempts SET spent = spent - 1 WHERE subject = $1 AND spent > 0");
        query.bind(hex(subject)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// A day keeps its first key. Keys from before the day before are deleted.
    pub async fn add_attestation_key(&mut self, day: u64, sealed: &Bytes) -> Result<()> {
        let query = sqlx::query("DELETE FROM attestation_keys WHERE day + 1 < $1");
        query.bind(int(day)).execute(&mut *self.0).await?;
        let sql = "INSERT INTO attestation_keys (day, sealed) VALUES ($1, $2) ON CONFLICT DO NOTHING";
        sqlx::query(sql).bind(int(day)).bind(hex(sealed)).execute(&mut *self.0).await?;
        Ok(())
    }
}
