//! Logs go to standard error.

use std::io::{self, IsTerminal, Write};

use tracing_subscriber::EnvFilter;

use super::progress;

#[derive(Clone, Copy)]
pub enum Logs {
    /// Each request too, and as JSON lines unless a person is reading.
    Service,
    /// For the other commands that run until they are stopped.
    Events,
    /// Also what the local chains install and deploy, if a person is watching.
    Warnings,
}

impl Logs {
    pub fn start(self) {
        let usual = match self {
            Self::Service => "holdfast=info,access=info",
            Self::Events => "holdfast=info",
            Self::Warnings if progress::is_shown() => "holdfast=warn,holdfast_devnet=info",
            Self::Warnings => "holdfast=warn",
        };
        let is_terminal = io::stderr().is_terminal();
        let logs = tracing_subscriber::fmt()
            .with_env_filter(EnvFilter::try_from_default_env().unwrap_or_else(|_| usual.into()))
            .with_writer(|| AboveProgress)
            .with_ansi(is_terminal)
            // It would print the error to the same closed pipe, and panic.
            .log_internal_errors(false);
        match self {
            Self::Service if !is_terminal => logs.json().flatten_event(true).with_span_list(false).init(),
            Self::Service | Self::Events => logs.init(),
            Self::Warnings => logs.without_time().with_target(false).init(),
        }
    }
}

struct AboveProgress;

impl Write for AboveProgress {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        progress::aside(|| io::stderr().write_all(line)).map(|()| line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stderr().flush()
    }
}
