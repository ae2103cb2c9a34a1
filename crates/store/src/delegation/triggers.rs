//! The keeper's view of resting orders: which ones a price has reached, and which are under way.

use alloy_primitives::{B256, U256};
use holdfast_protocol::delegation::{Order, OrderKind};
use sqlx::AssertSqlSafe;

use super::orders::{SELECT, read};
use crate::column::{hex, int};
use crate::{Result, Store, StoredOrder, Write};

const WAITING: &str = "final_block IS NULL AND cancel_reason IS NULL AND claimed = 0";

#[derive(Debug, Clone, Copy)]
pub struct MarketPrices {
    pub market_id: u64,
    /// What stop-loss and take-profit orders watch.
    pub index: U256,
    /// What the smallest order would fill at. No limit order does better.
    pub fill: U256,
}

/// When an order that could not be triggered is tried again, and how long it was made to wait.
#[derive(Debug, Clone, Copy, Default)]
pub struct Retry {
    pub at: u64,
    pub pause: u64,
}

pub(super) fn watch_of(order: &Order) -> (&'static str, String) {
    match (order.kind, order.fires_on_rise()) {
        (OrderKind::Limit, true) => ("fillRises", sortable(order.acceptable_price)),
        (OrderKind::Limit, false) => ("fillFalls", sortable(order.acceptable_price)),
        (_, true) => ("indexRises", sortable(order.trigger_price)),
        (_, false) => ("indexFalls", sortable(order.trigger_price)),
    }
}

fn sortable(price: U256) -> String {
    hex(B256::from(price))
}

impl Store {
    /// Whether any order waits for its price.
    pub async fn has_waiting_orders(&self, chain_id: u64) -> Result<bool> {
        let sql = format!("SELECT number FROM resting_orders WHERE chain_id = $1 AND {WAITING} LIMIT 1");
        let query = sqlx::query_scalar::<_, i64>(AssertSqlSafe(sql)).bind(int(chain_id));
        Ok(query.fetch_optional(&self.reader).await?.is_some())
    }

    /// The orders whose price has come, those that have waited longest for a try first.
    pub async fn due_orders(
        &self,
        chain_id: u64,
        prices: MarketPrices,
        now: u64,
        limit: u32,
    ) -> Result<Vec<StoredOrder>> {
        // Four ranges of the index, so that orders which are far from their price cost nothing.
        let reached = [
            ("indexRises", "<= $3"),
            ("indexFalls", ">= $3"),
            ("fillRises", "<= $4"),
            ("fillFalls", ">= $4"),
        ]
        .map(|(watch, test)| {
            format!(
                "{SELECT} WHERE chain_id = $1 AND market_id = $2 AND watch = '{watch}' AND price {test}
                     AND {WAITING} AND retry_at <= $5"
            )
        });
        let sql = format!("{} ORDER BY retry_at, number LIMIT $6", reached.join(" UNION ALL "));
        let query = sqlx::query_as(AssertSqlSafe(sql)).bind(int(chain_id)).bind(int(prices.market_id));
        let query = query.bind(sortable(prices.index)).bind(sortable(prices.fill)).bind(int(now));
        query.bind(i64::from(limit)).fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }

    pub async fn claimed_orders(&self, chain_id: u64) -> Result<Vec<StoredOrder>> {
        let query = sqlx::query_as(AssertSqlSafe(format!("{SELECT} WHERE chain_id = $1 AND claimed = 1")));
        query.bind(int(chain_id)).fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }
}

impl Write {
    /// False if the order has been cancelled or closed meanwhile. Only a claimed order may be sent.
    pub async fn claim_order(&mut self, id: B256) -> Result<bool> {
        let sql = format!("UPDATE resting_orders SET claimed = 1 WHERE id = $1 AND {WAITING}");
        Ok(sqlx::query(AssertSqlSafe(sql)).bind(hex(id)).execute(&mut *self.0).await?.rows_affected() == 1)
    }

    /// Lets it wait again, unless it has been cancelled.
    pub async fn release_order(&mut self, id: B256, hold: Option<String>, retry: Retry) -> Result<()> {
        let sql = "UPDATE resting_orders SET claimed = 0, hold = $2, retry_at = $3, pause = $4 WHERE id = $1";
        let query = sqlx::query(sql).bind(hex(id)).bind(hold).bind(int(retry.at)).bind(int(retry.pause));
        query.execute(&mut *self.0).await?;
        Ok(())
    }
}
