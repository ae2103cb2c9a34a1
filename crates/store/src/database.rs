//! Which database, and all that differs between the two.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use serde::Deserialize;
use sqlx::any::AnyPoolOptions;
use sqlx::{AnyConnection, AnyPool, Connection, Executor};
use url::Url;

use crate::{Error, Result};

const ACQUIRE_TIMEOUT: Duration = Duration::from_secs(30);
/// A connection that has been idle for longer is tested before use, since the server may have restarted.
const TRUSTED_IDLE_TIME: Duration = Duration::from_secs(1);
/// Those of libpq's that sqlx applies. It would pass over any other, and log its value.
const PARAMETERS: [&str; 12] = [
    "sslmode",
    "sslrootcert",
    "sslcert",
    "sslkey",
    "host",
    "hostaddr",
    "port",
    "dbname",
    "user",
    "password",
    "application_name",
    "options",
];

/// An SQLite file, or a `postgres://` URL. It is shown without its password.
#[derive(Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub enum Database {
    Sqlite(PathBuf),
    Postgres(Url),
}

#[derive(Debug, thiserror::Error)]
pub enum InvalidDatabase {
    #[error("a database is the path of an SQLite file, or a URL like postgres://user:password@host/name")]
    Shape,
    #[error("the database's URL cannot have `{0}`: its parameters are {known}", known = PARAMETERS.join(", "))]
    UnknownParameter(String),
    #[error("only `sslmode=verify-full` checks the database's certificate, with or without `sslrootcert`")]
    UncheckedCertificate,
}

pub(crate) struct Dialect {
    /// Run on each new connection.
    setup: &'static str,
    /// Opens a transaction that no other writer overlaps, in any process.
    pub begin_write: &'static str,
    /// Unix milliseconds, by a clock that all instances share.
    pub now: &'static str,
    /// Whether it is meant for several instances at once.
    pub is_shared: bool,
}

// On both, commits are synced: what has been answered or broadcast must survive a power cut.
const SQLITE: Dialect = Dialect {
    setup: "PRAGMA busy_timeout = 30000; PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
            PRAGMA temp_store = MEMORY; PRAGMA wal_autocheckpoint = 4000",
    begin_write: "BEGIN IMMEDIATE",
    now: "SELECT CAST(unixepoch('subsec') * 1000 AS BIGINT)",
    is_shared: false,
};

const POSTGRES: Dialect = Dialect {
    // The server ends the transaction of an instance that freezes, which would otherwise stop all others.
    setup: "SET lock_timeout = '30s'; SET idle_in_transaction_session_timeout = '10s';
            SET client_min_messages = warning;
            SELECT set_config('synchronous_commit', 'on', false)
            WHERE current_setting('synchronous_commit') = 'off'",
    // At a stricter level the snapshot would be taken before the wait, and miss the last writer's commit.
    // The lock's number spells "holdfast".
    begin_write: "BEGIN ISOLATION LEVEL READ COMMITTED; SELECT pg_advisory_xact_lock(7525352680829580148)",
    now: "SELECT CAST(extract(epoch FROM clock_timestamp()) * 1000 AS BIGINT)",
    is_shared: true,
};

impl Database {
    pub fn file(&self) -> Option<&Path> {
        match self {
            Self::Sqlite(path) => Some(path),
            Self::Postgres(_) => None,
        }
    }

