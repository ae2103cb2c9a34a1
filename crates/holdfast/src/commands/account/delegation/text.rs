//! Delegated keys and resting orders, for people.

use std::fmt::{self, Display, Formatter};

use alloy::primitives::{Address, U256};
use holdfast_api::{
    CancelReason, ChainConfig, DelegatedKey, DelegatedKeyStatus, Market, OrderStatus, RestingOrder,
};
use holdfast_protocol::delegation::OrderKind;
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{ETHER, ETHER_DECIMALS, USDC_DECIMALS};
use serde::Serialize;

use crate::commands::account::trading_text::{size, symbol, usd};
use crate::output::{Table, date};

#[derive(Serialize)]
pub struct Keys {
    pub items: Vec<DelegatedKey>,
    #[serde(skip)]
    pub chains: Vec<ChainConfig>,
}

#[derive(Serialize)]
pub struct Orders {
    pub items: Vec<RestingOrder>,
    #[serde(skip)]
    pub markets: Vec<Market>,
}

impl Display for Keys {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.items.is_empty() {
            return f.write_str("The account has no delegated keys.");
        }
        let mut table = Table::new(["id", "label", "chain", "status"], &["chain"]);
        self.items.iter().for_each(|key| self.add(&mut table, key));
        table.fmt(f)
    }
}

impl Keys {
    fn add(&self, table: &mut Table<4>, key: &DelegatedKey) {
        let status = match key.status {
            DelegatedKeyStatus::Active => format!("active until {}", date(key.expires_at)),
            DelegatedKeyStatus::Expired => "expired".into(),
            DelegatedKeyStatus::Revoking => "being revoked".into(),
            DelegatedKeyStatus::Revoked => "revoked".into(),
            DelegatedKeyStatus::SignerRemoved => "ended, since its signer has left the account".into(),
        };
        table.row([&key.id, &key.label.as_deref().unwrap_or_default(), &key.chain_id, &status]);
        table.detail(format_args!("Granted to {} on {}", key.grant.key, date(key.granted_at)));
        if key.grant.may_trade {
            table.detail(format_args!("Places and cancels orders ({} open)", key.open_orders));
        }
        for function in key.grant.functions.iter().filter(|function| !function.spends()) {
            table.detail(format_args!("Calls {} of {}", function.selector, function.target));
        }
        for (index, limit) in key.grant.limits.iter().enumerate() {
            let amount = |units| self.amount(key.chain_id, limit.token, units);
            let period = match limit.period {
                0 => "in all".into(),
                seconds => format!("every {seconds} seconds"),
            };
            let left = key.remainders.as_ref().and_then(|all| all.get(index));
            let left = left.map(|it| format!(": {} left", amount(it.remaining))).unwrap_or_default();
            table.detail(format_args!("Spends up to {} {period}{left}", amount(U256::from(limit.amount))));
        }
    }

    fn amount(&self, chain_id: u64, token: Address, units: U256) -> String {
        if token == ETHER {
            format!("{} ETH", format_amount(units, ETHER_DECIMALS))
        } else if self.chains.iter().any(|chain| (chain.chain_id, chain.usdc) == (chain_id, token)) {
            format!("{} USDC", format_amount(units, USDC_DECIMALS))
        } else {
            format!("{units} base units of {token}")
        }
    }
}

impl Display for Orders {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.items.is_empty() {
            return f.write_str("There are no such orders.");
        }
        let headings = ["kind", "side", "size", "market", "trigger", "limit", "status"];
        let mut table = Table::new(headings, &["size", "trigger", "limit"]);
        for it in &self.items {
            let terms = &it.order;
            let (kind, trigger) = match terms.kind {
                OrderKind::Limit => ("limit", String::new()),
                OrderKind::StopLoss => ("stop-loss", usd(terms.trigger_price)),
                OrderKind::TakeProfit => ("take-profit", usd(terms.trigger_price)),
            };
            let side = if terms.size_delta > 0 { "buy" } else { "sell" };
            let (market, limit) = (symbol(&self.markets, terms.market_id), usd(terms.acceptable_price));
            table.row([&kind, &side, &size(terms.size_delta), &market, &trigger, &limit, &status(it)]);
            table.detail(format_args!("{}{}", it.id, if terms.reduce_only { ", reduce-only" } else { "" }));
            if let (OrderStatus::Open, Some(hold)) = (it.status, &it.hold) {
                table.detail(hold);
            }
        }
        table.fmt(f)
    }
}

fn status(order: &RestingOrder) -> &'static str {
    match (order.status, order.cancel_reason) {
        (OrderStatus::Open, _) => "open",
        (OrderStatus::Triggering, _) => "on its way to the chain",
        (OrderStatus::Triggered, _) => "triggered: see `account trades`",
        (_, Some(CancelReason::KeyRevoked)) => "cancelled with its key",
        (_, Some(CancelReason::SignerRemoved)) => "cancelled, since its key's signer has left the account",
        (_, Some(CancelReason::KeyExpired)) => "cancelled, since its key has expired",
        (_, Some(CancelReason::Failed)) => "cancelled, since it kept failing on chain",
        _ if order.is_final => "cancelled on chain",
        _ => "cancelled",
    }
}
