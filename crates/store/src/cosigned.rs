//! Users of the `cosigned` type, their codes, and what the co-signer has signed.

use alloy_primitives::{Address, B256, Bytes};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::column::{from_json, hex, int, json, parse, parse_all, uint};
use crate::{NewUser, Result, Store, Write};

const ACCOUNTS_PER_SWEEP: i64 = 1_000;

pub struct CodeRequest<T> {
    pub account: Address,
    pub content: T,
    pub code: String,
    pub tries_left: u64,
    pub expires_at: u64,
}

pub struct CosignedSession {
    pub account: Address,
    pub username: String,
    /// The key that signed in.
    pub key: Address,
    pub expires_at: u64,
}

type RequestRow = (String, String, String, i64, i64);

fn read_request<T: DeserializeOwned>(row: RequestRow) -> Result<CodeRequest<T>> {
    let (account, content, code, tries_left, expires_at) = row;
    let (tries_left, expires_at) = (uint(tries_left), uint(expires_at));
    Ok(CodeRequest { account: parse(&account)?, content: from_json(&content)?, code, tries_left, expires_at })
}

impl Store {
    /// Where the account's codes go, if it is co-signed.
    pub async fn code_email(&self, account: Address) -> Result<Option<String>> {
        let query = sqlx::query_scalar("SELECT email FROM cosigned_users WHERE account = $1");
        Ok(query.bind(hex(account)).fetch_optional(&self.reader).await?)
    }

    pub async fn cosigned_session(&self, token_hash: B256, now: u64) -> Result<Option<CosignedSession>> {
        let sql =
            "SELECT account, username, key_id, expires_at FROM cosigned_sessions JOIN users USING (account)
                   WHERE token_hash = $1 AND expires_at > $2";
        let query = sqlx::query_as(sql).bind(hex(token_hash)).bind(int(now));
        let row: Option<(String, String, String, i64)> = query.fetch_optional(&self.reader).await?;
        let Some((account, username, key, expires_at)) = row else { return Ok(None) };
        let (account, key) = (parse(&account)?, parse(&key)?);
        Ok(Some(CosignedSession { account, username, key, expires_at: uint(expires_at) }))
    }

    pub async fn code_request<T: DeserializeOwned>(
        &self,
        id: B256,
        now: u64,
    ) -> Result<Option<CodeRequest<T>>> {
        let sql = "SELECT account, content, code, tries_left, expires_at FROM code_requests
                   WHERE id = $1 AND tries_left > 0 AND expires_at > $2";
        let row = sqlx::query_as(sql).bind(hex(id)).bind(int(now)).fetch_optional(&self.reader).await?;
        row.map(read_request).transpose()
    }

    /// The digest of one of the co-signer's signatures.
    pub async fn cosigned_digest(&self, signature: &[u8]) -> Result<Option<B256>> {
        let query = sqlx::query_scalar("SELECT digest FROM cosignatures WHERE signature = $1");
        let query = query.bind(hex(Bytes::copy_from_slice(signature)));
        let digest: Option<String> = query.fetch_optional(&self.reader).await?;
        digest.as_deref().map(parse).transpose()
    }

    /// Of the next few co-signed accounts, those with no code on the chain, at least 1 USDC there, a key update,
    /// and a co-signature by another key than `signer`. Also gives where to go on, which at the end is zero.
    pub async fn stranded_by_rotation(
        &self,
        chain_id: u64,
        signer: Address,
        after: Address,
    ) -> Result<(Vec<Address>, Address)> {
        let sql = "SELECT account FROM cosigned_users WHERE account > $1 ORDER BY account LIMIT 1 OFFSET $2";
        let query = sqlx::query_scalar(sql).bind(hex(after)).bind(ACCOUNTS_PER_SWEEP - 1);
        let last: Option<String> = query.fetch_optional(&self.reader).await?;
        let last: Option<Address> = last.as_deref().map(parse).transpose()?;

        let sql =
            "SELECT account FROM account_chains AS held WHERE chain_id = $1 AND length(usdc_balance) > 6
                   AND account IN (SELECT account FROM cosigned_users WHERE account > $3 AND account <= $4)
                   AND NOT EXISTS (SELECT 1 FROM events WHERE account = held.account AND chain_id = $1)
                   AND EXISTS (SELECT 1 FROM key_updates WHERE account = held.account)
                   AND EXISTS (SELECT 1 FROM cosignatures WHERE account = held.account AND signer <> $2)";
        let query = sqlx::query_scalar(sql).bind(int(chain_id)).bind(hex(signer)).bind(hex(after));
        let stranded =
            query.bind(hex(last.unwrap_or(Address::repeat_byte(0xff)))).fetch_all(&self.reader).await?;
        Ok((parse_all(stranded)?, last.unwrap_or_default()))
    }

