//! The grants of delegated keys.

use alloy_primitives::Address;
use holdfast_protocol::Signature;
use holdfast_protocol::delegation::Grant;
use sqlx::AssertSqlSafe;

use crate::column::{corrupt, from_json, hex, int, json, parse, uint};
use crate::{Result, Store, Write};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StoredGrant {
    pub id: Address,
    pub account: Address,
    pub chain_id: u64,
    pub label: Option<String>,
    pub grant: Grant,
    pub signature: Signature,
    pub granted_at: u64,
    /// By the chain, alone or with all earlier ones.
    pub is_revoked: bool,
}

const SELECT: &str =
    "SELECT number, id, account, chain_id, label, content, signature, granted_at, revoked_block
                      FROM grants WHERE account = $1";

type Row = (i64, String, String, i64, Option<String>, String, String, i64, Option<i64>);

fn read(row: Row) -> Result<(u64, StoredGrant)> {
    let (number, id, account, chain_id, label, content, signature, granted_at, revoked_block) = row;
    let stored = StoredGrant {
        id: parse(&id)?,
        account: parse(&account)?,
        chain_id: uint(chain_id),
        label,
        grant: from_json(&content)?,
        signature: Signature::unpack(&parse::<alloy_primitives::Bytes>(&signature)?).map_err(corrupt)?,
        granted_at: uint(granted_at),
        is_revoked: revoked_block.is_some(),
    };
    Ok((uint(number), stored))
}

impl Store {
    pub async fn grant(&self, account: Address, id: Address) -> Result<Option<StoredGrant>> {
        let query = sqlx::query_as(AssertSqlSafe(format!("{SELECT} AND id = $2")));
        let row = query.bind(hex(account)).bind(hex(id)).fetch_optional(&self.reader).await?;
        Ok(row.map(read).transpose()?.map(|(_, stored)| stored))
    }

    /// Newest first, each with its number.
    pub async fn grants(
        &self,
        account: Address,
        before: Option<u64>,
        limit: u32,
    ) -> Result<Vec<(u64, StoredGrant)>> {
        let sql = format!("{SELECT} AND number < $2 ORDER BY number DESC LIMIT $3");
        let query =
            sqlx::query_as(AssertSqlSafe(sql)).bind(hex(account)).bind(int(before.unwrap_or(u64::MAX)));
        query.bind(i64::from(limit)).fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }

    /// The latest date among the account's grants, orders and cut-offs on a chain.
    pub async fn latest_nonce_time(&self, account: Address, chain_id: u64) -> Result<u64> {
        let sql = "SELECT COALESCE(MAX(time), 0) FROM (
                       SELECT MAX(granted_at) AS time FROM grants WHERE account = $1 AND chain_id = $2
                       UNION ALL SELECT MAX(placed_at) FROM resting_orders WHERE account = $1 AND chain_id = $2
                       UNION ALL SELECT MAX(through) FROM endings WHERE account = $1 AND chain_id = $2
                   ) AS latest";
        let query = sqlx::query_scalar(sql).bind(hex(account)).bind(int(chain_id));
        Ok(uint(query.fetch_one(&self.reader).await?))
    }
}

impl Write {
    /// How many of the account's grants on a chain are dated after `since`, and not revoked.
    pub async fn count_grants(&mut self, account: Address, chain_id: u64, since: u64) -> Result<u64> {
        let sql = "SELECT COUNT(*) FROM grants
                   WHERE account = $1 AND chain_id = $2 AND granted_at > $3 AND revoked_block IS NULL";
        let query = sqlx::query_scalar(sql).bind(hex(account)).bind(int(chain_id)).bind(int(since));
        Ok(uint(query.fetch_one(&mut *self.0).await?))
    }

    /// Does nothing if it is there already.
    pub async fn add_grant(&mut self, stored: &StoredGrant) -> Result<()> {
        let number = self.next_number("grants").await?;
        let sql = "INSERT INTO grants (id, number, account, chain_id, label, content, signature, granted_at)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING";
        sqlx::query(sql)
            .bind(hex(stored.id))
            .bind(number)
            .bind(hex(stored.account))
            .bind(int(stored.chain_id))
            .bind(stored.label.clone())
            .bind(json(&stored.grant)?)
            .bind(stored.signature.pack().to_string())
            .bind(int(stored.granted_at))
            .execute(&mut *self.0)
            .await?;
        Ok(())
    }
}
