//! Where to find the keys that a key service holds.

use alloy_primitives::{Address, B256, Bytes};

use crate::column::{hex, int, parse, uint};
use crate::{Result, Store, Write};

impl Store {
    pub async fn wallets_record(&self, account: Address) -> Result<Option<String>> {
        let query = sqlx::query_scalar("SELECT record FROM wallets WHERE account = $1");
        Ok(query.bind(hex(account)).fetch_optional(&self.reader).await?)
    }

    /// The id of the passkey that unlocks this Sudo key, if the key is a wallet.
    pub async fn passkey_of_wallet(&self, account: Address, sudo_id: Address) -> Result<Option<Address>> {
        let query = sqlx::query_scalar("SELECT passkey_id FROM wallets WHERE account = $1 AND sudo_id = $2");
        let id: Option<String> =
            query.bind(hex(account)).bind(hex(sudo_id)).fetch_optional(&self.reader).await?;
        id.map(|id| parse(&id)).transpose()
    }

    pub async fn rescue_enrolment(&self, account: Address, key_id: Address) -> Result<Option<B256>> {
        let query =
            sqlx::query_scalar("SELECT enrolment FROM rescue_keys WHERE account = $1 AND key_id = $2");
        let id: Option<String> =
            query.bind(hex(account)).bind(hex(key_id)).fetch_optional(&self.reader).await?;
        id.map(|id| parse(&id)).transpose()
    }

    pub async fn count_rescue_keys(&self, account: Address) -> Result<u64> {
        let query = sqlx::query_scalar("SELECT COUNT(*) FROM rescue_keys WHERE account = $1");
        Ok(uint(query.bind(hex(account)).fetch_one(&self.reader).await?))
    }
}

impl Write {
    pub async fn add_wallets(
        &mut self,
        account: Address,
        passkey_id: Address,
        sudo_id: Address,
        record: &str,
    ) -> Result<()> {
        let sql = "INSERT INTO wallets (account, passkey_id, sudo_id, record) VALUES ($1, $2, $3, $4)";
        let query = sqlx::query(sql).bind(hex(account)).bind(hex(passkey_id)).bind(hex(sudo_id));
        query.bind(record).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Replaces the account's earlier one, and clears away those that have expired.
    pub async fn put_wallet_request(
        &mut self,
        account: Address,
        sealed: &Bytes,
        now: u64,
        expires_at: u64,
    ) -> Result<()> {
        let query = sqlx::query("DELETE FROM wallet_requests WHERE account = $1 OR expires_at <= $2");
        query.bind(hex(account)).bind(int(now)).execute(&mut *self.0).await?;
        let query =
            sqlx::query("INSERT INTO wallet_requests (account, sealed, expires_at) VALUES ($1, $2, $3)");
        query.bind(hex(account)).bind(hex(sealed)).bind(int(expires_at)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn take_wallet_request(&mut self, account: Address, now: u64) -> Result<Option<Bytes>> {
        let sql = "DELETE FROM wallet_requests WHERE account = $1 AND expires_at > $2 RETURNING sealed";
        let query = sqlx::query_scalar(sql).bind(hex(account)).bind(int(now));
        let sealed: Option<String> = query.fetch_optional(&mut *self.0).await?;
        sealed.as_deref().map(parse).transpose()
    }

    pub async fn add_rescue_key(&mut self, account: Address, key_id: Address, enrolment: B256) -> Result<()> {
        let query = sqlx::query("INSERT INTO rescue_keys (account, key_id, enrolment) VALUES ($1, $2, $3)");
        query.bind(hex(account)).bind(hex(key_id)).bind(hex(enrolment)).execute(&mut *self.0).await?;
        Ok(())
    }
}
