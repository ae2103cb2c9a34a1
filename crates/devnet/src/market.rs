//! A stand-in for Pyth and for Synthetix's keepers: it moves prices, settles orders and liquidates.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Weak};
use std::time::Duration;

use alloy::primitives::{U256, keccak256};
use alloy::providers::Provider;
use alloy::rpc::types::Filter;
use alloy::signers::local::PrivateKeySigner;
use alloy::sol;
use alloy::sol_types::{SolEvent, SolValue};
use axum::Router;
use axum::routing::post;
use holdfast_api::http::Json;
use holdfast_api::{ErrorCode, Failure};
use holdfast_protocol::json;
use holdfast_protocol::trading::{Perps, STRATEGY};
use serde::Deserialize;
use tokio::sync::Mutex;
use tokio::task::JoinSet;
use tokio::time::{Instant, sleep};

use crate::error::Result;
use crate::venue::{self, ATOM, BTC, ETH};
use crate::{Chain, Devnet, keys};

const TICK: Duration = Duration::from_secs(1);
/// While an order is pending, prices come at every tick.
const IDLE_PRICE_INTERVAL: Duration = Duration::from_secs(5);
/// The most that a price moves at once.
const STEP_PER_MILLION: u64 = 600;
const MILLION: u64 = 1_000_000;

sol! {
    function getLatestPrice(bytes32 feedId, uint256 tolerance) returns (int256);
    function devPublish(uint128[] marketIds, uint256[] prices);
}

/// Earns the rewards for settling and liquidating.
pub fn settler() -> PrivateKeySigner {
    keys::named("settler")
}

/// What is left out stays as it is.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Controls {
    pub price: Option<Price>,
    /// Whether prices wander. Held prices stay fresh.
    pub moving: Option<bool>,
    /// Whether orders are settled and accounts liquidated.
    pub settling: Option<bool>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Price {
    pub market_id: u64,
    #[serde(with = "json::decimal")]
    pub value: u128,
}

/// Dropping it stops it.
pub struct MarketKeeper {
    keeper: Arc<Mutex<Keeper>>,
    _ticking: JoinSet<()>,
}

struct Keeper {
    /// Weak, so that the chains stop as soon as their owner drops them.
    devnet: Weak<Devnet>,
    prices: BTreeMap<u128, U256>,
    moving: bool,
    settling: bool,
    /// The perps accounts that have an order or a position.
    traders: BTreeSet<u128>,
    next_block: u64,
    next_round: Instant,
}

impl MarketKeeper {
    pub async fn start(devnet: &Arc<Devnet>) -> Result<Self> {
        let keeper = Arc::new(Mutex::new(Keeper {
            devnet: Arc::downgrade(devnet),
            prices: refresh_prices(&devnet.l2).await?,
            moving: true,
            settling: true,
            traders: BTreeSet::new(),
            next_block: 0,
            next_round: Instant::now() + IDLE_PRICE_INTERVAL,
        }));
        let (mut ticking, shared) = (JoinSet::new(), keeper.clone());
        ticking.spawn(async move {
            loop {
                sleep(TICK).await;
                if let Err(error) = shared.lock().await.tick().await {
                    tracing::warn!(%error, "the market's keeper is held up");
                }
            }
        });
        Ok(Self { keeper, _ticking: ticking })
    }

    /// A new price is on chain when this returns.
    pub async fn set(&self, controls: Controls) -> Result<(), Failure> {
        self.keeper.lock().await.set(controls).await
    }

    pub fn routes(&self) -> Router {
        let keeper = self.keeper.clone();
        let set = move |Json(controls): Json<Controls>| async move {
            keeper.lock().await.set(controls).await.map(|()| Json(serde_json::json!({})))
        };
        Router::new().route("/v1/dev/market", post(set))
    }
}

impl Keeper {
    async fn set(&mut self, Controls { price, moving, settling }: Controls) -> Result<(), Failure> {
        if let Some(Price { market_id, value }) = price {
            let Some(price) = self.prices.get_mut(&market_id.into()) else {
                return Err(Failure::new(
                    ErrorCode::UnknownMarket,
                    format!("there is no market {market_id}"),
                ));
            };
            if value == 0 {
                return Err(Failure::new(ErrorCode::InvalidRequest, "a price must be above zero"));
            }
            *price = U256::from(value);
        }
        self.moving = moving.unwrap_or(self.moving);
        self.settling = settling.unwrap_or(self.settling);
        self.next_round = Instant::now();
        let Some(devnet) = self.devnet.upgrade() else { return Ok(()) };
        Ok(publish(&devnet.l2, &self.prices).await?)
    }

