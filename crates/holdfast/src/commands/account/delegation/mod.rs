//! The commands for delegated keys and their resting orders.

mod api_key;
mod grant;
mod orders;
mod text;

use std::fmt;

use alloy::primitives::Address;
use anyhow::{Result, ensure};
use holdfast_api::DelegatedKeyStatus;
use holdfast_client::Client;
use holdfast_protocol::{Authority, Call, input};
use serde::Serialize;

use super::request::Outcome;
use super::{Session, Signed};
use crate::output;

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Let a key trade, or spend within limits, for 30 days
    Grant(Signed<grant::Args>),
    /// List the delegated keys, with their permissions and what is left of their limits
    Delegates,
    /// End one delegated key and its orders, on chain
    Revoke(Signed<Revoke>),
    /// End every delegated key and order so far, on chain
    RevokeAll(Signed<RevokeAll>),
    /// Place a limit, stop-loss or take-profit order with an API key
    Order(orders::Place),
    /// List resting orders with an API key
    Orders(orders::List),
    /// Cancel resting orders with an API key
    Cancel(orders::Cancel),
}

#[derive(clap::Args)]
pub(super) struct Revoke {
    /// As `delegates` shows it
    #[arg(value_parser = input::address)]
    id: Address,
}

#[derive(clap::Args)]
pub(super) struct RevokeAll {
    /// A chain's name or id. It also ends keys there that the server has never seen [default: each that has keys]
    #[arg(long)]
    chain: Option<String>,
}

#[derive(Serialize)]
struct Outcomes {
    items: Vec<Outcome>,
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
            output::print(&it.action.run(Session::open(client, account?, it.signing).await?).await?, json)
        }
        Command::Order(it) => it.run(&client, account.ok(), json).await,
        Command::Orders(it) => it.run(&client, account.ok(), json).await,
        Command::Cancel(it) => it.run(&client, account.ok(), json).await,
    }
}

impl RevokeAll {
    async fn run(self, session: Session) -> Result<Outcomes> {
        let account = session.account.address;
        let mut chain_ids: Vec<u64> = match &self.chain {
            Some(chain) => vec![session.chain(chain)?.chain_id],
            None => (session.client.delegated_keys(account).await?.iter())
                .filter(|key| key.status != DelegatedKeyStatus::Revoked)
                .map(|key| key.chain_id)
                .collect(),
        };
        chain_ids.sort_unstable();
        chain_ids.dedup();
        ensure!(
            chain_ids.len() <= 1 || session.signing.signers.is_empty(),
            "there are keys on several chains, and a file holds one request: run this for each, with --chain"
        );
        let mut items = Vec::new();
        for chain_id in chain_ids {
            let nonce = session.client.next_nonce(account, chain_id).await?;
            items.push(session.end_keys(chain_id, Call::invalidate_nonces(account, nonce)).await?);
        }
        Ok(Outcomes { items })
    }
}

impl Session {
    async fn end_keys(&self, chain_id: u64, call: Call) -> Result<Outcome> {
        self.operate(self.chain(&chain_id.to_string())?, &[Authority::Browser], call, 0).await
    }
}

impl fmt::Display for Outcomes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.items.is_empty() {
            return f.write_str("The server knows of no key to revoke. With --chain, any others end too.");
        }
        self.items.iter().try_for_each(|outcome| writeln!(f, "{outcome}"))
    }
}
