//! Contributor tasks.

mod artifacts;

use std::path::Path;

fn main() -> anyhow::Result<()> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folder = root.join("contracts/artifacts");
    std::fs::create_dir_all(folder.join("devnet"))?;
    for (name, text) in artifacts::render(&root, &root.join("target/forge/out"))? {
        std::fs::write(folder.join(name), text)?;
    }
    Ok(())
}
