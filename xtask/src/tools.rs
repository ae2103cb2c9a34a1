//! The tools that the tasks need, installed on first use.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use crate::shell::{Run, command, on_path, root, target};

/// A folder in `target`, and what is installed there. Each has its own, so that their pins cannot clash.
type PythonEnvironment = (&'static str, &'static str);

const FOR_CONTRACTS: PythonEnvironment = ("venv", "contracts/test/requirements.txt");
const FOR_THE_API: PythonEnvironment = ("venv-api", "sdk/test/schemathesis/requirements.txt");
pub const CHROMIUM_SETTING: &str = "HOLDFAST_CHROMIUM";
const CHROMIUM_NAMES: [&str; 4] = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

pub fn cargo() -> Command {
    command(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

/// Every build covers the whole workspace with its dev-dependencies. A narrower one would choose other
/// features, and so compile the dependencies again. Clippy is the compiler, which spares a second pass over them.
pub fn cargo_workspace(subcommand: &str) -> Command {
    let mut cargo = cargo();
    cargo.args([subcommand, "--workspace", "--locked"]).env("RUSTC_WORKSPACE_WRAPPER", "clippy-driver");
    cargo
}

/// Builds one of the workspace's programs.
pub fn program(name: &str) -> Result<PathBuf> {
    // Asking for examples is what brings in the dev-dependencies' features.
    cargo_workspace("build").args(["--bin", name, "--examples"]).run()?;
    Ok(target().join("debug").join(name))
}

/// The same, optimised.
pub fn release_program(name: &str) -> Result<PathBuf> {
    cargo().args(["build", "--workspace", "--locked", "--release", "--bin", name]).run()?;
    Ok(target().join("release").join(name))
}

pub fn example(name: &str) -> Result<PathBuf> {
    cargo_workspace("build").args(["--example", name]).run()?;
    Ok(target().join("debug/examples").join(name))
}

/// A script of the root package.json.
pub fn npm_script(name: &str) -> Result<Command> {
    install_npm_packages()?;
    let mut npm = command("npm");
    npm.args(["run", "--silent", name]);
    Ok(npm)
}

pub fn install_npm_packages() -> Result<()> {
    ensure!(
        on_path("node").is_some() && on_path("npm").is_some(),
        "Node.js 20 or later, with npm, is needed: install it from https://nodejs.org"
    );
    if packages_match_lock_file()? {
        return Ok(());
    }
    command("npm").args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]).run()
}

/// npm records what it installed in a second lock file. Optional packages are other platforms' binaries.
fn packages_match_lock_file() -> Result<bool> {
    let Ok(installed) = fs::read(root().join("node_modules/.package-lock.json")) else { return Ok(false) };
    let installed: Value = serde_json::from_slice(&installed).unwrap_or_default();
    let locked: Value = serde_json::from_slice(&fs::read(root().join("package-lock.json"))?)?;
    let locked = locked["packages"].as_object().context("package-lock.json lists no packages")?;
    Ok(locked.iter().filter(|(path, _)| path.contains("node_modules/")).all(|(path, package)| {
        installed["packages"]
            .get(path)
            .map_or(package["optional"] == true, |found| found["version"] == package["version"])
    }))
}

pub fn forge() -> Result<Command> {
    Ok(command(forge_folder()?.join("forge")))
}

/// forge with a profile, and with its output and cache in `folder`.
pub fn forge_in(profile: &str, folder: &Path) -> Result<Command> {
    let mut forge = forge()?;
    forge.env("FOUNDRY_PROFILE", profile);
    forge.env("FOUNDRY_OUT", folder.join("out")).env("FOUNDRY_CACHE_PATH", folder.join("cache"));
    Ok(forge)
}

fn forge_folder() -> Result<PathBuf> {
    install_npm_packages()?;
    let system = if cfg!(target_os = "macos") { "darwin" } else { "linux" };
    let processor = if cfg!(target_arch = "aarch64") { "arm64" } else { "amd64" };
    Ok(root().join(format!("node_modules/@foundry-rs/forge-{system}-{processor}/bin")))
}

/// A program from the pinned Python packages, with forge and their solver on its PATH.
pub fn python_tool(name: &str) -> Result<Command> {
    let programs = python_environment(FOR_CONTRACTS)?.join("bin");
    let mut tool = command(programs.join(name));
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = [programs, forge_folder()?].into_iter().chain(env::split_paths(&inherited));
    tool.env("PATH", env::join_paths(path)?);
    Ok(tool)
}

pub fn schemathesis() -> Result<PathBuf> {
    Ok(python_environment(FOR_THE_API)?.join("bin/schemathesis"))
}

fn python_environment((name, requirements): PythonEnvironment) -> Result<PathBuf> {
    let folder = target().join(name);
    let wanted = fs::read(root().join(requirements))?;
    let installed = folder.join("requirements.txt");
    if fs::read(&installed).ok().as_ref() != Some(&wanted) {
        command("python3").args(["-m", "venv", "--clear"]).arg(&folder).run().context(
            "Halmos, Slither and Schemathesis need Python 3.11 or later with its venv module (python3-venv on Debian)",
        )?;
        command(folder.join("bin/pip"))
            .args(["install", "--quiet", "--disable-pip-version-check", "--requirement", requirements])
            .run()?;
        fs::write(installed, wanted)?;
    }
    Ok(folder)
}

/// Without it, the tests that need it say how to install it.
pub fn install_postgres() -> Result<()> {
    let is_there = on_path("initdb").is_some() || Path::new("/usr/lib/postgresql").exists();
    if is_there { Ok(()) } else { install_if_root("postgresql") }
}

fn install_if_root(package: &str) -> Result<()> {
    if on_path("apt-get").is_none() || command("id").arg("-u").read()?.trim() != "0" {
        return Ok(());
    }
    command("apt-get").args(["update", "-qq"]).run()?;
    let mut install = command("apt-get");
    install
        .args(["install", "-qq", "--no-install-recommends", package])
        .env("DEBIAN_FRONTEND", "noninteractive")
        .run()
}

pub fn chromium() -> Result<PathBuf> {
    if let Some(path) = env::var_os(CHROMIUM_SETTING) {
        ensure!(
            Path::new(&path).is_file(),
            "{CHROMIUM_SETTING} names {}, which is not a file",
            path.display()
        );
        return Ok(path.into());
    }
    let find = || CHROMIUM_NAMES.into_iter().find_map(on_path);
    if find().is_none() {
        install_if_root("chromium")?;
    }
    match find() {
        Some(path) => Ok(path),
        None => bail!(
            "the browser tests need Chromium or Chrome: install it (`sudo apt-get install chromium` on Debian), \
             or set {CHROMIUM_SETTING} to its path"
        ),
    }
}
