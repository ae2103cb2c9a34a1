//! The sessions of users who sign in with a passkey.

use alloy_primitives::{B256, Bytes};

use crate::column::{hex, int, parse, uint};
use crate::{Result, Store, Write};

impl Store {
    /// A live session's credential id and expiry.
    pub async fn session(&self, token_hash: B256, now: u64) -> Result<Option<(Bytes, u64)>> {
        let sql = "SELECT credential_id, expires_at FROM sessions WHERE token_hash = $1 AND expires_at > $2";
        let query = sqlx::query_as(sql).bind(hex(token_hash)).bind(int(now));
        let row: Option<(String, i64)> = query.fetch_optional(&self.reader).await?;
        row.map(|(credential_id, expires_at)| Ok((parse(&credential_id)?, uint(expires_at)))).transpose()
    }
}

impl Write {
    /// Also clears away those that have expired.
    pub async fn open_session(
        &mut self,
        token_hash: B256,
        credential_id: &Bytes,
        now: u64,
        expires_at: u64,
    ) -> Result<()> {
        sqlx::query("DELETE FROM sessions WHERE expires_at <= $1")
            .bind(int(now))
            .execute(&mut *self.0)
            .await?;
        let sql = "INSERT INTO sessions (token_hash, credential_id, expires_at) VALUES ($1, $2, $3)";
        let query = sqlx::query(sql).bind(hex(token_hash)).bind(hex(credential_id));
        query.bind(int(expires_at)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn end_session(&mut self, token_hash: B256) -> Result<()> {
        let query = sqlx::query("DELETE FROM sessions WHERE token_hash = $1");
        query.bind(hex(token_hash)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn end_sessions_of(&mut self, credential_id: &Bytes) -> Result<()> {
        let query = sqlx::query("DELETE FROM sessions WHERE credential_id = $1");
        query.bind(hex(credential_id)).execute(&mut *self.0).await?;
        Ok(())
    }
}
