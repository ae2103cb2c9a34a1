//! What the binary in `fuzz/` does. It serves every target, so that it is compiled and linked once.

use std::path::Path;
use std::sync::OnceLock;
use std::{env, fs, process};

use crate::{TARGETS, Target};

static CHOSEN: OnceLock<&Target> = OnceLock::new();

/// Chooses the target that `HOLDFAST_FUZZ_TARGET` names. With `HOLDFAST_FUZZ_SEEDS` it only writes each
/// target's seeds to a folder of that name there, and exits.
pub fn prepare() {
    if let Some(corpus) = env::var_os("HOLDFAST_FUZZ_SEEDS") {
        for target in TARGETS {
            let folder = Path::new(&corpus).join(target.name);
            fs::create_dir_all(&folder).unwrap();
            for (number, seed) in (target.seeds)().iter().enumerate() {
                fs::write(folder.join(format!("seed-{number}")), seed).unwrap();
            }
            println!("{}", target.name);
        }
        process::exit(0);
    }
    let name = env::var("HOLDFAST_FUZZ_TARGET").unwrap_or_default();
    let Some(target) = TARGETS.iter().find(|target| target.name == name) else {
        eprintln!("HOLDFAST_FUZZ_TARGET names no target: run `cargo xtask fuzz`");
        process::exit(2);
    };
    CHOSEN.get_or_init(|| target);
}

pub fn fuzz(input: &[u8]) {
    (CHOSEN.get().unwrap().property)(input);
}
