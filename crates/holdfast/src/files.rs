//! Files that the user names.

use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use holdfast_protocol::{RecoveryKit, input};
use serde::Serialize;
use serde::de::DeserializeOwned;
use tempfile::NamedTempFile;

use crate::output;

/// Room for a kit with thousands of key updates.
const MAX_SIZE: u64 = 16 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_SIZE + 1).read_to_end(&mut bytes))
        .with_context(|| cannot_read(path))?;
    ensure!(bytes.len() as u64 <= MAX_SIZE, "{}: it is larger than 16 MiB", cannot_read(path));
    Ok(bytes)
}

pub fn read_text(path: &Path) -> Result<String> {
    input::text(&read(path)?).with_context(|| cannot_read(path))
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    input::json(&read(path)?).with_context(|| cannot_read(path))
}

/// Errors repeat a path, so a key that was typed in a path's place must not get that far.
pub fn refuse_secret_as_path(path: &Path, looks_secret: bool) -> Result<()> {
    ensure!(
        path.exists() || !looks_secret,
        "a key is never taken as an argument: name a file that holds it, and clear your shell's history"
    );
    Ok(())
}

pub fn read_kit(path: &Path) -> Result<RecoveryKit> {
    let shown = path.display();
    let (kit, damage) =
        RecoveryKit::parse(&read(path)?).with_context(|| format!("cannot use the kit {shown}"))?;
    for line in damage.iter().flat_map(|damage| damage.lines()) {
        output::note(format_args!("warning: {shown}: {line}"));
    }
    Ok(kit)
}

pub fn create_json(path: &Path, value: &impl Serialize) -> Result<()> {
    create_text(path, &serde_json::to_string_pretty(value)?)
}

/// Writes a new file that only its owner can read. It never overwrites one.
pub fn create_text(path: &Path, text: &str) -> Result<()> {
    let created =
        staged(path, text).and_then(|file| Ok(file.persist_noclobber(path).map_err(|e| e.error)?));
    created.map(drop).with_context(|| format!("cannot create {}", path.display()))
}

/// Leaves the old file or the new one, whenever the process stops.
pub fn replace_json(path: &Path, value: &impl Serialize) -> Result<()> {
    let replace = || {
        let target = path.canonicalize()?;
        anyhow::Ok(
            staged(&target, &serde_json::to_string_pretty(value)?)?.persist(&target).map_err(|e| e.error)?,
        )
    };
    replace().map(drop).with_context(|| format!("cannot write {}", path.display()))
}

fn staged(beside: &Path, text: &str) -> Result<NamedTempFile> {
    let path = std::path::absolute(beside)?;
    let mut file = NamedTempFile::new_in(path.parent().context("it is not a file's name")?)?;
    writeln!(file, "{text}")?;
    file.as_file().sync_all()?;
    Ok(file)
}

fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}
