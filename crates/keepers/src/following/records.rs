//! Which logs matter, and what each means for an account.

use std::collections::{BTreeSet, HashSet};

use alloy::primitives::{Address, B256, Log, U256};
use alloy::rpc::types::Filter;
use alloy::sol_types::SolEvent;
use holdfast_api::{ActivityKind, BridgeTransferKind, Transfer};
use holdfast_chain::{MinedLog, Node};
use holdfast_protocol::contracts::{AccountInterface as Account, Erc20, Factory};
use holdfast_store::{
    AccountBurn, ActivityEntry, ActivityPlace, Event, MinedEnding, StoredTransfer, Trade, Write,
};

use super::{endings, trades};
use crate::Result;

/// The account's events that change its state, and how its activity shows them.
const STATE_EVENTS: [(B256, ActivityKind); 6] = [
    (Account::KeysChanged::SIGNATURE_HASH, ActivityKind::KeysChanged),
    (Account::KeysProposed::SIGNATURE_HASH, ActivityKind::KeysProposed),
    (Account::ProposalRejected::SIGNATURE_HASH, ActivityKind::ProposalRejected),
    (Account::Upgraded::SIGNATURE_HASH, ActivityKind::Upgraded),
    (Account::BeaconAccepted::SIGNATURE_HASH, ActivityKind::SettingsAccepted),
    (Account::BridgeSettingsAccepted::SIGNATURE_HASH, ActivityKind::SettingsAccepted),
];
const OTHER_EVENTS: [B256; 6] = [
    Account::OperationExecuted::SIGNATURE_HASH,
    Account::Withdrawn::SIGNATURE_HASH,
    Account::WithdrawnAcrossBridge::SIGNATURE_HASH,
    Account::DepositForwarded::SIGNATURE_HASH,
    Account::FundsRecovered::SIGNATURE_HASH,
    Factory::WalletDeployed::SIGNATURE_HASH,
];

/// The contracts whose word about an account counts, besides its own.
pub(super) struct Sources {
    pub usdc: Address,
    pub factory: Address,
    pub perps: Option<Address>,
    pub forwards_deposits: bool,
}

#[derive(Default)]
pub(super) struct Records {
    chain_id: u64,
    forwards_deposits: bool,
    activity: Vec<ActivityEntry>,
    events: Vec<(Address, Event)>,
    executed: Vec<(B256, MinedLog)>,
    burns: Vec<StoredTransfer>,
    trades: Vec<Trade>,
    endings: Vec<MinedEnding>,
    /// The transaction, sender and amount of the transfer that is still to follow the latest withdrawal,
    /// which has told of it.
    announced: Option<(B256, Address, U256)>,
}

impl Sources {
    pub fn filters(&self) -> Vec<Filter> {
        [self.transfers(), events()].into_iter().chain(self.perps.map(trades::market_filter)).collect()
    }

    pub fn transfers_of(&self, accounts: &[Address]) -> [Filter; 2] {
        [self.transfers().topic1(words(accounts)), self.transfers().topic2(words(accounts))]
    }

    pub fn events_of(&self, accounts: &[Address]) -> [Filter; 2] {
        [events().address(accounts.to_vec()), events().address(self.factory).topic1(words(accounts))]
    }

    /// Every address that the logs may concern.
    pub fn parties(&self, logs: &[MinedLog]) -> Vec<Address> {
        let parties: BTreeSet<Address> = logs.iter().flat_map(|mined| self.parties_to(&mined.log)).collect();
        parties.into_iter().collect()
    }

