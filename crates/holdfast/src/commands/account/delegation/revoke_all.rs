//! `holdfast account revoke-all`.

use std::fmt;

use anyhow::{Result, ensure};
use holdfast_api::DelegatedKeyStatus;
use holdfast_protocol::Call;
use serde::Serialize;

use crate::commands::account::Session;
use crate::commands::account::request::Outcome;
use crate::output;

#[derive(clap::Args)]
pub struct Args {
    /// Only this chain, by its name or id [default: each of the server's chains]
    #[arg(long)]
    chain: Option<String>,
}

#[derive(Default, Serialize)]
struct Report {
    items: Vec<Outcome>,
    failures: Vec<String>,
}

impl Args {
    pub(in crate::commands::account) async fn run(self, session: Session, json: bool) -> Result<()> {
        let chain_ids = match &self.chain {
            Some(chain) => vec![session.chain(chain)?.chain_id],
            None => every_chain(&session).await?,
        };
        ensure!(
            chain_ids.len() == 1 || session.signing.signers.is_empty(),
            "a file holds one chain's request: run this for each chain, with --chain"
        );
        let mut report = Report::default();
        for &chain_id in &chain_ids {
            match invalidate(&session, chain_id).await {
                Ok(outcome) => report.items.push(outcome),
                Err(error) if chain_ids.len() == 1 => return Err(error),
                Err(error) => {
                    report.failures.push(format!("keys may still work on chain {chain_id}: {error:#}"))
                }
            }
        }
        output::print(&report, json)?;
        ensure!(report.failures.is_empty(), output::Reported(report.failures.join("\n")));
        Ok(())
    }
}

/// A grant needs neither the server nor a deployed account, so one may be held for any chain.
/// Those with known keys come first, so that they wait for no other.
async fn every_chain(session: &Session) -> Result<Vec<u64>> {
    let keys = session.client.delegated_keys(session.account.address).await?;
    let mut chain_ids: Vec<u64> = session.config.chains.iter().map(|chain| chain.chain_id).collect();
    chain_ids.sort_by_key(|&id| {
        !keys.iter().any(|key| key.chain_id == id && key.status != DelegatedKeyStatus::Revoked)
    });
    Ok(chain_ids)
}

async fn invalidate(session: &Session, chain_id: u64) -> Result<Outcome> {
    let account = session.account.address;
    let nonce = session.client.next_nonce(account, chain_id).await?;
    session.end_keys(chain_id, Call::invalidate_nonces(account, nonce)).await
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.items.iter().try_for_each(|outcome| match outcome {
            Outcome::Executed { chain_id, tx_hash, .. } => {
                writeln!(f, "Ended every key on chain {chain_id}, in transaction {tx_hash}")
            }
            unsent => writeln!(f, "{unsent}"),
        })
    }
}
