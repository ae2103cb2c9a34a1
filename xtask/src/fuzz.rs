//! libFuzzer on the properties in `crates/properties`.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::shell::{Run, command, root, target};
use crate::tools;

const CARGO_FUZZ: &str = "cargo-fuzz@0.13.2";
const BINARY: &str = "parsers";
/// An input that takes this many seconds fails too.
const TIMEOUT: u32 = 10;

#[derive(clap::Args)]
pub struct Options {
    /// Only this one [default: all]
    target: Option<String>,
    /// For each target
    #[arg(long, default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
}

/// A failed target does not stop the others. The corpus is kept, and the next run goes on from it.
pub fn run(options: Options) -> Result<()> {
    let folder = target().join("fuzz");
    let fuzzer = build(&folder)?;
    let listed = command(&fuzzer).env("HOLDFAST_FUZZ_SEEDS", folder.join("corpus")).read()?;
    let mut names: Vec<&str> = listed.lines().collect();
    if let Some(wanted) = &options.target {
        ensure!(names.contains(&&**wanted), "there is no target {wanted}: choose from {}", names.join(", "));
        names = vec![wanted];
    }

    println!("{:<20}{:>12}{:>8}", "target", "executions", "edges");
    let mut failed = Vec::new();
    for name in names {
        let output = command(&fuzzer)
            .env("HOLDFAST_FUZZ_TARGET", name)
            .args([format!("-max_total_time={}", options.seconds), format!("-timeout={TIMEOUT}")])
            .arg(format!("-artifact_prefix={}/{name}-", folder.display()))
            .arg(folder.join("corpus").join(name))
            .output()?;
        let log = String::from_utf8_lossy(&output.stderr);
        if output.status.success() {
            let (executions, edges) = totals(&log).context("libFuzzer printed no totals")?;
            println!("{name:<20}{executions:>12}{edges:>8}");
        } else {
            // The lines that start with `#` are its progress.
            log.lines().filter(|line| !line.starts_with('#')).for_each(|line| eprintln!("{line}"));
            println!("{name:<20}{:>12}", "FAILED");
            failed.push(name);
        }
    }
    ensure!(failed.is_empty(), "{} failed. The inputs are in {}", failed.join(", "), folder.display());
    Ok(())
}

/// From a line such as `#1024 DONE cov: 310 ft: 512 …`.
fn totals(log: &str) -> Option<(&str, &str)> {
    log.lines().find_map(|line| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [executions, "DONE", "cov:", edges, ..] => Some((executions.strip_prefix('#')?, edges)),
        _ => None,
    })
}

fn build(folder: &Path) -> Result<PathBuf> {
    let installed = folder.join(CARGO_FUZZ);
    let cargo_fuzz = installed.join("bin/cargo-fuzz");
    if !cargo_fuzz.exists() {
        tools::cargo()
            .args(["install", CARGO_FUZZ, "--locked", "--debug", "--root"])
            .arg(&installed)
            .run()?;
    }
    // So that the versions are those that we ship. Cargo adds libFuzzer, and drops what is not used.
    fs::copy(root().join("Cargo.lock"), root().join("fuzz/Cargo.lock"))?;
    // The sanitizers need a nightly compiler, and look for faults that safe Rust cannot have.
    command(cargo_fuzz)
        .args(["build", BINARY, "--sanitizer", "none", "--target-dir"])
        .arg(folder)
        .run()
        .context("cannot build the fuzzer (libFuzzer needs a C++ compiler)")?;
    let host = command("rustc").args(["--print", "host-tuple"]).read()?;
    Ok(folder.join(host.trim()).join("release").join(BINARY))
}
