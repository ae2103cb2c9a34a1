//! The MFA rules and their analysis, with no I/O. `docs/mfa.md` explains them.

mod analysis;
mod decision;
mod factor;
mod rules;
mod standing;

pub use analysis::{Analysis, Artefact, HackPath, LossPath};
pub use decision::Shortfall;
pub use factor::{Factor, FactorKind, Factors};
pub use rules::{Action, ByLevel, NEVER, Policy, Quorum, Rule, Rules, Worth};
pub use standing::{Activity, Standing};
