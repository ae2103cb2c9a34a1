//! What chains have recorded for each account, as its user sees it.

use std::fmt;
use std::str::FromStr;

use alloy_primitives::{Address, B256};
use holdfast_api::{Activity, ActivityKind, Transfer};

use crate::column::{from_json, from_name, hex, int, json, name, parse, uint};
use crate::lists::{parts, tuples};
use crate::{Result, Store, Write};

/// Orders an account's activity across chains. Its text is an entry's id and a page's cursor.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ActivityPlace {
    pub time: u64,
    pub chain_id: u64,
    pub block: u64,
    pub log_index: u64,
}

impl ActivityPlace {
    /// Its four columns, in their order. No place is one after all others.
    pub(crate) fn columns(place: Option<Self>) -> [i64; 4] {
        place.map_or([u64::MAX; 4], |at| [at.time, at.chain_id, at.block, at.log_index]).map(int)
    }

    pub(crate) fn read(columns: [i64; 4]) -> Self {
        let [time, chain_id, block, log_index] = columns.map(uint);
        Self { time, chain_id, block, log_index }
    }
}

impl fmt::Display for ActivityPlace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}-{}-{}", self.time, self.chain_id, self.block, self.log_index)
    }
}

impl FromStr for ActivityPlace {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let numbers: Vec<u64> = text.split('-').map(str::parse).collect::<Result<_, _>>().map_err(drop)?;
        let [time, chain_id, block, log_index] = numbers.try_into().map_err(drop)?;
        Ok(Self { time, chain_id, block, log_index })
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ActivityEntry {
    pub account: Address,
    pub place: ActivityPlace,
    pub tx_hash: B256,
    pub kind: ActivityKind,
    pub transfer: Option<Transfer>,
}

type Row = (i64, i64, i64, i64, String, String, Option<String>);

pub(crate) fn read((time, chain_id, block, log_index, tx_hash, kind, transfer): Row) -> Result<Activity> {
    let place = ActivityPlace::read([time, chain_id, block, log_index]);
    Ok(Activity {
        id: place.to_string(),
        kind: from_name(kind)?,
        chain_id: place.chain_id,
        block: place.block,
        time: place.time,
        tx_hash: parse(&tx_hash)?,
        transfer: transfer.as_deref().map(from_json).transpose()?,
    })
}

impl Store {
    /// Newest first.
    pub async fn activity(
        &self,
        account: Address,
        before: Option<ActivityPlace>,
        limit: u32,
    ) -> Result<Vec<Activity>> {
        let sql = "SELECT time, chain_id, block, log_index, tx_hash, kind, transfer FROM activity
                   WHERE account = $1 AND (time, chain_id, block, log_index) < ($2, $3, $4, $5)
                   ORDER BY time DESC, chain_id DESC, block DESC, log_index DESC LIMIT $6";
        let mut query = sqlx::query_as(sql).bind(hex(account));
        for part in ActivityPlace::columns(before) {
            query = query.bind(part);
        }
        query.bind(i64::from(limit)).fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }
}

impl Write {
    /// Leaves out the entries that are there already.
    pub async fn add_activity(&mut self, entries: &[ActivityEntry]) -> Result<()> {
        for part in parts(entries) {
            let mut query = sqlx::query(sqlx::AssertSqlSafe(format!(
                "INSERT INTO activity (chain_id, block, log_index, account, time, tx_hash, kind, transfer)
                 VALUES {} ON CONFLICT DO NOTHING",
                tuples(part.len(), 8)
            )));
            for entry in part {
                query = query
                    .bind(int(entry.place.chain_id))
                    .bind(int(entry.place.block))
                    .bind(int(entry.place.log_index))
                    .bind(hex(entry.account))
                    .bind(int(entry.place.time))
                    .bind(hex(entry.tx_hash))
                    .bind(name(&entry.kind)?)
                    .bind(entry.transfer.as_ref().map(json).transpose()?);
            }
            query.execute(&mut *self.0).await?;
        }
        Ok(())
    }
}
