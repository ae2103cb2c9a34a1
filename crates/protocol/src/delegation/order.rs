//! Orders that wait off chain for their price, as `contracts/extensions/RestingOrders.sol` takes them.

use alloy_primitives::{Address, B256, Bytes, U256};
use alloy_sol_types::SolCall;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{Ending, Grant, KeyRefusal, Nonce, OrderScope, eip712};
use crate::contracts::AccountInterface;
use crate::trading::{FeeRates, STRATEGY, acceptable_price, max_fee};
use crate::{Signature, json, schema};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase")]
pub enum OrderKind {
    Limit,
    StopLoss,
    TakeProfit,
}

/// What a delegated key signs to place a resting order. Prices and sizes have 18 decimals.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Order {
    pub nonce: Nonce,
    /// The id of the grant whose key signs it.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub grant: Address,
    pub kind: OrderKind,
    pub market_id: u64,
    /// Negative for a sale.
    #[serde(with = "json::signed_decimal")]
    #[schema(value_type = schema::SignedDecimal)]
    pub size_delta: i128,
    /// The index price at which a stop-loss or take-profit fires. Zero for a limit order.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub trigger_price: U256,
    /// The highest price for a buy, the lowest for a sale.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub acceptable_price: U256,
    /// It then shrinks to the position's size, and needs a position to reduce.
    pub reduce_only: bool,
    pub strategy_id: u64,
    /// The most that it may pay the operator, in USDC's base units.
    #[serde(with = "json::decimal")]
    #[schema(value_type = schema::Decimal)]
    pub max_fee: u64,
}

/// Asks the service to drop orders. No contract takes it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct OrderCancellation {
    /// Orders dated after it stay, so it cannot be replayed on them.
    pub nonce: Nonce,
    pub scope: OrderScope,
}

impl Order {
    /// `price` is a limit order's limit. The others fire at it, and fill within `slippage_bps` of it.
    /// The fee is bounded by the contract's own cap, since a stop-loss must not fail for a changed rate.
    pub fn new(
        (grant, nonce): (Address, Nonce),
        kind: OrderKind,
        (market_id, size_delta): (u64, i128),
        price: U256,
        slippage_bps: u16,
    ) -> Self {
        let (trigger_price, acceptable_price) = match kind {
            OrderKind::Limit => (U256::ZERO, price),
            _ => (price, acceptable_price(size_delta, price, slippage_bps)),
        };
        let fee = FeeRates::HIGHEST.fee(Default::default(), size_delta, price.max(acceptable_price));
        Self {
            nonce,
            grant,
            kind,
            market_id,
            size_delta,
            trigger_price,
            acceptable_price,
            reduce_only: false,
            strategy_id: STRATEGY as u64,
            max_fee: max_fee(fee),
        }
    }

    /// Whether it waits for the price to rise, and not to fall.
    pub fn fires_on_rise(&self) -> bool {
        (self.size_delta > 0) == (self.kind == OrderKind::StopLoss)
    }

    /// The calldata of the account's `triggerOrder`. `receipt` is needed once the key has expired.
    pub fn calldata(
        &self,
        proof: Bytes,
        (grant, signature): (&Grant, &Signature),
        receipt: Option<&Signature>,
    ) -> Bytes {
        let it = self.typed();
        let order = (
            it.nonce,
            it.grant,
            it.kind,
            it.marketId,
            it.sizeDelta,
            it.triggerPrice,
            it.acceptablePrice,
            it.reduceOnly,
            it.strategyId,
            it.maxFee,
        );
        let call = AccountInterface::triggerOrderCall {
            order: order.into(),
            proof,
            grant: grant.pack(),
            grantSignature: signature.pack(),
            receipt: receipt.map(Signature::pack).unwrap_or_default(),
        };
        call.abi_encode().into()
    }

    pub(crate) fn typed(&self) -> eip712::Order {
        eip712::Order {
            nonce: self.nonce.number(),
            grant: self.grant,
            kind: self.kind as u8,
            marketId: self.market_id.into(),
            sizeDelta: self.size_delta,
            triggerPrice: self.trigger_price,
            acceptablePrice: self.acceptable_price,
            reduceOnly: self.reduce_only,
            strategyId: self.strategy_id.into(),
            maxFee: self.max_fee,
        }
    }
}

impl OrderCancellation {
    pub fn ending(&self) -> Result<Ending, KeyRefusal> {
        let through = self.nonce.time()?;
        Ok(match self.scope {
            OrderScope::Order { id } => Ending::Order(id),
            OrderScope::Orders { grant, market_id } => Ending::Orders {
                grant: grant.unwrap_or_default(),
                market_id: market_id.unwrap_or_default(),
                through,
            },
        })
    }

    pub(crate) fn typed(&self) -> eip712::OrderCancellation {
        let (order, grant, market_id) = match self.scope {
            OrderScope::Order { id } => (id, None, None),
            OrderScope::Orders { grant, market_id } => (B256::ZERO, grant, market_id),
        };
        eip712::OrderCancellation {
            nonce: self.nonce.number(),
            order,
            grant: grant.unwrap_or_default(),
            marketId: market_id.unwrap_or_default().into(),
        }
    }
}