    pub(crate) fn dialect(&self) -> &'static Dialect {
        match self {
            Self::Sqlite(_) => &SQLITE,
            Self::Postgres(_) => &POSTGRES,
        }
    }

    /// One connection, as it comes. An SQLite file is made if need be.
    pub(crate) async fn connect(&self) -> Result<AnyConnection> {
        let connecting = async { AnyConnection::connect(self.url()?.as_str()).await };
        let timed_out = |_| sqlx::Error::Io(std::io::ErrorKind::TimedOut.into());
        let connection = tokio::time::timeout(ACQUIRE_TIMEOUT, connecting).await.map_err(timed_out);
        connection.flatten().map_err(|cause| Error::Unreachable { database: self.to_string(), cause })
    }

    pub(crate) fn pool(&self, size: u32) -> Result<AnyPool> {
        let setup = self.dialect().setup;
        let options = AnyPoolOptions::new()
            .max_connections(size)
            .acquire_timeout(ACQUIRE_TIMEOUT)
            .after_connect(move |connection, _| {
                Box::pin(async move { connection.execute(setup).await.map(drop) })
            })
            .test_before_acquire(false)
            .before_acquire(|connection, state| {
                Box::pin(
                    async move { Ok(state.idle_for < TRUSTED_IDLE_TIME || connection.ping().await.is_ok()) },
                )
            });
        Ok(options.connect_lazy(self.url()?.as_str())?)
    }

    fn url(&self) -> sqlx::Result<Url> {
        sqlx::any::install_default_drivers();
        match self {
            Self::Postgres(url) => Ok(url.clone()),
            Self::Sqlite(path) => {
                // A file URL escapes whatever in the path could be taken for a parameter.
                let file = Url::from_file_path(std::path::absolute(path)?);
                let file = file.map_err(|()| sqlx::Error::config(InvalidDatabase::Shape))?;
                format!("sqlite://{}?mode=rwc", file.path()).parse().map_err(sqlx::Error::config)
            }
        }
    }
}

impl FromStr for Database {
    type Err = InvalidDatabase;

    fn from_str(text: &str) -> Result<Self, InvalidDatabase> {
        let text = text.trim();
        // A mistyped URL must not become a file or a database with a password in its name, which is shown.
        let has_login = text.split_once(':').is_some_and(|(_, rest)| rest.contains('@'));
        if !has_login && !text.contains("://") && !text.to_lowercase().starts_with("postgres:") {
            return if text.is_empty() { Err(InvalidDatabase::Shape) } else { Ok(Self::Sqlite(text.into())) };
        }
        let url = Url::parse(text).map_err(|_| InvalidDatabase::Shape)?;
        let is_postgres = matches!(url.scheme(), "postgres" | "postgresql") && url.has_authority();
        if !is_postgres || url.path().contains('@') {
            return Err(InvalidDatabase::Shape);
        }
        check_parameters(&url)?;
        Ok(Self::Postgres(url))
    }
}

fn check_parameters(url: &Url) -> Result<(), InvalidDatabase> {
    if let Some((name, _)) = url.query_pairs().find(|(name, _)| !PARAMETERS.contains(&name.as_ref())) {
        // After an unescaped `?`, the rest of a password looks like a parameter.
        let may_be_secret = url.query().is_some_and(|query| query.contains('@'));
        return Err(if may_be_secret {
            InvalidDatabase::Shape
        } else {
            InvalidDatabase::UnknownParameter(name.into())
        });
    }
    let last = |wanted: &str| url.query_pairs().filter(|(name, _)| name == wanted).last();
    // Unlike libpq, sqlx ignores `sslrootcert` under `require`. Under `verify-ca` it also trusts the public
    // authorities, so anybody's certificate would pass.
    match last("sslmode").map(|(_, mode)| mode.to_lowercase()).as_deref() {
        Some("verify-full") => Ok(()),
        Some("verify-ca") => Err(InvalidDatabase::UncheckedCertificate),
        _ if last("sslrootcert").is_some() => Err(InvalidDatabase::UncheckedCertificate),
        _ => Ok(()),
    }
}

impl TryFrom<String> for Database {
    type Error = InvalidDatabase;

    fn try_from(text: String) -> Result<Self, InvalidDatabase> {
        text.parse()
    }
}

impl From<PathBuf> for Database {
    fn from(path: PathBuf) -> Self {
        Self::Sqlite(path)
    }
}

impl<T: Clone + Into<Database>> From<&T> for Database {
    fn from(database: &T) -> Self {
        database.clone().into()
    }
}

impl fmt::Display for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(path) => write!(f, "{}", path.display()),
            Self::Postgres(url) => {
                let port = url.port().map(|port| format!(":{port}")).unwrap_or_default();
                write!(f, "postgres://{}{port}{}", url.host_str().unwrap_or_default(), url.path())
            }
        }
    }
}

impl fmt::Debug for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
