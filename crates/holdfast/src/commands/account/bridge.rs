//! Withdrawing to another chain, and following what crosses the bridge.

use std::fmt;

use alloy::primitives::{Address, U256};
use anyhow::{Context, Result};
use holdfast_api::{
    BridgeQuoteQuery, BridgeStatus, BridgeTransfer, BridgeTransferKind, ChainConfig, Forwarding, PageQuery,
};
use holdfast_client::Client;
use holdfast_protocol::cctp::{self, Speed};
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{Call, USDC_DECIMALS, WHOLE_BALANCE};
use serde::Serialize;

use super::Session;
use crate::output::{self, Table, date, harmless};

#[derive(clap::Args)]
pub struct Across {
    /// The recipient's chain, if it is another: the USDC then crosses Circle's bridge
    #[arg(long, value_name = "CHAIN")]
    to_chain: Option<String>,
    /// Cross at the standard speed, about 20 minutes, and not pay Circle for a fast transfer
    #[arg(long, requires = "to_chain")]
    standard: bool,
}

impl Across {
    /// `None` for a withdrawal that stays on `source`.
    pub fn destination<'a>(
        &self,
        session: &'a Session,
        source: &ChainConfig,
    ) -> Result<Option<&'a ChainConfig>> {
        let named = self.to_chain.as_deref().map(|name| session.chain(name)).transpose()?;
        Ok(named.filter(|chain| chain.chain_id != source.chain_id))
    }

    /// The call, and the operator's fee for it.
    pub async fn withdrawal(
        &self,
        session: &Session,
        (source, destination): (&ChainConfig, &ChainConfig),
        to: Address,
        mut amount: U256,
    ) -> Result<(Call, U256)> {
        let (account, chain_id, destination_chain_id) =
            (session.account.address, source.chain_id, destination.chain_id);
        let is_forwarded_back = (session.account.chains.iter())
            .any(|on| on.chain_id == destination_chain_id && on.settings.forwards_deposits);
        cctp::check_recipient(to, account, is_forwarded_back, &[source.usdc, destination.usdc])?;
        if amount == WHOLE_BALANCE {
            let balances = session.client.balances(account).await?.items;
            let held = balances.iter().find(|it| (it.chain_id, it.token) == (chain_id, source.usdc));
            amount = held.context("the server gave no balance of USDC")?.amount;
        }
        let speed = if self.standard { Speed::Standard } else { Speed::Fast };
        let query = BridgeQuoteQuery { chain_id, destination_chain_id, to, amount, speed };
        let (quote, call) = session.client.bridge_withdrawal(account, &query).await?;
        output::note(format_args!(
            "Of {}, the operator gets {} and Circle at most {}. At least {} arrives on {}, {}.\n\
             `holdfast account transfers` shows how far it is.",
            usdc(amount),
            usdc(quote.fee),
            usdc(quote.max_bridge_fee),
            usdc(quote.least_received),
            destination.name,
            if quote.speed == Speed::Fast { "within minutes" } else { "once the burn is final" },
        ));
        Ok((call, quote.fee))
    }
}

#[derive(Serialize)]
struct Transfers {
    forwarding: Forwarding,
    transfers: Vec<BridgeTransfer>,
}

pub async fn show_transfers(client: &Client, account: Address, json: bool) -> Result<()> {
    let forwarding = client.forwarding(account).await?;
    let transfers = client.transfers(account, &PageQuery::default()).await?.items;
    output::print(&Transfers { forwarding, transfers }, json)
}

impl fmt::Display for Transfers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Forwarding { waiting, chain_id, hold, .. } = &self.forwarding;
        if !waiting.is_zero() {
            let why = hold.as_ref().map(|hold| harmless(&hold.message)).unwrap_or_default();
            writeln!(f, "{} has arrived on chain {chain_id}. {why}\n", usdc(*waiting))?;
        }
        if self.transfers.is_empty() {
            return f.write_str("Nothing has crossed the bridge.");
        }
        let mut table = Table::new(["time", "kind", "amount", "status"], &["amount"]);
        for transfer in &self.transfers {
            let kind = match transfer.kind {
                BridgeTransferKind::Deposit => "deposit",
                BridgeTransferKind::Withdrawal => "withdrawal",
            };
            let status = match transfer.status {
                BridgeStatus::Attesting => "waiting for Circle",
                BridgeStatus::Minting => "being minted",
                BridgeStatus::Parked => "parked",
                BridgeStatus::Complete => "complete",
            };
            let BridgeTransfer { time, amount, recipient, hold, chain_id, burn_tx_hash, .. } = transfer;
            table.row([&date(*time), &kind, &usdc(*amount), &status]);
            table.detail(format_args!("To {recipient}"));
            table.detail(format_args!("Burned on chain {chain_id} in {burn_tx_hash}"));
            if let Some(hash) = transfer.mint_tx_hash {
                table.detail(format_args!("Minted in {hash}, less {} for Circle", usdc(transfer.bridge_fee)));
            }
            hold.iter().for_each(|hold| table.detail(&hold.message));
        }
        table.fmt(f)
    }
}

fn usdc(units: U256) -> String {
    format!("{} USDC", format_amount(units, USDC_DECIMALS))
}