    /// The latest signature of a digest, if it was made after `since`.
    pub async fn cosignature(&self, digest: B256, since: u64) -> Result<Option<Bytes>> {
        let sql = "SELECT signature FROM cosignatures WHERE digest = $1 AND signed_at > $2
                   ORDER BY signed_at DESC LIMIT 1";
        let query = sqlx::query_scalar(sql).bind(hex(digest)).bind(int(since));
        let signature: Option<String> = query.fetch_optional(&self.reader).await?;
        signature.as_deref().map(parse).transpose()
    }
}

impl Write {
    /// False if the account has a user or the name is taken. The user has proved the key, so an account
    /// that someone has merely registered is theirs.
    pub async fn add_cosigned_user(&mut self, user: &NewUser<'_>, email: &str, now: u64) -> Result<bool> {
        self.add_account(user.account, user.first_keys).await?;
        if !self.name_account(user, now).await? {
            return Ok(false);
        }
        let query = sqlx::query("INSERT INTO cosigned_users (account, email) VALUES ($1, $2)");
        query.bind(hex(user.account)).bind(email).execute(&mut *self.0).await?;
        Ok(true)
    }

    /// Also ends the codes that the old address has.
    pub async fn set_code_email(&mut self, account: Address, email: &str) -> Result<()> {
        let query = sqlx::query("UPDATE cosigned_users SET email = $2 WHERE account = $1");
        query.bind(hex(account)).bind(email).execute(&mut *self.0).await?;
        let query = sqlx::query("DELETE FROM code_requests WHERE account = $1");
        query.bind(hex(account)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Also clears away those that have expired.
    pub async fn open_cosigned_session(
        &mut self,
        hash: B256,
        session: &CosignedSession,
        now: u64,
    ) -> Result<()> {
        let query = sqlx::query("DELETE FROM cosigned_sessions WHERE expires_at <= $1");
        query.bind(int(now)).execute(&mut *self.0).await?;
        let sql =
            "INSERT INTO cosigned_sessions (token_hash, account, key_id, expires_at) VALUES ($1, $2, $3, $4)";
        let query = sqlx::query(sql).bind(hex(hash)).bind(hex(session.account)).bind(hex(session.key));
        query.bind(int(session.expires_at)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn end_cosigned_session(&mut self, token_hash: B256) -> Result<()> {
        let query = sqlx::query("DELETE FROM cosigned_sessions WHERE token_hash = $1");
        query.bind(hex(token_hash)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Also clears away those that have expired.
    pub async fn put_code_request<T: Serialize>(
        &mut self,
        id: B256,
        request: &CodeRequest<T>,
        now: u64,
    ) -> Result<()> {
        let query = sqlx::query("DELETE FROM code_requests WHERE expires_at <= $1");
        query.bind(int(now)).execute(&mut *self.0).await?;
        let sql = "INSERT INTO code_requests (id, account, content, code, tries_left, expires_at)
                   VALUES ($1, $2, $3, $4, $5, $6)";
        let query = sqlx::query(sql).bind(hex(id)).bind(hex(request.account)).bind(json(&request.content)?);
        let query = query.bind(&request.code).bind(int(request.tries_left)).bind(int(request.expires_at));
        query.execute(&mut *self.0).await?;
        Ok(())
    }

    /// Spends one try of a live request, and gives it.
    pub async fn try_code_request<T: DeserializeOwned>(
        &mut self,
        id: B256,
        now: u64,
    ) -> Result<Option<CodeRequest<T>>> {
        let sql = "UPDATE code_requests SET tries_left = tries_left - 1
                   WHERE id = $1 AND tries_left > 0 AND expires_at > $2
                   RETURNING account, content, code, tries_left, expires_at";
        let row = sqlx::query_as(sql).bind(hex(id)).bind(int(now)).fetch_optional(&mut *self.0).await?;
        row.map(read_request).transpose()
    }

    pub async fn end_code_request(&mut self, id: B256) -> Result<()> {
        sqlx::query("DELETE FROM code_requests WHERE id = $1").bind(hex(id)).execute(&mut *self.0).await?;
        Ok(())
    }

    pub async fn add_cosignature(
        &mut self,
        account: Address,
        digest: B256,
        (signer, signature): (Address, &Bytes),
        now: u64,
    ) -> Result<()> {
        let sql = "INSERT INTO cosignatures (signature, account, digest, signed_at, signer)
                   VALUES ($1, $2, $3, $4, $5)
                   ON CONFLICT (signature) DO UPDATE SET signed_at = $4";
        let query = sqlx::query(sql).bind(hex(signature)).bind(hex(account)).bind(hex(digest));
        query.bind(int(now)).bind(hex(signer)).execute(&mut *self.0).await?;
        Ok(())
    }
}
