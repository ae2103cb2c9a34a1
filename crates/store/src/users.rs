//! Users and their passkeys.

use alloy_primitives::{Address, Bytes};
use holdfast_protocol::{KeyImage, P256PublicKey};

use crate::column::{hex, int, parse, uint};
use crate::{Result, Store, Write};

pub struct NewUser<'a> {
    pub account: Address,
    pub first_keys: &'a KeyImage,
    pub username: &'a str,
    pub folded: &'a str,
    pub shape: &'a str,
}

#[derive(Debug, Clone)]
pub struct Passkey {
    pub credential_id: Bytes,
    pub public_key: P256PublicKey,
    pub created_at: u64,
}

/// A passkey, with the user under whom it was registered.
#[derive(Debug, Clone)]
pub struct UsersPasskey {
    pub account: Address,
    pub username: String,
    pub passkey: Passkey,
}

/// What someone else has already.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Taken {
    Username,
    Passkey,
}

type PasskeyRow = (String, String, String, String, String, i64);

fn read_passkey((account, username, credential_id, x, y, created_at): PasskeyRow) -> Result<UsersPasskey> {
    let passkey = Passkey {
        credential_id: parse(&credential_id)?,
        public_key: P256PublicKey { x: parse(&x)?, y: parse(&y)? },
        created_at: uint(created_at),
    };
    Ok(UsersPasskey { account: parse(&account)?, username, passkey })
}

impl Store {
    pub async fn is_username_taken(&self, folded: &str, shape: &str) -> Result<bool> {
        let query = sqlx::query("SELECT 1 FROM users WHERE folded = $1 OR shape = $2");
        Ok(query.bind(folded).bind(shape).fetch_optional(&self.reader).await?.is_some())
    }

    /// The user's account, and the username as it was written.
    pub async fn user_named(&self, folded: &str) -> Result<Option<(Address, String)>> {
        let query = sqlx::query_as("SELECT account, username FROM users WHERE folded = $1");
        let row: Option<(String, String)> = query.bind(folded).fetch_optional(&self.reader).await?;
        row.map(|(account, username)| Ok((parse(&account)?, username))).transpose()
    }

    pub async fn passkey(&self, credential_id: &Bytes) -> Result<Option<UsersPasskey>> {
        let sql = "SELECT account, username, credential_id, x, y, passkeys.created_at
                   FROM passkeys JOIN users USING (account) WHERE credential_id = $1";
        let row = sqlx::query_as(sql).bind(hex(credential_id)).fetch_optional(&self.reader).await?;
        row.map(read_passkey).transpose()
    }

    pub async fn passkey_with_id(&self, account: Address, key_id: Address) -> Result<Option<Passkey>> {
        let sql = "SELECT account, username, credential_id, x, y, passkeys.created_at
                   FROM passkeys JOIN users USING (account) WHERE account = $1 AND key_id = $2";
        let query = sqlx::query_as(sql).bind(hex(account)).bind(hex(key_id));
        query.fetch_optional(&self.reader).await?.map(|row| Ok(read_passkey(row)?.passkey)).transpose()
    }
}

impl Write {
    /// Adds the account too. After a refusal, do not commit.
    pub async fn add_user(&mut self, user: &NewUser<'_>, now: u64) -> Result<Result<(), Taken>> {
        // A registration does not prove that the passkey is held, so it must not claim an existing account.
        let query = sqlx::query("SELECT 1 FROM accounts WHERE address = $1").bind(hex(user.account));
        if query.fetch_optional(&mut *self.0).await?.is_some() {
            return Ok(Err(Taken::Passkey));
        }
        self.add_account(user.account, user.first_keys).await?;
        Ok(if self.name_account(user, now).await? { Ok(()) } else { Err(Taken::Username) })
    }

    /// False if the account has a user or the name is taken.
    pub(crate) async fn name_account(&mut self, user: &NewUser<'_>, now: u64) -> Result<bool> {
        let sql = "INSERT INTO users (account, username, folded, shape, created_at)
                   VALUES ($1, $2, $3, $4, $5) ON CONFLICT DO NOTHING";
        let query = sqlx::query(sql).bind(hex(user.account)).bind(user.username);
        let done = query.bind(user.folded).bind(user.shape).bind(int(now)).execute(&mut *self.0).await?;
        Ok(done.rows_affected() == 1)
    }

    pub async fn add_passkey(
        &mut self,
        account: Address,
        passkey: &Passkey,
        counter: u32,
    ) -> Result<Result<(), Taken>> {
        let sql = "INSERT INTO passkeys (credential_id, key_id, account, x, y, counter, created_at)
                   VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING";
        let done = sqlx::query(sql)
            .bind(hex(&passkey.credential_id))
            .bind(hex(passkey.public_key.id()))
            .bind(hex(account))
            .bind(hex(passkey.public_key.x))
            .bind(hex(passkey.public_key.y))
            .bind(i64::from(counter))
            .bind(int(passkey.created_at))
            .execute(&mut *self.0)
            .await?;
        Ok(if done.rows_affected() == 1 { Ok(()) } else { Err(Taken::Passkey) })
    }

    /// False if the counter has not risen. One that has always been zero need not (WebAuthn, section 7.2).
    pub async fn advance_counter(&mut self, credential_id: &Bytes, counter: u32) -> Result<bool> {
        let sql =
            "UPDATE passkeys SET counter = $2 WHERE credential_id = $1 AND (counter < $2 OR counter = 0)";
        let query = sqlx::query(sql).bind(hex(credential_id)).bind(i64::from(counter));
        Ok(query.execute(&mut *self.0).await?.rows_affected() == 1)
    }
}
