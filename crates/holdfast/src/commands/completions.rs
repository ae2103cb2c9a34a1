//! `holdfast completions`.

use std::fmt;

use anyhow::Result;
use clap_complete::Shell;
use serde::Serialize;

use crate::output;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holdfast completions bash > ~/.local/share/bash-completion/completions/holdfast
  holdfast completions zsh > ~/.zfunc/_holdfast
  holdfast completions fish > ~/.config/fish/completions/holdfast.fish")]
pub struct Args {
    /// The shell that will load the script
    #[arg(ignore_case = true)]
    shell: Shell,
}

#[derive(Serialize)]
struct Completions {
    script: String,
}

pub fn run(args: Args, mut command: clap::Command, json: bool) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "holdfast", &mut script);
    output::print(&Completions { script: String::from_utf8(script)? }, json)
}

impl fmt::Display for Completions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.script)
    }
}
