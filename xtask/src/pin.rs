//! Freezes what this version promises, in `released/`.

use anyhow::{Result, ensure};

use crate::shell::{Run, root};
use crate::tools;

/// The tests that read the folder also hold the code that writes it.
pub fn run() -> Result<()> {
    let folder = format!("released/{}", env!("CARGO_PKG_VERSION"));
    ensure!(
        !root().join(&folder).exists(),
        "{folder} exists already. Raise the version in Cargo.toml, or delete the folder if that version is not released yet"
    );
    tools::install_npm_packages()?;
    tools::install_postgres()?;
    let tests =
        |filter: &[&str]| tools::cargo_workspace("test").args(["--test", "cli", "--"]).args(filter).run();
    tests(&["--ignored", "--exact", "released::pin::this_version"])?;
    ensure!(root().join(&folder).exists(), "{folder} was not written");
    eprintln!("wrote {folder}");
    tests(&["released::"])
}
