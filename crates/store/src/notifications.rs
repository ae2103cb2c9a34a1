//! What users are told about their keys.

use std::collections::HashSet;

use alloy_primitives::{Address, B256};
use holdfast_api::{Notification, NotificationKind};

use crate::column::{from_name, hex, int, name, parse, uint};
use crate::{Result, Store, Write, unix_time};

/// A notification that has yet to be stored.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Notice {
    /// An account is told of each subject once.
    pub subject: String,
    pub kind: NotificationKind,
    pub chain_id: u64,
    pub proposal: Option<B256>,
    pub ready_at: Option<u64>,
}

type Row = (i64, String, String, i64, i64, Option<String>, Option<i64>);

fn read(
    (id, account, kind, chain_id, time, proposal, ready_at): Row,
) -> Result<(u64, Address, Notification)> {
    let notification = Notification {
        id: id.to_string(),
        kind: from_name(kind)?,
        chain_id: uint(chain_id),
        time: uint(time),
        proposal: proposal.as_deref().map(parse).transpose()?,
        ready_at: ready_at.map(uint),
    };
    Ok((uint(id), parse(&account)?, notification))
}

impl Store {
    /// One account's, newest first.
    pub async fn notifications(
        &self,
        account: Address,
        before: Option<u64>,
        limit: u32,
    ) -> Result<Vec<Notification>> {
        let sql = "SELECT id, account, kind, chain_id, time, proposal, ready_at FROM notifications
                   WHERE account = $1 AND id < $2 ORDER BY id DESC LIMIT $3";
        let query = sqlx::query_as(sql).bind(hex(account)).bind(int(before.unwrap_or(u64::MAX)));
        let rows = query.bind(i64::from(limit)).fetch_all(&self.reader).await?;
        rows.into_iter().map(|row| Ok(read(row)?.2)).collect()
    }

    /// Every account's, oldest first, each with its id and account. Ids rise in the order of commits.
    pub async fn notifications_after(
        &self,
        id: u64,
        limit: u32,
    ) -> Result<Vec<(u64, Address, Notification)>> {
        let sql = "SELECT id, account, kind, chain_id, time, proposal, ready_at FROM notifications
                   WHERE id > $1 ORDER BY id LIMIT $2";
        let query = sqlx::query_as(sql).bind(int(id)).bind(i64::from(limit));
        query.fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }
}

impl Write {
    /// Stores those whose subject the account has not been told of.
    pub async fn notify(&mut self, account: Address, notices: &[Notice]) -> Result<()> {
        let query = sqlx::query_scalar("SELECT subject FROM notifications WHERE account = $1");
        let told: Vec<String> = query.bind(hex(account)).fetch_all(&mut *self.0).await?;
        let mut told: HashSet<&String> = told.iter().collect();
        for notice in notices {
            if !told.insert(&notice.subject) {
                continue;
            }
            let id = self.next_number("notifications").await?;
            let sql =
                "INSERT INTO notifications (id, account, subject, kind, chain_id, time, proposal, ready_at)
                       VALUES ($1, $2, $3, $4, $5, $6, $7, $8)";
            sqlx::query(sql)
                .bind(id)
                .bind(hex(account))
                .bind(&notice.subject)
                .bind(name(&notice.kind)?)
                .bind(int(notice.chain_id))
                .bind(int(unix_time()))
                .bind(notice.proposal.map(hex))
                .bind(notice.ready_at.map(int))
                .execute(&mut *self.0)
                .await?;
        }
        Ok(())
    }
}
