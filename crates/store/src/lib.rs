//! The database and its migrations. Reads are methods of [`Store`], and writes are methods of [`Write`].

mod accounts;
mod activity;
mod bridge;
mod column;
mod cosigned;
mod emails;
mod following;
mod jobs;
mod keys;
mod mfa;
mod notifications;
mod outbox;
mod sessions;
mod trading;
mod transactions;
mod users;
mod wallets;

use std::path::Path;
use std::time::Duration;

use sqlx::sqlite::{SqliteConnectOptions, SqliteJournalMode, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{Sqlite, SqlitePool};

pub use accounts::{AccountChain, StoredAccount};
pub use activity::{ActivityEntry, ActivityPlace};
pub use bridge::{AccountBurn, DepositCheck, StoredTransfer, TransferProgress, unix_millis};
pub use column::unix_time;
pub use cosigned::{CodeRequest, CosignedSession};
pub use emails::EmailCode;
pub use following::Event;
pub use jobs::{Job, Lane, QueuedJob};
pub use mfa::{MfaUser, StoredFactor};
pub use notifications::Notice;
pub use outbox::{Letter, QueuedLetter};
pub use sessions::{MAX_CEREMONIES, Purpose};
pub use trading::{Fill, PRICES_KEPT, Trade, Trader};
pub use transactions::{Mined, Sender, SignedTransaction};
pub use users::{NewUser, Passkey, Taken, UsersPasskey};

const READERS: u32 = 8;
const LOCK_TIMEOUT: Duration = Duration::from_secs(30);

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the database failed: {0}")]
    Database(#[from] sqlx::Error),
    #[error("the database cannot be brought to this release's schema: {0}")]
    Migration(#[from] sqlx::migrate::MigrateError),
    #[error("the database holds a value that cannot be read: {0}")]
    Corrupt(String),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone)]
pub struct Store {
    reader: SqlitePool,
    /// SQLite has one writer at a time. With one connection, writers wait in turn and do not poll a lock.
    writer: SqlitePool,
}

impl Store {
    /// Creates the file if need be, and migrates it.
    pub async fn open(path: &Path) -> Result<Self> {
        let options = SqliteConnectOptions::new()
            .filename(path)
            .create_if_missing(true)
            .journal_mode(SqliteJournalMode::Wal)
            // What has been answered or broadcast must survive a power cut.
            .synchronous(SqliteSynchronous::Full)
            .busy_timeout(LOCK_TIMEOUT);
        let pool = |size| SqlitePoolOptions::new().max_connections(size).test_before_acquire(false);
        let writer = pool(1).connect_with(options.clone()).await?;
        sqlx::migrate!().run(&writer).await?;
        Ok(Self { reader: pool(READERS).connect_with(options).await?, writer })
    }

    pub async fn write(&self) -> Result<Write> {
        Ok(Write(self.writer.begin_with("BEGIN IMMEDIATE").await?))
    }
}

/// One transaction, undone unless it is committed. Other writers wait for it, so ask no node meanwhile.
pub struct Write(sqlx::Transaction<'static, Sqlite>);

impl Write {
    pub async fn commit(self) -> Result<()> {
        Ok(self.0.commit().await?)
    }

    /// Counts from 1.
    async fn next_number(&mut self, counter: &str) -> Result<i64> {
        let sql = "INSERT INTO counters (name, value) VALUES ($1, 1)
                   ON CONFLICT (name) DO UPDATE SET value = counters.value + 1 RETURNING value";
        Ok(sqlx::query_scalar(sql).bind(counter).fetch_one(&mut *self.0).await?)
    }
}
