use std::process::Stdio;

use anyhow::Result;

use crate::shell::{Run, command, target};
use crate::tools;

/// Fails if a figure is over its limit.
pub fn gas(json: bool) -> Result<()> {
    let out = target().join("forge-bench");
    tools::forge_in("bench", &out)?.args(["build", "--quiet"]).run()?;
    let mut bench = command(tools::program("holdfast-bench")?);
    bench.arg("--token").arg(out.join("out/Token.sol/Token.json")).args(json.then_some("--json"));
    bench.stdout(Stdio::inherit()).read().map(drop)
}

/// Fails if a signature's median time is over its limit.
pub fn keys(json: bool) -> Result<()> {
    let mut bench = command(tools::program("holdfast-bench-keys")?);
    bench.args(json.then_some("--json")).stdout(Stdio::inherit()).read().map(drop)
}
