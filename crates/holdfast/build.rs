//! Builds the web app and the signer, and lists their files for the binary to embed.
//!
//! The sources are copied to OUT_DIR and built there, so the source tree may be read-only.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

/// Names a folder that `node web/build.mjs` wrote. It is embedded as it is, and Node is not needed.
const PREBUILT: &str = "HOLDFAST_WEB_DIST";
const MANIFESTS: [&str; 4] = ["package.json", "package-lock.json", "sdk/package.json", "web/package.json"];
const SOURCES: [&str; 6] =
    ["tsconfig.json", "sdk/src", "web/build.mjs", "web/app", "web/shared", "web/signer"];

fn main() {
    if let Err(error) = embed() {
        for line in format!("{error:#}").lines() {
            println!("cargo::error={line}");
        }
    }
}

fn embed() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let root = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("../..").canonicalize()?;
    println!("cargo::rerun-if-env-changed={PREBUILT}");
    let bundle = match env::var_os(PREBUILT).filter(|folder| !folder.is_empty()) {
        Some(folder) => {
            let folder = root.join(folder);
            ensure!(folder.is_dir(), "{PREBUILT} names {}, which is not a folder", folder.display());
            watch(&folder);
            folder
        }
        None => build(&root, &out)?,
    };

    let mut list = String::new();
    for file in files_in(&bundle)? {
        list += &format!("({:?}, include_bytes!({file:?})),\n", file.strip_prefix(&bundle)?);
    }
    Ok(fs::write(out.join("web_bundle.rs"), format!("&[\n{list}]\n"))?)
}

fn build(root: &Path, out: &Path) -> Result<PathBuf> {
    let (workspace, bundle) = (out.join("workspace"), out.join("bundle"));
    for stale in [&workspace.join("sdk"), &workspace.join("web"), &bundle] {
        if stale.exists() {
            fs::remove_dir_all(stale)?;
        }
    }
    for input in MANIFESTS.into_iter().chain(SOURCES).map(|input| root.join(input)) {
        watch(&input);
        for file in files_in(&input)? {
            let copy = workspace.join(file.strip_prefix(root)?);
            fs::create_dir_all(copy.parent().unwrap_or(&workspace))?;
            // Not `fs::copy`, whose copy of a read-only file could not be replaced next time.
            fs::write(copy, fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?)?;
        }
    }

    let lock = fs::read(workspace.join("package-lock.json"))?;
    let installed_lock = workspace.join("node_modules/.installed-from");
    if fs::read(&installed_lock).ok().as_ref() != Some(&lock) {
        let options = ["--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--cache"];
        run(Command::new("npm").arg("ci").args(options).arg(out.join("npm-cache")).current_dir(&workspace))?;
        fs::write(installed_lock, lock)?;
    }
    run(Command::new("node").arg("web/build.mjs").arg(&bundle).current_dir(&workspace))?;
    Ok(bundle)
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

fn files_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let mut files = Vec::new();
    for entry in fs::read_dir(path)? {
        files.extend(files_in(&entry?.path())?);
    }
    files.sort();
    Ok(files)
}

fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let output = match command.output() {
        Err(error) if error.kind() == ErrorKind::NotFound => bail!(
            "the web app is built with {program}, which is not on PATH: install Node.js 20 or later, with npm, \
             from https://nodejs.org"
        ),
        other => other.with_context(|| format!("cannot run {program}"))?,
    };
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(
        output.status.success(),
        "{program} failed to build the web app (Node.js 20 or later is needed):\n{complaint}"
    );
    Ok(())
}
