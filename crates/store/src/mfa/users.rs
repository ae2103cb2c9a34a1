//! Users of the `mfa` type, their factors and their sessions.

use alloy_primitives::{Address, B256, Bytes};

use crate::column::{corrupt, hex, int, parse, uint};
use crate::{Result, Store, Write};

/// The last state of the user's enrolment that was seen here.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MfaUser {
    pub account: Address,
    pub enrolment: B256,
    pub version: u32,
    pub policy: B256,
}

pub struct StoredFactor {
    pub id: String,
    pub sealed: Bytes,
    pub added_at: u64,
}

impl Store {
    pub async fn mfa_user(&self, account: Address) -> Result<Option<MfaUser>> {
        let query = sqlx::query_as("SELECT enrolment, version, policy FROM mfa_users WHERE account = $1");
        let row: Option<(String, i64, String)> =
            query.bind(hex(account)).fetch_optional(&self.reader).await?;
        row.map(|(enrolment, version, policy)| {
            let version = version.try_into().map_err(corrupt)?;
            Ok(MfaUser { account, enrolment: parse(&enrolment)?, version, policy: parse(&policy)? })
        })
        .transpose()
    }

    /// Whose email this is.
    pub async fn mfa_account(&self, lookup: B256) -> Result<Option<Address>> {
        let sql = "SELECT account FROM mfa_factors WHERE lookup = $1 AND pending_for IS NULL";
        let row: Option<String> =
            sqlx::query_scalar(sql).bind(hex(lookup)).fetch_optional(&self.reader).await?;
        row.as_deref().map(parse).transpose()
    }

    /// Those in force.
    pub async fn factors(&self, account: Address) -> Result<Vec<StoredFactor>> {
        let sql = "SELECT id, sealed, added_at FROM mfa_factors WHERE account = $1 AND pending_for IS NULL
                   ORDER BY added_at, id";
        let rows: Vec<(String, String, i64)> =
            sqlx::query_as(sql).bind(hex(account)).fetch_all(&self.reader).await?;
        (rows.into_iter())
            .map(|(id, sealed, at)| Ok(StoredFactor { id, sealed: parse(&sealed)?, added_at: uint(at) }))
            .collect()
    }

    /// A live session's account, username and expiry.
    pub async fn mfa_session(&self, token_hash: B256, now: u64) -> Result<Option<(Address, String, u64)>> {
        let sql = "SELECT account, username, expires_at FROM mfa_sessions JOIN users USING (account)
                   WHERE token_hash = $1 AND expires_at > $2";
        let query = sqlx::query_as(sql).bind(hex(token_hash)).bind(int(now));
        let row: Option<(String, String, i64)> = query.fetch_optional(&self.reader).await?;
        row.map(|(account, username, until)| Ok((parse(&account)?, username, uint(until)))).transpose()
    }
}

impl Write {
    pub async fn add_mfa_user(&mut self, user: &MfaUser) -> Result<()> {
        let sql = "INSERT INTO mfa_users (account, enrolment, version, policy) VALUES ($1, $2, $3, $4)";
        let query = sqlx::query(sql).bind(hex(user.account)).bind(hex(user.enrolment));
        query.bind(i64::from(user.version)).bind(hex(user.policy)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Moves a user on from the state `seen`, unless another request has. Then `factors` are in force, and the
    /// secrets that no later version can adopt are deleted.
    pub async fn advance_mfa_user(
        &mut self,
        seen: &MfaUser,
        next: &MfaUser,
        factors: &[&str],
    ) -> Result<bool> {
        let sql = "UPDATE mfa_users SET enrolment = $4, version = $5, policy = $6
                   WHERE account = $1 AND enrolment = $2 AND version = $3";
        let query =
            sqlx::query(sql).bind(hex(seen.account)).bind(hex(seen.enrolment)).bind(i64::from(seen.version));
        let query = query.bind(hex(next.enrolment)).bind(i64::from(next.version)).bind(hex(next.policy));
        if query.execute(&mut *self.0).await?.rows_affected() == 0 {
            return Ok(false);
        }
        let sql =
            "SELECT id FROM mfa_factors WHERE account = $1 AND (pending_for IS NULL OR pending_for <= $2)";
        let query = sqlx::query_scalar(sql).bind(hex(seen.account)).bind(i64::from(next.version));
        let decided: Vec<String> = query.fetch_all(&mut *self.0).await?;
        for id in decided {
            let sql = if factors.contains(&id.as_str()) {
                "UPDATE mfa_factors SET pending_for = NULL WHERE id = $1"
            } else {
                "DELETE FROM mfa_factors WHERE id = $1"
            };
            sqlx::query(sql).bind(id).execute(&mut *self.0).await?;
        }
        Ok(true)
    }

    /// False if the lookup is taken. Do not commit then.
    pub async fn add_factor(
        &mut self,
        account: Address,
        factor: &StoredFactor,
        lookup: Option<B256>,
        counter: u64,
        pending_for: Option<u32>,
    ) -> Result<bool> {
        let lookup = lookup.map(hex);
        let sql = "DELETE FROM mfa_factors
                   WHERE account = $1 AND pending_for IS NOT NULL AND (id = $2 OR lookup = $3)";
        sqlx::query(sql).bind(hex(account)).bind(&factor.id).bind(&lookup).execute(&mut *self.0).await?;
        let sql = "INSERT INTO mfa_factors (id, account, sealed, lookup, counter, pending_for, added_at)
                   VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING";
        let query = sqlx::query(sql).bind(&factor.id).bind(hex(account)).bind(hex(&factor.sealed));
        let query =
            query.bind(lookup).bind(int(counter)).bind(pending_for.map(i64::from)).bind(int(factor.added_at));
        Ok(query.execute(&mut *self.0).await?.rows_affected() == 1)
    }

    /// False if the counter has not risen. One that has always been zero need not.
    pub async fn advance_factor_counter(&mut self, id: &str, counter: u64) -> Result<bool> {
        let sql = "UPDATE mfa_factors SET counter = $2 WHERE id = $1 AND (counter < $2 OR counter = 0)";
        Ok(sqlx::query(sql).bind(id).bind(int(counter)).execute(&mut *self.0).await?.rows_affected() == 1)
    }

    /// Also clears away those that have expired.
    pub async fn open_mfa_session(
        &mut self,
        hash: B256,
        account: Address,
        now: u64,
        until: u64,
    ) -> Result<()> {
        let query = sqlx::query("DELETE FROM mfa_sessions WHERE expires_at <= $1");
        query.bind(int(now)).execute(&mut *self.0).await?;
        let sql = "INSERT INTO mfa_sessions (token_hash, account, expires_at) VALUES ($1, $2, $3)";
        sqlx::query(sql).bind(hex(hash)).bind(hex(account)).bind(int(until)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn end_mfa_session(&mut self, token_hash: B256) -> Result<()> {
        let query = sqlx::query("DELETE FROM mfa_sessions WHERE token_hash = $1");
        query.bind(hex(token_hash)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn end_other_mfa_sessions(&mut self, account: Address, kept: Option<B256>) -> Result<()> {
        let query = sqlx::query("DELETE FROM mfa_sessions WHERE account = $1 AND token_hash <> $2");
        query.bind(hex(account)).bind(kept.map(hex).unwrap_or_default()).execute(&mut *self.0).await?;
        Ok(())
    }
}
