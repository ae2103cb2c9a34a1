//! Today's code against each folder in `released/`. `docs/compatibility.md` says what is promised.

mod addresses;
mod commands;
mod database;
mod dump;
mod facts;
mod interfaces;
mod key_files;
mod key_nodes;
mod openapi;
mod pin;
mod users;

use std::fs;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

/// The folder of each version.
fn releases() -> Vec<PathBuf> {
    let mut folders = entries(&root().join("released"));
    folders.retain(|path| name(path).starts_with(|first: char| first.is_ascii_digit()));
    assert!(!folders.is_empty(), "no release is pinned: run `cargo xtask pin`");
    folders
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn read_json<T: DeserializeOwned>(path: &Path) -> T {
    serde_json::from_str(&read(path)).unwrap()
}

fn write(path: &Path, text: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// The same file, from one folder to another.
fn copy(file: &str, from: &Path, to: &Path) {
    write(&to.join(file), read(&from.join(file)));
}
