//! A node's SQLite file. Without the node's secret, a row can be neither read nor altered.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::path::Path;

use alloy_primitives::B256;
use chacha20poly1305::aead::{Aead, Payload};
use chacha20poly1305::{KeyInit, XChaCha20Poly1305};
use serde::{Deserialize, Serialize};
use sqlx::SqlitePool;
use sqlx::migrate::MigrateError;
use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use tokio::sync::Mutex;
use zeroize::Zeroizing;

use crate::enrolment::ByPurpose;
use crate::frost::Secret;
use crate::secret::{Seed, random};
use crate::wire::PAGE_SIZE;
use crate::{Certificate, Error, Refusal};

const NONCE_SIZE: usize = 24;

#[derive(Serialize, Deserialize)]
pub struct Row {
    pub certificate: Certificate,
    pub shares: ByPurpose<Secret>,
}

pub struct Store {
    pool: SqlitePool,
    cipher: XChaCha20Poly1305,
    writing: Mutex<()>,
}

impl Store {
    /// `owner` stands for all that the shares depend on.
    pub async fn open(path: &Path, key: &Seed, owner: B256) -> Result<Self, Error> {
        let failed = |cause: &dyn Display| Error::Setup(format!("cannot use {}: {cause}", path.display()));
        let options = SqliteConnectOptions::new()
            .filename(path)
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            // A share that has been reported as stored must survive a power cut.
            .synchronous(SqliteSynchronous::Full);
        let pool =
            SqlitePoolOptions::new().max_connections(4).test_before_acquire(false).connect_with(options);
        let pool = pool.await.map_err(|cause| failed(&cause))?;
        sqlx::migrate!().run(&pool).await.map_err(|cause| match cause {
            MigrateError::VersionMissing(_) => {
                failed(&"a newer release has used it: run that release, or a later one")
            }
            other => failed(&other),
        })?;

        let store = Self { pool, cipher: XChaCha20Poly1305::new((&**key).into()), writing: Mutex::new(()) };
        let sql =
            "INSERT INTO owner VALUES (1, $1) ON CONFLICT DO UPDATE SET sealed = sealed RETURNING sealed";
        let first: Vec<Vec<u8>> = (sqlx::query_scalar(sql).bind(store.seal(owner, &[])?))
            .fetch_all(&store.pool)
            .await
            .map_err(|cause| failed(&cause))?;
        match first.first().and_then(|sealed| store.unseal(owner, sealed)) {
            Some(_) => Ok(store),
            None => Err(failed(&"it was made under another secret, place in the roster or threshold")),
        }
    }

    pub async fn get(&self, id: B256) -> Result<Row, Refusal> {
        let query = sqlx::query_scalar("SELECT sealed FROM enrolments WHERE id = $1").bind(id.as_slice());
        let sealed: Option<Vec<u8>> = query.fetch_optional(&self.pool).await.map_err(failed)?;
        let Some(plain) = self.unseal(id, &sealed.ok_or(Refusal::UnknownEnrolment)?) else {
            tracing::error!("the row of enrolment {id} is damaged, and counts as lost until it is repaired");
            return Err(Refusal::UnknownEnrolment);
        };
        serde_json::from_slice(&plain).map_err(|_| failed("a row is in a form that this release cannot read"))
    }

    /// Stores the row unless a state as new is there. It gives the digest of the state that is there then.
    pub async fn advance(&self, row: &Row) -> Result<B256, Refusal> {
        let (id, rank) = (row.certificate.enrolment.id(), row.certificate.enrolment.rank());
        let _writing = self.writing.lock().await;
        match self.get(id).await.map(|stored| stored.certificate.enrolment) {
            Ok(stored) if stored.rank() >= rank => return Ok(stored.digest()),
            Ok(_) | Err(Refusal::UnknownEnrolment) => {}
            Err(other) => return Err(other),
        }
        let digest = row.certificate.enrolment.digest();
        sqlx::query("INSERT OR REPLACE INTO enrolments (id, digest, sealed) VALUES ($1, $2, $3)")
            .bind(id.as_slice())
            .bind(digest.as_slice())
            .bind(self.seal(id, &Zeroizing::new(serde_json::to_vec(row).map_err(failed)?))?)
            .execute(&self.pool)
            .await
            .map_err(failed)?;
        Ok(digest)
    }

    pub async fn digests_after(&self, after: B256) -> Result<BTreeMap<B256, B256>, Refusal> {
        let sql = "SELECT id, digest FROM enrolments WHERE id > $1 ORDER BY id LIMIT $2";
        let query = sqlx::query_as(sql).bind(after.as_slice()).bind(PAGE_SIZE as i64);
        let rows: Vec<(Vec<u8>, Vec<u8>)> = query.fetch_all(&self.pool).await.map_err(failed)?;
        let word = |bytes: &[u8]| B256::try_from(bytes).map_err(failed);
        rows.iter().map(|(id, digest)| Ok((word(id)?, word(digest)?))).collect()
    }

    pub async fn has(&self, id: B256, digest: B256) -> Result<bool, Refusal> {
        let sql = "SELECT EXISTS (SELECT 1 FROM enrolments WHERE id = $1 AND digest = $2)";
        let query = sqlx::query_scalar(sql).bind(id.as_slice()).bind(digest.as_slice());
        query.fetch_one(&self.pool).await.map_err(failed)
    }

    fn seal(&self, place: B256, plain: &[u8]) -> Result<Vec<u8>, Refusal> {
        let nonce: [u8; NONCE_SIZE] = random()[..NONCE_SIZE].try_into().map_err(failed)?;
        let sealed = self.cipher.encrypt(&nonce.into(), Payload { msg: plain, aad: place.as_slice() });
        Ok([&nonce[..], &sealed.map_err(failed)?].concat())
    }

    fn unseal(&self, place: B256, sealed: &[u8]) -> Option<Secret> {
        let (nonce, msg) = sealed.split_first_chunk::<NONCE_SIZE>()?;
        self.cipher.decrypt(nonce.into(), Payload { msg, aad: place.as_slice() }).ok().map(Secret::new)
    }
}

fn failed(cause: impl Display) -> Refusal {
    Refusal::unavailable("its store", cause)
}
