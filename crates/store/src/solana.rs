//! The Solana vaults that the service follows, and their operations.

use alloy_primitives::{Address, B256, Bytes};
use holdfast_api::{SolanaOperationState, SubmitSolanaOperation};
use holdfast_protocol::{KeyUpdate, SolanaAction, SolanaAddress};
use serde::{Deserialize, Serialize};

use crate::column::{from_json, from_name, hex, int, json, name, parse, parse_all, uint};
use crate::{Result, Store, Write};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FollowedVault {
    pub revision: u64,
    /// The one that a current Owner signed.
    pub recovery_address: Option<SolanaAddress>,
    pub repair: Option<KeyUpdate>,
    pub progress: VaultProgress,
}

/// Only the instance that sends writes it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct VaultProgress {
    /// A node that is behind this slot has not seen what was sent.
    pub slot: u64,
    /// The key update that the vault refused, and when.
    pub refused: Option<(B256, u64)>,
    pub work: Option<VaultWork>,
    #[serde(default)]
    pub updates: VaultUpdates,
}

/// How many key updates the service began to send on one day.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct VaultUpdates {
    /// Since the Unix epoch.
    pub day: u64,
    /// Those that move to new keys.
    pub changes: u32,
    pub proposals: u32,
}

/// Something that takes one transaction or several, and has begun.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct VaultWork {
    /// What its signers signed, under which the vault notes their approvals.
    pub digest: B256,
    /// A hash of its transactions. `done` counts in no other plan.
    pub plan: B256,
    pub done: usize,
    /// How many of its transactions have landed and failed.
    pub failures: u32,
    pub flight: Option<Flight>,
}

/// A signed transaction that may still land.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Flight {
    pub id: String,
    pub bytes: Bytes,
    pub last_valid_height: u64,
    pub ends_work: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct WaitingSolanaOperation {
    pub id: B256,
    pub request: SubmitSolanaOperation,
    /// In lamports.
    pub cost: u64,
}

fn lane(action: SolanaAction) -> &'static str {
    if action == SolanaAction::Recover { "rescue" } else { "owner" }
}

impl Store {
    pub async fn followed_vault(&self, account: Address) -> Result<Option<FollowedVault>> {
        let sql = "SELECT revision, recovery_address, repair, progress FROM solana_vaults WHERE account = $1";
        let row: Option<(i64, Option<String>, Option<String>, String)> =
            sqlx::query_as(sql).bind(hex(account)).fetch_optional(&self.reader).await?;
        let Some((revision, recovery_address, repair, progress)) = row else { return Ok(None) };
        Ok(Some(FollowedVault {
            revision: uint(revision),
            recovery_address: recovery_address.as_deref().map(parse).transpose()?,
            repair: repair.as_deref().map(from_json).transpose()?,
            progress: from_json(&progress)?,
        }))
    }

    /// Those with new work come first.
    pub async fn due_vaults(&self, now: u64, limit: u32) -> Result<Vec<Address>> {
        let sql = "SELECT account FROM solana_vaults WHERE due_at <= $1 ORDER BY due_at LIMIT $2";
        let query = sqlx::query_scalar(sql).bind(int(now)).bind(i64::from(limit));
        parse_all(query.fetch_all(&self.reader).await?)
    }

    pub async fn solana_operation(&self, id: B256) -> Result<Option<SolanaOperationState>> {
        let query =
            sqlx::query_as("SELECT status, executed_in, failure FROM solana_operations WHERE id = $1");
        let row: Option<(String, Option<String>, Option<String>)> =
            query.bind(hex(id)).fetch_optional(&self.reader).await?;
        let Some((status, transaction, failure)) = row else { return Ok(None) };
        let failure = failure.as_deref().map(from_json).transpose()?;
        Ok(Some(SolanaOperationState { id, status: from_name(status)?, transaction, failure }))
    }

    pub async fn oldest_waiting_solana_operation(
        &self,
        account: Address,
    ) -> Result<Option<WaitingSolanaOperation>> {
        let sql = "SELECT id, content, cost FROM solana_operations
                   WHERE account = $1 AND status IN ('queued', 'sent') ORDER BY position LIMIT 1";
        let row: Option<(String, String, i64)> =
            sqlx::query_as(sql).bind(hex(account)).fetch_optional(&self.reader).await?;
        let Some((id, content, cost)) = row else { return Ok(None) };
        Ok(Some(WaitingSolanaOperation { id: parse(&id)?, request: from_json(&content)?, cost: uint(cost) }))
    }
}

impl Write {
    /// Follows the vault from now on, and has it checked at once.
    pub async fn follow_vault(&mut self, account: Address) -> Result<()> {
        let sql = "INSERT INTO solana_vaults (account, revision, due_at, progress) VALUES ($1, 0, 0, $2)
                   ON CONFLICT (account) DO NOTHING";
        let query = sqlx::query(sql).bind(hex(account)).bind(json(&VaultProgress::default())?);
        query.execute(&mut *self.0).await?;
        self.request_vault_check(account).await
    }

