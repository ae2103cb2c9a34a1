//! Each account's main history of key updates, and when to compare it with the chains.

use alloy_primitives::Address;
use holdfast_protocol::KeyUpdate;

use crate::column::{from_json, hex, int, json, parse_all, uint};
use crate::{Result, Store, Write};

impl Store {
    /// Oldest first.
    pub async fn key_updates(&self, account: Address) -> Result<Vec<KeyUpdate>> {
        let query =
            sqlx::query_scalar("SELECT content FROM key_updates WHERE account = $1 ORDER BY position");
        let rows: Vec<String> = query.bind(hex(account)).fetch_all(&self.reader).await?;
        rows.iter().map(|content| from_json(content)).collect()
    }

    /// Read it before the history and the events, and give it to [`Write::is_key_revision`] afterwards.
    pub async fn key_revision(&self, account: Address) -> Result<u64> {
        let query = sqlx::query_scalar("SELECT revision FROM key_checks WHERE account = $1");
        Ok(query.bind(hex(account)).fetch_optional(&self.reader).await?.map_or(0, uint))
    }

    pub async fn due_key_checks(&self, now: u64, limit: u32) -> Result<Vec<Address>> {
        let sql = "SELECT account FROM key_checks WHERE due_at <= $1 ORDER BY due_at LIMIT $2";
        parse_all(
            sqlx::query_scalar(sql).bind(int(now)).bind(i64::from(limit)).fetch_all(&self.reader).await?,
        )
    }
}

impl Write {
    /// Whether the account's history and events are still as they were at `revision`. If so, they stay so
    /// until this write ends.
    pub async fn is_key_revision(&mut self, account: Address, revision: u64) -> Result<bool> {
        let sql = "INSERT INTO key_checks (account, revision) VALUES ($1, 0)
                   ON CONFLICT (account) DO UPDATE SET revision = key_checks.revision RETURNING revision";
        Ok(uint(sqlx::query_scalar(sql).bind(hex(account)).fetch_one(&mut *self.0).await?) == revision)
    }

    /// Appends an update, or gives one that is there a better signature.
    pub async fn put_key_update(
        &mut self,
        account: Address,
        position: usize,
        update: &KeyUpdate,
    ) -> Result<()> {
        let sql = "INSERT INTO key_updates (account, position, content) VALUES ($1, $2, $3)
                   ON CONFLICT (account, position) DO UPDATE SET content = $3";
        let query = sqlx::query(sql).bind(hex(account)).bind(int(position as u64)).bind(json(update)?);
        query.execute(&mut *self.0).await?;
        self.request_key_check(account).await
    }

    /// Also starts a new revision.
    pub(crate) async fn request_key_check(&mut self, account: Address) -> Result<()> {
        self.request_vault_check(account).await?;
        let sql = "INSERT INTO key_checks (account, revision, due_at) VALUES ($1, 1, 0)
                   ON CONFLICT (account) DO UPDATE SET revision = key_checks.revision + 1, due_at = 0";
        sqlx::query(sql).bind(hex(account)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// `None` leaves the account alone until something happens to it.
    pub async fn schedule_key_check(&mut self, account: Address, due_at: Option<u64>) -> Result<()> {
        let query = sqlx::query("UPDATE key_checks SET due_at = $2 WHERE account = $1");
        query.bind(hex(account)).bind(due_at.map(int)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Keeps what a check has found on one chain.
    pub async fn set_key_progress(
        &mut self,
        account: Address,
        chain_id: u64,
        ripens_at: Option<u64>,
        stuck_at: Option<u64>,
    ) -> Result<()> {
        let sql =
            "UPDATE account_chains SET ripens_at = $3, stuck_at = $4 WHERE account = $1 AND chain_id = $2";
        let query = sqlx::query(sql).bind(hex(account)).bind(int(chain_id));
        query.bind(ripens_at.map(int)).bind(stuck_at.map(int)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Requests a check of each account that has a proposal ripe at the chain's `time`.
    pub async fn check_ripe_proposals(&mut self, chain_id: u64, time: u64) -> Result<()> {
        let sql = "UPDATE account_chains SET ripens_at = NULL WHERE chain_id = $1 AND ripens_at <= $2
                   RETURNING account";
        let ripe =
            sqlx::query_scalar(sql).bind(int(chain_id)).bind(int(time)).fetch_all(&mut *self.0).await?;
        for account in parse_all::<Address, Vec<_>>(ripe)? {
            self.request_key_check(account).await?;
        }
        Ok(())
    }
}
