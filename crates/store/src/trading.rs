//! What accounts did in the market, the fills whose fee is still to collect, and samples of prices.

use alloy_primitives::{Address, B256};
use holdfast_api::{PricePoint, TradingEntry, TradingEvent};

use crate::column::{from_json, hex, int, json, parse, uint};
use crate::{ActivityPlace, Result, Store, Write};

/// In seconds.
pub const PRICES_KEPT: u64 = 24 * 60 * 60;

/// An account's own events name its address, and the market's name its perps account.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Trader {
    Account(Address),
    Perps(u128),
}

impl Trader {
    fn column(self) -> String {
        match self {
            Self::Account(address) => hex(address),
            Self::Perps(id) => id.to_string(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Trade {
    pub trader: Trader,
    pub place: ActivityPlace,
    pub tx_hash: B256,
    pub event: TradingEvent,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fill {
    pub perps_id: u128,
    pub tx_hash: B256,
}

impl Store {
    /// Newest first.
    pub async fn trading_history(
        &self,
        traders: [Trader; 2],
        before: Option<ActivityPlace>,
        limit: u32,
    ) -> Result<Vec<TradingEntry>> {
        let sql = "SELECT time, chain_id, block, log_index, tx_hash, event FROM trading_events
                   WHERE trader IN ($1, $2) AND (time, chain_id, block, log_index) < ($3, $4, $5, $6)
                   ORDER BY time DESC, chain_id DESC, block DESC, log_index DESC LIMIT $7";
        let start = sqlx::query_as(sql).bind(traders[0].column()).bind(traders[1].column());
        let query = ActivityPlace::columns(before).into_iter().fold(start, |query, part| query.bind(part));
        let read =
            |(time, chain_id, block, log_index, tx_hash, event): (i64, i64, i64, i64, String, String)| {
                let id = ActivityPlace::read([time, chain_id, block, log_index]).to_string();
                Ok(TradingEntry {
                    id,
                    time: uint(time),
                    tx_hash: parse(&tx_hash)?,
                    event: from_json(&event)?,
                })
            };
        query.bind(i64::from(limit)).fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }

    /// The oldest fill whose fee has not been seen to.
    pub async fn next_fill(&self, chain_id: u64) -> Result<Option<Fill>> {
        let sql = "SELECT trader, tx_hash FROM trading_events WHERE chain_id = $1 AND fee_pending = 1
                   ORDER BY block LIMIT 1";
        let read = |(id, hash): (String, String)| Ok(Fill { perps_id: parse(&id)?, tx_hash: parse(&hash)? });
        sqlx::query_as(sql).bind(int(chain_id)).fetch_optional(&self.reader).await?.map(read).transpose()
    }

    /// The last sample in each `step` seconds after `since`, oldest first.
    pub async fn prices(
        &self,
        chain_id: u64,
        market_id: u64,
        since: u64,
        step: u64,
    ) -> Result<Vec<PricePoint>> {
        let sql = "SELECT time, price FROM market_prices WHERE chain_id = $1 AND market_id = $2 AND time IN (
                       SELECT MAX(time) FROM market_prices WHERE chain_id = $1 AND market_id = $2 AND time > $3
                       GROUP BY time / $4
                   ) ORDER BY time";
        let query =
            sqlx::query_as(sql).bind(int(chain_id)).bind(int(market_id)).bind(int(since)).bind(int(step));
        let read = |(time, price): (i64, String)| Ok(PricePoint { time: uint(time), price: parse(&price)? });
        query.fetch_all(&self.reader).await?.into_iter().map(read).collect()
    }
}

impl Write {
    /// Does nothing if it is there already.
    pub async fn add_trade(&mut self, trade: &Trade) -> Result<()> {
        let sql = "INSERT INTO trading_events (time, chain_id, block, log_index, trader, tx_hash, event, fee_pending)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING";
        (ActivityPlace::columns(Some(trade.place)).into_iter())
            .fold(sqlx::query(sql), |query, part| query.bind(part))
            .bind(trade.trader.column())
            .bind(hex(trade.tx_hash))
            .bind(json(&trade.event)?)
            .bind(i64::from(matches!(trade.event, TradingEvent::Filled { .. })))
            .execute(&mut *self.0)
            .await?;
        Ok(())
    }

    pub async fn mark_fee_seen_to(&mut self, fill: Fill) -> Result<()> {
        let sql = "UPDATE trading_events SET fee_pending = 0 WHERE trader = $1 AND tx_hash = $2";
        let query = sqlx::query(sql).bind(Trader::Perps(fill.perps_id).column()).bind(hex(fill.tx_hash));
        query.execute(&mut *self.0).await?;
        Ok(())
    }

    /// Also forgets the market's samples that are older than [`PRICES_KEPT`].
    pub async fn add_price(&mut self, chain_id: u64, market_id: u64, point: &PricePoint) -> Result<()> {
        let sql = "INSERT INTO market_prices (chain_id, market_id, time, price) VALUES ($1, $2, $3, $4)
                   ON CONFLICT DO NOTHING";
        let query = sqlx::query(sql).bind(int(chain_id)).bind(int(market_id)).bind(int(point.time));
        query.bind(point.price.to_string()).execute(&mut *self.0).await?;
        let sql = "DELETE FROM market_prices WHERE chain_id = $1 AND market_id = $2 AND time < $3";
        let query = sqlx::query(sql).bind(int(chain_id)).bind(int(market_id));
        query.bind(int(point.time.saturating_sub(PRICES_KEPT))).execute(&mut *self.0).await?;
        Ok(())
    }
}