    async fn tick(&mut self) -> Result<()> {
        let Some(devnet) = self.devnet.upgrade() else { return Ok(()) };
        let chain = &devnet.l2;
        if !self.find_orders(chain).await? && Instant::now() < self.next_round {
            return Ok(());
        }
        self.next_round = Instant::now() + IDLE_PRICE_INTERVAL;
        if self.moving {
            for (market, price) in &mut self.prices {
                let dice = U256::from_be_bytes(keccak256((*market, *price, self.next_block).abi_encode()).0);
                let factor =
                    U256::from(MILLION - STEP_PER_MILLION) + dice % U256::from(2 * STEP_PER_MILLION + 1);
                *price = (*price * factor).div_ceil(U256::from(MILLION));
            }
        }
        publish(chain, &self.prices).await?;
        if self.settling && !self.traders.is_empty() {
            let priced_at = chain.time().await?;
            for id in self.traders.clone() {
                self.attend_to(chain, id, priced_at).await?;
            }
        }
        Ok(())
    }

    /// Says whether there are new ones.
    async fn find_orders(&mut self, chain: &Chain) -> Result<bool> {
        let head = chain.provider.get_block_number().await?;
        if head < self.next_block {
            return Ok(false);
        }
        let orders = Filter::new().address(venue::settings().perps).select(self.next_block..=head);
        let logs =
            chain.provider.get_logs(&orders.event_signature(Perps::OrderCommitted::SIGNATURE_HASH)).await?;
        let orders = logs.iter().filter_map(|log| Perps::OrderCommitted::decode_log_data(log.data()).ok());
        self.traders.extend(orders.map(|order| order.accountId));
        self.next_block = head + 1;
        Ok(!logs.is_empty())
    }

    async fn attend_to(&mut self, chain: &Chain, id: u128, time: u64) -> Result<()> {
        let (perps, settler) = (venue::settings().perps, settler());
        if chain.read(perps, Perps::canLiquidateCall { accountId: id }).await? {
            chain.transact(&settler, perps, Perps::liquidateCall { accountId: id }).await?;
        }
        let order = chain.read(perps, Perps::getOrderCall { accountId: id }).await?;
        if order.request.sizeDelta != 0
            && time <= strategy(chain, order.request.marketId).await?.expiry(&order)
        {
            // The market judges: it refuses both until a price for the order's time is out.
            if chain.transact(&settler, perps, Perps::settleOrderCall { accountId: id }).await.is_err()
                && chain.transact(&settler, perps, Perps::cancelOrderCall { accountId: id }).await.is_err()
            {
                self.next_round = Instant::now();
            }
        } else if chain.read(perps, Perps::getAccountOpenPositionsCall { accountId: id }).await?.is_empty() {
            self.traders.remove(&id);
        }
        Ok(())
    }
}

/// Publishes the latest prices again, however old they are, and gives them.
pub async fn refresh_prices(chain: &Chain) -> Result<BTreeMap<u128, U256>> {
    let mut prices = BTreeMap::new();
    for market in [ETH, BTC, ATOM] {
        let latest =
            getLatestPriceCall { feedId: strategy(chain, market).await?.feedId, tolerance: U256::MAX };
        prices.insert(market, chain.read(venue::price_feed(), latest).await?.into_raw());
    }
    publish(chain, &prices).await?;
    Ok(prices)
}

async fn strategy(chain: &Chain, market: u128) -> Result<Perps::SettlementStrategy> {
    let query = Perps::getSettlementStrategyCall { marketId: market, strategyId: U256::from(STRATEGY) };
    chain.read(venue::settings().perps, query).await
}

async fn publish(chain: &Chain, prices: &BTreeMap<u128, U256>) -> Result<()> {
    let call = devPublishCall {
        marketIds: prices.keys().copied().collect(),
        prices: prices.values().copied().collect(),
    };
    chain.transact(&venue::owner(), venue::price_feed(), call).await.map(drop)
}
