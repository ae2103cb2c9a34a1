//! What a chain has revoked, cancelled or triggered. Each marks its rows in the commit that follows it.

use alloy_primitives::{Address, B256};
use holdfast_api::CancelReason;
use holdfast_protocol::delegation::Ending;
use sqlx::AssertSqlSafe;

use crate::column::{hex, int, name};
use crate::{NewOrder, Result, StoredGrant, Write};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MinedEnding {
    pub account: Address,
    pub chain_id: u64,
    pub block: u64,
    pub log_index: u64,
    pub ending: Ending,
    /// The transaction, if it ended an order by triggering it.
    pub trigger: Option<B256>,
}

impl Write {
    /// In the chain's order. Adding one again changes nothing.
    pub async fn add_ending(&mut self, mined: &MinedEnding) -> Result<()> {
        let every = hex(Address::ZERO);
        let (kind, subject, market_id, through) = match mined.ending {
            Ending::Key(id) => ("key", hex(id), 0, 0),
            Ending::Keys { through } => ("keys", every.clone(), 0, through),
            Ending::Order(id) => ("order", hex(id), 0, 0),
            Ending::Orders { grant, market_id, through } => ("orders", hex(grant), market_id, through),
        };
        let place = |sql: String| {
            let query = sqlx::query(AssertSqlSafe(sql)).bind(hex(mined.account));
            query.bind(int(mined.chain_id)).bind(int(mined.block))
        };
        let sql =
            "INSERT INTO endings (account, chain_id, block, log_index, kind, subject, market_id, through)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, $8) ON CONFLICT DO NOTHING";
        let insert = place(sql.into()).bind(int(mined.log_index)).bind(kind).bind(subject.clone());
        insert.bind(int(market_id)).bind(int(through)).execute(&mut *self.0).await?;

        let close = |change: &str, which: &str| {
            place(format!(
                "UPDATE resting_orders SET final_block = $3, claimed = 0, {change}
                 WHERE account = $1 AND chain_id = $2 AND final_block IS NULL AND {which}"
            ))
        };
        let cancel = |reason: CancelReason, which: &str| -> Result<_> {
            Ok(close("cancel_reason = COALESCE(cancel_reason, $4)", which).bind(name(&reason)?))
        };
        let closing = match (mined.ending, mined.trigger) {
            (Ending::Order(_), Some(tx_hash)) => {
                close("tx_hash = $4", "id = $5").bind(hex(tx_hash)).bind(subject)
            }
            (Ending::Order(_), None) => cancel(CancelReason::Requested, "id = $5")?.bind(subject),
            (Ending::Orders { .. }, _) => {
                let which = "$5 IN (grant_id, $6) AND $7 IN (market_id, 0) AND placed_at <= $8";
                let query = cancel(CancelReason::Requested, which)?.bind(subject).bind(every);
                query.bind(int(market_id)).bind(int(through))
            }
            (Ending::Key(_) | Ending::Keys { .. }, _) => {
                let sql = "UPDATE grants SET revoked_block = $3 WHERE account = $1 AND chain_id = $2
                           AND revoked_block IS NULL AND (id = $4 OR granted_at <= $5)";
                place(sql.into()).bind(subject).bind(int(through)).execute(&mut *self.0).await?;
                let which = "grant_id IN (SELECT id FROM grants WHERE chain_id = $2 AND revoked_block = $3)";
                cancel(CancelReason::KeyRevoked, which)?
            }
        };
        closing.execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn has_key_ended(&mut self, key: &StoredGrant) -> Result<bool> {
        let sql = "SELECT block FROM endings WHERE account = $1 AND chain_id = $2 AND subject IN ($3, $4)
                   AND (kind = 'key' AND subject = $3 OR kind = 'keys' AND through >= $5) LIMIT 1";
        let query = sqlx::query_scalar::<_, i64>(sql).bind(hex(key.account)).bind(int(key.chain_id));
        let query = query.bind(hex(key.id)).bind(hex(Address::ZERO)).bind(int(key.granted_at));
        Ok(query.fetch_optional(&mut *self.0).await?.is_some())
    }

    /// Whether the chain has closed the order itself, whatever has become of its key.
    pub async fn has_order_ended(&mut self, new: &NewOrder) -> Result<bool> {
        let sql = "SELECT block FROM endings WHERE account = $1 AND chain_id = $2 AND subject IN ($3, $4, $5)
                   AND (kind = 'order' OR kind = 'orders' AND market_id IN ($6, 0) AND through >= $7) LIMIT 1";
        let query = sqlx::query_scalar::<_, i64>(sql).bind(hex(new.account)).bind(int(new.chain_id));
        let query = query.bind(hex(new.id)).bind(hex(new.order.grant)).bind(hex(Address::ZERO));
        let query = query.bind(int(new.order.market_id)).bind(int(new.placed_at));
        Ok(query.fetch_optional(&mut *self.0).await?.is_some())
    }
}
