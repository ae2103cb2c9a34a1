//! What to send, which is the same on an EVM chain and on Solana.

use alloy::primitives::{Address, B256};
use anyhow::{Result, bail};
use holdfast_protocol::{KeyImage, KeyUpdate, Message, RecoveryKit, Role};

use super::report::{Location, Pending, Rejected, Report};
use crate::direct::Signers;

/// Somewhere that keeps the account's keys for itself.
pub trait Place {
    fn location(&self) -> Location;

    async fn read(&self) -> Result<State>;

    /// Whether a proposal that is not pending still needs its rejection here.
    async fn rejects_ahead(&self, proposal: B256) -> Result<bool>;

    /// Gives the transaction. `later_steps` counts in what a payer that is short is asked for.
    async fn send(&mut self, update: &KeyUpdate, later_steps: usize) -> Result<String>;
}

pub struct State {
    pub time: u64,
    pub version: u32,
    pub keys: KeyImage,
    pub pending: Vec<Pending>,
}

pub async fn run(
    mut place: impl Place,
    kit: &RecoveryKit,
    signers: &Signers,
    named: Option<B256>,
) -> Result<Report> {
    let mut state = place.read().await?;
    let (mut replayed, mut rejected) = (Vec::new(), Vec::new());
    let targets = match named {
        _ if signers.is_empty() => Vec::new(),
        None => state.pending.iter().map(|pending| pending.id).collect(),
        Some(id) if state.pending.iter().any(|it| it.id == id) || place.rejects_ahead(id).await? => vec![id],
        Some(_) => Vec::new(),
    };
    if !targets.is_empty() {
        let changes = changes_until_they_may_reject(kit, &state, &signers.ids())?;
        for (index, change) in changes.iter().enumerate() {
            replayed.push(place.send(change, changes.len() - index - 1).await?);
        }
        // A change has ended every proposal that the keys before it could take.
        let targets = if changes.is_empty() { targets } else { still_ahead(named, &state) };
        let State { version, keys, .. } = place.read().await?;
        for (index, &proposal) in targets.iter().enumerate() {
            let signature = signers.sign(&keys, Message::Rejection { proposal }.digest(kit.account))?;
            let rejection = KeyUpdate::Rejection { version, proposal, signature };
            let transaction = place.send(&rejection, targets.len() - index - 1).await?;
            rejected.push(Rejected { id: proposal, transaction });
        }
        // The proposer may have made another meanwhile.
        state = place.read().await?;
    }
    let State { time, pending, .. } = state;
    Ok(Report { account: kit.account, location: place.location(), replayed, rejected, pending, time })
}

fn still_ahead(named: Option<B256>, before: &State) -> Vec<B256> {
    Vec::from_iter(named.filter(|id| before.pending.iter().all(|pending| pending.id != *id)))
}

/// The kit's next changes, up to the one that brings a signer. The operator wrote the kit, so it stops at
/// an adopted proposal, which may be the very recovery that is to be rejected.
fn changes_until_they_may_reject<'a>(
    kit: &'a RecoveryKit,
    state: &State,
    ids: &[Address],
) -> Result<Vec<&'a KeyUpdate>> {
    let may_reject = |keys: &KeyImage| {
        keys.keys.iter().any(|key| ids.contains(&key.id) && matches!(key.role, Role::Sudo | Role::Browser))
    };
    if may_reject(&state.keys) {
        return Ok(Vec::new());
    }
    let is_in_step = kit.history()?.keys_at(state.version) == Some(&state.keys);
    let mut changes: Vec<&KeyUpdate> = (kit.updates.iter())
        .filter(|update| is_in_step && update.version() >= state.version && update.adopted_keys().is_some())
        .take_while(|update| matches!(update, KeyUpdate::Change { .. }))
        .collect();
    let Some(last) = changes.iter().position(|change| change.adopted_keys().is_some_and(may_reject)) else {
        bail!(
            "only a Sudo key or an active Browser key may reject a proposal, and none signs: \
             name one with --key, or take the funds out with `holdfast exit`"
        );
    };
    changes.truncate(last + 1);
    Ok(changes)
}
