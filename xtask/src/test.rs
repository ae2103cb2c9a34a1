//! Every linter and test.

use std::path::{Path, PathBuf};
use std::time::Instant;
use std::{fmt, fs, thread};

use anyhow::{Result, anyhow, ensure};
use clap::ValueEnum;
use serde_json::Value;

use crate::shell::{Run, root, target};
use crate::tools::{self, CHROMIUM_SETTING};
use crate::{bench, generate, load, solana};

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
    /// The store's, the engine's and the API's tests again, on PostgreSQL
    Postgres,
    /// The short fault test
    Faults,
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
    /// Generated requests get no 5xx, and no reply that breaks the OpenAPI document
    Schemathesis,
    /// The web app's tests, in Chromium
    Browser,
}

/// Two lanes run side by side: first `Build` and `Sources`, and then the two that need the build.
#[derive(Clone, Copy, PartialEq)]
enum Lane {
    Build,
    Sources,
    Service,
    Clients,
}

struct Outcome {
    name: String,
    seconds: u64,
    passed: bool,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:<13}{:>5} s  {}", self.name, self.seconds, if self.passed { "ok" } else { "FAILED" })
    }
}

/// A failed step does not stop the others.
pub fn run(chosen: &[Step]) -> Result<()> {
    let started = Instant::now();
    let run_lane = |lane: Lane| -> Vec<Outcome> {
        let steps = Step::value_variants().iter().filter(|step| step.lane() == lane);
        steps.filter(|step| chosen.is_empty() || chosen.contains(step)).map(|step| step.timed()).collect()
    };

    tools::install_npm_packages()?;
    tools::install_postgres()?;
    let mut outcomes = Vec::new();
    for (left, right) in [(Lane::Build, Lane::Sources), (Lane::Service, Lane::Clients)] {
        let (left, right) = thread::scope(|scope| {
            let left = scope.spawn(|| run_lane(left));
            let right = run_lane(right);
            (left.join(), right)
        });
        outcomes.extend(left.map_err(|_| anyhow!("a step panicked"))?);
        outcomes.extend(right);
    }

    println!();
    for outcome in &outcomes {
        println!("{outcome}");
    }
    println!("{:<13}{:>5} s", "total", started.elapsed().as_secs());
    let failed: Vec<_> = outcomes.into_iter().filter(|step| !step.passed).map(|step| step.name).collect();
    ensure!(failed.is_empty(), "some steps failed. To run them again: cargo xtask test {}", failed.join(" "));
    Ok(())
}

impl Step {
    fn lane(self) -> Lane {
        match self {
            Self::Clippy => Lane::Build,
            Self::Rustfmt | Self::ForgeFmt | Self::ForgeLint | Self::Biome | Self::Tsc => Lane::Sources,
            Self::Forge | Self::Abi | Self::Halmos | Self::Slither => Lane::Sources,
            Self::Rust | Self::Postgres | Self::Faults => Lane::Service,
            Self::Generated | Self::Gas | Self::Sdk | Self::Schemathesis | Self::Browser => Lane::Clients,
        }
    }

    fn timed(self) -> Outcome {
        let name = self.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
        eprintln!("\n── {name}");
        let started = Instant::now();
        let passed = self.run().inspect_err(|error| eprintln!("{error:#}")).is_ok();
        let outcome = Outcome { name, seconds: started.elapsed().as_secs(), passed };
        eprintln!("{outcome}");
        outcome
    }

    fn run(self) -> Result<()> {
        match self {
            Self::Rustfmt => {
                solana::cargo().args(["fmt", "--check"]).run()?;
                tools::cargo().args(["fmt", "--manifest-path", "fuzz/Cargo.toml", "--check"]).run()?;
                tools::cargo().args(["fmt", "--all", "--check"]).run()
            }
            Self::ForgeFmt => for_each_forge_profile(&["fmt", "--check"]),
            Self::ForgeLint => for_each_forge_profile(&["lint", "--deny", "notes"]),
            Self::Biome => tools::npm_script("lint")?.run(),
            Self::Tsc => tools::npm_script("typecheck")?.run(),
            Self::Clippy => {
                solana::cargo().args(["clippy", "--locked", "--", "-D", "warnings"]).run()?;
                build_without_warnings()
            }
            Self::Generated => generate::run(&[], true),
            Self::Rust => tools::cargo_workspace("test").arg("--no-fail-fast").run(),
            Self::Postgres => tools::cargo_workspace("test")
                .args(["--no-fail-fast", "--test", "store", "--test", "engine", "--test", "api"])
                .env("HOLDFAST_TEST_DATABASE", "postgres")
                .run(),
            Self::Faults => load::faults(load::Faults::default()),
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
            Self::Schemathesis => tools::npm_script("test:api")?
                .arg("--")
                .arg(tools::schemathesis()?)
                .env("HOLDFAST_BIN", tools::program("holdfast")?)
                .run(),
            Self::Browser => tools::npm_script("test:web")?
                .env("HOLDFAST_BIN", tools::program("holdfast")?)
                .env(CHROMIUM_SETTING, tools::chromium()?)
                .run(),
        }
    }
}

/// Cargo repeats the warnings of what it has built before, so none is missed.
fn build_without_warnings() -> Result<()> {
    let options = ["--bins", "--tests", "--examples"];
    tools::cargo_workspace("build").args(options).run()?;
    let report =
        tools::cargo_workspace("build").args(options).args(["--quiet", "--message-format=json"]).read()?;
    let mut messages = report.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    ensure!(messages.all(|message| message["reason"] != "compiler-message"), "there are warnings");
    Ok(())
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
