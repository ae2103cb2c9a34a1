//! The committed files that are made from other files.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::shell::{Run, command, root, target};
use crate::{artifacts, solana, tools};

/// In the order of making: each may be built from those before it.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Part {
    /// contracts/artifacts
    Contracts,
    /// solana/vault.so. Unless it is named, only its recorded hashes are checked while they hold
    Solana,
    /// openapi.json
    Openapi,
    /// sdk/src/generated
    Sdk,
}

/// The text of files, by their paths from the repository's root.
type Files = BTreeMap<PathBuf, String>;

pub fn run(parts: &[Part], check: bool) -> Result<()> {
    let mut outdated = Vec::new();
    for part in Part::value_variants().iter().filter(|part| parts.is_empty() || parts.contains(part)) {
        let (place, files) = match part {
            Part::Contracts => contracts()?,
            Part::Solana => {
                solana::generate(check, !parts.is_empty())?;
                continue;
            }
            Part::Openapi => openapi()?,
            Part::Sdk => sdk()?,
        };
        let changed = differences(root(), place, &files)?;
        if check {
            outdated.extend(changed.iter().map(|path| path.display().to_string()));
        } else {
            write(root(), &changed, &files)?;
        }
    }
    ensure!(
        outdated.is_empty(),
        "run `cargo xtask generate`, since these are out of date:\n  {}",
        outdated.join("\n  ")
    );
    Ok(())
}

/// Built without the tests, which are slow to compile and must have no say in the bytecode.
fn contracts() -> Result<(&'static str, Files)> {
    let place = "contracts/artifacts";
    let folder =
        |setting, name| env::var_os(setting).map_or(target().join("forge-release").join(name), PathBuf::from);
    let out = folder("FOUNDRY_OUT", "out");
    tools::forge()?
        .args(["build", "--out"])
        .arg(&out)
        .arg("--cache-path")
        .arg(folder("FOUNDRY_CACHE_PATH", "cache"))
        .run()?;
    let files = artifacts::render(root(), &out)?;
    Ok((place, files.into_iter().map(|(name, text)| (Path::new(place).join(name), text)).collect()))
}

fn openapi() -> Result<(&'static str, Files)> {
    let place = "openapi.json";
    Ok((place, Files::from([(place.into(), command(tools::example("openapi")?).read()?)])))
}

fn sdk() -> Result<(&'static str, Files)> {
    let place = "sdk/src/generated";
    let scratch = tempfile::tempdir()?;
    tools::install_npm_packages()?;
    command("node").arg("sdk/scripts/generate.mjs").arg(scratch.path().join(place)).run()?;
    Ok((place, read_all(scratch.path(), Path::new(place))?))
}

/// The files that differ or are missing, and those in `place` that nothing makes any more.
fn differences(root: &Path, place: &str, files: &Files) -> Result<Vec<PathBuf>> {
    let existing = read_all(root, Path::new(place))?;
    let changed = files.iter().filter(|(path, text)| existing.get(*path) != Some(text)).map(|(path, _)| path);
    Ok(changed.chain(existing.keys().filter(|path| !files.contains_key(*path))).cloned().collect())
}

fn read_all(root: &Path, place: &Path) -> Result<Files> {
    let path = root.join(place);
    let mut files = Files::new();
    if path.is_dir() {
        for entry in fs::read_dir(path)? {
            files.extend(read_all(root, &place.join(entry?.file_name()))?);
        }
    } else if path.exists() {
        files.insert(place.to_owned(), String::from_utf8_lossy(&fs::read(path)?).into_owned());
    }
    Ok(files)
}

fn write(root: &Path, changed: &[PathBuf], files: &Files) -> Result<()> {
    for path in changed {
        let file = root.join(path);
        if let Some(text) = files.get(path) {
            fs::create_dir_all(file.parent().unwrap_or(root))?;
            fs::write(file, text)?;
            eprintln!("wrote {}", path.display());
        } else {
            fs::remove_file(file)?;
            eprintln!("removed {}", path.display());
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(entries: &[(&str, &str)]) -> Files {
        entries.iter().map(|(path, text)| (path.into(), (*text).to_owned())).collect()
    }

    #[test]
    fn changed_missing_and_leftover_files_are_found_and_then_mended() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        let before =
            files(&[("made/same", "1"), ("made/changed", "1"), ("made/deep/leftover", "1"), ("other", "1")]);
        write(root, &before.keys().cloned().collect::<Vec<_>>(), &before).unwrap();

        let wanted = files(&[("made/same", "1"), ("made/changed", "2"), ("made/missing", "1")]);
        let found = differences(root, "made", &wanted).unwrap();
        assert_eq!(found, ["made/changed", "made/missing", "made/deep/leftover"].map(PathBuf::from));

        write(root, &found, &wanted).unwrap();
        assert_eq!(read_all(root, Path::new("made")).unwrap(), wanted);
        assert!(root.join("other").exists());
    }
}
