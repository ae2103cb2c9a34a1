//! Markets, and an account's standing in them. `Call` has the calls that trade.

use std::time::Duration;

use alloy_primitives::{Address, B256};
use holdfast_api::{
    Markets, OrderQuote, OrderQuoteQuery, PageQuery, PriceHistory, PriceQuery, TradingAccount, TradingEntry,
    TradingEvent, TradingHistory,
};
use reqwest::Method;
use tokio::time::{Instant, sleep};

use crate::http::POLL_INTERVAL;
use crate::{Client, Error};

impl Client {
    pub async fn markets(&self) -> Result<Markets, Error> {
        self.get("markets").await
    }

    pub async fn price_history(&self, market_id: u64, query: &PriceQuery) -> Result<PriceHistory, Error> {
        self.send(Method::GET, &format!("markets/{market_id}/prices"), |it| it.query(query)).await
    }

    pub async fn trading_account(&self, account: Address) -> Result<TradingAccount, Error> {
        self.get(&format!("accounts/{account}/trading")).await
    }

    /// Newest first.
    pub async fn trading_history(&self, account: Address, page: &PageQuery) -> Result<TradingHistory, Error> {
        self.send(Method::GET, &format!("accounts/{account}/trading/history"), |it| it.query(page)).await
    }

    /// The order's operation needs the quote's `max_fee`.
    pub async fn order_quote(&self, account: Address, order: &OrderQuoteQuery) -> Result<OrderQuote, Error> {
        self.send(Method::GET, &format!("accounts/{account}/trading/quote"), |it| it.query(order)).await
    }

    /// What ended the order that transaction `placed` committed: a fill, a cancellation, a liquidation or
    /// the end of its window. `None` if the history has none of these once it expires or `patience` is over.
    pub async fn wait_for_order(
        &self,
        account: Address,
        placed: B256,
        patience: Duration,
    ) -> Result<Option<TradingEntry>, Error> {
        use TradingEvent::{Cancelled, Expired, Filled, Liquidated, Placed};
        let started = Instant::now();
        loop {
            let order = unless_transient(self.trading_account(account).await)?.and_then(|it| it.order);
            let has_expired = order.is_some_and(|order| order.expired);
            let history = unless_transient(self.trading_history(account, &PageQuery::default()).await)?;
            let outcome = (history.into_iter().flat_map(|history| history.items).rev())
                .skip_while(|it| it.tx_hash != placed || !matches!(it.event, Placed { .. }))
                .find(|it| {
                    matches!(it.event, Filled { .. } | Cancelled { .. } | Expired { .. } | Liquidated { .. })
                });
            if outcome.is_some() || has_expired || started.elapsed() > patience {
                return Ok(outcome);
            }
            sleep(2 * POLL_INTERVAL).await;
        }
    }
}

/// An order may fill during an outage, and a caller who took that for failure would order twice.
fn unless_transient<T>(answer: Result<T, Error>) -> Result<Option<T>, Error> {
    match answer {
        Err(error) if error.is_transient() => Ok(None),
        other => other.map(Some),
    }
}
