//! Running other programs from the repository's root.

use std::env;
use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, anyhow, ensure};

pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

/// Where cargo builds, and where all that these tasks install or compile goes too.
pub fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}

pub fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(root());
    // `cargo run` describes xtask's own package in these. Some dependencies' build scripts watch them,
    // and would build again each time that cargo is called with and without xtask.
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(name);
        }
    }
    command
}

pub fn on_path(program: &str) -> Option<PathBuf> {
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(program)).find(|path| path.is_file())
}

pub trait Run {
    /// Shows the program's output on standard error, which leaves standard output for a task's result.
    fn run(&mut self) -> Result<()>;
    /// Returns the program's standard output.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        self.stdout(io::stderr()).read().map(drop)
    }

    fn read(&mut self) -> Result<String> {
        let program = self.get_program().display().to_string();
        let output =
            self.stdin(Stdio::null()).stderr(Stdio::inherit()).output().map_err(|error| {
                match error.kind() {
                    ErrorKind::NotFound => anyhow!("{program} is not installed, or not on PATH"),
                    _ => anyhow!("cannot run {program}: {error}"),
                }
            })?;
        let arguments: Vec<_> = self.get_args().map(OsStr::to_string_lossy).collect();
        ensure!(
            output.status.success(),
            "`{program} {:.80}` failed ({})",
            arguments.join(" "),
            output.status
        );
        String::from_utf8(output.stdout)
            .with_context(|| format!("{program} printed something other than text"))
    }
}
