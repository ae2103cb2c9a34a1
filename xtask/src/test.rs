//! Every linter and test.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::shell::{Run, root, target};
use crate::tools::{self, CHROMIUM_SETTING};
use crate::{bench, generate};

const SOLIDITY_TESTS: &str = "contracts/test";

/// The quick ones come first.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Step {
    /// Rust's formatting
    Rustfmt,
    /// Solidity's formatting
    ForgeFmt,
    /// Solidity's lints
    ForgeLint,
    /// TypeScript's formatting and lints
    Biome,
    /// TypeScript's types
    Tsc,
    /// Rust's lints
    Clippy,
    /// The generated files are up to date
    Generated,
    /// The Rust tests
    Rust,
    /// Gas is within its limits
    Gas,
    /// The contracts' unit, fuzz and invariant tests
    Forge,
    /// The market stand-ins have Synthetix's ABI
    Abi,
    /// Symbolic proofs
    Halmos,
    /// Static analysis of the contracts
    Slither,
    /// The SDK's tests, against `holdfast dev`
    Sdk,
    /// The web app's tests, in Chromium
    Browser,
}

/// A failed step does not stop the others.
pub fn run(chosen: &[Step]) -> Result<()> {
    let started = Instant::now();
    let mut summary = Vec::new();
    let mut failed = Vec::new();
    for step in Step::value_variants().iter().filter(|step| chosen.is_empty() || chosen.contains(step)) {
        let name = step.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
        eprintln!("\n── {name}");
        let step_started = Instant::now();
        let outcome = step.run();
        let line = format!(
            "{name:<11}{:>5} s  {}",
            step_started.elapsed().as_secs(),
            if outcome.is_ok() { "ok" } else { "FAILED" }
        );
        if let Err(error) = outcome {
            eprintln!("{error:#}");
            failed.push(name);
        }
        eprintln!("{line}");
        summary.push(line);
    }
    println!("\n{}\n{:<11}{:>5} s", summary.join("\n"), "total", started.elapsed().as_secs());
    ensure!(failed.is_empty(), "some steps failed. To run them again: cargo xtask test {}", failed.join(" "));
    Ok(())
}

impl Step {
    fn run(self) -> Result<()> {
        match self {
            Self::Rustfmt => tools::cargo().args(["fmt", "--all", "--check"]).run(),
            Self::ForgeFmt => for_each_forge_profile(&["fmt", "--check"]),
            Self::ForgeLint => for_each_forge_profile(&["lint", "--deny", "notes"]),
            Self::Biome => tools::npm_script("lint")?.run(),
            Self::Tsc => tools::npm_script("typecheck")?.run(),
            Self::Clippy => {
                tools::cargo_workspace("clippy").args(["--all-targets", "--", "-D", "warnings"]).run()
            }
            Self::Generated => generate::run(&[], true),
            Self::Rust => {
                // Some of the tests deploy contracts from the npm packages.
                tools::install_npm_packages()?;
                tools::cargo_workspace("test").arg("--no-fail-fast").run()
            }
            Self::Gas => bench::gas(false),
            Self::Forge => tools::forge()?.arg("test").env("FOUNDRY_PROFILE", "test").run(),
            Self::Abi => tools::npm_script("test:abi")?.run(),
            Self::Halmos => tools::python_tool("halmos")?
                .args(["--config", "contracts/test/halmos.toml", "--no-status"])
                .env("FOUNDRY_PROFILE", "test")
                .run(),
            Self::Slither => tools::python_tool("slither")?
                .args([".", "--config-file", "contracts/test/slither.json"])
                .env("FOUNDRY_PROFILE", "slither")
                .run(),
            Self::Sdk => {
                tools::npm_script("test:sdk")?.env("HOLDFAST_BIN", tools::program("holdfast")?).run()
            }
            Self::Browser => tools::npm_script("test:web")?
                .env("HOLDFAST_BIN", tools::program("holdfast")?)
                .env(CHROMIUM_SETTING, tools::chromium()?)
                .run(),
        }
    }
}

/// The files are named, since forge would otherwise take in the Yul proxy, which its parser rejects.
fn for_each_forge_profile(arguments: &[&str]) -> Result<()> {
    let mut outcome = Ok(());
    for (profile, folder) in
        [("default", "contracts"), ("test", SOLIDITY_TESTS), ("bench", "crates/bench/contracts")]
    {
        let files = solidity_files(Path::new(folder))?;
        // In a cache that `forge lint` has touched, `forge test` silently skips the files that had changed.
        let mut forge = tools::forge_in(profile, &target().join("forge-lint").join(profile))?;
        outcome = outcome.and(forge.args(arguments).args(files).run());
    }
    outcome
}

fn solidity_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(root().join(folder))? {
        let entry = entry?;
        let path = folder.join(entry.file_name());
        if entry.file_type()?.is_dir() && path != Path::new(SOLIDITY_TESTS) {
            files.extend(solidity_files(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "sol") {
            files.push(path);
        }
    }
    Ok(files)
}
