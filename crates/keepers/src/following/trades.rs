//! The logs that make up an account's trading history.

use alloy::primitives::{Address, B256, Log, U256};
use alloy::rpc::types::Filter;
use alloy::sol_types::SolEvent;
use holdfast_api::{ActivityKind, TradingEvent};
use holdfast_chain::MinedLog;
use holdfast_protocol::contracts::AccountInterface as Account;
use holdfast_protocol::trading::{Perps, TRACKING_CODE, USD_PER_USDC_UNIT};
use holdfast_store::{ActivityEntry, Trade, Trader};

pub const OWN_EVENTS: [B256; 7] = [
    Account::PerpsAccountOpened::SIGNATURE_HASH,
    Account::MarginDeposited::SIGNATURE_HASH,
    Account::MarginWithdrawn::SIGNATURE_HASH,
    Account::MarginWithdrawnAsUsd::SIGNATURE_HASH,
    Account::TradingDebtPaid::SIGNATURE_HASH,
    Account::TradingFeePaid::SIGNATURE_HASH,
    Account::OrderPlaced::SIGNATURE_HASH,
];
const ORDER_EVENTS: [B256; 3] = [
    Perps::OrderSettled::SIGNATURE_HASH,
    Perps::OrderCancelled::SIGNATURE_HASH,
    Perps::PreviousOrderExpired::SIGNATURE_HASH,
];
const LIQUIDATION: B256 = Perps::PositionLiquidated::SIGNATURE_HASH;

pub fn market_filter(perps: Address) -> Filter {
    Filter::new().address(perps).event_signature([&ORDER_EVENTS[..], &[LIQUIDATION]].concat())
}

/// For the perps accounts whose opening is among `logs`.
pub fn market_filters_of(perps: Address, logs: &[MinedLog]) -> Option<[Filter; 2]> {
    let opened = logs.iter().filter_map(|mined| decode::<Account::PerpsAccountOpened>(&mined.log));
    let ids: Vec<B256> = opened.map(|event| U256::from(event.accountId).into()).collect();
    let market = Filter::new().address(perps);
    (!ids.is_empty()).then(|| {
        [
            market.clone().event_signature(ORDER_EVENTS.to_vec()).topic2(ids.clone()),
            market.event_signature(LIQUIDATION).topic1(ids),
        ]
    })
}

/// `log` is an account's.
pub fn own_event(log: &Log) -> Option<(Trader, TradingEvent)> {
    let usd = |usdc: U256| usdc.saturating_mul(USD_PER_USDC_UNIT);
    let event = if let Some(Account::MarginDeposited { usdc }) = decode(log) {
        TradingEvent::MarginDeposited { amount: usd(usdc) }
    } else if let Some(Account::MarginWithdrawn { usdc }) = decode(log) {
        TradingEvent::MarginWithdrawn { amount: usd(usdc) }
    } else if let Some(Account::MarginWithdrawnAsUsd { usd: amount }) = decode(log) {
        TradingEvent::MarginWithdrawn { amount }
    } else if let Some(Account::TradingDebtPaid { usdc }) = decode(log) {
        TradingEvent::DebtPaid { amount: usd(usdc) }
    } else if let Some(Account::TradingFeePaid { amount, .. }) = decode(log) {
        TradingEvent::FeePaid { amount }
    } else {
        let it: Account::OrderPlaced = decode(log)?;
        TradingEvent::Placed {
            market_id: it.marketId.try_into().ok()?,
            size_delta: it.sizeDelta,
            acceptable_price: it.acceptablePrice,
            operator_fee: it.fee,
        }
    };
    Some((Trader::Account(log.address), event))
}

/// `log` is the market's. Orders that no account placed are passed over.
pub fn market_event(log: &Log) -> Option<(Trader, TradingEvent)> {
    let (id, event) = if let Some(it) = decode::<Perps::PositionLiquidated>(log) {
        let market_id = it.marketId.try_into().ok()?;
        (it.accountId, TradingEvent::Liquidated { market_id, size: it.amountLiquidated })
    } else if log.topics().last() != Some(&TRACKING_CODE) {
        return None;
    } else if let Some(it) = decode::<Perps::OrderSettled>(log) {
        let (market_id, size_delta) = (it.marketId.try_into().ok()?, it.sizeDelta);
        let (price, pnl, fees) = (it.fillPrice, it.pnl, it.totalFees);
        (it.accountId, TradingEvent::Filled { market_id, size_delta, price, pnl, fees })
    } else if let Some(it) = decode::<Perps::OrderCancelled>(log) {
        let (market_id, size_delta) = (it.marketId.try_into().ok()?, it.sizeDelta);
        (it.accountId, TradingEvent::Cancelled { market_id, size_delta, fees: it.settlementReward })
    } else {
        let it: Perps::PreviousOrderExpired = decode(log)?;
        (
            it.accountId,
            TradingEvent::Expired { market_id: it.marketId.try_into().ok()?, size_delta: it.sizeDelta },
        )
    };
    Some((Trader::Perps(id), event))
}

/// USDC that goes to the market or comes from it would otherwise look like a stranger's payment.
pub fn name_transfers(trades: &[Trade], activity: &mut [ActivityEntry]) {
    for trade in trades {
        let (plain, named, usd) = match trade.event {
            TradingEvent::MarginDeposited { amount } => {
                (ActivityKind::Sent, ActivityKind::MarginDeposited, amount)
            }
            TradingEvent::DebtPaid { amount } => (ActivityKind::Sent, ActivityKind::DebtPaid, amount),
            TradingEvent::MarginWithdrawn { amount } => {
                (ActivityKind::Received, ActivityKind::MarginWithdrawn, amount)
            }
            _ => continue,
        };
        let is_its_transfer = |entry: &&mut ActivityEntry| {
            (Trader::Account(entry.account), entry.tx_hash, entry.kind)
                == (trade.trader, trade.tx_hash, plain)
                && entry.transfer.is_some_and(|transfer| transfer.amount == usd / USD_PER_USDC_UNIT)
        };
        let distance = |entry: &&mut ActivityEntry| entry.place.log_index.abs_diff(trade.place.log_index);
        if let Some(entry) = activity.iter_mut().filter(is_its_transfer).min_by_key(distance) {
            entry.kind = named;
        }
    }
}

/// An expiry is logged with the next order, and belongs beside the order that expired.
pub fn time_of_expired_order(log: &Log) -> Option<u64> {
    decode::<Perps::PreviousOrderExpired>(log).map(|expired| expired.commitmentTime.saturating_to())
}

fn decode<E: SolEvent>(log: &Log) -> Option<E> {
    E::decode_log_data(&log.data).ok()
}
