//! `holdfast doctor`: whether `serve` would work with these settings. It changes nothing.

mod chains;
mod services;
mod solana;

use std::fmt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use futures::future::join_all;
use serde::Serialize;

use crate::commands::serve::development;
use crate::config::{Config, Secret};
use crate::output::{self, Progress};

#[derive(clap::Args)]
#[command(
    after_help = "It changes nothing, and may run beside the service. The status is 1 if there is a fault.

Examples:
  holdfast doctor --config holdfast.toml
  holdfast doctor --json | jq '.findings[] | select(.status != \"ok\")'"
)]
pub struct Args {
    /// The operator's TOML file
    #[arg(long, value_name = "FILE", default_value = "holdfast.toml")]
    config: PathBuf,
}

#[derive(Serialize)]
struct Report {
    healthy: bool,
    findings: Vec<Finding>,
}

#[derive(Serialize)]
struct Finding {
    check: String,
    status: Status,
    detail: String,
    /// What to do, unless all is well.
    remedy: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    Ok,
    /// The service works, but may not for long.
    Warning,
    Fault,
}

/// What is being looked at.
struct Check<'a>(&'a str);

impl Check<'_> {
    fn ok(&self, detail: impl fmt::Display) -> Finding {
        Finding { remedy: None, ..self.bad(Status::Ok, detail, "") }
    }

    fn warning(&self, detail: impl fmt::Display, remedy: impl fmt::Display) -> Finding {
        self.bad(Status::Warning, detail, remedy)
    }

    fn fault(&self, detail: impl fmt::Display, remedy: impl fmt::Display) -> Finding {
        self.bad(Status::Fault, detail, remedy)
    }

    fn bad(&self, status: Status, detail: impl fmt::Display, remedy: impl fmt::Display) -> Finding {
        // A node's or a server's words must not steer the terminal.
        let detail = format!("{detail:#}").replace(char::is_control, " ");
        Finding { check: self.0.to_owned(), status, detail, remedy: Some(remedy.to_string()) }
    }
}

pub async fn run(args: Args, json: bool) -> Result<()> {
    let findings = examine(&args.config).await.unwrap_or_else(|error| {
        vec![
            Check("settings")
                .fault(error, "Correct that, as docs/operating.md describes, and run this again."),
        ]
    });
    let faults = findings.iter().filter(|finding| finding.status == Status::Fault).count();
    output::print(&Report { healthy: faults == 0, findings }, json)?;
    ensure!(faults == 0, output::Reported(format!("{faults} of the checks failed")));
    Ok(())
}

async fn examine(path: &Path) -> Result<Vec<Finding>> {
    let file = Config::read(path)?;
    let config = file.assemble()?;
    let _progress = Progress::start("Asking the database, the nodes and the services");
    let chains = file.chains.iter().zip(&config.chains);
    let (development, database, chains, services) = tokio::join!(
        development::parts_in(&file, &config),
        services::database(&config),
        join_all(chains.map(|(chain, served)| chains::examine(&file, &config, chain, served))),
        services::examine(&config),
    );

    let settings = Check("settings");
    let remedy = "`serve` refuses it. Make keys with `holdfast keygen`, and name the real services.";
    let mut findings: Vec<_> = development.iter().map(|part| settings.fault(part, remedy)).collect();
    if findings.is_empty() {
        findings.push(settings.ok("every secret can be read, and nothing is from development"));
    }
    findings.extend(exposed_secrets(&file)?);
    findings.push(database);
    findings.extend(chains.into_iter().flatten().chain(services));
    if let Some(solana) = &config.solana {
        findings.extend(solana::examine(solana).await);
    }
    Ok(findings)
}

fn exposed_secrets(file: &Config) -> Result<Vec<Finding>> {
    let server = file.server()?;
    let keys = file.relayer.senders.iter().chain(&server.operations_key).chain(&server.co_signer_keys);
    let secrets =
        file.mfa.iter().map(|mfa| &mfa.secret).chain(file.webhooks.iter().flat_map(|it| &it.secrets));
    let paths = keys.filter_map(|key| key.file()).chain(secrets.filter_map(Secret::file));
    let is_open = |path: &PathBuf| path.metadata().is_ok_and(|it| it.permissions().mode() & 0o004 != 0);
    let warn = |path: PathBuf| {
        let path = path.display();
        Check("settings").warning(
            format!("every user of this machine can read {path}"),
            format!("Run `chmod 600 {path}`."),
        )
    };
    Ok(paths.map(|path| file.folder.join(path)).filter(is_open).map(warn).collect())
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.findings.iter().map(|finding| finding.check.chars().count()).max().unwrap_or(0);
        for Finding { check, status, detail, remedy } in &self.findings {
            let status = match status {
                Status::Ok => "ok",
                Status::Warning => "warning",
                Status::Fault => "FAULT",
            };
            writeln!(f, "{status:<8} {check:<width$}  {detail}")?;
            if let Some(remedy) = remedy {
                writeln!(f, "{:<8} {:<width$}  -> {remedy}", "", "")?;
            }
        }
        Ok(())
    }
}
