//! The database, the mail server, Circle's service and the key nodes.

use std::path::Path;

use holdfast_chain::iris::Iris;
use holdfast_keys::{Coordinator, CoordinatorConfig};
use holdfast_protocol::cctp;
use holdfast_server::{self as server, MailConfig, WalletsConfig};
use holdfast_store::{Schema, Store};

use super::{Check, Finding, Status};

pub async fn database(config: &server::Config) -> Finding {
    let (check, database) = (Check("database"), &config.database);
    if let Some(file) = database.file().filter(|file| !file.exists()) {
        let folder = file.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
        return match tempfile::tempfile_in(folder) {
            Ok(_) => check.ok(format!("`serve` will make {database}")),
            Err(error) => check.fault(
                format!("{database} cannot be made: {error}"),
                "Make its folder, or correct `server.database`.",
            ),
        };
    }
    match database.schema().await {
        Ok(Schema::Current) => {
            match async { config.check_against(&Store::open(database).await?).await }.await {
                Ok(()) => check.ok(format!("{database} has this release's schema")),
                Err(error) => {
                    check.fault(error, "Go back to the settings and the release that made its accounts.")
                }
            }
        }
        Ok(Schema::Empty) => check.ok(format!("`serve` will fill {database} with its tables")),
        Ok(Schema::Older) => check.warning(
            format!("`serve` will change {database} to this release's schema"),
            "Make a backup first, since an older release cannot use it afterwards.",
        ),
        Ok(Schema::Other) => check.fault(
            format!("{database} has the schema of another release"),
            "Run the release that last used it, or a newer one.",
        ),
        Err(error) => check.fault(error, "Start the database, or correct `server.database`."),
    }
}

pub async fn examine(config: &server::Config) -> Vec<Finding> {
    if config.users.is_none() {
        return Vec::new();
    }
    let mut findings = vec![mail(config.mail.as_ref()).await];
    findings.extend(bridge(config).await);

    let for_wallets = match &config.key_services.wallets {
        Some(WalletsConfig::KeyNodes(nodes)) => Some(nodes),
        _ => None,
    };
    let for_mfa = config.mfa.as_ref().map(|mfa| &mfa.key_nodes);
    let mut services: Vec<_> =
        [for_mfa, for_wallets, config.key_services.rescue_keys.as_ref()].into_iter().flatten().collect();
    services.dedup_by_key(|service| service.nodes.iter().map(|node| node.url.clone()).collect::<Vec<_>>());
    for service in services {
        findings.extend(key_nodes(service).await);
    }
    findings
}

async fn mail(config: Option<&MailConfig>) -> Finding {
    let check = Check("mail");
    let Some(config) = config else {
        let detail =
            "there is none, so only the app tells users of a recovery that they have 7 days to reject";
        return check.warning(detail, "Add a [mail] table.");
    };
    match config.try_server().await {
        Ok(()) => check.ok("the server answers, and takes the login if there is one"),
        Err(error) => check.fault(error, "Start the mail server, or correct `mail.smtp_url`."),
    }
}

async fn bridge(config: &server::Config) -> Option<Finding> {
    let check = Check("bridge");
    let chain = config.deployment.chains.iter().find(|chain| !chain.bridge.is_zero())?;
    let Some(bridge) = &config.bridge else {
        return Some(
            check.warning("no deposit is forwarded, and no withdrawal is minted", "Add a [bridge] table."),
        );
    };
    let Some(domain) = cctp::domain_of(chain.chain_id) else {
        let detail = format!("this release does not know Circle's domain of chain {}", chain.chain_id);
        return Some(check.fault(detail, "Bridge only between the chains that have a preset."));
    };
    let fees = async { Iris::new(bridge.iris.clone())?.fees(domain, chain.destination_domain).await };
    Some(match fees.await {
        Ok(_) => check.ok("Circle's attestation service quotes its fees"),
        Err(error) => check.fault(error, "Correct `bridge.iris`, or wait for Circle."),
    })
}

async fn key_nodes(config: &CoordinatorConfig) -> Vec<Finding> {
    let answers = match Coordinator::new(config.clone()) {
        Ok(coordinator) => coordinator.roll_call().await,
        Err(error) => return vec![Check("key nodes").fault(error, "Correct [key_nodes].")],
    };
    let has_quorum = answers.values().filter(|answer| answer.is_ok()).count() >= config.threshold.into();
    let status = if has_quorum { Status::Warning } else { Status::Fault };
    let remedy = format!(
        "Start it, or correct its `url` and `access_token`. Signing needs {} nodes.",
        config.threshold
    );
    let mut findings = Vec::new();
    for ((id, answer), node) in answers.into_iter().zip(&config.nodes) {
        let (name, at) = (format!("key node {id}"), node.url.origin().ascii_serialization());
        findings.push(match answer {
            Ok(()) => Check(&name).ok(format!("{at} answers")),
            Err(cause) => Check(&name).bad(status, format!("{at} failed: {cause}"), &remedy),
        });
    }
    findings
}
