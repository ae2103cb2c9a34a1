//! The commands for delegated keys and their resting orders.

mod api_key;
mod grant;
mod orders;
mod revoke_all;
mod text;

use alloy::primitives::Address;
use anyhow::Result;
use holdfast_client::Client;
use holdfast_protocol::{Authority, Call, input};

use super::request::Outcome;
use super::{Session, Signed};
use crate::output;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Let a key trade, or spend within limits, for 30 days
    Grant(Signed<grant::Args>),
    /// List the delegated keys, with their permissions and what is left of their limits
    #[command(after_help = "Example:
  holdfast account delegates")]
    Delegates,
    /// End one delegated key and its orders, on chain
    #[command(after_help = "Example:
  holdfast account revoke $ID --key keystore.json")]
    Revoke(Signed<Revoke>),
    /// End every delegated key and order so far, on every chain
    #[command(after_help = "Examples:
  holdfast account revoke-all --key keystore.json
  holdfast account revoke-all --chain l2 --signer $LEDGER --out request.json")]
    RevokeAll(Signed<revoke_all::Args>),
    /// Place a limit, stop-loss or take-profit order with an API key
    Order(orders::Place),
    /// List resting orders with an API key
    #[command(after_help = "Examples:
  holdfast account orders --api-key bot.key
  holdfast account orders --all --api-key bot.key")]
    Orders(orders::List),
    /// Cancel resting orders with an API key
    #[command(after_help = "Examples:
  holdfast account cancel $ORDER --api-key bot.key
  holdfast account cancel --market ETH --final --api-key bot.key")]
    Cancel(orders::Cancel),
}

#[derive(clap::Args)]
pub(super) struct Revoke {
    /// As `delegates` shows it
    #[arg(value_parser = input::address)]
    id: Address,
}

pub(super) async fn run(
    command: Command,
    client: Client,
    account: Result<Address>,
    json: bool,
) -> Result<()> {
    match command {
        Command::Grant(it) => {
            output::print(&it.action.run(Session::open(client, account?, it.signing).await?).await?, json)
        }
        Command::Delegates => {
            let (items, chains) = (client.delegated_keys(account?).await?, client.config().await?.chains);
            output::print(&text::Keys { items, chains }, json)
        }
        Command::Revoke(it) => {
            let session = Session::open(client, account?, it.signing).await?;
            let key = session.client.delegated_key(session.account.address, it.action.id).await?;
            let call = Call::revoke_delegated_key(session.account.address, it.action.id);
            output::print(&session.end_keys(key.chain_id, call).await?, json)
        }
        Command::RevokeAll(it) => {
            it.action.run(Session::open(client, account?, it.signing).await?, json).await
        }
        Command::Order(it) => it.run(&client, account.ok(), json).await,
        Command::Orders(it) => it.run(&client, account.ok(), json).await,
        Command::Cancel(it) => it.run(&client, account.ok(), json).await,
    }
}

impl Session {
    async fn end_keys(&self, chain_id: u64, call: Call) -> Result<Outcome> {
        self.operate(self.chain(&chain_id.to_string())?, &[Authority::Browser], call, 0).await
    }
}
