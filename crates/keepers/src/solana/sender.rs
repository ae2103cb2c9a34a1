//! Tends each vault that is due: it opens it, sends the key updates that it lacks, and then its operations.

use std::time::Duration;

use alloy::primitives::Address;
use futures::future::join_all;
use holdfast_api::{OperationStatus, SolanaOperationState};
use holdfast_solana::client::{Fate, Standing};
use holdfast_store::{VaultProgress, WaitingSolanaOperation, unix_time};

use super::job::{Job, has_begun, is_held_up, next_job};
use super::look::{Look, attempt_id};
use super::submit::state;
use super::{Result, VaultError, Vaults, allowance};
use crate::repeat;

/// A slot.
const POLL: Duration = Duration::from_millis(400);
const VAULTS_AT_ONCE: u32 = 32;
/// In seconds.
const PAUSE_AFTER_ERROR: u64 = 2;

impl Vaults {
    pub(super) async fn keep_sending(&self) {
        repeat("Solana", POLL, self.work.rung(), || self.round()).await;
    }

    async fn round(&self) -> crate::Result<bool> {
        let due = self.store.due_vaults(unix_time(), VAULTS_AT_ONCE).await?;
        let outcomes = join_all(due.into_iter().map(|account| self.tend_or_put_off(account))).await;
        Ok(outcomes.into_iter().collect::<crate::Result<Vec<bool>>>()?.contains(&true))
    }

    async fn tend_or_put_off(&self, account: Address) -> crate::Result<bool> {
        let Some(followed) = self.store.followed_vault(account).await? else { return Ok(false) };
        match self.tend(account, followed.progress).await {
            Ok(has_moved) => Ok(has_moved),
            Err(error) => {
                tracing::warn!(%account, %error, "a Solana vault is held up");
                self.schedule(account, followed.revision, PAUSE_AFTER_ERROR).await.map(|()| false)
            }
        }
    }

    /// One step. It is false while a transaction is pending.
    async fn tend(&self, account: Address, progress: VaultProgress) -> Result<bool> {
        self.check_site().await?;
        let fate = self.follow_flight(account, progress).await?;
        if fate == Some(Fate::Pending) {
            return Ok(false);
        }
        let look = self.look(account).await?;
        self.tell(&look).await?;
        let waiting = self.store.oldest_waiting_solana_operation(account).await?;
        if let Some(operation) = waiting.as_ref().filter(|operation| look.has_run(operation.id)) {
            self.save(account, &look.followed.progress, Some(state(operation.id, OperationStatus::Executed)))
                .await?;
            return Ok(true);
        }

        let job = next_job(&look, waiting.as_ref());
        let is_urgent = matches!(fate, Some(Fate::Expired { .. }));
        if self.take_back_rent(&look, job.as_ref().map(|job| job.digest(account))).await? {
            return Ok(true);
        }
        let Some(job) = job else {
            let watch = self.watch_interval.as_secs().max(1);
            let pause = match look.standing() {
                Standing::Ripening { ready_at } => ready_at.saturating_sub(look.now.time).clamp(1, watch),
                _ => watch,
            };
            self.schedule(account, look.followed.revision, pause).await?;
            return Ok(true);
        };
        match self.work_on(&look, &job, is_urgent).await {
            Err(error) if error.is_final() => self.give_up(&look, &job, waiting.as_ref(), error).await?,
            other => other?,
        }
        Ok(true)
    }

    async fn work_on(&self, look: &Look, job: &Job<'_>, is_urgent: bool) -> Result<()> {
        let (vault, payer) = (&look.vault, self.payer.address());
        let digest = job.digest(vault.account);
        let mut progress = look.followed.progress.clone();
        let steps = match *job {
            Job::Open => vec![vault.open(payer)],
            Job::Update(update) => {
                if !has_begun(look, update) {
                    // The count is stored with the first transaction, so a refusal before that costs nothing.
                    progress.updates = allowance::spend(progress.updates, update, unix_time())
                        .ok_or(VaultError::OverBudget("the account's"))?;
                }
                let mut update = update.clone();
                if let Some(signature) = update.signature_mut() {
                    *signature = self.with_current_cosignature(look, signature, digest).await?;
                }
                vault.update(payer, &update)?
            }
            Job::Operation(&WaitingSolanaOperation { id, ref request, cost }) => {
                // The update that waits for tomorrow may be the one that removes this signer.
                if is_held_up(look) && *request.signature.keys() != look.keys {
                    return Err(VaultError::WrongKeys);
                }
                self.check_authority(look, id, request, 0).await?;
                let plan = self.plan(look, id, request).await?;
                if plan.cost > cost {
                    let mut write = self.store.write().await?;
                    self.charge(&mut write, look, (id, request), plan.cost).await?;
                    write.commit().await?;
                }
                plan.steps
            }
        };
        self.send_next(look, progress, digest, steps, is_urgent).await
    }

    async fn give_up(
        &self,
        look: &Look,
        job: &Job<'_>,
        waiting: Option<&WaitingSolanaOperation>,
        error: VaultError,
    ) -> Result<()> {
        let (account, mut progress) = (look.vault.account, look.followed.progress.clone());
        tracing::info!(%account, %error, "a Solana vault refused work");
        if let Job::Update(update) = job {
            progress.refused = Some((attempt_id(update), unix_time()));
            return self.save(account, &progress, None).await;
        }
        let Some(WaitingSolanaOperation { id, .. }) = waiting else { return Err(error) };
        // Someone else may have sent it since the look, and made the simulation fail.
        if self.look(account).await?.has_run(*id) {
            return Ok(());
        }
        let failed =
            SolanaOperationState { failure: Some(error.into()), ..state(*id, OperationStatus::Failed) };
        self.save(account, &progress, Some(failed)).await
    }

    async fn tell(&self, look: &Look) -> Result<()> {
        let notices = look.notices();
        if look.now.is_open && !notices.is_empty() {
            let mut write = self.store.write().await?;
            write.notify(look.vault.account, &notices).await?;
            write.commit().await?;
        }
        Ok(())
    }

    async fn schedule(&self, account: Address, revision: u64, pause: u64) -> crate::Result<()> {
        let mut write = self.store.write().await?;
        write.schedule_vault_check(account, revision, unix_time().saturating_add(pause)).await?;
        Ok(write.commit().await?)
    }
}
