//! `holdfast deploy plan`.

use std::fmt;

use alloy::primitives::Address;
use anyhow::Result;
use holdfast_protocol::deployment::{Deployment, Step};
use holdfast_protocol::json;
use serde::Serialize;

use crate::config::ConfigOption;
use crate::output::{self, Table};

#[derive(Serialize)]
struct Report {
    deployment: Deployment,
    contracts: Vec<Contract>,
    #[serde(skip)]
    heading: String,
}

#[derive(Serialize)]
struct Contract {
    name: &'static str,
    #[serde(with = "json::address")]
    address: Address,
    #[serde(skip_serializing_if = "Option::is_none")]
    nonce: Option<u64>,
}

pub fn run(config: &ConfigOption, json: bool) -> Result<()> {
    let chosen = config.read()?;
    let plan = chosen.settings.plan();
    let way = match chosen.settings.reserved_nonces {
        Some(first) => format!("the reserved nonces of {}", first.deployer),
        None => "CREATE2".into(),
    };
    let contracts = plan.steps.into_iter().map(|Step { name, address, reserved, .. }| Contract {
        name,
        address,
        nonce: reserved.map(|reserved| reserved.nonce),
    });
    let heading = format!("Deployment  {}\nCreated by  {way}\n", chosen.description);
    output::print(&Report { deployment: plan.deployment, contracts: contracts.collect(), heading }, json)
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::new(["contract", "address", "created by"], &[]);
        for Contract { name, address, nonce } in &self.contracts {
            table.row([name, address, &nonce.map_or("CREATE2".into(), |nonce| format!("nonce {nonce}"))]);
        }
        write!(f, "{}\n{table}", self.heading)
    }
}
