//! Named numbers: the last id of each kind, and how far mail and webhooks have come.

use crate::column::uint;
use crate::{Result, Store, Write};

impl Store {
    /// Zero if it has not been set.
    pub(crate) async fn counter(&self, name: &str) -> Result<u64> {
        let query = sqlx::query_scalar("SELECT value FROM counters WHERE name = $1").bind(name);
        Ok(query.fetch_optional(&self.reader).await?.map_or(0, uint))
    }
}

impl Write {
    /// Counts from 1.
    pub(crate) async fn next_number(&mut self, counter: &str) -> Result<i64> {
        let sql = "INSERT INTO counters (name, value) VALUES ($1, 1)
                   ON CONFLICT (name) DO UPDATE SET value = counters.value + 1 RETURNING value";
        Ok(sqlx::query_scalar(sql).bind(counter).fetch_one(&mut *self.0).await?)
    }
}
