//! What an exit did.

use std::fmt;

use alloy::primitives::{Address, B256, U256};
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{ETHER, ETHER_DECIMALS, USDC_DECIMALS, json};
use serde::Serialize;

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    #[serde(with = "json::address")]
    pub account: Address,
    pub chain_id: u64,
    /// The transactions that replayed key updates.
    pub replayed: Vec<B256>,
    /// What brought margin back into the account.
    pub unwound: Vec<Unwound>,
    pub transfers: Vec<Transfer>,
    /// Paid to the operator for withdrawals, in USDC's base units.
    #[serde(with = "json::decimal")]
    pub fee: u64,
    /// The ether that a Rescue key had left.
    pub gas_returned: Option<Transfer>,
    /// Why something is still in the account.
    pub failures: Vec<String>,
    #[serde(skip)]
    pub usdc: Address,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Transfer {
    /// Zero for ether.
    #[serde(with = "json::address")]
    pub token: Address,
    #[serde(with = "json::address")]
    pub to: Address,
    /// What the recipient got.
    #[serde(with = "json::decimal")]
    pub amount: U256,
    pub tx_hash: B256,
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Unwound {
    Closed { market_id: u64, tx_hash: B256 },
    DebtPaid { tx_hash: B256 },
    MarginWithdrawn { tx_hash: B256 },
}

impl Report {
    pub fn describe(&self, token: Address, amount: U256) -> String {
        match token {
            ETHER => format!("{} ether", format_amount(amount, ETHER_DECIMALS)),
            _ if token == self.usdc => format!("{} USDC", format_amount(amount, USDC_DECIMALS)),
            _ => format!("{amount} base units of {token}"),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Account {} on chain {}", self.account, self.chain_id)?;
        for hash in &self.replayed {
            writeln!(f, "Replayed a key update, in {hash}")?;
        }
        for step in &self.unwound {
            match step {
                Unwound::Closed { market_id, tx_hash } => {
                    writeln!(f, "Closed the position in market {market_id}, by an order in {tx_hash}")
                }
                Unwound::DebtPaid { tx_hash } => writeln!(f, "Paid the market's debt, in {tx_hash}"),
                Unwound::MarginWithdrawn { tx_hash } => writeln!(f, "Took the margin back, in {tx_hash}"),
            }?;
        }
        for Transfer { token, to, amount, tx_hash } in &self.transfers {
            writeln!(f, "Sent {} to {to}, in {tx_hash}", self.describe(*token, *amount))?;
        }
        if let Some(Transfer { token, to, amount, tx_hash }) = &self.gas_returned {
            writeln!(
                f,
                "Returned {} of unused gas money to {to}, in {tx_hash}",
                self.describe(*token, *amount)
            )?;
        }
        if self.fee != 0 {
            writeln!(f, "The operator's fee was {}.", self.describe(self.usdc, U256::from(self.fee)))?;
        }
        if self.failures.is_empty() {
            writeln!(
                f,
                "It has no margin, USDC, ether or named token left here. Run this for each chain that it uses."
            )?;
        }
        Ok(())
    }
}
