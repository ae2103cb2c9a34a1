//! The keeper: it looks at an account only when something has happened to its keys, or is under way.

use std::time::Duration;

use alloy::primitives::Address;
use futures::future::join_all;
use holdfast_api::KeyStatus;
use holdfast_protocol::{KeyUpdate, Refusal};
use holdfast_relayer::Rejected;
use holdfast_store::unix_time;
use tokio::time::timeout;

use super::timeline::Step;
use super::{OnChain, Picture};
use crate::{Engine, Result, repeat};

const ACCOUNTS_PER_ROUND: u32 = 32;
/// One chain's silent node must not hold up the others' updates, or anyone's notifications.
const CHAIN_TIMEOUT: Duration = Duration::from_secs(8);
const SECONDS_TO_RETRY: u64 = 3;
const SECONDS_TO_RETRY_UNSPONSORED: u64 = 120;
/// A refused update is only simulated again, which is free, in case its signer's contract has arrived.
const SECONDS_TO_RETRY_STUCK: u64 = 600;

/// What has come of bringing one chain up to date.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    NothingToDo,
    UnderWay,
    /// A proposal has to wait until this time on the chain.
    Ripening(u64),
    /// Nothing that it lacks holds there.
    Stuck,
    /// The sponsorship policy has no room for it now.
    NotSponsored,
    Unknown,
}

impl Engine {
    pub(crate) async fn keep_keys_in_step(&self) {
        repeat("key sync", self.tuning.poll, &self.key_work, || self.check_due_accounts()).await;
    }

    async fn check_due_accounts(&self) -> Result<bool> {
        let due = self.store.due_key_checks(unix_time(), ACCOUNTS_PER_ROUND).await?;
        let results = join_all(due.iter().map(|account| self.check_keys(*account))).await;
        for (account, result) in due.iter().zip(results) {
            if let Err(error) = result {
                tracing::error!(%account, %error, "an account's keys cannot be checked");
                let mut write = self.store.write().await?;
                write.schedule_key_check(*account, Some(unix_time() + SECONDS_TO_RETRY)).await?;
                write.commit().await?;
            }
        }
        Ok(!due.is_empty())
    }

    /// The account stays due until a check has run through with nothing changing under it.
    async fn check_keys(&self, account: Address) -> Result<()> {
        let picture = self.picture(account).await?;
        let mut write = self.store.write().await?;
        write.notify(account, &picture.notices()).await?;
        let is_current = picture.save(&mut write).await?;
        write.commit().await?;
        if !is_current || picture.has_unsaved_steps() {
            return Ok(());
        }

        let progress = join_all(picture.chains.iter().map(|on| picture.push_in_time(on))).await;
        let mut write = self.store.write().await?;
        if !picture.save(&mut write).await? {
            return Ok(());
        }
        let mut waits = Vec::new();
        for (on, progress) in picture.chains.iter().zip(progress) {
            let here = Some(on.timeline.version().into());
            let was_stuck = on.row.is_some_and(|row| row.stuck_at == here);
            let (ripens_at, stuck_at, wait) = match progress {
                Progress::NothingToDo => (None, None, None),
                Progress::UnderWay => (None, None, Some(SECONDS_TO_RETRY)),
                Progress::NotSponsored => (None, None, Some(SECONDS_TO_RETRY_UNSPONSORED)),
                Progress::Ripening(time) => (Some(time), None, None),
                // The check that follows at once tells the user.
                Progress::Stuck => (None, here, Some(if was_stuck { SECONDS_TO_RETRY_STUCK } else { 0 })),
                Progress::Unknown => (None, here.filter(|_| was_stuck), Some(SECONDS_TO_RETRY)),
            };
            write.set_key_progress(account, on.chain.id, ripens_at, stuck_at).await?;
            waits.extend(wait);
        }
        write.schedule_key_check(account, waits.iter().min().map(|wait| unix_time() + wait)).await?;
        Ok(write.commit().await?)
    }
}

impl Picture<'_> {
    async fn push_in_time(&self, on: &OnChain<'_>) -> Progress {
        let result = timeout(CHAIN_TIMEOUT, self.push(on)).await.unwrap_or(Ok(Progress::Unknown));
        result.unwrap_or_else(|error| {
            tracing::warn!(account = %self.account.address, chain = on.chain.id, %error, "key sync is held up");
            Progress::Unknown
        })
    }

    async fn push(&self, on: &OnChain<'_>) -> Result<Progress> {
        if on.row.is_none() {
            return Ok(Progress::Unknown);
        }
        let mut steps = self.missing(on);
        steps.extend(self.completion(on));
        if steps.is_empty() || self.status(on) == KeyStatus::Deferred {
            return Ok(Progress::NothingToDo);
        }
        let verdicts = self.send(on, &steps, &self.jobs(on, &steps).await?).await?;
        if verdicts.iter().any(Result::is_ok) {
            return Ok(Progress::UnderWay);
        }
        if verdicts.iter().any(|verdict| matches!(verdict, Err(Rejected::QueueFull))) {
            return Ok(Progress::Unknown);
        }
        if let Some(Err(reason)) =
            verdicts.iter().find(|verdict| matches!(verdict, Err(Rejected::NotSponsored(_))))
        {
            tracing::info!(account = %self.account.address, chain = on.chain.id, %reason, "a key update waits");
            return Ok(Progress::NotSponsored);
        }
        let ripens_at = verdicts.iter().find_map(|verdict| match verdict {
            Err(Rejected::ByChain(Refusal::ProposalNotReady { ready_at })) => Some(*ready_at),
            _ => None,
        });
        Ok(match ripens_at {
            Some(time) => Progress::Ripening(time),
            // They also fail if the chain has just taken them. Then the follower outdates this picture.
            None if on.chain.following.catch_up(&self.account).await => Progress::Stuck,
            None => Progress::Unknown,
        })
    }

    /// Of the one proposal that all chains complete, so that the keeper itself never makes a fork.
    fn completion(&self, on: &OnChain) -> Option<Step> {
        let has_arrived = |id| self.chains.iter().any(|on| on.ready_at.contains_key(&id));
        let oldest = self.main.pending().into_iter().find(|proposal| has_arrived(proposal.id))?;
        on.timeline.pending().contains(&oldest).then(|| {
            let (version, keys, proposer) = (self.main.version(), oldest.keys, oldest.proposer);
            Step::new(
                self.account.address,
                KeyUpdate::Completion { version, keys, proposer, proposal: oldest.id },
            )
        })
    }
}
