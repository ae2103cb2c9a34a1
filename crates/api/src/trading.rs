//! Prices, sizes and dollars have 18 decimals here. A size is negative for a sale or a short position.

use alloy_primitives::{B256, I256, U256};
use holdfast_protocol::{json, schema};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Markets {
    pub chain_id: u64,
    pub items: Vec<Market>,
}

/// Prices and sizes have 18 decimals.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Market {
    pub id: u64,
    pub name: String,
    pub symbol: String,
    /// The index price, in dollars.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub price: U256,
    /// Long positions less short ones.
    #[serde(with = "json::signed_decimal")]
    #[schema(value_type = schema::SignedDecimal)]
    pub skew: I256,
    /// Long positions and short ones.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub open_interest: U256,
}

#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize, IntoParams)]
#[serde(deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct PriceQuery {
    /// How far back to go. An hour by default.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[param(minimum = 1, maximum = 86400)]
    pub seconds: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PriceHistory {
    /// Oldest first.
    pub items: Vec<PricePoint>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PricePoint {
    pub time: u64,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub price: U256,
}

/// An account's standing in the market, in dollars with 18 decimals.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TradingAccount {
    pub chain_id: u64,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub collateral: U256,
    /// Losses and fees that collateral did not cover. No margin is free while there is any.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub debt: U256,
    /// Collateral with unrealised profit, less debt.
    #[serde(with = "json::signed_decimal")]
    #[schema(value_type = schema::SignedDecimal)]
    pub equity: I256,
    /// What can be withdrawn.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub free_margin: U256,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub initial_margin: U256,
    /// With less equity than this, the account is liquidated.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub maintenance_margin: U256,
    pub positions: Vec<Position>,
    /// The latest order, unless it was filled or cancelled.
    pub order: Option<PendingOrder>,
    pub inactive_keys_only_reduce: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct Position {
    pub market_id: u64,
    /// Negative for a short position.
    #[serde(with = "json::signed_decimal")]
    #[schema(value_type = schema::SignedDecimal)]
    pub size: i128,
    /// The index price.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub price: U256,
    /// Since the latest fill, with funding and interest.
    #[serde(with = "json::signed_decimal")]
    #[schema(value_type = schema::SignedDecimal)]
    pub pnl: I256,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct PendingOrder {
    pub market_id: u64,
    #[serde(with = "json::signed_decimal")]
    #[schema(value_type = schema::SignedDecimal)]
    pub size_delta: i128,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub acceptable_price: U256,
    pub expires_at: u64,
    /// An expired order costs nothing and blocks nothing.
    pub expired: bool,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize, IntoParams)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
#[into_params(parameter_in = Query)]
pub struct OrderQuoteQuery {
    pub market_id: u64,
    /// With 18 decimals, and negative for a sale.
    #[serde(with = "json::signed_decimal")]
    #[param(value_type = schema::SignedDecimal)]
    pub size_delta: i128,
}

/// In dollars with 18 decimals. The market's two parts are estimates: it works them out again at the fill.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct OrderQuote {
    pub chain_id: u64,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub fill_price: U256,
    /// The order's size at that price.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub notional: U256,
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub market_fee: U256,
    /// For whoever settles the order, or cancels it because the price has passed its limit.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub settlement_reward: U256,
    /// Due only if the order fills.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub operator_fee: U256,
    /// The sum of the three.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub total_fee: U256,
    /// For the operation, in USDC's base units: the operator's fee with 2% of room.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub max_fee: u64,
    /// Whether the account's equity covers the order and its fees.
    pub has_margin: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TradingHistory {
    pub items: Vec<TradingEntry>,
    /// The cursor of the next page, if there is one.
    pub next: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub struct TradingEntry {
    pub id: String,
    pub time: u64,
    #[schema(value_type = schema::Hash)]
    pub tx_hash: B256,
    pub event: TradingEvent,
}

/// Every amount has 18 decimals.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(tag = "type", rename_all = "camelCase")]
pub enum TradingEvent {
    MarginDeposited {
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        amount: U256,
    },
    MarginWithdrawn {
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        amount: U256,
    },
    DebtPaid {
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        amount: U256,
    },
    /// The operator's.
    FeePaid {
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        amount: U256,
    },
    #[serde(rename_all = "camelCase")]
    Placed {
        market_id: u64,
        #[serde(with = "json::signed_decimal")]
        #[schema(value_type = schema::SignedDecimal)]
        size_delta: i128,
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        acceptable_price: U256,
        /// Due if it fills.
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        operator_fee: U256,
    },
    #[serde(rename_all = "camelCase")]
    Filled {
        market_id: u64,
        #[serde(with = "json::signed_decimal")]
        #[schema(value_type = schema::SignedDecimal)]
        size_delta: i128,
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        price: U256,
        /// What the fill realised, before fees.
        #[serde(with = "json::signed_decimal")]
        #[schema(value_type = schema::SignedDecimal)]
        pnl: I256,
        /// The market's fee and the settlement reward.
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        fees: U256,
    },
    /// The price had passed the order's limit.
    #[serde(rename_all = "camelCase")]
    Cancelled {
        market_id: u64,
        #[serde(with = "json::signed_decimal")]
        #[schema(value_type = schema::SignedDecimal)]
        size_delta: i128,
        /// The settlement reward.
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        fees: U256,
    },
    /// The market tells of this only at the next order.
    #[serde(rename_all = "camelCase")]
    Expired {
        market_id: u64,
        #[serde(with = "json::signed_decimal")]
        #[schema(value_type = schema::SignedDecimal)]
        size_delta: i128,
    },
    #[serde(rename_all = "camelCase")]
    Liquidated {
        market_id: u64,
        #[serde(with = "json::decimal")]
        #[schema(value_type = schema::Decimal)]
        size: U256,
    },
}
