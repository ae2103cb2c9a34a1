//! Accounts, and what is known of each on each chain.

use std::collections::HashSet;

use alloy_primitives::{Address, U256};
use holdfast_protocol::KeyImage;
use sqlx::AssertSqlSafe;

use crate::column::{from_json, hex, int, json, parse, parse_all, placeholders, uint};
use crate::lists::parts;
use crate::{Result, Store, Write};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StoredAccount {
    pub address: Address,
    /// Rises in the order of registration.
    pub number: u64,
    pub first_keys: KeyImage,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct AccountChain {
    /// `None` while it has to be read again.
    pub usdc_balance: Option<U256>,
    /// The version of the keys from which the main history's next update does not hold here.
    pub stuck_at: Option<u64>,
}

fn read_account((address, number, first_keys): (String, i64, String)) -> Result<StoredAccount> {
    Ok(StoredAccount { address: parse(&address)?, number: uint(number), first_keys: from_json(&first_keys)? })
}

impl Store {
    pub async fn account(&self, address: Address) -> Result<Option<StoredAccount>> {
        let query = sqlx::query_as("SELECT address, number, first_keys FROM accounts WHERE address = $1");
        query.bind(hex(address)).fetch_optional(&self.reader).await?.map(read_account).transpose()
    }

    pub async fn accounts_after(&self, number: u64, limit: u32) -> Result<Vec<StoredAccount>> {
        let sql =
            "SELECT address, number, first_keys FROM accounts WHERE number > $1 ORDER BY number LIMIT $2";
        let query = sqlx::query_as(sql).bind(int(number)).bind(i64::from(limit));
        query.fetch_all(&self.reader).await?.into_iter().map(read_account).collect()
    }

    /// Those of `addresses` that are accounts.
    pub async fn accounts_among(&self, addresses: &[Address]) -> Result<HashSet<Address>> {
        let mut found = Vec::new();
        for part in parts(addresses) {
            let sql =
                format!("SELECT address FROM accounts WHERE address IN ({})", placeholders(1, part.len()));
            let start = sqlx::query_scalar::<_, String>(AssertSqlSafe(sql));
            let query = part.into_iter().fold(start, |query, address| query.bind(hex(address)));
            found.extend(query.fetch_all(&self.reader).await?);
        }
        parse_all(found)
    }

    /// `None` until the account has been adopted on that chain.
    pub async fn account_chain(&self, account: Address, chain_id: u64) -> Result<Option<AccountChain>> {
        let sql = "SELECT usdc_balance, stuck_at FROM account_chains WHERE account = $1 AND chain_id = $2";
        let query = sqlx::query_as(sql).bind(hex(account)).bind(int(chain_id));
        let row: Option<(Option<String>, Option<i64>)> = query.fetch_optional(&self.reader).await?;
        let Some((balance, stuck_at)) = row else { return Ok(None) };
        let usdc_balance = balance.as_deref().map(parse).transpose()?;
        Ok(Some(AccountChain { usdc_balance, stuck_at: stuck_at.map(uint) }))
    }

    /// The number of the last account that has been adopted on a chain, or zero.
    pub async fn adopted_through(&self, chain_id: u64) -> Result<u64> {
        let sql = "SELECT COALESCE(MAX(account_number), 0) FROM account_chains WHERE chain_id = $1";
        Ok(uint(sqlx::query_scalar(sql).bind(int(chain_id)).fetch_one(&self.reader).await?))
    }

    pub async fn stale_balances(&self, chain_id: u64, limit: u32) -> Result<Vec<Address>> {
        let sql = "SELECT account FROM account_chains WHERE chain_id = $1 AND usdc_balance IS NULL LIMIT $2";
        let query = sqlx::query_scalar(sql).bind(int(chain_id)).bind(i64::from(limit));
        parse_all(query.fetch_all(&self.reader).await?)
    }
}

impl Write {
    /// Does nothing if the account is there already.
    pub async fn add_account(&mut self, address: Address, first_keys: &KeyImage) -> Result<()> {
        let number = self.next_number("accounts").await?;
        let sql = "INSERT INTO accounts (address, number, first_keys) VALUES ($1, $2, $3)
                   ON CONFLICT (address) DO NOTHING";
        sqlx::query(sql)
            .bind(hex(address))
            .bind(number)
            .bind(json(first_keys)?)
            .execute(&mut *self.0)
            .await?;
        Ok(())
    }

    /// Records that the account's past on a chain has been read. Accounts are adopted in their order.
    pub async fn adopt(&mut self, chain_id: u64, account: &StoredAccount) -> Result<()> {
        let sql = "INSERT INTO account_chains (account, chain_id, account_number) VALUES ($1, $2, $3)
                   ON CONFLICT DO NOTHING";
        let query = sqlx::query(sql).bind(hex(account.address)).bind(int(chain_id)).bind(int(account.number));
        query.execute(&mut *self.0).await?;
        Ok(())
    }

    /// Has every account adopted again.
    pub async fn forget_adoptions(&mut self, chain_id: u64) -> Result<()> {
        let query = sqlx::query("DELETE FROM account_chains WHERE chain_id = $1");
        query.bind(int(chain_id)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// They have to be read again.
    pub async fn outdate_balances(&mut self, chain_id: u64, accounts: &[Address]) -> Result<()> {
        for part in parts(accounts) {
            let sql = format!(
                "UPDATE account_chains SET usdc_balance = NULL WHERE chain_id = $1 AND account IN ({})",
                placeholders(2, part.len())
            );
            let start = sqlx::query(AssertSqlSafe(sql)).bind(int(chain_id));
            part.into_iter()
                .fold(start, |query, account| query.bind(hex(account)))
                .execute(&mut *self.0)
                .await?;
        }
        Ok(())
    }

    pub async fn set_balances(&mut self, chain_id: u64, balances: &[(Address, U256)]) -> Result<()> {
        for part in parts(balances) {
            let count = part.len();
            let cases: String =
                (2..2 + count).map(|at| format!("WHEN ${at} THEN ${} ", at + count)).collect();
            let sql = format!(
                "UPDATE account_chains SET usdc_balance = CASE account {cases} END
                 WHERE chain_id = $1 AND account IN ({})",
                placeholders(2, count)
            );
            let accounts = part.iter().map(|(account, _)| hex(account));
            let values = accounts.chain(part.iter().map(|(_, usdc)| usdc.to_string()));
            let start = sqlx::query(AssertSqlSafe(sql)).bind(int(chain_id));
            values.fold(start, |query, value| query.bind(value)).execute(&mut *self.0).await?;
        }
        Ok(())
    }
}
