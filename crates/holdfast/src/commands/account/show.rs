//! `holdfast account show`.

use std::fmt;

use alloy::primitives::Address;
use anyhow::Result;
use holdfast_api::{
    Account, AccountOnChain, Balance, ChainConfig, ChainState, DepositOnChain, KeyStatus, NoDepositReason,
};
use holdfast_client::Client;
use holdfast_protocol::USDC_DECIMALS;
use holdfast_protocol::input::format_amount;
use serde::Serialize;

use super::{key_list, solana};
use crate::output;

#[derive(Serialize)]
struct Overview {
    #[serde(flatten)]
    account: Account,
    balances: Vec<Balance>,
    deposit: Vec<DepositOnChain>,
    beacons: Vec<ChainState>,
    solana: Option<solana::Shown>,
    #[serde(skip)]
    names: Vec<ChainConfig>,
}

pub async fn run(client: &Client, address: Address, json: bool) -> Result<()> {
    let (account, _) = client.checked_account(address).await?;
    let names = client.config().await?.chains;
    let mut beacons = Vec::new();
    for chain in &names {
        beacons.push(client.chain(chain.chain_id).await?);
    }
    let (balances, deposit) = (client.balances(address).await?.items, client.deposit(address).await?.chains);
    let solana = solana::overview(client, address).await?;
    output::print(&Overview { account, balances, deposit, beacons, solana, names }, json)
}

pub fn key_status(status: KeyStatus) -> &'static str {
    match status {
        KeyStatus::InStep => "in step",
        KeyStatus::Deferred => "will be brought in step before the first use",
        KeyStatus::Syncing => "updates are on their way",
        KeyStatus::Diverged => "DIVERGED: see `holdfast account repair`",
    }
}

impl fmt::Display for Overview {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Account { address, chains, .. } = &self.account;
        write!(f, "Account {address}\n\n{}", key_list::keys_and_proposals(&self.account))?;
        for (name, head) in self.names.iter().zip(&self.beacons) {
            writeln!(f, "\nOn {} ({})", name.name, name.chain_id)?;
            if let Some(chain) = chains.iter().find(|chain| chain.chain_id == name.chain_id) {
                self.rows(chain, head)
                    .iter()
                    .try_for_each(|(label, text)| writeln!(f, "  {label:<20} {text}"))?;
            }
        }
        self.solana.iter().try_for_each(|vault| write!(f, "\nOn Solana\n{vault}"))
    }
}

impl Overview {
    fn rows(&self, chain: &AccountOnChain, head: &ChainState) -> Vec<(&'static str, String)> {
        let mut rows = Vec::new();
        for balance in self.balances.iter().filter(|balance| balance.chain_id == chain.chain_id) {
            rows.push((
                "balance",
                format!("{} {}", format_amount(balance.amount, balance.decimals), balance.symbol),
            ));
        }
        for deposit in self.deposit.iter().filter(|deposit| deposit.chain_id == chain.chain_id) {
            let text =
                deposit.reason.map_or(self.account.address.to_string(), |reason| no_deposit(reason).into());
            rows.push(("deposit address", text));
        }
        rows.push(("keys", key_status(chain.key_status).into()));
        let deployed = if chain.deployed { "" } else { " (not deployed yet)" };
        rows.push(("implementation", format!("{}{deployed}", chain.implementation)));

        let wait = |until: u64| match until.saturating_sub(head.time).div_ceil(3600) {
            0 => "now".to_owned(),
            hours => format!("within {hours} h"),
        };
        for entry in &chain.allowlist {
            rows.push(("allowlisted", format!("{}, usable {}", entry.address, wait(entry.usable_from))));
        }
        for proposal in &self.account.proposals {
            for arrived in proposal.chains.iter().filter(|arrived| arrived.chain_id == chain.chain_id) {
                rows.push((
                    "proposal",
                    format!("by {} takes effect {}", proposal.proposer, wait(arrived.ready_at)),
                ));
            }
        }

        let beacon = &head.beacon;
        rows.push((
            "withdrawal fee",
            format!("{} USDC", format_amount(beacon.withdrawal_fee, USDC_DECIMALS)),
        ));
        if let Some(offer) =
            beacon.latest_implementation.filter(|offer| offer.address != chain.implementation)
        {
            rows.push(("offered upgrade", offer.address.to_string()));
        }
        if let Some(offer) = beacon.latest_beacon.filter(|offer| *offer != chain.settings.beacon) {
            rows.push(("offered beacon", offer.to_string()));
        }
        if let Some(offer) = beacon.bridge_settings.filter(|offer| *offer != chain.settings.bridging) {
            let (usdc, bridge, domain) = (offer.usdc, offer.bridge, offer.destination_domain);
            rows.push((
                "offered bridge",
                format!("--usdc {usdc} --bridge {bridge} --destination-domain {domain}"),
            ));
        }
        rows
    }
}

pub fn no_deposit(reason: NoDepositReason) -> &'static str {
    match reason {
        NoDepositReason::NoRecoveryMethod => {
            "none until the account has a way to recover, such as a Rescue key"
        }
        NoDepositReason::NoRecoveryAddress => "none until a recovery address is set",
        NoDepositReason::KeysSyncing | NoDepositReason::KeysDiverged => "none until the keys are in step",
        NoDepositReason::SecurityLevel => {
            "none until the account has the security methods that its value calls for"
        }
        NoDepositReason::CodeMismatch => "none, since this chain lacks the release's contracts",
    }
}
