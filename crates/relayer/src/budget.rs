//! The day's gas. It is given out in the commit that queues a job, and never comes back, so the budgets bound
//! what the senders spend however jobs end.

use std::collections::{HashMap, HashSet};

use alloy::primitives::{Address, U256};
use holdfast_protocol::contracts::Batcher;
use holdfast_store::{BudgetDay, Funding, Job, Spending, Write, unix_time};

use crate::gas::{TRANSACTION_GAS, item_gas};
use crate::market::Market;
use crate::{Relayer, Result, Rule, Sponsorship, lock};

const SECONDS_A_DAY: u64 = 24 * 60 * 60;
/// An account needs one rejection a week for each Recovery key.
const DEFENCE_GAS_A_DAY: u64 = 2_000_000;
const MAX_FUNDED_REMEMBERED: usize = 100_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
enum Budget {
    Account(Address),
    Unfunded,
    Total,
    AccountSafety(Address),
    Safety,
    Defence(Address),
    Unpaid,
}

impl Budget {
    fn name(self) -> String {
        match self {
            Self::Account(account) => format!("{account:#x}"),
            Self::Unfunded => "unfunded".into(),
            Self::Total => "total".into(),
            Self::AccountSafety(account) => format!("safety {account:#x}"),
            Self::Safety => "safety".into(),
            Self::Defence(account) => format!("defence {account:#x}"),
            Self::Unpaid => "unpaid".into(),
        }
    }

    fn rule(self) -> Rule {
        match self {
            Self::Account(_) => Rule::AccountGas,
            Self::Unfunded => Rule::UnfundedGas,
            Self::Total => Rule::TotalGas,
            Self::AccountSafety(_) | Self::Safety | Self::Defence(_) => Rule::SafetyGas,
            Self::Unpaid => Rule::UnpaidGas,
        }
    }
}

/// What one job asks of the budgets.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Charge {
    pub account: Address,
    pub funding: Funding,
    pub is_funded: bool,
    pub gas: u64,
    /// A paid operation needs room in its budget, but takes from it only if it fails.
    pub is_only_at_risk: bool,
}

impl Charge {
    /// The ways to cover it, best first. Each is some budgets with their limits, all of which must have room.
    fn ways(&self, policy: &Sponsorship) -> Vec<Vec<(Budget, u64)>> {
        let mut ordinary = vec![(Budget::Account(self.account), policy.account_gas)];
        ordinary.extend((!self.is_funded).then_some((Budget::Unfunded, policy.unfunded_gas)));
        ordinary.push((Budget::Total, policy.total_gas));
        let reserve = vec![
            (Budget::AccountSafety(self.account), policy.safety_gas / 10),
            (Budget::Safety, if self.is_funded { policy.safety_gas } else { policy.safety_gas / 2 }),
        ];
        match self.funding {
            Funding::Sponsored => vec![ordinary],
            Funding::Safety => vec![ordinary, reserve],
            Funding::Defence => {
                vec![vec![(Budget::Defence(self.account), DEFENCE_GAS_A_DAY)], ordinary, reserve]
            }
            Funding::Paid => vec![vec![(Budget::Unpaid, policy.unpaid_gas)]],
        }
    }
}

/// The budgets that some charges touch, as they stand.
pub(crate) struct Ledger<'a> {
    policy: &'a Sponsorship,
    day: BudgetDay,
    stored: Spending,
    taken: HashMap<Budget, u64>,
}

impl Ledger<'_> {
    /// All of them, or none.
    pub fn grant(&mut self, charges: &[Charge]) -> Result<(), Rule> {
        let before = (charges.len() > 1).then(|| self.taken.clone());
        let granted = charges.iter().try_for_each(|charge| self.grant_one(charge));
        if let (Err(_), Some(before)) = (granted, before) {
            self.taken = before;
        }
        granted
    }

    /// For gas that is spent already, whether or not there is room.
    pub fn force(&mut self, charge: &Charge) {
        if self.grant_one(charge).is_err() {
            self.take(&charge.ways(self.policy)[0], charge.gas);
        }
    }

    pub async fn save(self, write: &mut Write) -> Result<()> {
        let more = self.taken.into_iter().map(|(budget, gas)| (budget.name(), gas)).collect();
        Ok(write.add_spending(self.day, &more).await?)
    }

    fn grant_one(&mut self, charge: &Charge) -> Result<(), Rule> {
        let mut rule = Rule::TotalGas;
        for way in charge.ways(self.policy) {
            match way.iter().find(|(budget, limit)| self.spent(*budget).saturating_add(charge.gas) > *limit) {
                Some((full, _)) => rule = full.rule(),
                None if charge.is_only_at_risk => return Ok(()),
                None => {
                    self.take(&way, charge.gas);
                    return Ok(());
                }
            }
        }
        Err(rule)
    }

    fn take(&mut self, way: &[(Budget, u64)], gas: u64) {
        for (budget, _) in way {
            let taken = self.taken.entry(*budget).or_default();
            *taken = taken.saturating_add(gas);
        }
    }

    fn spent(&self, budget: Budget) -> u64 {
        let (stored, taken) = (self.stored.get(&budget.name()), self.taken.get(&budget));
        stored.unwrap_or(&0).saturating_add(*taken.unwrap_or(&0))
    }
}

