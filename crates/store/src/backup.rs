//! A consistent copy of an SQLite file that may be in use.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, Connection};
use tempfile::NamedTempFile;

#[derive(Debug, thiserror::Error)]
pub enum BackupError {
    #[error("cannot read {}: {cause}", path.display())]
    Source { path: PathBuf, cause: sqlx::Error },
    #[error("cannot write {}: {cause}", path.display())]
    Target { path: PathBuf, cause: io::Error },
    #[error("{} is damaged: {finding}", path.display())]
    Damaged { path: PathBuf, finding: String },
}

/// Copies one moment of `source`, be it the service's database or a key node's. `target` appears only when it
/// is whole and checked. It is readable by its owner alone, and replaces no file.
pub async fn back_up(source: &Path, target: &Path) -> Result<(), BackupError> {
    let unreadable = |cause| BackupError::Source { path: source.into(), cause };
    let unwritable = |cause| BackupError::Target { path: target.into(), cause };
    if File::open(source).and_then(|file| file.metadata()).map_err(|cause| unreadable(cause.into()))?.len()
        == 0
    {
        return Err(BackupError::Damaged { path: source.into(), finding: "it is empty".into() });
    }
    if target.exists() {
        return Err(unwritable(io::Error::new(io::ErrorKind::AlreadyExists, "it exists already")));
    }
    let absolute = std::path::absolute(target).map_err(unwritable)?;
    let folder = absolute.parent().unwrap_or(&absolute);
    let copy = NamedTempFile::new_in(folder).map_err(unwritable)?;
    let name = copy.path().to_str().ok_or_else(|| unwritable(io::Error::other("its path is not UTF-8")))?;

    let copy_and_check = async {
        let mut original = SqliteConnectOptions::new().filename(source).connect().await?;
        sqlx::query("VACUUM INTO $1").bind(name).execute(&mut original).await?;
        original.close().await?;
        let mut copied = SqliteConnectOptions::new().filename(name).read_only(true).connect().await?;
        let finding: String = sqlx::query_scalar("PRAGMA integrity_check(1)").fetch_one(&mut copied).await?;
        copied.close().await.map(|()| finding)
    };
    let finding = copy_and_check.await.map_err(unreadable)?;
    if finding != "ok" {
        return Err(BackupError::Damaged { path: source.into(), finding });
    }
    copy.as_file().sync_all().map_err(unwritable)?;
    copy.persist_noclobber(target).map_err(|error| unwritable(error.error))?;
    File::open(folder).and_then(|folder| folder.sync_all()).map_err(unwritable)
}