    /// `logs` are in the chain's order.
    pub async fn records(
        &self,
        node: &Node,
        logs: &[MinedLog],
        accounts: &HashSet<Address>,
    ) -> Result<Records> {
        let mut records = Records {
            chain_id: node.chain_id(),
            forwards_deposits: self.forwards_deposits,
            ..Records::default()
        };
        for mined in logs {
            let trade = match Some(mined.log.address) == self.perps {
                true => trades::market_event(&mined.log),
                false => trades::own_event(&mined.log).filter(|_| accounts.contains(&mined.log.address)),
            };
            if trade.is_none() && !self.parties_to(&mined.log).iter().any(|party| accounts.contains(party)) {
                continue;
            }
            let time = match mined.time {
                Some(time) => time,
                None => node.existing_block(mined.block).await?.time,
            };
            let place = ActivityPlace {
                time,
                chain_id: records.chain_id,
                block: mined.block,
                log_index: mined.index,
            };
            if let Some((trader, event)) = trade {
                let time = trades::time_of_expired_order(&mined.log).unwrap_or(time);
                let place = ActivityPlace { time, ..place };
                records.trades.push(Trade { trader, place, tx_hash: mined.tx_hash, event });
            } else if mined.log.address == self.usdc {
                records.add_transfer(mined, place, accounts);
            } else if mined.log.address != self.factory {
                records.add_own(mined, place, self.usdc);
            } else if let Ok(deployed) = Factory::WalletDeployed::decode_log_data(&mined.log.data) {
                records.add_event(deployed.wallet, mined, place);
            }
        }
        trades::name_transfers(&records.trades, &mut records.activity);
        Ok(records)
    }

    fn parties_to(&self, log: &Log) -> Vec<Address> {
        if log.address != self.usdc && log.address != self.factory {
            return vec![log.address];
        }
        log.topics().iter().skip(1).map(|topic| Address::from_word(*topic)).collect()
    }

    fn transfers(&self) -> Filter {
        Filter::new().address(self.usdc).event_signature(Erc20::Transfer::SIGNATURE_HASH)
    }
}

impl Records {
    pub fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    pub async fn save(&self, write: &mut Write) -> Result<()> {
        write.add_activity(&self.activity).await?;
        let moved = self.activity.iter().filter(|entry| entry.transfer.is_some()).map(|entry| entry.account);
        write.outdate_balances(self.chain_id, &Vec::from_iter(BTreeSet::from_iter(moved))).await?;
        for (account, event) in &self.events {
            write.add_event(*account, self.chain_id, event).await?;
            // New keys or bridge settings may free a deposit.
            if self.forwards_deposits {
                write.request_deposit_check(*account).await?;
            }
        }
        for trade in &self.trades {
            write.add_trade(trade).await?;
        }
        for ending in &self.endings {
            write.add_ending(ending).await?;
        }
        for burn in &self.burns {
            write.add_transfer(burn).await?;
        }
        // The sender has mostly seen them first.
        let known =
            write.executions(&Vec::from_iter(self.executed.iter().map(|(digest, _)| *digest))).await?;
        for (digest, mined) in &self.executed {
            if known.get(digest).is_some_and(|at| *at != Some((mined.tx_hash, mined.block))) {
                write.mark_executed(*digest, mined.log.address, mined.tx_hash, mined.block).await?;
            }
        }
        Ok(())
    }

    fn add_transfer(&mut self, mined: &MinedLog, place: ActivityPlace, accounts: &HashSet<Address>) {
        let Ok(Erc20::Transfer { from, to, value }) = Erc20::Transfer::decode_log_data(&mined.log.data)
        else {
            return;
        };
        // Anyone can send nothing from any address, which is done to plant look-alike addresses in a history.
        if value.is_zero() {
            return;
        }
        let with = |counterparty| Transfer {
            token: mined.log.address,
            counterparty,
            amount: value,
            fee: U256::ZERO,
        };
        let is_announced =
            self.announced.take_if(|announced| *announced == (mined.tx_hash, from, value)).is_some();
        if accounts.contains(&from) && !is_announced {
            self.add_activity(from, mined, place, ActivityKind::Sent, Some(with(to)));
        }
        if accounts.contains(&to) {
            self.add_activity(to, mined, place, ActivityKind::Received, Some(with(from)));
        }
    }

