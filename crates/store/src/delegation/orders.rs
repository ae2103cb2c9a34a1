//! Resting orders, as their keys place, list and cancel them.

use std::collections::HashMap;

use alloy_primitives::{Address, B256, Bytes};
use holdfast_api::{CancelReason, OrderStatus, RestingOrder};
use holdfast_protocol::delegation::Order;
use sqlx::AssertSqlSafe;

use super::OPEN;
use super::triggers::{Retry, watch_of};
use crate::column::{from_json, from_name, hex, int, json, name, parse, uint};
use crate::{Result, Store, Write};

#[derive(Debug, Clone)]
pub struct NewOrder {
    pub id: B256,
    pub account: Address,
    pub chain_id: u64,
    pub order: Order,
    pub proof: Bytes,
    pub placed_at: u64,
}

#[derive(Debug, Clone)]
pub struct StoredOrder {
    pub number: u64,
    pub account: Address,
    /// Whoever has it can trigger the order, so no reply carries it.
    pub proof: Bytes,
    pub state: RestingOrder,
    pub retry: Retry,
}

pub(super) const SELECT: &str = "SELECT id, number, account, chain_id, content, proof, placed_at, claimed,
                                 cancel_reason, final_block, tx_hash, hold, retry_at, pause FROM resting_orders";

type Text = Option<String>;
pub(super) type Row =
    (String, i64, String, i64, String, String, i64, i64, Text, Option<i64>, Text, Text, i64, i64);

pub(super) fn read(row: Row) -> Result<StoredOrder> {
    let (id, number, account, chain_id, content, proof, placed_at, claimed, ..) = &row;
    let (.., reason, final_block, tx_hash, hold, retry_at, pause) = &row;
    // The chain's word comes first, and a trigger under way may yet overtake a cancellation.
    let status = match (tx_hash, final_block) {
        (Some(_), _) => OrderStatus::Triggered,
        (None, None) if *claimed == 1 => OrderStatus::Triggering,
        (None, None) if reason.is_none() => OrderStatus::Open,
        (None, _) => OrderStatus::Cancelled,
    };
    let state = RestingOrder {
        id: parse(id)?,
        chain_id: uint(*chain_id),
        order: from_json(content)?,
        placed_at: uint(*placed_at) / 1000,
        status,
        cancel_reason: reason
            .clone()
            .filter(|_| status == OrderStatus::Cancelled)
            .map(from_name)
            .transpose()?,
        is_final: final_block.is_some(),
        hold: hold.clone().filter(|_| status == OrderStatus::Open),
        tx_hash: tx_hash.as_deref().map(parse).transpose()?,
    };
    let retry = Retry { at: uint(*retry_at), pause: uint(*pause) };
    Ok(StoredOrder { number: uint(*number), account: parse(account)?, proof: parse(proof)?, state, retry })
}

impl Store {
    pub async fn order(&self, id: B256) -> Result<Option<StoredOrder>> {
        let query = sqlx::query_as(AssertSqlSafe(format!("{SELECT} WHERE id = $1")));
        query.bind(hex(id)).fetch_optional(&self.reader).await?.map(read).transpose()
    }

    /// Newest first.
    pub async fn orders(
        &self,
        account: Address,
        only_open: bool,
        before: Option<u64>,
        limit: u32,
    ) -> Result<Vec<StoredOrder>> {
        let open = if only_open { format!("AND {OPEN}") } else { String::new() };
        let sql = format!("{SELECT} WHERE account = $1 AND number < $2 {open} ORDER BY number DESC LIMIT $3");
        let query =
            sqlx::query_as(AssertSqlSafe(sql)).bind(hex(account)).bind(int(before.unwrap_or(u64::MAX)));
        query.bind(i64::from(limit)).fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }

    /// By their grants' ids.
    pub async fn count_open_orders(&self, account: Address) -> Result<HashMap<Address, u64>> {
        let sql = format!(
            "SELECT grant_id, COUNT(*) FROM resting_orders WHERE account = $1 AND {OPEN} GROUP BY grant_id"
        );
        let rows: Vec<(String, i64)> =
            sqlx::query_as(AssertSqlSafe(sql)).bind(hex(account)).fetch_all(&self.reader).await?;
        rows.into_iter().map(|(id, count)| Ok((parse(&id)?, uint(count)))).collect()
    }
}

impl Write {
    /// Newest first.
    pub async fn open_orders(&mut self, account: Address) -> Result<Vec<StoredOrder>> {
        let sql = format!("{SELECT} WHERE account = $1 AND {OPEN} ORDER BY number DESC");
        let query = sqlx::query_as(AssertSqlSafe(sql)).bind(hex(account));
        query.fetch_all(&mut *self.0).await?.into_iter().map(read).collect()
    }

    /// Does nothing if it is there already, so placing a cancelled order again does not bring it back.
    pub async fn add_order(&mut self, new: &NewOrder) -> Result<()> {
        let number = self.next_number("orders").await?;
        let (watch, price) = watch_of(&new.order);
        let sql =
            "INSERT INTO resting_orders (id, number, account, chain_id, grant_id, market_id, content, proof,
                       placed_at, watch, price, claimed, retry_at, pause)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, 0, 0, 0) ON CONFLICT DO NOTHING";
        sqlx::query(sql)
            .bind(hex(new.id))
            .bind(number)
            .bind(hex(new.account))
            .bind(int(new.chain_id))
            .bind(hex(new.order.grant))
            .bind(int(new.order.market_id))
            .bind(json(&new.order)?)
            .bind(new.proof.to_string())
            .bind(int(new.placed_at))
            .bind(watch)
            .bind(price)
            .execute(&mut *self.0)
            .await?;
        Ok(())
    }

    /// The service will not trigger it from now on. The chain would still take it.
    pub async fn cancel_order(&mut self, id: B256, reason: CancelReason) -> Result<()> {
        let sql = "UPDATE resting_orders SET cancel_reason = $2
                   WHERE id = $1 AND cancel_reason IS NULL AND final_block IS NULL";
        sqlx::query(sql).bind(hex(id)).bind(name(&reason)?).execute(&mut *self.0).await?;
        Ok(())
    }
}
