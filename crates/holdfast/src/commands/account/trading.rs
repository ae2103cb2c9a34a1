//! The commands that trade.

use std::time::Duration;

use alloy::primitives::{Address, U256};
use anyhow::{Context, Result, bail, ensure};
use holdfast_api::{Market, OrderQuote, OrderQuoteQuery, PageQuery, TradingEvent};
use holdfast_client::Client;
use holdfast_protocol::contracts::AccountInterface as Abi;
use holdfast_protocol::{Authority, Call, USDC_DECIMALS, WHOLE_BALANCE, input, trading};

use super::request::Outcome;
use super::trading_text::{Shown, describe};
use super::{Session, Signed};
use crate::output::{self, Progress};

const TRADERS: &[Authority] = &[Authority::Browser, Authority::InactiveBrowser];
const UNWINDERS: &[Authority] =
    &[Authority::Rescue, Authority::Emergency, Authority::Browser, Authority::InactiveBrowser];
/// Longer than an order's window.
const PATIENCE: Duration = Duration::from_secs(120);

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// List the perps markets and their prices
    #[command(after_help = "Example:
  holdfast account markets")]
    Markets,
    /// Show margin, debt, positions and the pending order
    #[command(after_help = "Example:
  holdfast account positions")]
    Positions,
    /// Show the latest orders, fills, fees and moves of margin
    #[command(after_help = "Example:
  holdfast account trades")]
    Trades,
    /// Show an order's price and all its fees, and sign nothing
    #[command(after_help = "Examples:
  holdfast account quote 0.5 ETH
  holdfast account quote 0.5 ETH --sell")]
    Quote {
        #[command(flatten)]
        lot: Lot,
        /// Quote a sale
        #[arg(long)]
        sell: bool,
    },
    /// Move USDC into margin
    #[command(after_help = "Example:
  holdfast account add-margin 1000 --key keystore.json")]
    AddMargin(Signed<Amount>),
    /// Move free margin back to USDC
    #[command(after_help = "Example:
  holdfast account take-margin all --key keystore.json")]
    TakeMargin(Signed<Amount>),
    /// Buy at the market, and wait for the fill
    #[command(after_help = "Example:
  holdfast account buy 0.5 ETH --key keystore.json")]
    Buy(Signed<Order>),
    /// Sell at the market, and wait for the fill
    #[command(after_help = "Example:
  holdfast account sell 0.25 ETH --slippage 20 --key keystore.json")]
    Sell(Signed<Order>),
    /// Close a position, within 2% of the index price
    #[command(after_help = "Example:
  holdfast account close ETH --key keystore.json")]
    Close(Signed<Close>),
    /// Pay the market's debt from the account's USDC
    #[command(after_help = "Example:
  holdfast account pay-debt all --key keystore.json")]
    PayDebt(Signed<Amount>),
    /// Let inactive Browser keys only close positions, or trade again
    #[command(after_help = "Example:
  holdfast account limit-inactive-keys on --key keystore.json")]
    LimitInactiveKeys(Signed<Limit>),
}

#[derive(clap::Args)]
pub(super) struct Amount {
    /// In USDC, such as 12.50; take-margin and pay-debt also take `all`
    #[arg(value_parser = usdc_or_all)]
    amount: U256,
}

#[derive(clap::Args)]
pub(super) struct Lot {
    /// In the market's asset, such as 0.5
    #[arg(value_parser = size)]
    size: i128,
    /// A symbol such as ETH, or an id
    market: String,
}

#[derive(clap::Args)]
pub(super) struct Order {
    #[command(flatten)]
    lot: Lot,
    /// How much worse than the quote the fill may be, in basis points
    #[arg(long, value_name = "BPS", default_value_t = 50, value_parser = clap::value_parser!(u16).range(..=1000))]
    slippage: u16,
}

#[derive(clap::Args)]
pub(super) struct Close {
    /// A symbol such as ETH, or an id
    market: String,
}

#[derive(clap::Args)]
pub(super) struct Limit {
    /// Whether they may only close
    #[arg(value_name = "on|off", action = clap::ArgAction::Set, value_parser = clap::builder::BoolishValueParser::new())]
    limited: bool,
}

