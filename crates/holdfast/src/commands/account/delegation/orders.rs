//! What an API key does with resting orders.

use alloy::primitives::{Address, B256, U256};
use anyhow::{Result, ensure};
use holdfast_api::{OrdersQuery, RestingOrder};
use holdfast_client::Client;
use holdfast_protocol::delegation::{Order, OrderKind, OrderScope};
use holdfast_protocol::{Call, input, trading};

use super::api_key::ApiKeyFile;
use super::text::Orders;
use crate::arguments;
use crate::commands::account::request::PATIENCE;
use crate::commands::account::trading::{market_id, size};
use crate::output::{self, Progress};

/// As many as can be open.
const LISTED: u32 = 200;

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Limit,
    StopLoss,
    TakeProfit,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Side {
    Buy,
    Sell,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holdfast account order limit buy 0.5 ETH 1900 --api-key bot.key
  holdfast account order stop-loss sell 0.5 ETH 1800 --reduce-only --api-key bot.key")]
pub struct Place {
    /// What makes it fire
    #[arg(value_enum, ignore_case = true)]
    kind: Kind,
    /// Which way it trades
    #[arg(value_enum, ignore_case = true)]
    side: Side,
    /// In the market's asset, such as 0.5
    #[arg(value_parser = size)]
    size: i128,
    /// A symbol such as ETH, or an id
    market: String,
    /// In dollars: the limit, or the index price at which a stop-loss or take-profit fires
    #[arg(value_parser = |text: &str| input::amount(text, trading::DECIMALS))]
    price: U256,
    /// How far past its price a stop-loss or take-profit may fill, in basis points
    #[arg(long, value_name = "BPS", default_value_t = 100, value_parser = clap::value_parser!(u16).range(..=1000))]
    slippage: u16,
    /// Only ever make the position smaller
    #[arg(long)]
    reduce_only: bool,
    #[command(flatten)]
    key: ApiKeyFile,
}

#[derive(clap::Args)]
pub struct List {
    /// Show the latest 200, and not only the open ones
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    key: ApiKeyFile,
}

#[derive(clap::Args)]
pub struct Cancel {
    /// One order
    #[arg(value_parser = arguments::hash, conflicts_with_all = ["market", "of_key", "all"])]
    #[arg(required_unless_present_any = ["market", "of_key", "all"])]
    id: Option<B256>,
    /// Those in this market
    #[arg(long)]
    market: Option<String>,
    /// Those that this delegated key placed
    #[arg(long, value_name = "ID", value_parser = input::address)]
    of_key: Option<Address>,
    /// All of the account's
    #[arg(long, conflicts_with_all = ["market", "of_key"])]
    all: bool,
    /// Cancel on chain too, so that it does not rest on the server's word
    #[arg(long = "final")]
    is_final: bool,
    #[command(flatten)]
    key: ApiKeyFile,
}

impl Place {
    pub async fn run(self, client: &Client, account: Option<Address>, json: bool) -> Result<()> {
        ensure!(!self.price.is_zero(), "the price is zero");
        let key = self.key.load(account)?;
        let market = market_id(&client.markets().await?.items, &self.market)?;
        let size_delta = if self.side == Side::Buy { self.size } else { -self.size };
        let kind = match self.kind {
            Kind::Limit => OrderKind::Limit,
            Kind::StopLoss => OrderKind::StopLoss,
            Kind::TakeProfit => OrderKind::TakeProfit,
        };
        let nonce = client.next_nonce(key.account, key.chain_id).await?;
        let order = Order::new((key.id, nonce), kind, (market, size_delta), self.price, self.slippage);
        let placed = client.place_order(&key, Order { reduce_only: self.reduce_only, ..order }).await?;
        show(client, vec![placed], json).await
    }
}

impl List {
    pub async fn run(self, client: &Client, account: Option<Address>, json: bool) -> Result<()> {
        let key = self.key.load(account)?;
        let query = OrdersQuery { open: !self.all, cursor: None, limit: Some(LISTED) };
        show(client, client.orders(key.account, Some(&key), &query).await?.items, json).await
    }
}

impl Cancel {
    pub async fn run(self, client: &Client, account: Option<Address>, json: bool) -> Result<()> {
        let key = self.key.load(account)?;
        let market_id = match &self.market {
            Some(market) => Some(market_id(&client.markets().await?.items, market)?),
            None => None,
        };
        let scope = self
            .id
            .map_or(OrderScope::Orders { grant: self.of_key, market_id }, |id| OrderScope::Order { id });
        let mut orders = client.cancel_orders(&key, scope).await?;
        if self.is_final {
            let _progress = Progress::start("Cancelling on chain");
            let call = Call::cancel_resting_orders(
                key.account,
                scope,
                client.next_nonce(key.account, key.chain_id).await?,
            );
            let tx_hash =
                client.wait_for_operation(client.act_as(&key, vec![call], 0).await?.id, PATIENCE).await?;
            output::note(format_args!("Final on chain {}, in transaction {tx_hash}", key.chain_id));
            for order in &mut orders {
                *order = client.order(order.id).await?;
            }
        }
        show(client, orders, json).await
    }
}

/// The markets only lend their symbols, so an outage of theirs hides no order.
async fn show(client: &Client, items: Vec<RestingOrder>, json: bool) -> Result<()> {
    let markets = client.markets().await.map(|markets| markets.items).unwrap_or_default();
    output::print(&Orders { items, markets }, json)
}
