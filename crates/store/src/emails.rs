//! Each account's address for notifications, and the code that confirms a new one.

use alloy_primitives::Address;

use crate::column::{hex, int, uint};
use crate::{Result, Store, Write};

const HOUR: u64 = 60 * 60;

pub struct EmailCode {
    pub address: String,
    pub code: String,
    pub tries_left: u64,
    pub expires_at: u64,
}

impl Store {
    pub async fn email(&self, account: Address) -> Result<Option<String>> {
        let query = sqlx::query_scalar("SELECT address FROM emails WHERE account = $1");
        Ok(query.bind(hex(account)).fetch_optional(&self.reader).await?)
    }

    /// The address that a live code was sent to.
    pub async fn pending_email(&self, account: Address, now: u64) -> Result<Option<String>> {
        let sql = "SELECT address FROM email_codes WHERE account = $1 AND tries_left > 0 AND expires_at > $2";
        Ok(sqlx::query_scalar(sql).bind(hex(account)).bind(int(now)).fetch_optional(&self.reader).await?)
    }
}

impl Write {
    /// Replaces the account's code, and gives how many it has had in the hour.
    pub async fn put_email_code(&mut self, account: Address, code: &EmailCode, now: u64) -> Result<u64> {
        let query = sqlx::query("DELETE FROM email_codes WHERE account = $1 AND hour_ends_at <= $2");
        query.bind(hex(account)).bind(int(now)).execute(&mut *self.0).await?;
        let sql = "INSERT INTO email_codes
                       (account, address, code, tries_left, expires_at, hour_ends_at, sent_in_hour)
                   VALUES ($1, $2, $3, $4, $5, $6, 1)
                   ON CONFLICT (account) DO UPDATE SET address = $2, code = $3, tries_left = $4,
                       expires_at = $5, sent_in_hour = email_codes.sent_in_hour + 1
                   RETURNING sent_in_hour";
        let query = sqlx::query_scalar(sql).bind(hex(account)).bind(&code.address).bind(&code.code);
        let query = query.bind(int(code.tries_left)).bind(int(code.expires_at)).bind(int(now + HOUR));
        Ok(uint(query.fetch_one(&mut *self.0).await?))
    }

    /// Spends one try of the live code, if there is one, and gives the code.
    pub async fn try_email_code(&mut self, account: Address, now: u64) -> Result<Option<EmailCode>> {
        let sql = "UPDATE email_codes SET tries_left = tries_left - 1
                   WHERE account = $1 AND tries_left > 0 AND expires_at > $2
                   RETURNING address, code, tries_left, expires_at";
        let query = sqlx::query_as(sql).bind(hex(account)).bind(int(now));
        Ok(query.fetch_optional(&mut *self.0).await?.map(|(address, code, tries_left, expires_at)| {
            EmailCode { address, code, tries_left: uint(tries_left), expires_at: uint(expires_at) }
        }))
    }

    /// Sets or removes the address, ends any code, and gives the address that there was.
    pub async fn replace_email(&mut self, account: Address, address: Option<&str>) -> Result<Option<String>> {
        let query = sqlx::query("UPDATE email_codes SET tries_left = 0, address = '' WHERE account = $1");
        query.bind(hex(account)).execute(&mut *self.0).await?;
        let query = sqlx::query_scalar("DELETE FROM emails WHERE account = $1 RETURNING address");
        let earlier = query.bind(hex(account)).fetch_optional(&mut *self.0).await?;
        if let Some(address) = address {
            let query = sqlx::query("INSERT INTO emails (account, address) VALUES ($1, $2)");
            query.bind(hex(account)).bind(address).execute(&mut *self.0).await?;
        }
        Ok(earlier)
    }
}
