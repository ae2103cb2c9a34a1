//! Why the database fails, and the one mapping of that to the API's codes.

use holdfast_api::{ErrorCode, Failure};
use sqlx::error::DatabaseError;
use sqlx::migrate::MigrateError;
use sqlx::postgres::{PgDatabaseError, PgSeverity};

/// How PostgreSQL's codes begin for: a lost connection, a conflict with another transaction, no disk or
/// memory, an operator's or a timeout's cancel, a wait for a lock that ran out, and a standby.
const POSTGRES_OUTAGES: [&str; 6] = ["08", "40", "53", "57", "55P03", "25006"];
/// `SQLITE_BUSY`, `SQLITE_IOERR` and `SQLITE_FULL`.
const SQLITE_OUTAGES: [u32; 3] = [5, 10, 13];

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the database failed: {0}")]
    Database(#[from] sqlx::Error),
    #[error("the database cannot be brought to this release's schema: {0}")]
    Migration(MigrateError),
    #[error("a newer release has used the database (migration {0}): run that release, or a later one")]
    Newer(i64),
    #[error("the database holds a value that cannot be read: {0}")]
    Corrupt(String),
    #[error("cannot open the database {database}: {cause}")]
    Unreachable { database: String, cause: sqlx::Error },
    #[error("another instance has taken over {0}")]
    LeaseLost(String),
}

pub type Result<T, E = Error> = std::result::Result<T, E>;

impl From<MigrateError> for Error {
    fn from(error: MigrateError) -> Self {
        match error {
            MigrateError::VersionMissing(number) => Self::Newer(number),
            other => Self::Migration(other),
        }
    }
}

impl Error {
    /// Whether the database is away, full or busy, so that the same request may work later.
    fn is_outage(&self) -> bool {
        use sqlx::Error::{Database, Io, PoolTimedOut, Tls};
        match self {
            Self::Unreachable { .. } | Self::Database(Io(_) | Tls(_) | PoolTimedOut) => true,
            Self::Database(Database(refusal)) => tells_of_outage(refusal.as_ref()),
            _ => false,
        }
    }
}

fn tells_of_outage(refusal: &dyn DatabaseError) -> bool {
    if let Some(refusal) = refusal.try_downcast_ref::<PgDatabaseError>() {
        let ends_the_connection = matches!(refusal.severity(), PgSeverity::Fatal | PgSeverity::Panic);
        return ends_the_connection || POSTGRES_OUTAGES.iter().any(|start| refusal.code().starts_with(start));
    }
    // The low byte of an extended code is its primary code.
    let code = refusal.code().and_then(|code| code.parse::<u32>().ok());
    code.is_some_and(|code| SQLITE_OUTAGES.contains(&(code & 0xff)))
}

/// The cause goes only to the log.
impl From<&Error> for Failure {
    fn from(error: &Error) -> Self {
        tracing::error!(%error, "a request failed");
        if error.is_outage() {
            Self::new(ErrorCode::DatabaseUnavailable, "the database is not answering: try again soon")
        } else {
            Self::new(ErrorCode::Internal, "the service has failed: try again soon")
        }
    }
}
