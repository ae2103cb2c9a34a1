//! `keygen`, `doctor` and `serve`, as an operator runs them.

mod doctor;
mod running;
mod settings;

use holdfast_devnet::{Chain, Installation, Network};
use serde_json::Value;

use crate::user::User;

const BINARY: &str = env!("CARGO_BIN_EXE_holdfast");

struct Site {
    user: User,
    chain: Chain,
    installation: Installation,
}

impl Site {
    async fn deployed() -> Self {
        let (user, chain) = (User::new(), Chain::before_deployment(Network::L2).await.unwrap());
        let installation = Installation::prepare(&[&chain], &user.path(""), 2).await.unwrap();
        installation.write_config("holdfast.toml").unwrap();
        Self { user, chain, installation }
    }

    /// Saves the settings with each first text replaced by the second.
    fn change(&self, changes: &[(&str, &str)]) {
        let text = changes.iter().fold(self.installation.toml(), |text, (old, new)| {
            assert!(text.contains(old), "{old}");
            text.replacen(old, new, 1)
        });
        self.user.write("holdfast.toml", text);
    }
}

/// The status of the doctor's first finding about `check`, then its detail and its remedy.
fn finding(report: &Value, check: &str) -> String {
    let mut findings = report["findings"].as_array().unwrap().iter();
    let found = findings.find(|it| it["check"].as_str().unwrap().ends_with(check));
    let found = found.unwrap_or_else(|| panic!("nothing on {check}: {report}"));
    ["status", "detail", "remedy"].map(|field| found[field].as_str().unwrap_or_default()).join(" | ")
}
