//! Child processes that cannot outlive this one.

use std::ffi::OsStr;
use std::fs::{File, TryLockError};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::error::{Result, at};

/// Runs a program beside a watchdog that waits for the end of standard input.
const WITH_WATCHDOG: &str = r#"exec 3<&0; { read _ <&3; kill 0; } >/dev/null 2>&1 & exec "$@" 3<&-"#;
/// The shell's exit code when there is no such program.
pub(crate) const NOT_FOUND: i32 = 127;
pub(crate) const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// The program gets SIGTERM when the child's `stdin` closes, which the system does however this process ends.
pub fn tethered(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", WITH_WATCHDOG, "sh"]).arg(program).stdin(Stdio::piped());
    // In a group of its own, it gets no Ctrl-C or SIGKILL that was meant for this process's group.
    command.process_group(0);
    command
}

/// Opens a file for appending, once no other process has it locked. The lock lasts until the last copy of
/// the handle is closed, a child's too.
pub(crate) async fn lock(path: &Path) -> Result<File> {
    let file = File::options().create(true).append(true).open(path).map_err(at(path))?;
    let mut has_told = false;
    loop {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::Error(cause)) => return Err(at(path)(cause)),
            Err(TryLockError::WouldBlock) if has_told => tokio::time::sleep(POLL_INTERVAL).await,
            Err(TryLockError::WouldBlock) => {
                tracing::info!("waiting for the lock on {}", path.display());
                has_told = true;
            }
        }
    }
}
