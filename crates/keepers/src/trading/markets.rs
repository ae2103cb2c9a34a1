//! The markets and their prices.

use futures::future::try_join_all;
use holdfast_api::{Market, Markets, PriceHistory, PriceQuery};
use holdfast_protocol::trading::Perps;
use holdfast_store::{MarketPrices, PRICES_KEPT};

use super::{TradingError, Venue};
use crate::{Engine, Result};

const DEFAULT_RANGE: u64 = 60 * 60;
const POINTS_IN_A_CHART: u64 = 240;

impl Engine {
    /// A market that has no fresh price is left out.
    pub async fn markets(&self) -> Result<Markets> {
        let venue = self.venue().await?;
        let markets = try_join_all(venue.market_ids().await?.into_iter().map(|id| venue.market(id))).await?;
        Ok(Markets { chain_id: venue.chain.id, items: markets.into_iter().flatten().collect() })
    }

    /// Gives the id of the chain that has the market.
    pub(crate) async fn require_market(&self, id: u64) -> Result<u64> {
        let venue = self.venue().await?;
        venue.require_market(id).await?;
        Ok(venue.chain.id)
    }

    /// Of the markets that have a fresh price.
    pub(crate) async fn market_prices(&self) -> Result<Vec<MarketPrices>> {
        let venue = self.venue().await?;
        let prices = try_join_all(venue.market_ids().await?.into_iter().map(|id| venue.prices(id))).await?;
        Ok(prices.into_iter().flatten().collect())
    }

    pub async fn price_history(&self, market_id: u64, query: PriceQuery) -> Result<PriceHistory> {
        let range = query.seconds.unwrap_or(DEFAULT_RANGE);
        if !(1..=PRICES_KEPT).contains(&range) {
            return Err(TradingError::InvalidRange.into());
        }
        let venue = self.venue().await?;
        venue.require_market(market_id).await?;
        let (since, step) = (venue.head.time.saturating_sub(range), range.div_ceil(POINTS_IN_A_CHART));
        Ok(PriceHistory { items: self.store.prices(venue.chain.id, market_id, since, step).await? })
    }
}

impl Venue<'_> {
    async fn prices(&self, market_id: u64) -> Result<Option<MarketPrices>> {
        let smallest = Perps::computeOrderFeesCall { marketId: market_id.into(), sizeDelta: 1 };
        let (index, fill) = tokio::try_join!(
            self.try_read(self.perps, Perps::indexPriceCall { marketId: market_id.into() }),
            self.try_read(self.perps, smallest),
        )?;
        Ok(index.zip(fill).map(|(index, fill)| MarketPrices { market_id, index, fill: fill.fillPrice }))
    }

    async fn market(&self, id: u64) -> Result<Option<Market>> {
        let (Perps::metadataReturn { name, symbol }, summary) = tokio::try_join!(
            self.ask(Perps::metadataCall { marketId: id.into() }),
            self.try_read(self.perps, Perps::getMarketSummaryCall { marketId: id.into() }),
        )?;
        Ok(summary.map(|it| Market {
            id,
            name,
            symbol,
            price: it.indexPrice,
            skew: it.skew,
            open_interest: it.size,
        }))
    }
}