pub(super) async fn run(
    command: Command,
    client: Client,
    account: Result<Address>,
    json: bool,
) -> Result<()> {
    let markets = client.markets().await?;
    let (chain_id, listed) = (markets.chain_id, &markets.items[..]);
    let account = match command {
        Command::Markets => return output::print(&Shown(&markets, listed), json),
        _ => account?,
    };
    let is_sale = matches!(command, Command::Sell(_) | Command::Quote { sell: true, .. });
    let is_order = matches!(command, Command::Buy(_) | Command::Sell(_) | Command::Close(_));
    let order_of = |lot: &Lot| -> Result<OrderQuoteQuery> {
        let size_delta = if is_sale { -lot.size } else { lot.size };
        Ok(OrderQuoteQuery { market_id: market_id(listed, &lot.market)?, size_delta })
    };
    let (signing, others, call, max_fee) = match command {
        Command::Markets | Command::Positions => {
            return output::print(&Shown(&client.trading_account(account).await?, listed), json);
        }
        Command::Trades => {
            let history = client.trading_history(account, &PageQuery::default()).await?;
            return output::print(&Shown(&history, listed), json);
        }
        Command::Quote { lot, .. } => {
            return output::print(
                &Shown(&client.order_quote(account, &order_of(&lot)?).await?, listed),
                json,
            );
        }
        Command::AddMargin(it) => {
            ensure!(it.action.amount != WHOLE_BALANCE, "name the amount to add");
            (it.signing, TRADERS, Call::deposit_margin(account, it.action.amount), 0)
        }
        Command::TakeMargin(it) => {
            (it.signing, UNWINDERS, Call::withdraw_margin(account, it.action.amount), 0)
        }
        Command::PayDebt(it) => (it.signing, UNWINDERS, Call::pay_debt(account, it.action.amount), 0),
        Command::LimitInactiveKeys(it) => {
            let call = Call::new(account, &Abi::limitInactiveKeysCall { onlyReduce: it.action.limited });
            (it.signing, &[][..], call, 0)
        }
        Command::Buy(it) | Command::Sell(it) => {
            let order = order_of(&it.action.lot)?;
            let quote = show_quote(&client, account, &order).await?;
            let limit = trading::acceptable_price(order.size_delta, quote.fill_price, it.action.slippage);
            let call = Call::commit_order(account, order.market_id, order.size_delta, limit);
            (it.signing, TRADERS, call, quote.max_fee)
        }
        Command::Close(it) => {
            let market_id = market_id(listed, &it.action.market)?;
            let mut positions = client.trading_account(account).await?.positions.into_iter();
            let position = positions.find(|position| position.market_id == market_id);
            let size_delta =
                position.context("the account has no position in this market")?.size.saturating_neg();
            let quote = show_quote(&client, account, &OrderQuoteQuery { market_id, size_delta }).await?;
            (it.signing, UNWINDERS, Call::close_position(account, market_id), quote.max_fee)
        }
    };

    let session = Session::open(client, account, signing).await?;
    let outcome = session.operate(session.chain(&chain_id.to_string())?, others, call, max_fee).await?;
    if is_order && let Outcome::Executed { tx_hash, .. } = &outcome {
        let _progress = Progress::start("Waiting for the order to fill");
        let end = session.client.wait_for_order(account, *tx_hash, PATIENCE).await;
        let end = end.with_context(|| format!("the order was placed in {tx_hash}, and may still fill"))?;
        match end.map(|entry| entry.event) {
            Some(fill @ TradingEvent::Filled { .. }) => output::note(describe(&fill, listed)),
            Some(other) => bail!("the order did not fill. {}", describe(&other, listed)),
            None => {
                bail!(
                    "the order was placed in {tx_hash}, and has not been seen to settle: see `account positions`"
                )
            }
        }
    }
    output::print(&outcome, json)
}

async fn show_quote(client: &Client, account: Address, order: &OrderQuoteQuery) -> Result<OrderQuote> {
    let quote = client.order_quote(account, order).await?;
    output::note(Shown(&quote, &[]));
    Ok(quote)
}

pub(super) fn market_id(markets: &[Market], wanted: &str) -> Result<u64> {
    let wanted = input::trim(wanted);
    let found =
        markets.iter().find(|it| it.symbol.eq_ignore_ascii_case(wanted) || it.id.to_string() == wanted);
    found
        .map(|market| market.id)
        .with_context(|| format!("there is no market {wanted}: see `account markets`"))
}

pub(super) fn size(text: &str) -> Result<i128> {
    let size = input::amount(text, trading::DECIMALS)?;
    ensure!(!size.is_zero(), "the size is zero");
    i128::try_from(size).ok().context("the size is too large")
}

fn usdc_or_all(text: &str) -> Result<U256> {
    if input::trim(text).eq_ignore_ascii_case("all") {
        return Ok(WHOLE_BALANCE);
    }
    let amount = input::amount(text, USDC_DECIMALS)?;
    ensure!(!amount.is_zero(), "the amount is zero");
    Ok(amount)
}
