//! The Solana program's committed binary, and the toolchain that builds it.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, iter};

use anyhow::{Context, Result, ensure};
use sha2::{Digest, Sha256};

use crate::shell::{Run, command, on_path, root, target};

const BINARY: &str = "vault.so";
/// The hashes of the binary and of all that it was built from, as `sha256sum` writes them.
const STAMP: &str = "vault.sha256";
const SETTINGS: [&str; 3] = [".cargo/config.toml", "Cargo.lock", "Cargo.toml"];

/// Debian 12's Rust is the one that comes with a library for the BPF target.
const TOOLCHAIN: &str = "solana-toolchain-1.96.0";
const RUST_VERSION: &str = "1.96.0+dfsg1-1~deb12u2";
const RUST_PACKAGES: [&str; 4] =
    ["rustc-web", "libstd-rust-web-1.96", "libstd-rust-web-dev", "libstd-rust-web-dev-bpf"];
const LLVM_PACKAGE: &str = "libllvm22=1:22.1.8-1~deb12u1";
const LINKER: &str = "sbpf-linker@0.2.6";
const LIBRARIES: &str = "usr/lib/x86_64-linux-gnu";
/// As a flag to cargo, the toolchain's path would get into the build's hashes.
const RUSTC_WRAPPER: &str =
    "#!/bin/sh\nusr=${0%/*}/../usr\nexec \"$usr/bin/rustc\" --sysroot \"$usr\" \"$@\"\n";

/// The toolchain takes minutes to install. So unless `rebuild` is set, a stamp that still holds is enough.
pub fn generate(check: bool, rebuild: bool) -> Result<()> {
    let folder = root().join("solana");
    let is_stamped = fs::read_to_string(folder.join(STAMP)).ok() == stamp(&folder).ok();
    if check {
        ensure!(is_stamped, "run `cargo xtask generate solana`, since solana/{BINARY} is out of date");
    }
    if is_stamped && !rebuild {
        return Ok(());
    }
    let built = build(&folder)?;
    if check {
        ensure!(built == fs::read(folder.join(BINARY))?, "the sources do not build to solana/{BINARY}");
    } else {
        fs::write(folder.join(BINARY), built)?;
        fs::write(folder.join(STAMP), stamp(&folder)?)?;
        eprintln!("wrote solana/{BINARY}");
    }
    Ok(())
}

/// Cargo in the program's own workspace.
pub fn cargo() -> Command {
    let mut cargo = command("cargo");
    cargo.current_dir(root().join("solana")).env("CARGO_TARGET_DIR", target().join("solana"));
    cargo
}

fn stamp(folder: &Path) -> Result<String> {
    let mut names = Vec::from(SETTINGS.map(PathBuf::from));
    for entry in fs::read_dir(folder.join("src"))? {
        names.push(Path::new("src").join(entry?.file_name()));
    }
    names.sort();
    let line = |name: PathBuf| -> Result<String> {
        let hash = Sha256::digest(fs::read(folder.join(&name))?);
        let hex: String = hash.iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(format!("{hex}  {}\n", name.display()))
    };
    names.into_iter().chain([BINARY.into()]).map(line).collect()
}

fn build(folder: &Path) -> Result<Vec<u8>> {
    let toolchain = toolchain()?;
    let path = env::var_os("PATH").unwrap_or_default();
    let mut cargo = cargo();
    // These would take the place of the flags in .cargo/config.toml, or change what the compiler does.
    let wrappers = ["RUSTC_WRAPPER", "RUSTC_WORKSPACE_WRAPPER"];
    for name in ["RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS", "RUSTC_BOOTSTRAP"].into_iter().chain(wrappers) {
        cargo.env_remove(name);
    }
    cargo
        .current_dir(folder)
        .env("RUSTC", toolchain.join("bin/bpf-rustc"))
        .env("CARGO_INCREMENTAL", "0")
        .env("LD_LIBRARY_PATH", toolchain.join(LIBRARIES))
        .env("PATH", env::join_paths(iter::once(toolchain.join("bin")).chain(env::split_paths(&path)))?)
        .args(["build", "--locked", "--release", "--jobs=1", "--target=bpfel-unknown-none"])
        .run()?;
    Ok(fs::read(target().join("solana/bpfel-unknown-none/release/libholdfast_vault.so"))?)
}

/// Unpacks the packages into the cache folder. Nothing is installed on the system.
fn toolchain() -> Result<PathBuf> {
    let folder = cache_folder()?.join(TOOLCHAIN);
    let wrapper = folder.join("bin/bpf-rustc");
    if wrapper.exists() {
        return Ok(folder);
    }
    ensure!(
        env::consts::ARCH == "x86_64" && on_path("apt-get").is_some(),
        "the Solana program builds on Debian 12 for x86-64: use a container of that"
    );
    eprintln!("Installing the Solana toolchain into {} (first run only)", folder.display());
    let downloads = tempfile::tempdir()?;
    command("apt-get")
        .current_dir(&downloads)
        .arg("download")
        .args(RUST_PACKAGES.map(|name| format!("{name}={RUST_VERSION}")))
        .arg(LLVM_PACKAGE)
        .run()
        .context(
            "run `apt-get update`. If Debian has replaced these versions, snapshot.debian.org has them",
        )?;
    fs::create_dir_all(folder.join("lib"))?;
    for package in fs::read_dir(&downloads)? {
        command("dpkg").arg("--extract").arg(package?.path()).arg(&folder).run()?;
    }
    let llvm = folder.join("lib/libLLVM.so");
    if !llvm.is_symlink() {
        symlink(Path::new("..").join(LIBRARIES).join("libLLVM.so.22.1"), llvm)?;
    }
    command("cargo")
        .current_dir(&downloads)
        .env_remove("CARGO_TARGET_DIR")
        .env("LLVM_PREFIX", &folder)
        .env("LD_LIBRARY_PATH", folder.join(LIBRARIES))
        .args(["install", LINKER, "--locked", "--debug", "--no-default-features"])
        .args(["--features=bpf-linker/llvm-22", "--root"])
        .arg(&folder)
        .run()?;
    // It comes last, since it marks the toolchain as whole.
    fs::write(&wrapper, RUSTC_WRAPPER)?;
    fs::set_permissions(&wrapper, Permissions::from_mode(0o755))?;
    Ok(folder)
}

fn cache_folder() -> Result<PathBuf> {
    let setting = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let base = || setting("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
    let folder = setting("HOLDFAST_CACHE").or_else(|| Some(base()?.join("holdfast")));
    Ok(std::path::absolute(folder.context("there is no home folder: set HOLDFAST_CACHE to a folder")?)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stamp_changes_with_each_source_each_setting_and_the_binary() {
        let folder = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
        };
        let names = [&SETTINGS[..], &["src/lib.rs", BINARY]].concat();
        names.iter().for_each(|name| write(name, "old"));
        for name in names.into_iter().chain(["src/new.rs"]) {
            let before = stamp(folder.path()).unwrap();
            write(name, "new");
            assert_ne!(stamp(folder.path()).unwrap(), before, "{name}");
        }
    }
}
