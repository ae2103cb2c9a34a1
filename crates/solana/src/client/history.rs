//! What past transactions did to a vault's balances.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};

use futures::future::try_join_all;
use holdfast_protocol::{SolanaAddress, json};
use serde::Deserialize;
use serde_json::json;

use super::rpc::COMMITMENT;
use super::{Result, Rpc, SOL_DECIMALS};

/// The newest format whose `accountKeys` this file reads.
const MAX_TRANSACTION_VERSION: u8 = 1;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BalanceChange {
    pub transaction: String,
    pub slot: u64,
    pub time: Option<u64>,
    /// Zero for SOL.
    pub mint: SolanaAddress,
    pub decimals: u8,
    pub change: i128,
}

pub struct History {
    /// Newest first.
    pub changes: Vec<BalanceChange>,
    /// The last transaction that was read, if there may be older ones.
    pub last: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Mention {
    signature: String,
    slot: u64,
    /// Its place in the block, which nodes give from Agave 4.0 on.
    transaction_index: Option<u32>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Landed {
    block_time: Option<u64>,
    transaction: Transaction,
    meta: Option<Meta>,
}

#[derive(Deserialize)]
struct Transaction {
    message: Message,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Message {
    account_keys: Vec<SolanaAddress>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Meta {
    pre_balances: Vec<u64>,
    post_balances: Vec<u64>,
    pre_token_balances: Option<Vec<TokenBalance>>,
    post_token_balances: Option<Vec<TokenBalance>>,
    loaded_addresses: Option<Loaded>,
}

/// From look-up tables. Those that can be written follow the message's own keys.
#[derive(Deserialize)]
struct Loaded {
    writable: Vec<SolanaAddress>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct TokenBalance {
    mint: SolanaAddress,
    owner: Option<SolanaAddress>,
    ui_token_amount: TokenAmount,
}

#[derive(Deserialize)]
struct TokenAmount {
    #[serde(with = "json::decimal")]
    amount: u64,
    decimals: u8,
}

impl Rpc {
    /// Reads up to `limit` transactions. A token transfer names no owner, so `token_accounts` are asked too.
    pub async fn history(
        &self,
        vault: SolanaAddress,
        token_accounts: &[SolanaAddress],
        before: Option<&str>,
        limit: usize,
    ) -> Result<History> {
        let mut options = json!({"commitment": COMMITMENT, "limit": limit + 1});
        if let Some(before) = before {
            options["before"] = before.into();
        }
        let lists = ([&vault].into_iter().chain(token_accounts))
            .map(|address| self.call::<Vec<Mention>>("getSignaturesForAddress", json!([address, options])));
        let mut mentions: Vec<Mention> = try_join_all(lists).await?.into_iter().flatten().collect();
        let mut seen = HashSet::new();
        mentions.retain(|mention| seen.insert(mention.signature.clone()));
        // The node reads `before` in the block's order, so any other would skip or repeat some across pages.
        mentions.sort_by_key(|mention| Reverse((mention.slot, mention.transaction_index)));
        let has_more = mentions.len() > limit;
        mentions.truncate(limit);

        let changes = try_join_all(mentions.iter().map(|mention| self.changes(vault, mention))).await?;
        let last = mentions.pop().filter(|_| has_more).map(|mention| mention.signature);
        Ok(History { changes: changes.concat(), last })
    }

    async fn changes(&self, vault: SolanaAddress, mention: &Mention) -> Result<Vec<BalanceChange>> {
        let options = json!({
            "commitment": COMMITMENT, "encoding": "json", "maxSupportedTransactionVersion": MAX_TRANSACTION_VERSION,
        });
        let landed = self.call("getTransaction", json!([mention.signature, options])).await?;
        let Some(Landed { block_time, transaction, meta: Some(meta) }) = landed else {
            return Ok(Vec::new());
        };

        let mut totals = BTreeMap::<(SolanaAddress, u8), i128>::new();
        let loaded = meta.loaded_addresses.into_iter().flat_map(|loaded| loaded.writable);
        let keys = transaction.message.account_keys.into_iter().chain(loaded);
        for (key, (before, after)) in keys.zip(meta.pre_balances.into_iter().zip(meta.post_balances)) {
            if key == vault {
                totals.insert((SolanaAddress::ZERO, SOL_DECIMALS), i128::from(after) - i128::from(before));
            }
        }
        for (sign, balances) in [(-1, meta.pre_token_balances), (1, meta.post_token_balances)] {
            for held in balances.into_iter().flatten().filter(|held| held.owner == Some(vault)) {
                let TokenAmount { amount, decimals } = held.ui_token_amount;
                *totals.entry((held.mint, decimals)).or_default() += sign * i128::from(amount);
            }
        }
        let changes = totals.into_iter().filter(|(_, change)| *change != 0);
        Ok(Vec::from_iter(changes.map(|((mint, decimals), change)| BalanceChange {
            transaction: mention.signature.clone(),
            slot: mention.slot,
            time: block_time,
            mint,
            decimals,
            change,
        })))
    }
}
