//! Delegated keys and resting orders, for people.

use std::fmt::{self, Display, Formatter};
use std::time::{Duration, UNIX_EPOCH};

use alloy::primitives::{Address, U256};
use holdfast_api::{
    CancelReason, ChainConfig, DelegatedKey, DelegatedKeyStatus, Market, OrderStatus, RestingOrder,
};
use holdfast_protocol::delegation::OrderKind;
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{ETHER, ETHER_DECIMALS, USDC_DECIMALS};
use serde::Serialize;

use crate::commands::account::trading_text::{order, usd};

/// The end of the year 9999, after which there is no date to print.
const LAST_TIME: u64 = 253_402_300_799;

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
        self.items.iter().try_for_each(|key| self.write_key(f, key))
    }
}

impl Keys {
    fn write_key(&self, f: &mut Formatter<'_>, key: &DelegatedKey) -> fmt::Result {
        let status = match key.status {
            DelegatedKeyStatus::Active => format!("active until {}", date(key.expires_at)),
            DelegatedKeyStatus::Expired => "expired".into(),
            DelegatedKeyStatus::Revoking => "being revoked".into(),
            DelegatedKeyStatus::Revoked => "revoked".into(),
            DelegatedKeyStatus::SignerRemoved => "ended, since its signer has left the account".into(),
        };
        let label = key.label.as_ref().map(|label| format!(" {label:?}")).unwrap_or_default();
        writeln!(f, "{}{label} on chain {}: {status}", key.id, key.chain_id)?;
        writeln!(f, "  Granted to {} on {}", key.grant.key, date(key.granted_at))?;
        if key.grant.may_trade {
            writeln!(f, "  Places and cancels orders ({} open)", key.open_orders)?;
        }
        for function in key.grant.functions.iter().filter(|function| !function.spends()) {
            writeln!(f, "  Calls {} of {}", function.selector, function.target)?;
        }
        for (index, limit) in key.grant.limits.iter().enumerate() {
            let amount = |units| self.amount(key.chain_id, limit.token, units);
            let period = match limit.period {
                0 => "in all".into(),
                seconds => format!("every {seconds} seconds"),
            };
            let left = key.remainders.as_ref().and_then(|all| all.get(index));
            let left = left.map(|it| format!(": {} left", amount(it.remaining))).unwrap_or_default();
            writeln!(f, "  Spends up to {} {period}{left}", amount(U256::from(limit.amount)))?;
        }
        Ok(())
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
        self.items.iter().try_for_each(|it| {
            let terms = &it.order;
            let when = match terms.kind {
                OrderKind::Limit => "Limit".into(),
                OrderKind::StopLoss => format!("Stop-loss at {}", usd(terms.trigger_price)),
                OrderKind::TakeProfit => format!("Take-profit at {}", usd(terms.trigger_price)),
            };
            let (what, limit) =
                (order(&self.markets, terms.market_id, terms.size_delta), usd(terms.acceptable_price));
            let only = if terms.reduce_only { ", reduce-only" } else { "" };
            writeln!(f, "{}\n  {when}: {what} at {limit} or better{only}. {}", it.id, status(it))
        })
    }
}

fn status(order: &RestingOrder) -> String {
    let hold = order.hold.as_deref().unwrap_or_default().replace(char::is_control, "");
    match (order.status, order.cancel_reason) {
        (OrderStatus::Open, _) => return format!("Open. {hold}").trim_end().into(),
        (OrderStatus::Triggering, _) => "On its way to the chain.",
        (OrderStatus::Triggered, _) => "Triggered: see `account trades`.",
        (_, Some(CancelReason::KeyRevoked)) => "Cancelled with its key.",
        (_, Some(CancelReason::SignerRemoved)) => "Cancelled, since its key's signer has left the account.",
        (_, Some(CancelReason::KeyExpired)) => "Cancelled, since its key has expired.",
        (_, Some(CancelReason::Failed)) => "Cancelled, since it kept failing on chain.",
        _ if order.is_final => "Cancelled on chain.",
        _ => "Cancelled.",
    }
    .into()
}

fn date(time: u64) -> String {
    httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_secs(time.min(LAST_TIME)))
}
