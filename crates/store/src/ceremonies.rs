//! WebAuthn ceremonies that have begun.

use alloy_primitives::B256;
use serde::Serialize;

use crate::column::{hex, int, name};
use crate::{Result, Write};

/// Past this, the oldest goes. Refusing new ones instead would let one flood stop every sign-in.
pub const MAX_CEREMONIES: u32 = 10_000;

#[derive(Debug, Clone, Copy, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Purpose {
    SignUp,
    SignIn,
    AddPasskey,
}

impl Write {
    pub async fn open_ceremony(
        &mut self,
        id: B256,
        purpose: Purpose,
        username: &str,
        expires_at: u64,
    ) -> Result<()> {
        let number = self.next_number("ceremonies").await?;
        let query = sqlx::query("DELETE FROM ceremonies WHERE number <= $1");
        query.bind(number - i64::from(MAX_CEREMONIES)).execute(&mut *self.0).await?;
        let sql =
            "INSERT INTO ceremonies (id, number, purpose, username, expires_at) VALUES ($1, $2, $3, $4, $5)";
        let query = sqlx::query(sql).bind(hex(id)).bind(number).bind(name(&purpose)?);
        query.bind(username).bind(int(expires_at)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Removes a live ceremony, and gives its username.
    pub async fn take_ceremony(&mut self, id: B256, purpose: Purpose, now: u64) -> Result<Option<String>> {
        let sql =
            "DELETE FROM ceremonies WHERE id = $1 AND purpose = $2 AND expires_at > $3 RETURNING username";
        let query = sqlx::query_scalar(sql).bind(hex(id)).bind(name(&purpose)?).bind(int(now));
        Ok(query.fetch_optional(&mut *self.0).await?)
    }
}
