//! Standard output carries one result: text for people, or with `--json` one document on one line.
//! Progress and errors go to standard error.

mod logs;
pub mod progress;
mod table;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::time::{Duration, UNIX_EPOCH};

use anyhow::{Context, Result};
use serde::Serialize;
use serde_json::json;

pub use self::logs::Logs;
pub use self::progress::Progress;
pub use self::table::Table;

/// The end of the year 9999, after which there is no date to print.
const LAST_TIME: u64 = 253_402_300_799;

pub fn print(report: &(impl Serialize + Display), json: bool) -> Result<()> {
    let text = if json { serde_json::to_string(report)? } else { report.to_string() };
    progress::aside(|| writeln!(io::stdout(), "{}", text.trim_end()))
        .context("cannot write to standard output")
}

/// A warning or advice. Nobody may be reading, which is no reason to stop.
pub fn note(text: impl Display) {
    let _ = progress::aside(|| writeln!(io::stderr(), "{text}"));
}

/// A server's or a contract's words must not steer the terminal.
pub fn harmless(text: impl Display) -> String {
    text.to_string().replace(char::is_control, "")
}

/// Such as `21 Dec 2026 06:15:53 GMT`.
pub fn date(time: u64) -> String {
    let date = httpdate::fmt_http_date(UNIX_EPOCH + Duration::from_secs(time.min(LAST_TIME)));
    date.split_once(", ").map_or(date.as_str(), |(_weekday, rest)| rest).to_owned()
}

/// The failure of a command that has printed its result already.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Reported(pub String);

pub fn fail(error: &anyhow::Error, json: bool) -> ExitCode {
    let message = format!("{error:#}").lines().map(harmless).collect::<Vec<_>>().join("\n");
    note(format_args!("error: {message}"));
    if json && !error.is::<Reported>() {
        let code = error.downcast_ref::<holdfast_client::Error>().and_then(holdfast_client::Error::code);
        print_error(code.map_or("failed".into(), |code| code.to_string()), &message);
    }
    ExitCode::FAILURE
}

/// For a command line that did not parse, and for `--help`.
pub fn usage(error: &clap::Error) -> ExitCode {
    let _ = error.print();
    if !error.use_stderr() {
        return ExitCode::SUCCESS;
    }
    if std::env::args_os().any(|argument| argument == "--json") {
        let text = error.to_string();
        let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        print_error("usage".into(), &cause.split_whitespace().collect::<Vec<_>>().join(" "));
    }
    ExitCode::from(2)
}

fn print_error(code: String, message: &str) {
    let _ = writeln!(io::stdout(), "{}", json!({"error": {"code": code, "message": message}}));
}
