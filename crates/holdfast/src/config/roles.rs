//! The `[roles]` table. No address depends on it.

use alloy::primitives::Address;
use holdfast_chain::deploy;
use holdfast_protocol::json;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Roles {
    executors: Vec<Executor>,
    #[serde(with = "json::optional_address")]
    signer_admin: Option<Address>,
    #[serde(with = "json::optional_address")]
    co_signer: Option<Address>,
}

#[derive(Serialize, Deserialize)]
#[serde(transparent)]
struct Executor(#[serde(with = "json::address")] Address);

impl Roles {
    pub fn of(deploy::Roles { executors, signer_admin, co_signer }: deploy::Roles) -> Self {
        Self { executors: executors.into_iter().map(Executor).collect(), signer_admin, co_signer }
    }

    pub fn wanted(&self) -> deploy::Roles {
        let executors = self.executors.iter().map(|executor| executor.0).collect();
        deploy::Roles { executors, signer_admin: self.signer_admin, co_signer: self.co_signer }
    }

    pub(super) fn holders(&self) -> impl Iterator<Item = (&'static str, Option<Address>)> {
        let executors = self.executors.iter().map(|executor| ("executors", Some(executor.0)));
        executors.chain([("signer_admin", self.signer_admin), ("co_signer", self.co_signer)])
    }
}