/// The accounts that have been seen with USDC today.
#[derive(Default)]
pub(crate) struct Funded {
    day: u64,
    accounts: HashSet<Address>,
}

impl Relayer {
    /// The most that a job can burn. A rollup's fees count as the gas that they would buy at the fee ceiling.
    pub(crate) fn budget_gas(&self, job: &Job, gas: u32, market: &Market) -> u64 {
        let gas = TRANSACTION_GAS + item_gas(gas, job.data.len());
        let rollup =
            market.rollup.of(job.data.len(), gas) / U256::from(self.sponsorship.max_fee_per_gas.max(1));
        gas.saturating_add(rollup.saturating_to::<u32>().into())
    }

    /// It stays true until the write ends.
    pub(crate) async fn ledger(&self, write: &mut Write, charges: &[Charge]) -> Result<Ledger<'_>> {
        let day = self.today();
        let stored = write.spending(day, &self.budget_names(charges)).await?;
        Ok(Ledger { policy: &self.sponsorship, day, stored, taken: HashMap::new() })
    }

    /// Whether there is room for it now. Nothing is given out.
    pub(crate) async fn has_room(&self, charge: Charge) -> Result<Result<(), Rule>> {
        let day = self.today();
        let stored = self.store.spending(day, &self.budget_names(&[charge])).await?;
        Ok(Ledger { policy: &self.sponsorship, day, stored, taken: HashMap::new() }.grant_one(&charge))
    }

    pub(crate) async fn sponsored_today(&self) -> Result<u64> {
        Ok(self.store.spending(self.today(), &[Budget::Total.name()]).await?.into_values().sum())
    }

    /// Those that hold the policy's `funded_balance`. The node is asked only where the follower has not seen it.
    pub(crate) async fn funded_among(&self, accounts: &[Address]) -> Result<HashSet<Address>> {
        let least = U256::from(self.sponsorship.funded_balance);
        let (mut funded, unknown): (Vec<Address>, Vec<Address>) = {
            let mut seen = lock(&self.funded);
            if seen.day != self.today().day || seen.accounts.len() > MAX_FUNDED_REMEMBERED {
                *seen = Funded { day: self.today().day, accounts: HashSet::new() };
            }
            accounts.iter().partition(|account| least.is_zero() || seen.accounts.contains(*account))
        };
        let mut found = self.store.accounts_holding(&unknown, least).await?;
        let unseen: Vec<Address> = unknown.into_iter().filter(|account| !found.contains(account)).collect();
        if !unseen.is_empty() {
            let call = Batcher::balancesOfCall { token: self.usdc, owners: unseen.clone() };
            let balances = self.node.read(self.deployment.batcher, call).await?;
            found.extend(
                unseen.iter().zip(balances).filter_map(|(account, usdc)| (usdc >= least).then_some(*account)),
            );
        }
        lock(&self.funded).accounts.extend(&found);
        funded.extend(found);
        Ok(funded.into_iter().collect())
    }

    pub(crate) fn today(&self) -> BudgetDay {
        BudgetDay { chain_id: self.chain_id(), day: unix_time() / SECONDS_A_DAY }
    }

    fn budget_names(&self, charges: &[Charge]) -> Vec<String> {
        let ways = charges.iter().flat_map(|charge| charge.ways(&self.sponsorship)).flatten();
        let budgets: HashSet<Budget> = ways.map(|(budget, _)| budget).collect();
        budgets.into_iter().map(Budget::name).collect()
    }
}
