//! How a database stands to this release's migrations, found without changing it.

use sqlx::Connection;

use crate::{Database, Result};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Schema {
    Empty,
    /// Opening it would migrate it.
    Older,
    Current,
    /// It has had a migration that this release does not know.
    Other,
}

impl Database {
    pub async fn schema(&self) -> Result<Schema> {
        let mut connection = self.connect().await?;
        let has_table = match self {
            Self::Sqlite(_) => "SELECT 'yes' FROM sqlite_schema WHERE name = '_sqlx_migrations'",
            Self::Postgres(_) => {
                "SELECT CAST('yes' AS TEXT) WHERE to_regclass('_sqlx_migrations') IS NOT NULL"
            }
        };
        if sqlx::query(has_table).fetch_optional(&mut connection).await?.is_none() {
            return Ok(Schema::Empty);
        }
        let query = sqlx::query_as("SELECT version, checksum FROM _sqlx_migrations");
        let applied: Vec<(i64, Vec<u8>)> = query.fetch_all(&mut connection).await?;
        connection.close().await?;

        let ours = sqlx::migrate!();
        let is_ours = |(version, checksum): &(i64, Vec<u8>)| {
            ours.iter().any(|migration| migration.version == *version && *migration.checksum == **checksum)
        };
        Ok(match applied.iter().all(is_ours) {
            false => Schema::Other,
            true if applied.len() < ours.iter().count() => Schema::Older,
            true => Schema::Current,
        })
    }
}
