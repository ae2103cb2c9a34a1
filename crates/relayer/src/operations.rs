//! The checks that an operation passes before it costs any gas.

use std::sync::Arc;

use alloy::primitives::{Address, B256, Log, U256};
use alloy::sol_types::SolEvent;
use holdfast_api::{OperationState, OperationStatus, Sequence};
use holdfast_protocol::contracts::AccountInterface;
use holdfast_protocol::{Authority, Operation, Proof, Refusal, Signature};
use holdfast_store::{Job, Lane, StoredAccount};

use crate::admission::{Answer, Kind, Request};
use crate::{MAX_JOB_BYTES, Rejected, Relayer, Result, time_at};

impl Relayer {
    /// Returns once the operation is stored. One that was stored before is left as it is.
    ///
    /// `prerequisites` are jobs of the account that must run first, such as deferred key updates. They
    /// are queued only with the operation.
    pub async fn submit_operation(
        self: &Arc<Self>,
        account: &StoredAccount,
        operation: &Operation,
        signature: &[u8],
        prerequisites: Vec<Job>,
    ) -> Result<OperationState> {
        let job = self.job_of(account.address, account.first_keys.hash(), operation, signature);
        self.queue_operation(job.inspect_err(|_| self.counts.refused.add(1))?, operation, prerequisites).await
    }

    /// The same for an operation that has been made into a job.
    pub async fn queue_operation(
        self: &Arc<Self>,
        job: Job,
        operation: &Operation,
        prerequisites: Vec<Job>,
    ) -> Result<OperationState> {
        let (id, account, mut jobs) = (job.id, job.account, prerequisites);
        jobs.push(job);
        let request = Request { account, jobs, kind: Kind::Operation { deadline: operation.deadline } };
        match self.take_in(request).await? {
            Answer::Known(state) => Ok(state),
            Answer::Verdicts(mut verdicts) => match verdicts.pop() {
                Some(Err(rejected)) => Err(self.clarify(rejected, account, operation).await?.into()),
                _ => Ok(OperationState { id, status: OperationStatus::Queued, tx_hash: None, failure: None }),
            },
        }
    }

    /// The lane's next free number, counting operations that wait, and those that a reorg may have just undone.
    pub async fn next_sequence(&self, account: Address, lane: Lane) -> Result<Sequence> {
        // The queue first: an operation that leaves it meanwhile is then counted by the chain.
        let claimed = self.store.claimed_sequences(self.chain_id(), account).await?;
        let (head, has_code) = tokio::try_join!(self.node.head(), self.node.has_code(account))?;
        let mut sequence = match (has_code, lane.authority) {
            (false, _) => 0,
            (true, Authority::Delegated) => {
                self.node
                    .read(account, AccountInterface::grantStateCall { grant: lane.actor })
                    .await?
                    .sequence
            }
            (true, authority) => {
                let (authority, actor, lane) = (authority as u8, lane.actor, lane.number);
                self.node.read(account, AccountInterface::nextSequenceCall { authority, actor, lane }).await?
            }
        };
        while claimed.contains(&(lane, sequence)) {
            sequence += 1;
        }
        Ok(Sequence { sequence, time: time_at(&head) })
    }

    /// Makes the checks that need no node.
    fn job_of(
        &self,
        account: Address,
        salt: B256,
        operation: &Operation,
        signature: &[u8],
    ) -> Result<Job, Rejected> {
        let signature = Signature::unpack(signature)?;
        let data = operation.calldata(&signature)?;
        if data.len() > MAX_JOB_BYTES {
            return Err(Rejected::TooLarge(data.len()));
        }
        if signature.proofs().any(|(_, proof)| *proof == Proof::Caller) {
            return Err(Rejected::CallerProof);
        }
        let sent_to = self.chain_id();
        let digest = operation.digest(account, sent_to);
        signature.verify(digest).map_err(|error| {
            let holds_on = |chain_id: &&u64| signature.verify(operation.digest(account, **chain_id)).is_ok();
            let other = self.chain_ids.iter().find(holds_on);
            other.map_or(error.into(), |&signed_for| Rejected::WrongChain { signed_for, sent_to })
        })?;

        let lane = Lane { authority: operation.authority, actor: operation.actor, number: operation.lane };
        let event = AccountInterface::OperationExecuted { digest };
        Ok(Job {
            id: digest,
            account,
            target: account,
            data,
            salt: Some(salt),
            evidence: Log { address: account, data: event.encode_log_data() },
            nonce: Some((lane, operation.sequence)),
        })
    }

    /// A call that sends more ether than there is fails without a reason.
    async fn clarify(&self, rejected: Rejected, account: Address, operation: &Operation) -> Result<Rejected> {
        let ether: U256 = operation.calls.iter().map(|call| U256::from(call.value)).sum();
        let is_silent = matches!(rejected, Rejected::ByChain(Refusal::Silent));
        if is_silent && ether > self.node.ether_balance(account).await? {
            return Ok(Rejected::ByChain(Refusal::InsufficientBalance));
        }
        Ok(rejected)
    }
}
