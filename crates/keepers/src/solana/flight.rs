//! A vault has one transaction in flight, whose bytes are stored before they are broadcast. Another is signed
//! only when that one has landed or can land no more, and the vault's nonce lets an operation run once.

use alloy::primitives::{Address, B256, Keccak256};
use holdfast_api::{OperationStatus, SolanaOperationState};
use holdfast_solana::client::{self, Fate};
use holdfast_solana::{Instruction, Step, approvals_address, discard};
use holdfast_store::{Flight, VaultProgress, VaultWork};

use super::look::Look;
use super::submit::state;
use super::{Result, VaultError, Vaults};

/// How often work may land and fail, which costs its fee each time.
const MAX_FAILURES: u32 = 3;
/// More than any one transaction takes in fees and rent.
const PAYERS_FLOAT: u64 = 20_000_000;

impl Vaults {
    /// Broadcasts the transaction in flight again, or records what became of it.
    pub(super) async fn follow_flight(
        &self,
        account: Address,
        mut progress: VaultProgress,
    ) -> Result<Option<Fate>> {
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

    /// Signs, stores and broadcasts the first transaction of these steps that has yet to land.
    pub(super) async fn send_next(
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
    pub(super) async fn take_back_rent(&self, look: &Look, next: Option<B256>) -> Result<bool> {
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

    /// A payer that has run dry makes simulations fail, which is no fault of the work.
    pub(super) async fn unless_short<T>(&self, outcome: client::Result<T>) -> Result<T> {
        if outcome.is_err() {
            self.payer.check_funds(PAYERS_FLOAT, 0).await?;
        }
        Ok(outcome?)
    }

    pub(super) async fn save(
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
}

fn fingerprint(transactions: &[Vec<Instruction>]) -> B256 {
    let mut hash = Keccak256::new();
    for instructions in transactions {
        hash.update(instructions.len().to_be_bytes());
        instructions.iter().for_each(|instruction| hash.update(&instruction.data));
    }
    hash.finalize()
}
