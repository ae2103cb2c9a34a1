//! An anvil process that cannot outlive this one.

use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;
use tokio::time::sleep;
use url::Url;

use crate::error::{Error, Result, at};
use crate::{Network, install};

/// Runs a program beside a watchdog that waits for the end of standard input. The system closes that pipe
/// however this process ends, and the watchdog then sends SIGTERM, on which anvil saves its state.
const WITH_WATCHDOG: &str = r#"exec 3<&0; { read _ <&3; kill 0; } >/dev/null 2>&1 & exec "$@" 3<&-"#;
/// An idle chain's clock would otherwise stand still, and deadlines are counted from it.
const SECONDS_BETWEEN_IDLE_BLOCKS: &str = "5";
/// Without a limit, anvil spills old states into the user's home folder.
const STATES_KEPT: &str = "256";
const START_TIMEOUT: Duration = Duration::from_secs(120);
const POLL_INTERVAL: Duration = Duration::from_millis(10);

pub(crate) struct Anvil {
    child: Child,
}

impl Anvil {
    /// With a `state` file, the chain is loaded from it and saved to it, and makes blocks while idle.
    pub async fn start(network: Network, state: Option<&Path>) -> Result<(Self, Url)> {
        let mut command = Command::new("sh");
        command.args(["-c", WITH_WATCHDOG, "sh"]).arg(install::anvil().await?);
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
        let log = claim(log_path).await?;
        let child = command
            // In a group of its own, it gets no Ctrl-C or SIGKILL that was meant for this process's group.
            .process_group(0)
            .stdin(Stdio::piped())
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

/// Locks and empties the log. anvil inherits the lock with the file, so this waits for an earlier anvil
/// that is still saving the same chain after its parent was killed.
async fn claim(path: &Path) -> Result<File> {
    let log = File::options().create(true).append(true).open(path).map_err(at(path))?;
    let started = Instant::now();
    while let Err(error) = log.try_lock() {
        if started.elapsed() > START_TIMEOUT {
            return Err(at(path)(error.into()));
        }
        sleep(POLL_INTERVAL).await;
    }
    log.set_len(0).map_err(at(path))?;
    Ok(log)
}

fn announced_url(output: &str) -> Option<Url> {
    let (address, _) = output.split_once("Listening on ")?.1.split_once('\n')?;
    format!("http://{address}").parse().ok()
}
