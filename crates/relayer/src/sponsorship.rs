//! What the operator pays gas for.

use std::collections::BTreeSet;

use alloy::primitives::Address;
use holdfast_store::Funding;

use crate::market::Market;
use crate::purpose::Purpose;
use crate::{Action, Payment, Rule};

/// One chain's policy. Budgets are gas for each UTC day, and a job counts with the most that it could burn.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sponsorship {
    pub actions: BTreeSet<Action>,
    /// What [`Action::Call`] may reach. `None` is every address.
    pub targets: Option<BTreeSet<Address>>,
    pub account_gas: u64,
    pub total_gas: u64,
    /// The part of `total_gas` that all accounts with less than `funded_balance` share.
    pub unfunded_gas: u64,
    /// In USDC's base units, on any chain.
    pub funded_balance: u64,
    /// A reserve for [`Action::Safety`]. One account may use a tenth of it, and unfunded accounts stop at half.
    pub safety_gas: u64,
    /// For operations that offer a payment, and then fail on chain.
    pub unpaid_gas: u64,
    /// In wei. Above it, only the rejection of a pending proposal is sent.
    pub max_fee_per_gas: u128,
    /// Without it, no payment in USDC is taken.
    pub payment: Option<Payment>,
}

impl Default for Sponsorship {
    fn default() -> Self {
        Self {
            actions: Action::ALL.into(),
            targets: None,
            account_gas: 20_000_000,
            total_gas: 1_000_000_000,
            unfunded_gas: 100_000_000,
            funded_balance: 1_000_000,
            safety_gas: 100_000_000,
            unpaid_gas: 50_000_000,
            max_fee_per_gas: 50_000_000_000,
            payment: None,
        }
    }
}

impl Sponsorship {
    /// For chains whose ether is worthless.
    pub fn unlimited() -> Self {
        Self {
            account_gas: u64::MAX,
            total_gas: u64::MAX,
            unfunded_gas: u64::MAX,
            funded_balance: 0,
            safety_gas: u64::MAX,
            unpaid_gas: u64::MAX,
            max_fee_per_gas: u128::MAX,
            ..Self::default()
        }
    }

    /// How a job is sponsored, if its actions and targets are.
    pub(crate) fn funding(&self, purpose: &Purpose, is_defence: bool) -> Result<Funding, Rule> {
        if purpose.is_safety && self.actions.contains(&Action::Safety) {
            return Ok(if is_defence { Funding::Defence } else { Funding::Safety });
        }
        for &(action, target) in &purpose.steps {
            if !self.actions.contains(&action) {
                return Err(Rule::Action(action));
            }
            if action == Action::Call && self.targets.as_ref().is_some_and(|list| !list.contains(&target)) {
                return Err(Rule::Target(target));
            }
        }
        Ok(Funding::Sponsored)
    }

    pub(crate) fn check_price(&self, market: &Market) -> Result<(), Rule> {
        let (price, ceiling) = (market.price(), self.max_fee_per_gas);
        if price > ceiling { Err(Rule::FeeCeiling { price, ceiling }) } else { Ok(()) }
    }
}
