//! `holdfast serve` as a child process.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};

use serde::Deserialize;
use tokio::task::spawn_blocking;
use url::Url;

use crate::error::{Error, Result, at};
use crate::tethered;

/// A `holdfast serve` process. Dropping it stops it, and it cannot outlive this one.
pub struct Served {
    pub api: Url,
    pub admin: Url,
    /// Beside the settings, with the extension `log`. Each start adds to it.
    pub log: PathBuf,
    child: Child,
    /// Closing it sends SIGTERM.
    tether: Option<ChildStdin>,
}

#[derive(Deserialize)]
struct Ready {
    api: Url,
    admin: Url,
}

impl Served {
    pub async fn start(program: impl AsRef<Path>, config: &Path) -> Result<Self> {
        Self::start_with(program, config, |_| ()).await
    }

    /// `adjust` may set the environment.
    pub async fn start_with(
        program: impl AsRef<Path>,
        config: &Path,
        adjust: impl FnOnce(&mut Command),
    ) -> Result<Self> {
        let (program, log) = (program.as_ref(), config.with_extension("log"));
        let mut command = tethered(program);
        command.args(["serve", "--json", "--config"]).arg(config).stdout(Stdio::piped());
        command.stderr(File::options().create(true).append(true).open(&log).map_err(at(&log))?);
        adjust(&mut command);
        let mut child = command.spawn().map_err(at(program))?;
        let (tether, stdout) = (child.stdin.take(), child.stdout.take());
        let line = spawn_blocking(|| BufReader::new(stdout?).lines().next()?.ok()).await;
        let line = line.ok().flatten().unwrap_or_default();
        let Ok(Ready { api, admin }) = serde_json::from_str(&line) else {
            drop(tether);
            child.wait().map_err(at(program))?;
            return Err(Error::NotServing(line));
        };
        Ok(Self { api, admin, log, child, tether })
    }

    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    /// With SIGKILL.
    pub fn kill(&mut self) -> Result<()> {
        self.child.kill().and_then(|()| self.child.wait()).map(drop).map_err(at(&self.log))
    }

    /// With SIGTERM. It waits for the end.
    pub fn terminate(&mut self) -> Result<ExitStatus> {
        self.tether = None;
        self.child.wait().map_err(at(&self.log))
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        if let Err(error) = self.kill() {
            tracing::warn!(%error, "cannot stop `holdfast serve`");
        }
    }
}
