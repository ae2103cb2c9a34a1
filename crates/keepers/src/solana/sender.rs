//! Sends what each vault needs next: its opening, the key updates that it lacks, and then its operations.
//!
//! A vault has one transaction in flight, whose bytes are stored before they are broadcast. Another is signed
//! only when that one has landed or can land no more, and the vault's nonce lets an operation run once.

use std::time::Duration;

use alloy::primitives::{Address, B256, Keccak256};
use futures::future::join_all;
use holdfast_api::{OperationStatus, SolanaOperationState};
use holdfast_protocol::KeyUpdate;
use holdfast_solana::client::{self, Fate, Standing};
use holdfast_solana::{Instruction, Step, approvals_address, discard};
use holdfast_store::{Flight, VaultProgress, VaultWork, WaitingSolanaOperation, unix_time};

use super::look::{Look, attempt_id};
use super::submit::state;
use super::{Result, VaultError, Vaults, allowance};
use crate::repeat;

/// A slot.
const POLL: Duration = Duration::from_millis(400);
const VAULTS_AT_ONCE: u32 = 32;
/// How often work may land and fail, which costs its fee each time.
const MAX_FAILURES: u32 = 3;
/// In seconds.
const PAUSE_AFTER_ERROR: u64 = 2;
const PAUSE_AFTER_REFUSAL: u64 = 60 * 60;
/// More than any one transaction takes in fees and rent.
const PAYERS_FLOAT: u64 = 20_000_000;