    fn add_own(&mut self, mined: &MinedLog, place: ActivityPlace, usdc: Address) {
        let (account, log) = (mined.log.address, &mined.log.data);
        let (kind, transfer) = if let Ok(event) = Account::Withdrawn::decode_log_data(log) {
            let Account::Withdrawn { token, to, amount, fee } = event;
            (ActivityKind::Withdrawn, Transfer { token, counterparty: to, amount, fee })
        } else if let Ok(Account::FundsRecovered { token, to, amount }) = SolEvent::decode_log_data(log) {
            (ActivityKind::FundsRecovered, Transfer { token, counterparty: to, amount, fee: U256::ZERO })
        } else if let Some((kind, burn)) = burn_of(&mined.log) {
            let AccountBurn { recipient: counterparty, amount, fee, .. } = burn;
            let (tx_hash, progress) = (mined.tx_hash, Default::default());
            self.burns.push(StoredTransfer { account, place, tx_hash, burn, progress });
            (kind, Transfer { token: usdc, counterparty, amount, fee })
        } else {
            if let Ok(Account::OperationExecuted { digest }) = SolEvent::decode_log_data(log) {
                self.executed.push((digest, mined.clone()));
            } else if let Some((_, kind)) =
                STATE_EVENTS.iter().find(|(topic, _)| log.topics().first() == Some(topic))
            {
                self.add_event(account, mined, place);
                self.add_activity(account, mined, place, *kind, None);
            } else {
                self.endings.extend(endings::ending_in(mined, self.chain_id));
            }
            return;
        };

        // A withdrawal is one entry, in place of the fee's transfer before it and the amount's after it.
        let is_fee = |entry: &ActivityEntry| {
            (entry.account, entry.tx_hash, entry.kind) == (account, mined.tx_hash, ActivityKind::Sent)
                && entry.transfer.is_some_and(|sent| sent.amount == transfer.fee)
        };
        if let Some(index) = self.activity.iter().rposition(is_fee) {
            self.activity.remove(index);
        }
        self.announced = (transfer.token == usdc).then_some((mined.tx_hash, account, transfer.amount));
        self.add_activity(account, mined, place, kind, Some(transfer));
    }

    fn add_event(&mut self, account: Address, mined: &MinedLog, place: ActivityPlace) {
        let ActivityPlace { block, log_index, time, .. } = place;
        self.events.push((account, Event { block, log_index, time, log: mined.log.data.clone() }));
    }

    fn add_activity(
        &mut self,
        account: Address,
        mined: &MinedLog,
        place: ActivityPlace,
        kind: ActivityKind,
        transfer: Option<Transfer>,
    ) {
        self.activity.push(ActivityEntry { account, place, tx_hash: mined.tx_hash, kind, transfer });
    }
}

fn burn_of(log: &Log) -> Option<(ActivityKind, AccountBurn)> {
    if let Ok(event) = Account::DepositForwarded::decode_log_data(&log.data) {
        let Account::DepositForwarded { destinationDomain: destination_domain, amount } = event;
        let (kind, recipient, fee) = (BridgeTransferKind::Deposit, log.address, U256::ZERO);
        return Some((
            ActivityKind::DepositForwarded,
            AccountBurn { kind, destination_domain, recipient, amount, fee },
        ));
    }
    let Account::WithdrawnAcrossBridge { destinationDomain: destination_domain, recipient, amount, fee } =
        SolEvent::decode_log_data(&log.data).ok()?;
    let (kind, recipient) = (BridgeTransferKind::Withdrawal, Address::from_word(recipient));
    Some((
        ActivityKind::WithdrawnAcrossBridge,
        AccountBurn { kind, destination_domain, recipient, amount, fee },
    ))
}

fn events() -> Filter {
    let topics = STATE_EVENTS.iter().map(|(topic, _)| *topic).chain(OTHER_EVENTS).chain(trades::OWN_EVENTS);
    Filter::new().event_signature(topics.chain(endings::topics()).collect::<Vec<_>>())
}

fn words(addresses: &[Address]) -> Vec<B256> {
    addresses.iter().map(|address| address.into_word()).collect()
}
