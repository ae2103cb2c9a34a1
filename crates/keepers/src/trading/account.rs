//! An account's margin, positions and history, and what an order would cost it.

use alloy::primitives::{Address, I256, U256};
use futures::future::try_join_all;
use holdfast_api::{
    OrderQuote, OrderQuoteQuery, PageQuery, PendingOrder, Position, TradingAccount, TradingHistory,
};
use holdfast_protocol::contracts::{AccountInterface as Abi, Beacon};
use holdfast_protocol::trading::{self, FeeRates, Perps, STRATEGY, USD_COLLATERAL};
use holdfast_relayer::time_at;
use holdfast_store::Trader;

use super::{TradingError, Venue};
use crate::{Engine, Result, paging};

/// What the account itself stores. The default is that of one with no code.
#[derive(Default)]
pub(super) struct Standing {
    pub perps_id: Option<u128>,
    pub fee_due: U256,
    inactive_keys_only_reduce: bool,
    beacon: Option<Address>,
}

impl Engine {
    pub async fn trading_account(&self, address: Address) -> Result<TradingAccount> {
        self.stored_account(address).await?;
        let venue = self.venue().await?;
        let Standing { perps_id, inactive_keys_only_reduce, .. } = venue.standing(address).await?;
        let empty =
            TradingAccount { chain_id: venue.chain.id, inactive_keys_only_reduce, ..Default::default() };
        let Some(id) = perps_id else { return Ok(empty) };
        let (collateral, debt, equity, withdrawable, required, markets, order) = tokio::try_join!(
            venue.ask(Perps::getCollateralAmountCall { accountId: id, collateralId: USD_COLLATERAL }),
            venue.ask(Perps::debtCall { accountId: id }),
            venue.ask(Perps::getAvailableMarginCall { accountId: id }),
            venue.ask(Perps::getWithdrawableMarginCall { accountId: id }),
            venue.ask(Perps::getRequiredMarginsCall { accountId: id }),
            venue.ask(Perps::getAccountOpenPositionsCall { accountId: id }),
            venue.pending_order(id),
        )?;
        let positions = markets.into_iter().map(|market| venue.position(id, market.saturating_to()));
        Ok(TradingAccount {
            collateral,
            debt,
            equity,
            // Unrealised profit counts as withdrawable, but only collateral can be taken.
            free_margin: positive(withdrawable).min(collateral),
            initial_margin: required.initial,
            maintenance_margin: required.maintenance,
            positions: try_join_all(positions).await?,
            order,
            ..empty
        })
    }

    pub async fn trading_history(&self, address: Address, query: PageQuery) -> Result<TradingHistory> {
        let (before, size) = paging::read(&query)?;
        self.catch_up(&self.stored_account(address).await?).await;
        let own = Trader::Account(address);
        let in_market = self.venue().await?.standing(address).await?.perps_id.map_or(own, Trader::Perps);
        let mut items = self.store.trading_history([own, in_market], before, size + 1).await?;
        let next = paging::cut(&mut items, size).map(|last| last.id.clone());
        Ok(TradingHistory { items, next })
    }

    pub async fn order_quote(&self, address: Address, query: OrderQuoteQuery) -> Result<OrderQuote> {
        let (market, size) = (u128::from(query.market_id), query.size_delta);
        if size == 0 {
            return Err(TradingError::ZeroSize.into());
        }
        self.stored_account(address).await?;
        let venue = self.venue().await?;
        venue.require_market(query.market_id).await?;
        let standing = venue.standing(address).await?;
        let beacon = standing.beacon.unwrap_or(self.deployment().beacon);
        let (summary, fill, settlement_reward, rates) = tokio::try_join!(
            venue.ask(Perps::getMarketSummaryCall { marketId: market }),
            venue.try_read(venue.perps, Perps::computeOrderFeesCall { marketId: market, sizeDelta: size }),
            venue.ask(Perps::getSettlementRewardCostCall { marketId: market, strategyId: STRATEGY }),
            venue.try_read(beacon, Beacon::tradingFeesOfCall { account: address, marketId: market }),
        )?;
        // The largest order turns the largest position around.
        let fits = U256::from(size.unsigned_abs() / 2) <= summary.maxOpenInterest.max(summary.size);
        let fill = fill.filter(|_| fits).ok_or(TradingError::TooLarge)?;
        // The account, too, pays nothing to a beacon that does not answer.
        let rates = rates.map(|it| FeeRates { maker_bps: it.makerBps, taker_bps: it.takerBps });
        let operator_fee = rates.unwrap_or_default().fee(summary.skew, size, fill.fillPrice);

        let mut has_margin = false;
        if let Some(id) = standing.perps_id {
            let (equity, needed) = tokio::try_join!(
                venue.ask(Perps::getAvailableMarginCall { accountId: id }),
                venue.ask(Perps::requiredMarginForOrderCall {
                    accountId: id,
                    marketId: market,
                    sizeDelta: size
                }),
            )?;
            has_margin = positive(equity) >= needed.saturating_add(settlement_reward);
        }
        Ok(OrderQuote {
            chain_id: venue.chain.id,
            fill_price: fill.fillPrice,
            notional: trading::notional(size, fill.fillPrice),
            market_fee: fill.fee,
            settlement_reward,
            operator_fee,
            total_fee: fill.fee.saturating_add(settlement_reward).saturating_add(operator_fee),
            max_fee: trading::max_fee(operator_fee),
            has_margin,
        })
    }
}

impl Venue<'_> {
    pub(super) async fn standing(&self, account: Address) -> Result<Standing> {
        let node = &self.chain.node;
        if !node.has_code(account).await? {
            return Ok(Standing::default());
        }
        let (state, settings) = tokio::try_join!(
            node.read(account, Abi::tradingStateCall {}),
            node.read(account, Abi::settingsCall {})
        )?;
        // The perps account is an NFT, which an Owner can give away.
        let owner =
            self.try_read(self.perps, Perps::getAccountOwnerCall { accountId: state.accountId }).await?;
        Ok(Standing {
            perps_id: (owner == Some(account)).then_some(state.accountId),
            fee_due: state.orderFee.amount,
            inactive_keys_only_reduce: state.inactiveKeysOnlyReduce,
            beacon: Some(settings.beacon),
        })
    }

    async fn position(&self, id: u128, market_id: u64) -> Result<Position> {
        let (position, price) = tokio::try_join!(
            self.ask(Perps::getOpenPositionCall { accountId: id, marketId: market_id.into() }),
            self.ask(Perps::indexPriceCall { marketId: market_id.into() }),
        )?;
        Ok(Position { market_id, size: position.size, price, pnl: position.totalPnl })
    }

    pub(super) async fn pending_order(&self, id: u128) -> Result<Option<PendingOrder>> {
        let order = self.ask(Perps::getOrderCall { accountId: id }).await?;
        let request = &order.request;
        if request.sizeDelta == 0 {
            return Ok(None);
        }
        let strategy = Perps::getSettlementStrategyCall {
            marketId: request.marketId,
            strategyId: U256::from(request.settlementStrategyId),
        };
        let expires_at = self.ask(strategy).await?.expiry(&order);
        Ok(Some(PendingOrder {
            market_id: request.marketId.try_into().unwrap_or(u64::MAX),
            size_delta: request.sizeDelta,
            acceptable_price: request.acceptablePrice,
            expires_at,
            expired: time_at(&self.head) > expires_at,
        }))
    }
}

fn positive(value: I256) -> U256 {
    value.max(I256::ZERO).into_raw()
}
