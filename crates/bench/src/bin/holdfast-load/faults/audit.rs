//! Compares what was signed, what the service says and what is on chain.

use std::collections::{BTreeMap, HashMap};

use alloy::primitives::{Address, B256, Bytes, I256, U256};
use alloy::providers::Provider;
use alloy::rpc::types::Filter;
use alloy::sol_types::SolEvent;
use anyhow::{Context, Result};
use futures::{StreamExt, TryStreamExt, stream};
use holdfast_api::{ActivityKind, ErrorCode, Failure, OperationState, OperationStatus};
use holdfast_protocol::contracts::AccountInterface::OperationExecuted;
use holdfast_store::Store;
use serde::{Deserialize, Serialize};

use super::Site;
use super::load::Attempt;
use crate::customer::FIRST_BALANCE;

const AT_ONCE: usize = 8;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Audit {
    pub accepted: usize,
    pub executed: usize,
    /// By error code.
    pub failed: BTreeMap<String, usize>,
    /// Signed, and refused at the door.
    pub refused: usize,
    pub transactions: usize,
    pub violations: Vec<String>,
}

#[derive(Debug, Deserialize)]
struct Block {
    transactions: Vec<Transaction>,
}

#[derive(Debug, Deserialize)]
struct Transaction {
    hash: B256,
    input: Bytes,
}

pub async fn audit(site: &Site, store: &Store, attempts: &[Attempt]) -> Result<Audit> {
    let state_of = |attempt: &Attempt| {
        let id = attempt.payment.id;
        site.fleet.ask(move |client| async move { client.operation(id).await })
    };
    let states: Vec<_> = stream::iter(attempts).map(state_of).buffered(AT_ONCE).try_collect().await?;
    let (executions, transactions) = (executions(site).await?, transactions(site).await?);
    let carriers = carriers(attempts, &transactions);

    let mut audit = Audit { transactions: transactions.len(), ..Audit::default() };
    let first = I256::try_from(FIRST_BALANCE)?;
    let mut expected: HashMap<Address, I256> =
        site.customers.iter().map(|customer| (customer.address, first)).collect();
    for (attempt, state) in attempts.iter().zip(states) {
        let payment = &attempt.payment;
        let executed_in = executions.get(&payment.id).map_or(&[][..], Vec::as_slice);
        if !executed_in.is_empty() {
            let amount = I256::try_from(payment.amount)?;
            *expected.entry(payment.request.account).or_default() -= amount;
            *expected.entry(payment.to).or_default() += amount;
            if carriers.get(&payment.mark) != executed_in.first() {
                audit
                    .violations
                    .push(format!("operation {} was sent again after it had executed", payment.id));
            }
        }
        audit.judge(attempt, state, executed_in);
    }
    for (account, expected) in expected {
        let on_chain = site.chain.usdc_balance(account).await?;
        let stored = store.account_chain(account, site.chain.id()).await?.and_then(|row| row.usdc_balance);
        let summed = sum_of_activity(store, account).await?;
        if (I256::from_raw(on_chain), stored, summed) != (expected, Some(on_chain), on_chain) {
            audit.violations.push(format!(
                "{account} should have {expected}: the chain has {on_chain}, the store {stored:?}, and its \
                 activity sums to {summed}"
            ));
        }
    }
    Ok(audit)
}

impl Audit {
    fn judge(&mut self, attempt: &Attempt, state: Result<OperationState, Failure>, executed_in: &[B256]) {
        let is_sound = match &state {
            Ok(OperationState { status: OperationStatus::Executed, tx_hash: Some(hash), .. }) => {
                executed_in == [*hash]
            }
            Ok(OperationState { status: OperationStatus::Failed, failure: Some(failure), .. }) => {
                executed_in.is_empty() && !failure.message.is_empty()
            }
            Ok(_) => false,
            Err(failure) => {
                failure.code == ErrorCode::UnknownOperation && !attempt.was_accepted && executed_in.is_empty()
            }
        };
        if !is_sound {
            let id = attempt.payment.id;
            self.violations
                .push(format!("operation {id} executed in {executed_in:?}, and the service says {state:?}"));
        }
        if !attempt.was_accepted {
            self.refused += 1;
            return;
        }
        self.accepted += 1;
        self.executed += usize::from(!executed_in.is_empty());
        if let Ok(OperationState { failure: Some(failure), .. }) = state {
            *self.failed.entry(failure.code.to_string()).or_default() += 1;
        }
    }
}

/// For each digest, the transactions in which it executed.
async fn executions(site: &Site) -> Result<HashMap<B256, Vec<B256>>> {
    let filter =
        Filter::new().from_block(site.first_block).event_signature(OperationExecuted::SIGNATURE_HASH);
    let mut executions: HashMap<_, Vec<_>> = HashMap::new();
    for log in site.chain.provider.get_logs(&filter).await? {
        let digest = OperationExecuted::decode_log_data(log.data())?.digest;
        executions.entry(digest).or_default().push(log.transaction_hash.context("a log is pending")?);
    }
    Ok(executions)
}

/// In the chain's order.
async fn transactions(site: &Site) -> Result<Vec<Transaction>> {
    let read =
        |number: u64| site.chain.request::<Block>("eth_getBlockByNumber", (format!("{number:#x}"), true));
    let numbers = site.first_block..=site.chain.provider.get_block_number().await?;
    let blocks: Vec<Block> = stream::iter(numbers).map(read).buffered(AT_ONCE).try_collect().await?;
    Ok(blocks.into_iter().flat_map(|block| block.transactions).collect())
}

/// For each payment's mark, the last transaction that carried it.
fn carriers(attempts: &[Attempt], transactions: &[Transaction]) -> HashMap<B256, B256> {
    let mut last: HashMap<B256, B256> =
        attempts.iter().map(|attempt| (attempt.payment.mark, B256::ZERO)).collect();
    for transaction in transactions {
        for window in transaction.input.windows(32) {
            if let Some(carrier) = last.get_mut(&B256::from_slice(window)) {
                *carrier = transaction.hash;
            }
        }
    }
    last
}

async fn sum_of_activity(store: &Store, account: Address) -> Result<U256> {
    let entries = store.activity(account, None, u32::MAX).await?;
    Ok(entries.iter().fold(U256::ZERO, |sum, entry| match (entry.kind, entry.transfer) {
        (ActivityKind::Received, Some(transfer)) => sum.wrapping_add(transfer.amount),
        (_, Some(transfer)) => sum.wrapping_sub(transfer.amount),
        (_, None) => sum,
    }))
}
