//! `holdfast backup`: a copy of an SQLite database that may be in use.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result};
use holdfast_store::Database;
use serde::Serialize;

use crate::output::{self, Progress};

#[derive(clap::Args)]
#[command(after_help = "Example:
  holdfast backup holdfast.sqlite backups/monday.sqlite

To restore, copy the backup to a new name, and make that the `database` in the settings.
For PostgreSQL, use pg_dump and pg_restore.")]
pub struct Args {
    /// The SQLite file of a server or a key node, which may be running
    database: String,
    /// The copy, which must not exist yet
    backup: PathBuf,
}

#[derive(Serialize)]
struct Saved {
    backup: PathBuf,
    bytes: u64,
}

pub async fn run(Args { database, backup }: Args, json: bool) -> Result<()> {
    let database: Database = database.parse()?;
    let file = database.file().context("back PostgreSQL up with `pg_dump --format=custom`")?;
    let _progress = Progress::start(format_args!("Copying {}, and checking the copy", file.display()));
    holdfast_store::back_up(file, &backup).await?;
    output::print(&Saved { bytes: backup.metadata()?.len(), backup }, json)
}

impl fmt::Display for Saved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Saved and checked {} ({} bytes)", self.backup.display(), self.bytes)
    }
}
