//! The market's figures, for people.

use std::fmt::{self, Display, Formatter};

use alloy::primitives::{I256, U256};
use holdfast_api::{Market, Markets, OrderQuote, TradingAccount, TradingEvent, TradingHistory};
use holdfast_protocol::input::format_amount;
use holdfast_protocol::trading::{DECIMALS, UNIT};
use serde::Serialize;

use crate::output::{Table, date, harmless};

/// An answer of the API, and the markets whose symbols its text uses.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Shown<'a, T>(pub &'a T, #[serde(skip)] pub &'a [Market]);

impl Display for Shown<'_, Markets> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut table = Table::new(["id", "market", "name", "price"], &["id", "price"]);
        self.0.items.iter().for_each(|it| table.row([&it.id, &it.symbol, &it.name, &usd(it.price)]));
        table.fmt(f)
    }
}

impl Display for Shown<'_, TradingAccount> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(it, markets) = self;
        writeln!(f, "Equity {}, of which {} is free.", signed_usd(it.equity), usd(it.free_margin))?;
        if !it.debt.is_zero() {
            writeln!(f, "A debt of {} holds all margin until it is paid.", usd(it.debt))?;
        }
        if !it.positions.is_empty() {
            let mut table =
                Table::new(["side", "size", "market", "price", "profit"], &["size", "price", "profit"]);
            for it in &it.positions {
                let (side, market) =
                    (if it.size > 0 { "long" } else { "short" }, symbol(markets, it.market_id));
                table.row([&side, &size(it.size), &market, &usd(it.price), &signed_usd(it.pnl)]);
            }
            writeln!(f, "\n{table}")?;
            writeln!(f, "Liquidation comes below an equity of {}.", usd(it.maintenance_margin))?;
        }
        it.order.iter().try_for_each(|it| {
            let state = if it.expired { "has expired" } else { "is pending" };
            writeln!(f, "An order to {} {state}.", order(markets, it.market_id, it.size_delta))
        })
    }
}

impl Display for Shown<'_, TradingHistory> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0.items.is_empty() {
            return f.write_str("The account has not traded.");
        }
        let mut table = Table::new(["time", "event"], &[]);
        self.0.items.iter().for_each(|entry| table.row([&date(entry.time), &describe(&entry.event, self.1)]));
        table.fmt(f)
    }
}

impl Display for Shown<'_, OrderQuote> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let it = self.0;
        let [value, price, total, market, reward, ours] =
            [it.notional, it.fill_price, it.total_fee, it.market_fee, it.settlement_reward, it.operator_fee]
                .map(usd);
        write!(
            f,
            "{value} at about {price}. Fees are {total}: {market} to the market, {reward} for settling and \
             {ours} to the operator.{}",
            if it.has_margin { "" } else { " The margin is too low for this order." }
        )
    }
}

pub fn describe(event: &TradingEvent, markets: &[Market]) -> String {
    match *event {
        TradingEvent::MarginDeposited { amount } => format!("Added {} of margin.", usd(amount)),
        TradingEvent::MarginWithdrawn { amount } => format!("Took {} of margin.", usd(amount)),
        TradingEvent::DebtPaid { amount } => format!("Paid {} of debt.", usd(amount)),
        TradingEvent::FeePaid { amount } => format!("Paid the operator {}.", usd(amount)),
        TradingEvent::Placed { market_id, size_delta, acceptable_price, .. } => {
            format!(
                "Ordered to {} at {} or better.",
                order(markets, market_id, size_delta),
                usd(acceptable_price)
            )
        }
        TradingEvent::Filled { market_id, size_delta, price, pnl, fees } => format!(
            "{} {} at {}, realising {}. The market took {}.",
            if size_delta > 0 { "Bought" } else { "Sold" },
            lot(markets, market_id, size_delta),
            usd(price),
            signed_usd(pnl),
            usd(fees)
        ),
        TradingEvent::Cancelled { market_id, size_delta, fees } => format!(
            "The price passed the limit of an order to {}. The market took {}.",
            order(markets, market_id, size_delta),
            usd(fees)
        ),
        TradingEvent::Expired { market_id, size_delta } => {
            format!("An order to {} expired.", order(markets, market_id, size_delta))
        }
        TradingEvent::Liquidated { market_id, size } => {
            format!("{} {} was liquidated.", format_amount(size, DECIMALS), symbol(markets, market_id))
        }
    }
}

fn order(markets: &[Market], id: u64, size_delta: i128) -> String {
    format!("{} {}", if size_delta > 0 { "buy" } else { "sell" }, lot(markets, id, size_delta))
}

fn lot(markets: &[Market], id: u64, size_delta: i128) -> String {
    format!("{} {}", size(size_delta), symbol(markets, id))
}

/// Without its sign.
pub fn size(size_delta: i128) -> String {
    format_amount(U256::from(size_delta.unsigned_abs()), DECIMALS)
}

pub fn symbol(markets: &[Market], id: u64) -> String {
    let market = markets.iter().find(|market| market.id == id);
    market.map_or_else(|| format!("of market {id}"), |market| harmless(&market.symbol))
}

/// To four places.
pub fn usd(amount: U256) -> String {
    format!("${}", format_amount(amount / (UNIT / U256::from(10_000)), 4))
}

fn signed_usd(amount: I256) -> String {
    format!("{}{}", if amount.is_negative() { "-" } else { "" }, usd(amount.unsigned_abs()))
}