    /// Does nothing for a vault that is not followed.
    pub(crate) async fn request_vault_check(&mut self, account: Address) -> Result<()> {
        let sql = "UPDATE solana_vaults SET revision = revision + 1, due_at = 0 WHERE account = $1";
        sqlx::query(sql).bind(hex(account)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Does nothing if new work has come since `revision`.
    pub async fn schedule_vault_check(&mut self, account: Address, revision: u64, due_at: u64) -> Result<()> {
        let sql = "UPDATE solana_vaults SET due_at = $3 WHERE account = $1 AND revision = $2";
        sqlx::query(sql)
            .bind(hex(account))
            .bind(int(revision))
            .bind(int(due_at))
            .execute(&mut *self.0)
            .await?;
        Ok(())
    }

    pub async fn set_vault_progress(&mut self, account: Address, progress: &VaultProgress) -> Result<()> {
        let query = sqlx::query("UPDATE solana_vaults SET progress = $2 WHERE account = $1");
        query.bind(hex(account)).bind(json(progress)?).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn set_vault_recovery_address(&mut self, account: Address, to: SolanaAddress) -> Result<()> {
        let query = sqlx::query("UPDATE solana_vaults SET recovery_address = $2 WHERE account = $1");
        query.bind(hex(account)).bind(to.to_string()).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn set_vault_repair(&mut self, account: Address, update: &KeyUpdate) -> Result<()> {
        let query = sqlx::query("UPDATE solana_vaults SET repair = $2 WHERE account = $1");
        query.bind(hex(account)).bind(json(update)?).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Queues it at no cost. It is false if the operation is known already.
    pub async fn add_solana_operation(
        &mut self,
        id: B256,
        request: &SubmitSolanaOperation,
        now: u64,
    ) -> Result<bool> {
        let position = self.next_number("solana operations").await?;
        let sql = "INSERT INTO solana_operations (id, account, position, lane, content, time, cost, status)
                   VALUES ($1, $2, $3, $4, $5, $6, 0, 'queued') ON CONFLICT (id) DO NOTHING";
        let query = sqlx::query(sql).bind(hex(id)).bind(hex(request.account)).bind(position);
        let query = query.bind(lane(request.operation.action)).bind(json(request)?).bind(int(now));
        Ok(query.execute(&mut *self.0).await?.rows_affected() == 1)
    }

    /// How many wait for the nonce that `action` spends.
    pub async fn count_waiting_solana_operations(
        &mut self,
        account: Address,
        action: SolanaAction,
    ) -> Result<u64> {
        let sql = "SELECT COUNT(*) FROM solana_operations
                   WHERE account = $1 AND lane = $2 AND status IN ('queued', 'sent')";
        let query = sqlx::query_scalar(sql).bind(hex(account)).bind(lane(action));
        Ok(uint(query.fetch_one(&mut *self.0).await?))
    }

    pub async fn set_solana_cost(&mut self, id: B256, cost: u64) -> Result<()> {
        let query = sqlx::query("UPDATE solana_operations SET cost = $2 WHERE id = $1");
        query.bind(hex(id)).bind(int(cost)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// What the account's operations on the nonce of `action` have cost, and what everyone's have.
    pub async fn solana_costs(
        &mut self,
        account: Address,
        action: SolanaAction,
        since: u64,
    ) -> Result<(u64, u64)> {
        let sql = "SELECT CAST(COALESCE(SUM(cost), 0) AS BIGINT) FROM solana_operations
                   WHERE account = $1 AND lane = $2 AND time >= $3";
        let query = sqlx::query_scalar(sql).bind(hex(account)).bind(lane(action)).bind(int(since));
        let own = uint(query.fetch_one(&mut *self.0).await?);
        let sql = "SELECT CAST(COALESCE(SUM(cost), 0) AS BIGINT) FROM solana_operations WHERE time >= $1";
        Ok((own, uint(sqlx::query_scalar(sql).bind(int(since)).fetch_one(&mut *self.0).await?)))
    }

    /// Does nothing unless an operation with this id waits.
    pub async fn set_solana_operation(&mut self, state: &SolanaOperationState) -> Result<()> {
        let sql = "UPDATE solana_operations SET status = $2, executed_in = $3, failure = $4
                   WHERE id = $1 AND status IN ('queued', 'sent')";
        let query = sqlx::query(sql).bind(hex(state.id)).bind(name(&state.status)?);
        let failure = state.failure.as_ref().map(json).transpose()?;
        query.bind(state.transaction.clone()).bind(failure).execute(&mut *self.0).await?;
        Ok(())
    }
}
