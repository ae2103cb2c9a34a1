//! Logs go to standard error.

use std::io::{self, IsTerminal};

use tracing_subscriber::EnvFilter;

/// A service logs each request too, and writes JSON lines unless a person is reading.
pub fn start(is_service: bool) {
    let usual = if is_service { "holdfast=info,access=info" } else { "holdfast=info" };
    let is_terminal = io::stderr().is_terminal();
    let logs = tracing_subscriber::fmt()
        .with_env_filter(EnvFilter::try_from_default_env().unwrap_or_else(|_| usual.into()))
        .with_writer(io::stderr)
        .with_ansi(is_terminal)
        // It would print the error to the same closed pipe, and panic.
        .log_internal_errors(false);
    if is_service && !is_terminal {
        logs.json().flatten_event(true).with_span_list(false).init();
    } else {
        logs.init();
    }
}
