//! Closes positions and brings the margin back into the account. Anyone's keeper may settle the orders.

use std::time::Duration;

use alloy::primitives::{Address, I256, U256};
use anyhow::{Context, Result, bail};
use holdfast_chain::Node;
use holdfast_protocol::contracts::{AccountInterface as Abi, Erc20};
use holdfast_protocol::input::format_amount;
use holdfast_protocol::trading::{self, FeeRates, Perps, USD_COLLATERAL, USD_PER_USDC_UNIT};
use holdfast_protocol::{Call, KeyImage, Refusal, WHOLE_BALANCE};
use tokio::time::{Instant, sleep};

use super::chain::Exit;
use super::report::Unwound;
use super::way::Way;
use crate::{direct, output};

/// An order is cancelled if the price moves by 2% before it settles, and expires if nobody settles it.
const TRIES_TO_CLOSE: usize = 3;
const POLL_INTERVAL: Duration = Duration::from_millis(500);
/// Paying debt, taking the margin and sending it on.
const STEPS_AFTER_CLOSING: usize = 3;

/// A perps account that holds something.
pub(super) struct Margin<'a> {
    node: &'a Node,
    perps: Address,
    id: u128,
    /// The most transactions that emptying it takes, if each close fills.
    pub steps: usize,
}

impl<'a> Margin<'a> {
    pub async fn find(node: &'a Node, account: Address) -> Result<Option<Self>> {
        if !node.has_code(account).await? {
            return Ok(None);
        }
        let Abi::tradingStateReturn { perps, accountId: id, .. } =
            node.read(account, Abi::tradingStateCall {}).await?;
        if id == 0 || node.read(perps, Perps::getAccountOwnerCall { accountId: id }).await? != account {
            return Ok(None);
        }
        let margin = Self { node, perps, id, steps: 0 };
        let positions = margin.open_markets().await?.len();
        let holds_something = positions != 0 || margin.collateral().await? >= USD_PER_USDC_UNIT;
        Ok(holds_something.then_some(Self { steps: positions + STEPS_AFTER_CLOSING, ..margin }))
    }

    async fn open_markets(&self) -> Result<Vec<u64>> {
        let ids =
            self.node.read(self.perps, Perps::getAccountOpenPositionsCall { accountId: self.id }).await?;
        Ok(ids.iter().map(|id| id.saturating_to()).collect())
    }

    async fn collateral(&self) -> Result<U256> {
        let query = Perps::getCollateralAmountCall { accountId: self.id, collateralId: USD_COLLATERAL };
        Ok(self.node.read(self.perps, query).await?)
    }

    /// The most that a beacon could charge an Owner for closing. Without a price the close itself says so.
    async fn highest_fee(&self, market: u64) -> u64 {
        let position = Perps::getOpenPositionCall { accountId: self.id, marketId: market.into() };
        let size = self.node.read(self.perps, position).await.map_or(0, |position| position.size);
        let price = self.node.read(self.perps, Perps::indexPriceCall { marketId: market.into() }).await;
        trading::max_fee(FeeRates::HIGHEST.fee(I256::ZERO, size, price.unwrap_or_default()))
    }

    /// The market allows nothing else while an order is pending.
    async fn wait_out_order(&self) -> Result<()> {
        let read = || self.node.read(self.perps, Perps::getOrderCall { accountId: self.id });
        let order = read().await?;
        if order.request.sizeDelta == 0 {
            return Ok(());
        }
        let strategy = Perps::getSettlementStrategyCall {
            marketId: order.request.marketId,
            strategyId: U256::from(order.request.settlementStrategyId),
        };
        let expired_at = self.node.read(self.perps, strategy).await?.expiry(&order).saturating_add(2);
        let left = Duration::from_secs(expired_at.saturating_sub(direct::chain::time(self.node).await?));
        let seconds = left.as_secs();
        let _progress =
            output::Progress::start(format_args!("Waiting up to {seconds} s for an order to settle"));
        let started = Instant::now();
        while started.elapsed() < left && read().await?.request.sizeDelta != 0 {
            sleep(POLL_INTERVAL).await;
        }
        Ok(())
    }
}

impl Exit<'_> {
    /// Gives snxUSD's address if the margin had to come out as that.
    pub(super) async fn unwind(
        &mut self,
        margin: &Margin<'_>,
        keys: &KeyImage,
        way: &Way,
        later_steps: usize,
    ) -> Result<Option<Address>> {
        margin.wait_out_order().await?;
        // One market that refuses must not keep the others open. But margin stays while any is.
        let mut outcome = Ok(());
        for market in margin.open_markets().await? {
            let closed = self.close(margin, market, keys, way, later_steps + margin.steps - 1).await;
            outcome = outcome.and(closed.with_context(|| format!("the position in market {market} is open")));
        }
        outcome?;

        let account = self.kit.account;
        let debt = self.node.read(margin.perps, Perps::debtCall { accountId: margin.id }).await?;
        if margin.collateral().await?.saturating_sub(debt) < USD_PER_USDC_UNIT {
            output::note("Losses have used up the margin, so there is none to take.");
            return Ok(None);
        }
        if !debt.is_zero() {
            let paid = self.operate(keys, way, Call::pay_debt(account, U256::MAX), 0, later_steps + 2).await;
            let owed = format_amount(debt, trading::DECIMALS);
            let paid =
                paid.with_context(|| format!("a debt of ${owed} must be paid from the account's USDC"))?;
            self.report.unwound.push(Unwound::DebtPaid { tx_hash: paid.transaction_hash });
        }

        let as_usdc = Call::withdraw_margin(account, WHOLE_BALANCE);
        let refusal = match self.operate(keys, way, as_usdc, 0, later_steps + 1).await {
            Ok(receipt) => {
                self.report.unwound.push(Unwound::MarginWithdrawn { tx_hash: receipt.transaction_hash });
                return Ok(None);
            }
            Err(error) => error.downcast::<Refusal>()?,
        };
        let as_usd = Call::new(account, &Abi::withdrawMarginAsUsdCall {});
        let receipt = self.operate(keys, way, as_usd, 0, later_steps + 1).await?;
        self.report.unwound.push(Unwound::MarginWithdrawn { tx_hash: receipt.transaction_hash });
        let mut transfers = receipt.logs().iter().filter_map(|log| log.log_decode::<Erc20::Transfer>().ok());
        let usd = transfers.rfind(|log| log.inner.data.to == account).context("no snxUSD arrived")?.address();
        output::note(format_args!(
            "The margin came out as snxUSD, since {refusal}. If this run stops, add --token {usd} to the next."
        ));
        Ok(Some(usd))
    }

    async fn close(
        &mut self,
        margin: &Margin<'_>,
        market_id: u64,
        keys: &KeyImage,
        way: &Way,
        later_steps: usize,
    ) -> Result<()> {
        for _ in 0..TRIES_TO_CLOSE {
            let (call, fee) =
                (Call::close_position(self.kit.account, market_id), margin.highest_fee(market_id).await);
            let tx_hash = self.operate(keys, way, call, fee, later_steps).await?.transaction_hash;
            margin.wait_out_order().await?;
            if !margin.open_markets().await?.contains(&market_id) {
                self.report.unwound.push(Unwound::Closed { market_id, tx_hash });
                return Ok(());
            }
        }
        bail!("{TRIES_TO_CLOSE} orders to close it did not fill")
    }
}
