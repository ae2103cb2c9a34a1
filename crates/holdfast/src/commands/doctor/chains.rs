//! One chain's nodes, contracts, roles and balances.

use alloy::primitives::U256;
use anyhow::Result;
use futures::future::{join_all, try_join_all};
use holdfast_chain::deploy::{Code, compare_code, duties};
use holdfast_chain::{Block, ErrorClass, Node, NodeError};
use holdfast_protocol::contracts::CoSigner;
use holdfast_protocol::{ETHER_DECIMALS, input};
use holdfast_server::{self as server, ChainConfig};
use holdfast_store::unix_time;
use url::Url;

use super::{Check, Finding, Status};
use crate::config::{Chain, Config};

/// In seconds.
const STALE_HEAD: u64 = 5 * 60;

pub async fn examine(
    file: &Config,
    config: &server::Config,
    chain: &Chain,
    served: &ChainConfig,
) -> Vec<Finding> {
    let name = &chain.name;
    let answers = join_all(served.rpcs.iter().map(|url| ask(chain.chain_id, url))).await;
    let working = answers.iter().flatten().max_by_key(|(_, head)| head.number).map(|(node, _)| node);
    let mut findings = Vec::new();
    for (index, (url, answer)) in served.rpcs.iter().zip(&answers).enumerate() {
        findings.push(node(&Check(&format!("{name} node {}", index + 1)), url, answer, working.is_some()));
    }
    let Some(node) = working else { return findings };

    let on_chain = OnChain { file, config, chain, served, node };
    if let Err(error) = on_chain.examine(&mut findings).await {
        let remedy = "Run this again. The node must take state overrides in `eth_call`.";
        findings.push(Check(name).fault(error, remedy));
    }
    findings
}

async fn ask(chain_id: u64, url: &Url) -> Result<(Node, Block), NodeError> {
    let node = Node::new(chain_id, url.clone())?;
    let head = node.head().await?;
    Ok((node, head))
}

/// Only the URL's origin is shown, since the rest may be a provider's key.
fn node(check: &Check, url: &Url, answer: &Result<(Node, Block), NodeError>, one_works: bool) -> Finding {
    let at = url.origin().ascii_serialization();
    match answer {
        Ok((_, head)) => match unix_time().saturating_sub(head.time) {
            age if age > STALE_HEAD => check.warning(
                format!("the latest block at {at} is {} minutes old", age / 60),
                "See that the node is in sync, and that this machine's clock is right.",
            ),
            _ => check.ok(format!("{at} is at block {}", head.number)),
        },
        Err(error) => {
            let is_bearable = one_works && error.class != ErrorClass::WrongChain;
            let status = if is_bearable { Status::Warning } else { Status::Fault };
            check.bad(
                status,
                format!("{at} failed: {}", error.message),
                "Start that node, or correct the chain's `rpc`.",
            )
        }
    }
}

struct OnChain<'a> {
    file: &'a Config,
    config: &'a server::Config,
    chain: &'a Chain,
    served: &'a ChainConfig,
    node: &'a Node,
}

impl OnChain<'_> {
    async fn examine(&self, findings: &mut Vec<Finding>) -> Result<()> {
        let name = &self.chain.name;
        let contracts = self.contracts(&Check(&format!("{name} contracts"))).await?;
        let has_release = contracts.status == Status::Ok;
        findings.push(contracts);
        // What other code says of its roles means nothing, and a third party has no say in them.
        if has_release && self.config.users.is_some() {
            findings.push(self.roles(&Check(&format!("{name} roles"))).await?);
        }
        findings.push(self.balances(&Check(&format!("{name} senders"))).await?);
        Ok(())
    }

    async fn contracts(&self, check: &Check<'_>) -> Result<Finding> {
        for (setting, address) in self.chain.contracts() {
            if !self.node.has_code(address).await? {
                let remedy =
                    "Correct it. That changes every account's address, so do it before `deploy apply`.";
                return Ok(check.fault(format!("there is no code at {address}, the `{setting}`"), remedy));
            }
        }
        let steps = self.config.deployment.plan().steps;
        let codes = try_join_all(steps.iter().map(|step| compare_code(self.node, &steps, step))).await?;
        let those = |wanted: Code| -> Vec<_> {
            steps.iter().zip(&codes).filter(|(_, code)| **code == wanted).map(|(step, _)| step.name).collect()
        };
        let (other, missing) = (those(Code::Other), those(Code::Missing));
        Ok(if !other.is_empty() {
            let remedy = "Serve no users on this chain until you know who put that code there.";
            check.fault(format!("the code of {} is not this release's", other.join(", ")), remedy)
        } else if !missing.is_empty() {
            let remedy = format!(
                "Run `holdfast deploy apply --chain {}` with this file, or go back to the file that was deployed.",
                self.chain.name
            );
            check.fault(
                format!("{} of {} are missing, such as {}", missing.len(), steps.len(), missing[0]),
                remedy,
            )
        } else {
            check.ok(format!("all {} have this release's code", steps.len()))
        })
    }

    async fn roles(&self, check: &Check<'_>) -> Result<Finding> {
        let settings = &self.config.deployment;
        if let Some(duty) = duties(self.node, settings, &self.file.roles.wanted()).await?.first() {
            let remedy = "`holdfast deploy verify` prints each call that is missing, with its sender.";
            return Ok(check.fault(format!("still to do: {}", duty.description), remedy));
        }
        let keys = &self.config.co_signer_keys;
        let current = self.node.read(settings.plan().deployment.co_signer, CoSigner::signerCall {}).await?;
        if !keys.is_empty() && keys.iter().all(|key| key.address() != current) {
            let remedy = "Add that key, or set `roles.co_signer` and run `holdfast deploy apply`.";
            return Ok(
                check.fault(format!("CoSigner's key {current} is not in `server.co_signer_keys`"), remedy)
            );
        }
        Ok(check.ok("each is held as the settings say"))
    }

    /// The first sender tops up each other one that falls below the minimum, to twice that.
    async fn balances(&self, check: &Check<'_>) -> Result<Finding> {
        let senders: Vec<_> = self.config.sender_keys.iter().map(|key| key.address()).collect();
        let held = try_join_all(senders.iter().map(|sender| self.node.ether_balance(*sender))).await?;
        let minimum = U256::from(self.served.tuning.min_sender_balance);
        let top_ups = held[1..].iter().filter(|wei| **wei < minimum).map(|wei| minimum * U256::from(2) - wei);
        let needed = top_ups.fold(minimum, U256::saturating_add);
        let total = held.iter().fold(U256::ZERO, |sum, wei| sum.saturating_add(*wei));

        let ether = |wei| input::format_amount(wei, ETHER_DECIMALS);
        let detail =
            format!("{} has {} ether, and all together {}", senders[0], ether(held[0]), ether(total));
        if held[0] >= needed && !total.is_zero() {
            return Ok(check.ok(detail));
        }
        let status = if total.is_zero() { Status::Fault } else { Status::Warning };
        let lacking = ether(needed.saturating_sub(held[0]));
        Ok(check.bad(
            status,
            detail,
            format!("Send more than {lacking} ether to {} on {}.", senders[0], self.chain.name),
        ))
    }
}
