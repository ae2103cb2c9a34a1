//! What has happened and has yet to be announced.

use alloy_primitives::Address;
use holdfast_api::{Activity, Notification, OperationState};

use crate::column::{from_json, hex, int, name, parse, uint};
use crate::jobs::read_state;
use crate::{ActivityPlace, Job, Result, Store, Write, activity};

/// The counter that holds the id of the last notification that was announced.
const CURSOR: &str = "announced";

/// Something that has not been announced.
pub struct News {
    pub account: Address,
    pub item: NewsItem,
}

pub enum NewsItem {
    /// A job that is no operation is a keeper's, which no client knows by its id.
    Outcome {
        chain_id: u64,
        state: OperationState,
        is_operation: bool,
    },
    Activity {
        place: ActivityPlace,
        activity: Activity,
    },
    Notification {
        number: u64,
        notification: Notification,
    },
}

impl Store {
    /// Up to `limit` of each kind, oldest first.
    pub async fn news(&self, limit: u32) -> Result<Vec<News>> {
        let mut news = self.unannounced_outcomes(limit).await?;
        news.extend(self.unannounced_activity(limit).await?);
        let notifications = self.notifications_after(self.counter(CURSOR).await?, limit).await?;
        news.extend(notifications.into_iter().map(|(number, account, notification)| News {
            account,
            item: NewsItem::Notification { number, notification },
        }));
        Ok(news)
    }

    async fn unannounced_outcomes(&self, limit: u32) -> Result<Vec<News>> {
        let sql = "SELECT chain_id, content, status, tx_hash, failure FROM jobs
                   WHERE status IN ('executed', 'failed') AND announced <> status ORDER BY position LIMIT $1";
        type Row = (i64, String, String, Option<String>, Option<String>);
        let read = |(chain_id, content, status, tx_hash, failure): Row| {
            let job: Job = from_json(&content)?;
            let state = read_state(job.id, (status, tx_hash, failure))?;
            let item =
                NewsItem::Outcome { chain_id: uint(chain_id), state, is_operation: job.nonce.is_some() };
            Ok(News { account: job.account, item })
        };
        sqlx::query_as(sql)
            .bind(i64::from(limit))
            .fetch_all(&self.reader)
            .await?
            .into_iter()
            .map(read)
            .collect()
    }

    async fn unannounced_activity(&self, limit: u32) -> Result<Vec<News>> {
        let sql = "SELECT account, time, chain_id, block, log_index, tx_hash, kind, transfer FROM activity
                   WHERE announced = 0 ORDER BY time LIMIT $1";
        type Row = (String, i64, i64, i64, i64, String, String, Option<String>);
        let read = |(account, time, chain_id, block, log_index, tx_hash, kind, transfer): Row| {
            let activity = activity::read((time, chain_id, block, log_index, tx_hash, kind, transfer))?;
            let place = ActivityPlace::read([time, chain_id, block, log_index]);
            Ok(News { account: parse(&account)?, item: NewsItem::Activity { place, activity } })
        };
        sqlx::query_as(sql)
            .bind(i64::from(limit))
            .fetch_all(&self.reader)
            .await?
            .into_iter()
            .map(read)
            .collect()
    }
}

impl Write {
    /// The first time, all that has happened so far counts as announced.
    pub async fn start_announcing(&mut self) -> Result<()> {
        let sql = "INSERT INTO counters (name, value)
                   VALUES ($1, (SELECT COALESCE(MAX(id), 0) FROM notifications)) ON CONFLICT DO NOTHING";
        if sqlx::query(sql).bind(CURSOR).execute(&mut *self.0).await?.rows_affected() == 0 {
            return Ok(());
        }
        for sql in [
            "UPDATE jobs SET announced = status WHERE status IN ('executed', 'failed') AND announced <> status",
            "UPDATE activity SET announced = 1 WHERE announced = 0",
        ] {
            sqlx::query(sql).execute(&mut *self.0).await?;
        }
        Ok(())
    }

    pub async fn mark_announced(&mut self, News { account, item }: &News) -> Result<()> {
        let query = match item {
            NewsItem::Outcome { state, .. } => sqlx::query("UPDATE jobs SET announced = $2 WHERE id = $1")
                .bind(hex(state.id))
                .bind(name(&state.status)?),
            NewsItem::Activity { place, activity } => {
                // After a reorg, another transaction's entry may be in that place.
                let sql = "UPDATE activity SET announced = 1
                           WHERE chain_id = $1 AND block = $2 AND log_index = $3 AND account = $4 AND tx_hash = $5";
                let query = sqlx::query(sql).bind(int(place.chain_id)).bind(int(place.block));
                query.bind(int(place.log_index)).bind(hex(account)).bind(hex(activity.tx_hash))
            }
            NewsItem::Notification { number, .. } => {
                sqlx::query("UPDATE counters SET value = $2 WHERE name = $1").bind(CURSOR).bind(int(*number))
            }
        };
        query.execute(&mut *self.0).await?;
        Ok(())
    }
}
