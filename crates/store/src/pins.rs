//! Settings that must not change under the accounts that were made with them.

use crate::{Result, Store, Write};

pub type Pin = (&'static str, String);

impl Store {
    /// The first whose stored value is another, with that value. Until there is an account, all may change.
    pub async fn broken_pin(&self, pins: &[Pin]) -> Result<Option<Pin>> {
        let sql = "SELECT value FROM pinned_settings
                   WHERE name = $1 AND value <> $2 AND EXISTS (SELECT 1 FROM accounts)";
        for (name, value) in pins {
            if let Some(stored) =
                sqlx::query_scalar(sql).bind(*name).bind(value).fetch_optional(&self.reader).await?
            {
                return Ok(Some((name, stored)));
            }
        }
        Ok(None)
    }
}

impl Write {
    pub async fn pin(&mut self, pins: &[Pin]) -> Result<()> {
        let sql = "INSERT INTO pinned_settings (name, value) VALUES ($1, $2)
                   ON CONFLICT (name) DO UPDATE SET value = $2";
        for (name, value) in pins {
            sqlx::query(sql).bind(*name).bind(value).execute(&mut *self.0).await?;
        }
        Ok(())
    }
}
