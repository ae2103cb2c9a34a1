//! The database and its migrations. Reads are methods of [`Store`], and writes are methods of [`Write`].

mod accounts;
mod activity;
mod backup;
mod bells;
mod bridge;
mod budgets;
mod ceremonies;
mod clock;
mod column;
mod cosigned;
mod counters;
mod database;
mod delegation;
mod emails;
mod error;
mod following;
mod jobs;
mod keys;
mod leases;
mod lists;
mod mfa;
mod monitoring;
mod news;
mod notifications;
mod outbox;
mod pins;
mod schema;
mod sessions;
mod solana;
mod trading;
mod transactions;
mod users;
mod wallets;
mod webhooks;

use std::sync::{Arc, Mutex};

use sqlx::{Any, AnyPool, Connection};
use tokio::sync::watch;

pub use accounts::{AccountChain, StoredAccount};
pub use activity::{ActivityEntry, ActivityPlace};
pub use backup::{BackupError, back_up};
pub use bells::Bell;
pub use bridge::{AccountBurn, DepositCheck, StoredTransfer, TransferProgress};
pub use budgets::{BudgetDay, Spending};
pub use ceremonies::{MAX_CEREMONIES, Purpose};
pub use clock::{unix_millis, unix_time};
pub use cosigned::{CodeRequest, CosignedSession};
pub use database::{Database, InvalidDatabase};
pub use delegation::{MarketPrices, MinedEnding, NewOrder, Retry, StoredGrant, StoredOrder};
pub use emails::EmailCode;
pub use error::{Error, Result};
pub use following::Event;
pub use jobs::{Funding, Job, Lane, QueuedJob};
pub use mfa::{MfaUser, StoredFactor};
pub use monitoring::{Backlog, ChainBacklog};
pub use news::{News, NewsItem};
pub use notifications::Notice;
pub use outbox::{Letter, QueuedLetter};
pub use pins::Pin;
pub use schema::Schema;
pub use solana::{Flight, FollowedVault, VaultProgress, VaultUpdates, VaultWork, WaitingSolanaOperation};
pub use trading::{Fill, PRICES_KEPT, Trade, Trader};
pub use transactions::{Mined, Sender, SignedTransaction};
pub use users::{NewUser, Passkey, Taken, UsersPasskey};
pub use webhooks::WebhookMessage;

const READERS: u32 = 8;

type Query = sqlx::query::Query<'static, Any, sqlx::any::AnyArguments>;

#[derive(Clone)]
pub struct Store {
    reader: AnyPool,
    /// There is one writer at a time. With one connection, this instance's writers wait in turn.
    writer: AnyPool,
    dialect: &'static database::Dialect,
    held: Arc<Mutex<leases::Held>>,
    bells: bells::Bells,
    commits: watch::Sender<()>,
}

impl Store {
    /// Migrates the database. An SQLite file is made if need be.
    pub async fn open(database: impl Into<Database>) -> Result<Self> {
        let database = database.into();
        // A pool would try for long, and then hide the cause.
        database.connect().await?.close().await?;
        let writer = database.pool(1)?;
        sqlx::migrate!().run(&writer).await?;
        let reader = database.pool(READERS)?;
        let bells = bells::Bells::start(&database, reader.clone());
        Ok(Self {
            reader,
            bells,
            writer,
            dialect: database.dialect(),
            held: Arc::default(),
            commits: watch::Sender::new(()),
        })
    }

    pub async fn ping(&self) -> Result<()> {
        Ok(sqlx::query("SELECT 1").execute(&self.reader).await.map(drop)?)
    }

    /// Within [`Store::lead`], it fails once the lease is another's.
    pub async fn write(&self) -> Result<Write> {
        let mut write = self.unfenced_write().await?;
        write.check_fence().await?;
        Ok(write)
    }

    async fn unfenced_write(&self) -> Result<Write> {
        Ok(Write(self.writer.begin_with(self.dialect.begin_write).await?, self.commits.clone()))
    }
}

/// One transaction, undone unless it is committed. Every instance's writers wait for it, so ask no node
/// meanwhile. After an error, drop it.
pub struct Write(sqlx::Transaction<'static, Any>, watch::Sender<()>);

impl Write {
    pub async fn commit(self) -> Result<()> {
        self.0.commit().await?;
        self.1.send_replace(());
        Ok(())
    }
}
