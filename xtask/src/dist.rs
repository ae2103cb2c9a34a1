//! The archive that a release ships.

use std::env::consts::{ARCH, OS};
use std::fs;

use anyhow::Result;

use crate::shell::{Run, command, root, target};
use crate::tools;

const DOCUMENTS: [&str; 3] = ["README.md", "LICENSE-APACHE", "LICENSE-MIT"];

/// Prints the archive's path.
pub fn run() -> Result<()> {
    let program = tools::release_program("holdfast")?;
    let name = format!("holdfast-{}-{ARCH}-{OS}", env!("CARGO_PKG_VERSION"));
    let staging = tempfile::tempdir()?;
    let folder = staging.path().join(&name);
    fs::create_dir_all(folder.join("docs"))?;

    fs::copy(program, folder.join("holdfast"))?;
    for document in DOCUMENTS {
        fs::copy(root().join(document), folder.join(document))?;
    }
    for page in fs::read_dir(root().join("docs"))? {
        let page = page?;
        fs::copy(page.path(), folder.join("docs").join(page.file_name()))?;
    }

    let dist = target().join("dist");
    fs::create_dir_all(&dist)?;
    let archive = dist.join(format!("{name}.tar.gz"));
    command("tar").arg("-czf").arg(&archive).arg("-C").arg(staging.path()).arg(&name).run()?;
    println!("{}", archive.display());
    Ok(())
}
