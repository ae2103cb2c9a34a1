//! `holdfast policy`: what the MFA rules let a thief do, and what locks an owner out.

use std::fmt;

use alloy::primitives::B256;
use anyhow::{Context, Result};
use holdfast_policy::{Action, Analysis, Artefact, Policy};
use serde::Serialize;

use crate::output;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Search all states for the least that a thief needs, and the least whose loss locks an owner out
    #[command(after_help = "Examples:
  holdfast policy analyze
  holdfast policy analyze --policy xip-2 --json")]
    Analyze {
        /// `default`, or `xip-2` for the rules as they were published
        #[arg(long, value_name = "NAME", default_value = Policy::DEFAULT.name)]
        policy: String,
    },
}

#[derive(Serialize)]
#[serde(transparent)]
struct Report {
    #[serde(skip)]
    policy: &'static Policy,
    analyses: Vec<Analysis>,
}

pub fn run(Command::Analyze { policy: name }: Command, json: bool) -> Result<()> {
    let policy = Policy::named(&name).with_context(|| {
        let names: Vec<_> = Policy::ALL.iter().map(|policy| policy.name).collect();
        format!("there is no policy named {name:?}: choose {}", names.join(" or "))
    })?;
    output::print(&Report { policy, analyses: policy.analyze() }, json)
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Policy {} ({})", self.policy.name, B256::new(self.policy.hash()))?;
        for analysis in &self.analyses {
            let Analysis { mfa_methods, signer, .. } = *analysis;
            let level = mfa_methods + usize::from(signer);
            let (plural, article) =
                (if mfa_methods == 1 { "" } else { "s" }, if signer { "a" } else { "no" });
            writeln!(f, "\nLevel {level}: {mfa_methods} MFA method{plural} and {article} signer")?;
            writeln!(f, "  A thief wins with")?;
            for (state, path) in analysis.hack_states.iter().zip(&analysis.hack_paths) {
                let end = if path.immediate { "withdraw" } else { "wait 7 days → withdraw" };
                writeln!(f, "    {:<42} {}{end}", listed(state), arrows(&path.steps))?;
            }
            writeln!(f, "  The owner is locked out by losing")?;
            for (state, path) in analysis.loss_states.iter().zip(&analysis.loss_paths) {
                writeln!(
                    f,
                    "    {:<42} {}stuck with {}",
                    listed(state),
                    arrows(&path.steps),
                    listed(&path.holds)
                )?;
            }
        }
        let count = |of: fn(&Analysis) -> usize| self.analyses.iter().map(of).sum::<usize>();
        let (hacks, losses) = (count(|one| one.hack_states.len()), count(|one| one.loss_states.len()));
        writeln!(f, "\n{hacks} hack states and {losses} loss states")
    }
}

fn listed(state: &[Artefact]) -> String {
    state.iter().map(Artefact::to_string).collect::<Vec<_>>().join(" + ")
}

fn arrows(steps: &[Action]) -> String {
    steps.iter().map(|step| format!("{step} → ")).collect()
}
