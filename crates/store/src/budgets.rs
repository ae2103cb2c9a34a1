//! How much gas each of the relayer's budgets has given out on a day.

use std::collections::{HashMap, HashSet};

use alloy_primitives::{Address, U256};
use sqlx::{Any, AssertSqlSafe, Executor};

use crate::column::{hex, int, parse, placeholders, uint};
use crate::{Result, Store, Write};

/// Gas by the name of a budget. One that has given out nothing is absent.
pub type Spending = HashMap<String, u64>;

/// A chain's budgets on one day.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct BudgetDay {
    pub chain_id: u64,
    /// Counted in UTC from 1970.
    pub day: u64,
}

impl Store {
    pub async fn spending(&self, on: BudgetDay, names: &[String]) -> Result<Spending> {
        spending(&self.reader, on, names).await
    }

    /// Those that the follower has seen with at least this much USDC on some chain.
    pub async fn accounts_holding(&self, accounts: &[Address], usdc: U256) -> Result<HashSet<Address>> {
        if accounts.is_empty() {
            return Ok(HashSet::new());
        }
        let list = placeholders(1, accounts.len());
        let sql = format!("SELECT account, usdc_balance FROM account_chains WHERE account IN ({list})");
        let query =
            accounts.iter().fold(sqlx::query_as(AssertSqlSafe(sql)), |query, one| query.bind(hex(one)));
        let rows: Vec<(String, Option<String>)> = query.fetch_all(&self.reader).await?;
        let mut holders = HashSet::new();
        for (account, balance) in rows {
            if balance.as_deref().map(parse::<U256>).transpose()? >= Some(usdc) {
                holders.insert(parse(&account)?);
            }
        }
        Ok(holders)
    }
}

impl Write {
    /// It stays so until this write ends.
    pub async fn spending(&mut self, on: BudgetDay, names: &[String]) -> Result<Spending> {
        spending(&mut *self.0, on, names).await
    }

    pub async fn add_spending(&mut self, on: BudgetDay, more: &Spending) -> Result<()> {
        if more.is_empty() {
            return Ok(());
        }
        let rows: Vec<_> =
            (0..more.len()).map(|row| format!("($1, $2, {})", placeholders(3 + 2 * row, 2))).collect();
        let sql = format!(
            "INSERT INTO budgets (chain_id, day, name, gas) VALUES {}
             ON CONFLICT (chain_id, day, name) DO UPDATE SET gas = budgets.gas + excluded.gas",
            rows.join(", ")
        );
        let query = sqlx::query(AssertSqlSafe(sql)).bind(int(on.chain_id)).bind(int(on.day));
        let query = more.iter().fold(query, |query, (name, gas)| query.bind(name).bind(int(*gas)));
        query.execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn forget_spending_before(&mut self, on: BudgetDay) -> Result<()> {
        let query = sqlx::query("DELETE FROM budgets WHERE chain_id = $1 AND day < $2");
        query.bind(int(on.chain_id)).bind(int(on.day)).execute(&mut *self.0).await?;
        Ok(())
    }
}

async fn spending(
    from: impl Executor<'_, Database = Any>,
    on: BudgetDay,
    names: &[String],
) -> Result<Spending> {
    if names.is_empty() {
        return Ok(Spending::new());
    }
    let list = placeholders(3, names.len());
    let sql = format!("SELECT name, gas FROM budgets WHERE chain_id = $1 AND day = $2 AND name IN ({list})");
    let query = sqlx::query_as(AssertSqlSafe(sql)).bind(int(on.chain_id)).bind(int(on.day));
    let rows: Vec<(String, i64)> =
        names.iter().fold(query, |query, name| query.bind(name)).fetch_all(from).await?;
    Ok(rows.into_iter().map(|(name, gas)| (name, uint(gas))).collect())
}
