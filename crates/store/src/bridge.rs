//! Transfers across the bridge, and the deposits that are still to become one.

use std::time::Duration;

use alloy_primitives::{Address, B256, Bytes, U256};
use holdfast_api::{BridgeStatus, BridgeTransferKind, Hold};
use holdfast_protocol::cctp::BurnMessage;
use serde::{Deserialize, Serialize};

use crate::clock::{millis, unix_millis};
use crate::column::{from_json, hex, int, json, parse, uint};
use crate::{ActivityPlace, Result, Store, Write};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StoredTransfer {
    pub account: Address,
    pub place: ActivityPlace,
    pub tx_hash: B256,
    pub burn: AccountBurn,
    pub progress: TransferProgress,
}

/// What the account's own event says.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct AccountBurn {
    pub kind: BridgeTransferKind,
    pub destination_domain: u32,
    pub recipient: Address,
    pub amount: U256,
    pub fee: U256,
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TransferProgress {
    pub status: BridgeStatus,
    pub hold: Option<Hold>,
    /// When it came to this status, in Unix milliseconds. `None` before the first look.
    pub since: Option<u64>,
    /// The attested message and its signatures.
    pub attestation: Option<(BurnMessage, Bytes)>,
    pub mint_tx_hash: Option<B256>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct DepositCheck {
    pub account: Address,
    /// When the balance or the settings last moved, in Unix milliseconds.
    pub since: u64,
    revision: i64,
}

fn due_after(wait: Option<Duration>) -> Option<i64> {
    wait.map(|wait| int(unix_millis().saturating_add(millis(wait))))
}

type Row = (i64, i64, i64, i64, String, String, String, String);

fn read((time, chain_id, block, log_index, account, tx_hash, burn, progress): Row) -> Result<StoredTransfer> {
    Ok(StoredTransfer {
        account: parse(&account)?,
        place: ActivityPlace::read([time, chain_id, block, log_index]),
        tx_hash: parse(&tx_hash)?,
        burn: from_json(&burn)?,
        progress: from_json(&progress)?,
    })
}

impl Store {
    /// Newest first.
    pub async fn transfers(
        &self,
        account: Address,
        before: Option<ActivityPlace>,
        limit: u32,
    ) -> Result<Vec<StoredTransfer>> {
        let sql = "SELECT time, chain_id, block, log_index, account, tx_hash, burn, progress
                   FROM bridge_transfers
                   WHERE account = $1 AND (time, chain_id, block, log_index) < ($2, $3, $4, $5)
                   ORDER BY time DESC, chain_id DESC, block DESC, log_index DESC LIMIT $6";
        let start = sqlx::query_as(sql).bind(hex(account));
        let query = ActivityPlace::columns(before).into_iter().fold(start, |query, part| query.bind(part));
        query.bind(i64::from(limit)).fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }

    /// Those that have been due longest.
    pub async fn due_transfers(&self, limit: u32) -> Result<Vec<StoredTransfer>> {
        let sql = "SELECT time, chain_id, block, log_index, account, tx_hash, burn, progress
                   FROM bridge_transfers WHERE due_at <= $1 ORDER BY due_at LIMIT $2";
        let query = sqlx::query_as(sql).bind(int(unix_millis())).bind(i64::from(limit));
        query.fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }

    /// Those that have been due longest.
    pub async fn due_deposit_checks(&self, limit: u32) -> Result<Vec<DepositCheck>> {
        let sql = "SELECT account, since, revision FROM deposit_checks WHERE due_at <= $1
                   ORDER BY due_at LIMIT $2";
        let query = sqlx::query_as(sql).bind(int(unix_millis())).bind(i64::from(limit));
        let read = |(account, since, revision): (String, i64, i64)| {
            Ok(DepositCheck { account: parse(&account)?, since: uint(since), revision })
        };
        query.fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }

    pub async fn deposit_hold(&self, account: Address) -> Result<Option<Hold>> {
        let query = sqlx::query_scalar("SELECT hold FROM deposit_checks WHERE account = $1");
        let hold: Option<Option<String>> = query.bind(hex(account)).fetch_optional(&self.reader).await?;
        hold.flatten().as_deref().map(from_json).transpose()
    }
}

impl Write {
    /// Does nothing if the transfer is there already.
    pub async fn add_transfer(&mut self, transfer: &StoredTransfer) -> Result<()> {
        let sql = "INSERT INTO bridge_transfers
                       (time, chain_id, block, log_index, account, tx_hash, burn, progress, due_at)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, $8, 0) ON CONFLICT DO NOTHING";
        let place = ActivityPlace::columns(Some(transfer.place));
        (place.into_iter().fold(sqlx::query(sql), |query, part| query.bind(part)))
            .bind(hex(transfer.account))
            .bind(hex(transfer.tx_hash))
            .bind(json(&transfer.burn)?)
            .bind(json(&transfer.progress)?)
            .execute(&mut *self.0)
            .await?;
        Ok(())
    }

    /// Does nothing if a reorg has taken the transfer away. With no `wait`, it is never due again.
    pub async fn update_transfer(&mut self, transfer: &StoredTransfer, wait: Option<Duration>) -> Result<()> {
        let sql = "UPDATE bridge_transfers SET progress = $6, due_at = $7
                   WHERE time = $1 AND chain_id = $2 AND block = $3 AND log_index = $4 AND tx_hash = $5";
        let place = ActivityPlace::columns(Some(transfer.place));
        (place.into_iter().fold(sqlx::query(sql), |query, part| query.bind(part)))
            .bind(hex(transfer.tx_hash))
            .bind(json(&transfer.progress)?)
            .bind(due_after(wait))
            .execute(&mut *self.0)
            .await?;
        Ok(())
    }

    pub async fn request_deposit_check(&mut self, account: Address) -> Result<()> {
        let sql = "INSERT INTO deposit_checks (account, revision, since, due_at) VALUES ($1, 0, $2, $2)
                   ON CONFLICT (account) DO UPDATE
                   SET revision = deposit_checks.revision + 1, since = $2, due_at = $2, hold = NULL";
        sqlx::query(sql).bind(hex(account)).bind(int(unix_millis())).execute(&mut *self.0).await?;
        Ok(())
    }

    /// For a start with settings that may be new.
    pub async fn recheck_held_deposits(&mut self) -> Result<()> {
        let query = sqlx::query("UPDATE deposit_checks SET due_at = $1 WHERE hold IS NOT NULL");
        query.bind(int(unix_millis())).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Does nothing if another check was requested meanwhile. With no `wait`, only a request makes it due.
    pub async fn end_deposit_check(
        &mut self,
        check: &DepositCheck,
        hold: Option<&Hold>,
        wait: Option<Duration>,
    ) -> Result<()> {
        sqlx::query("UPDATE deposit_checks SET hold = $3, due_at = $4 WHERE account = $1 AND revision = $2")
            .bind(hex(check.account))
            .bind(check.revision)
            .bind(hold.map(json).transpose()?)
            .bind(due_after(wait))
            .execute(&mut *self.0)
            .await?;
        Ok(())
    }
}
