//! The operator's settings for a test of load.

use std::path::PathBuf;

use anyhow::Result;
use holdfast_devnet::Installation;

/// Blocks come fast here, so a sender loses patience sooner too.
const SENDING: &str = "resend_after = 1\nbump_after = 3\nnode_lag = 3";
/// No budget ends the test early.
const SPONSORSHIP: &str = "[sponsorship]
account_gas = 1_000_000_000_000
total_gas = 1_000_000_000_000
unfunded_gas = 1_000_000_000_000
";

pub fn write(installation: &mut Installation) -> Result<PathBuf> {
    (installation.sending, installation.extra) = (SENDING.into(), SPONSORSHIP.into());
    Ok(installation.write_config("holdfast.toml")?)
}
