//! Runs the binary as a user does, in a folder of their own.

use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use alloy::primitives::{Address, U256};
use holdfast_devnet::keys;
use holdfast_protocol::input;
use serde_json::Value;
use tempfile::TempDir;

pub fn usdc(amount: &str) -> U256 {
    input::amount(amount, 6).unwrap()
}

pub fn ether(amount: &str) -> U256 {
    input::amount(amount, 18).unwrap()
}

/// The address of the development key with this name.
pub fn id(name: &str) -> Address {
    keys::named(name).address()
}

pub struct User {
    folder: TempDir,
    pub environment: Vec<(&'static str, String)>,
}

impl User {
    pub fn new() -> Self {
        Self { folder: tempfile::tempdir().unwrap(), environment: Vec::new() }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Value {
        serde_json::from_slice(&std::fs::read(self.path(name)).unwrap()).unwrap()
    }

    /// Saves the development key with this name in a file of that name.
    pub fn key(&self, name: &str) -> Address {
        self.write(name, format!("{}\n", keys::named(name).to_bytes()));
        id(name)
    }

    /// The document that a command prints with `--json`.
    #[track_caller]
    pub fn ok(&self, line: &str) -> Value {
        let (document, error) = self.json(line);
        assert_eq!(error, None, "{line}");
        document
    }

    #[track_caller]
    pub fn fails(&self, line: &str, cause: &str) -> Value {
        let (document, error) = self.json(line);
        let error = error.unwrap_or_else(|| panic!("`{line}` succeeded: {document}"));
        let names_it = error.to_lowercase().contains(&cause.to_lowercase());
        assert!(names_it, "`{line}` should name {cause:?}, and said: {error}");
        document
    }

    /// What a command prints for people.
    #[track_caller]
    pub fn text(&self, line: &str) -> String {
        let output = self.run(line);
        assert!(output.status.success(), "{line}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The same, with one space between words, for a table whose columns have any width.
    #[track_caller]
    pub fn words(&self, line: &str) -> String {
        self.text(line).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    /// What a command that succeeds says on standard error, which is a pipe.
    #[track_caller]
    pub fn notes(&self, line: &str) -> String {
        let Output { status, stderr, .. } = self.run(line);
        let notes = String::from_utf8(stderr).unwrap();
        assert!(status.success(), "{line}: {notes}");
        notes
    }

    /// Succeeding or not, a command prints exactly one document.
    #[track_caller]
    fn json(&self, line: &str) -> (Value, Option<String>) {
        let Output { status, stdout, stderr } = self.run(&format!("{line} --json"));
        let stderr = String::from_utf8(stderr).unwrap();
        let document =
            serde_json::from_slice(&stdout).unwrap_or_else(|error| panic!("{line}: {error}: {stderr}"));
        (document, (!status.success()).then_some(stderr))
    }

    fn run(&self, line: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_holdfast"));
        command.args(line.split_whitespace()).current_dir(&self.folder).stdin(Stdio::null());
        command.env_remove("HOLDFAST_ACCOUNT").envs(self.environment.clone()).output().unwrap()
    }
}
