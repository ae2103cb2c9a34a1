//! An anvil process. It saves its state on the SIGTERM that it gets when this process ends.

use std::fs;
use std::path::Path;
use std::process::{Child, Command};
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;
use tokio::time::sleep;
use url::Url;

use crate::error::{Error, Result, at};
use crate::process::{POLL_INTERVAL, lock, tethered};
use crate::{Network, install};

/// An idle chain's clock would otherwise stand still, and deadlines are counted from it.
const SECONDS_BETWEEN_IDLE_BLOCKS: &str = "5";
/// Without a limit, anvil spills old states into the user's home folder.
const STATES_KEPT: &str = "256";
const START_TIMEOUT: Duration = Duration::from_secs(120);

pub(crate) struct Anvil {
    child: Child,
}

impl Anvil {
    /// With a `state` file, the chain is loaded from it and saved to it, and makes blocks while idle.
    pub async fn start(network: Network, state: Option<&Path>) -> Result<(Self, Url)> {
        let mut command = tethered(install::anvil().await?);
        command.args([
            "--host",
            "127.0.0.1",
            "--port",
            "0",
            "--accounts",
            "0",
            "--prune-history",
            STATES_KEPT,
        ]);
        command.args(["--chain-id", &network.id().to_string(), "--hardfork", network.hardfork()]);
        let Some(state) = state else {
            let log = NamedTempFile::new().map_err(at(&std::env::temp_dir()))?;
            return Self::spawn(command, log.path()).await;
        };
        command.args(["--block-time", SECONDS_BETWEEN_IDLE_BLOCKS, "--mixed-mining", "--state"]).arg(state);
        Self::spawn(command, &state.with_extension("log")).await.map_err(|error| match error {
            Error::NotStarted(reason) if reason.contains("--state") => {
                let reason = reason.lines().next().unwrap_or_default().to_owned();
                Error::DamagedState { path: state.to_owned(), reason }
            }
            other => other,
        })
    }

    async fn spawn(mut command: Command, log_path: &Path) -> Result<(Self, Url)> {
        // anvil inherits the lock, so this waits for an earlier one that is still saving the same chain.
        let log = lock(log_path).await?;
        log.set_len(0).map_err(at(log_path))?;
        let child = command
            .stdout(log.try_clone().map_err(at(log_path))?)
            .stderr(log)
            .spawn()
            .map_err(|error| Error::NotStarted(format!("cannot run sh: {error}")))?;
        let mut anvil = Self { child };

        let started = Instant::now();
        loop {
            let has_ended = anvil.has_ended();
            let output = fs::read_to_string(log_path).map_err(at(log_path))?;
            if let Some(rpc) = announced_url(&output) {
                return Ok((anvil, rpc));
            }
            if has_ended || started.elapsed() > START_TIMEOUT {
                return Err(Error::NotStarted(output.trim().to_owned()));
            }
            sleep(POLL_INTERVAL).await;
        }
    }

    pub fn has_ended(&mut self) -> bool {
        !matches!(self.child.try_wait(), Ok(None))
    }
}

impl Drop for Anvil {
    fn drop(&mut self) {
        // This closes the watchdog's pipe first, and returns once the state is saved.
        if let Err(error) = self.child.wait() {
            tracing::warn!(%error, "cannot wait for anvil");
        }
    }
}

fn announced_url(output: &str) -> Option<Url> {
    let (address, _) = output.split_once("Listening on ")?.1.split_once('\n')?;
    format!("http://{address}").parse().ok()
}
