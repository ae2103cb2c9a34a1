//! Collects the operator's fee after each fill, and samples prices for charts.

use std::time::Duration;

use alloy::primitives::{Bytes, Log, keccak256};
use alloy::sol_types::{SolCall, SolEvent};
use futures::future::try_join_all;
use holdfast_api::PricePoint;
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::trading::Perps;
use holdfast_store::{Fill, Job};
use tokio::sync::Notify;

use crate::{Engine, Result, repeat};

const SAMPLE_INTERVAL: Duration = Duration::from_secs(5);

impl Engine {
    pub(crate) async fn keep_trading(&self) {
        let Some((chain, _)) = self.trading_chain() else { return };
        let never = Notify::new();
        tokio::join!(
            repeat("collecting trading fees", self.tuning.poll, &never, || self.see_to_next_fill(chain.id)),
            repeat("sampling prices", SAMPLE_INTERVAL, &never, || self.sample_prices()),
        );
    }

    async fn see_to_next_fill(&self, chain_id: u64) -> Result<bool> {
        let Some(fill) = self.store.next_fill(chain_id).await? else { return Ok(false) };
        self.collect_fee(fill).await?;
        let mut write = self.store.write().await?;
        write.mark_fee_seen_to(fill).await?;
        write.commit().await?;
        Ok(true)
    }

    /// It is tried once. A fee that stays due is paid in the account's next step in the market.
    async fn collect_fee(&self, fill: Fill) -> Result<()> {
        // The fee is the operator's, so a third party's relayer does not pay to collect it.
        if self.operations_key.is_none() {
            return Ok(());
        }
        let venue = self.venue().await?;
        let owner =
            venue.try_read(venue.perps, Perps::getAccountOwnerCall { accountId: fill.perps_id }).await?;
        let account = owner.unwrap_or_default();
        if self.store.account(account).await?.is_none()
            || venue.standing(account).await?.fee_due.is_zero()
            // What is due is then the next order's.
            || venue.pending_order(fill.perps_id).await?.is_some()
        {
            return Ok(());
        }
        let job = Job {
            id: keccak256([b"trading fee".as_slice(), account.as_slice(), fill.tx_hash.as_slice()].concat()),
            account,
            target: account,
            data: Abi::collectTradingFeeCall {}.abi_encode().into(),
            salt: None,
            evidence: Log::new_unchecked(account, vec![Abi::TradingFeePaid::SIGNATURE_HASH], Bytes::new()),
            nonce: None,
        };
        if let Some(Err(reason)) = venue.chain.relayer.submit(account, &[job]).await?.pop() {
            tracing::info!(%account, %reason, "a trading fee cannot be collected now");
        }
        Ok(())
    }

    async fn sample_prices(&self) -> Result<bool> {
        let venue = self.venue().await?;
        let ids = venue.market_ids().await?;
        let read = |id: &u64| venue.try_read(venue.perps, Perps::indexPriceCall { marketId: (*id).into() });
        let prices = try_join_all(ids.iter().map(read)).await?;
        let mut write = self.store.write().await?;
        for (id, price) in ids.into_iter().zip(prices) {
            if let Some(price) = price {
                write.add_price(venue.chain.id, id, &PricePoint { time: venue.head.time, price }).await?;
            }
        }
        write.commit().await?;
        Ok(false)
    }
}