enum Job<'a> {
    Open,
    Update(&'a KeyUpdate),
    Operation(&'a WaitingSolanaOperation),
}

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

    /// Broadcasts the transaction in flight again, or records what became of it.
    async fn follow_flight(&self, account: Address, mut progress: VaultProgress) -> Result<Option<Fate>> {
        let Some(mut work) = progress.work.take() else { return Ok(None) };
        let Some(flight) = work.flight.take() else { return Ok(None) };
        let fate = self.payer.rpc.fate(&flight.id, flight.last_valid_height).await?;
        let mut outcome = None;
        let slot = match &fate {
            Fate::Pending => {
                return Ok(self.payer.rpc.broadcast(&flight.bytes).await.map(|()| Some(fate))?);
            }
            Fate::Landed { slot } if flight.ends_work => {
                let executed = state(work.digest, OperationStatus::Executed);
                outcome = Some(SolanaOperationState { transaction: Some(flight.id), ..executed });
                slot
            }
            Fate::Landed { slot } => {
                work.done += 1;
                slot
            }
            Fate::Failed { slot, cause } => {
                tracing::info!(%account, transaction = flight.id, %cause, "a Solana transaction failed");
                work.failures += 1;
                slot
            }
            Fate::Expired { slot } => slot,
        };
        (progress.slot, progress.work) = (progress.slot.max(*slot), Some(work).filter(|_| outcome.is_none()));
        self.save(account, &progress, outcome).await?;
        Ok(Some(fate))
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

    /// Signs, stores and broadcasts the first transaction of these steps that has yet to land.
    async fn send_next(
        &self,
        look: &Look,
        mut progress: VaultProgress,
        digest: B256,
        steps: Vec<Step>,
        is_urgent: bool,
    ) -> Result<()> {
        let transactions = self.payer.pack(steps)?;
        let plan = fingerprint(&transactions);
        let begun = progress.work.as_ref().filter(|work| work.digest == digest);
        let failures = begun.map_or(0, |work| work.failures);
        let done = begun.filter(|work| work.plan == plan).map_or(0, |work| work.done);
        let next =
            transactions.get(done).filter(|_| failures < MAX_FAILURES).ok_or(VaultError::FailedOnChain)?;

        let signed = self.unless_short(self.payer.sign(next, look.now.slot, is_urgent).await).await?;
        let flight = Flight {
            id: signed.id,
            bytes: signed.bytes.clone().into(),
            last_valid_height: signed.last_valid_height,
            ends_work: done + 1 == transactions.len(),
        };
        progress.work = Some(VaultWork { digest, plan, done, failures, flight: Some(flight) });
        self.save(look.vault.account, &progress, Some(state(digest, OperationStatus::Sent))).await?;
        Ok(self.payer.rpc.broadcast(&signed.bytes).await?)
    }

    /// Ends the work that has begun, if `next` is other work. It is true if that was so.
    async fn take_back_rent(&self, look: &Look, next: Option<B256>) -> Result<bool> {
        let progress = &look.followed.progress;
        let Some(work) = progress.work.as_ref().filter(|work| Some(work.digest) != next) else {
            return Ok(false);
        };
        let (program, payer) = (look.vault.site.program, self.payer.address());
        let approvals = approvals_address(program, payer, work.digest);
        if self.payer.rpc.lamports(approvals, look.now.slot).await? > 0 && !work.digest.is_zero() {
            // Without it only some rent is lost, so it is neither stored nor followed.
            let signed = self.payer.sign(&discard(program, payer, work.digest), look.now.slot, false).await;
            match signed {
                Ok(signed) => self.payer.rpc.broadcast(&signed.bytes).await?,
                Err(error) => tracing::warn!(%approvals, %error, "the rent of some approvals stays there"),
            }
        }
        self.save(look.vault.account, &VaultProgress { work: None, ..progress.clone() }, None).await?;
        Ok(true)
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

    /// A payer that has run dry makes simulations fail, which is no fault of the work.
    pub(super) async fn unless_short<T>(&self, outcome: client::Result<T>) -> Result<T> {
        if outcome.is_err() {
            self.payer.check_funds(PAYERS_FLOAT, 0).await?;
        }
        Ok(outcome?)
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

    async fn save(
        &self,
        account: Address,
        progress: &VaultProgress,
        of: Option<SolanaOperationState>,
    ) -> Result<()> {
        let mut write = self.store.write().await?;
        write.set_vault_progress(account, progress).await?;
        if let Some(operation) = of {
            write.set_solana_operation(&operation).await?;
        }
        Ok(write.commit().await?)
    }

    async fn schedule(&self, account: Address, revision: u64, pause: u64) -> crate::Result<()> {
        let mut write = self.store.write().await?;
        write.schedule_vault_check(account, revision, unix_time().saturating_add(pause)).await?;
        Ok(write.commit().await?)
    }
}

impl Job<'_> {
    /// What its signers signed, or zero.
    fn digest(&self, account: Address) -> B256 {
        match self {
            Self::Open => B256::ZERO,
            Self::Update(update) => update.digest(account).unwrap_or_default(),
            Self::Operation(operation) => operation.id,
        }
    }
}

/// Key updates go first, so that a key which the account has removed gets nothing more sent.
fn next_job<'a>(look: &'a Look, waiting: Option<&'a WaitingSolanaOperation>) -> Option<Job<'a>> {
    let is_due =
        |update| look.refused_at(update).is_none_or(|time| time + PAUSE_AFTER_REFUSAL <= unix_time());
    match look.hope() {
        _ if !look.now.is_open => waiting.map(|_| Job::Open),
        Standing::Needs(update) if is_due(update) && !is_held_up(look) => Some(Job::Update(update)),
        _ => waiting.map(Job::Operation),
    }
}

/// Whether the update that the vault needs must wait for the next day's allowance.
fn is_held_up(look: &Look) -> bool {
    let Standing::Needs(update) = look.hope() else { return false };
    !has_begun(look, update)
        && allowance::spend(look.followed.progress.updates, update, unix_time()).is_none()
}

fn has_begun(look: &Look, update: &KeyUpdate) -> bool {
    let digest = Job::Update(update).digest(look.vault.account);
    look.followed.progress.work.as_ref().is_some_and(|work| work.digest == digest)
}

fn fingerprint(transactions: &[Vec<Instruction>]) -> B256 {
    let mut hash = Keccak256::new();
    for instructions in transactions {
        hash.update(instructions.len().to_be_bytes());
        instructions.iter().for_each(|instruction| hash.update(&instruction.data));
    }
    hash.finalize()
}
