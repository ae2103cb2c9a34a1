//! A delegated key's operations. The service adds the stored grant, so the key sends only its own proof.

use alloy::primitives::Log;
use alloy::sol_types::SolEvent;
use holdfast_api::{OperationState, SubmitOperation};
use holdfast_protocol::contracts::AccountInterface::OperationExecuted;
use holdfast_relayer::{MAX_JOB_BYTES, Rejected};
use holdfast_store::{Job, Lane};

use crate::{DelegationError, Engine, Result};

impl Engine {
    pub(crate) async fn submit_delegated(&self, request: SubmitOperation) -> Result<OperationState> {
        let SubmitOperation { chain_id, account, operation, signature: proof } = request;
        let (chain, id) = (self.chain(chain_id)?, operation.digest(account, chain_id));
        let key = self.stored_grant(account, operation.actor).await?;
        if key.chain_id != chain_id {
            return Err(DelegationError::OtherChain(key.id, key.chain_id).into());
        }
        key.grant.verify_proof(id, &proof)?;
        // Sending it again reports its state, even if the key has ended since.
        if let Some((state, _)) = self.store.job_state(id).await? {
            return Ok(state);
        }

        let picture = self.picture(account).await?;
        let signature = self.standing(&picture, chain).await?.require_active(&key)?;
        let data = key.grant.calldata(&signature, &operation, proof).map_err(Rejected::from)?;
        if data.len() > MAX_JOB_BYTES {
            return Err(Rejected::TooLarge(data.len()).into());
        }
        let lane = Lane { authority: operation.authority, actor: operation.actor, number: operation.lane };
        let job = Job {
            id,
            account,
            target: account,
            data,
            salt: Some(picture.account.first_keys.hash()),
            evidence: Log { address: account, data: OperationExecuted { digest: id }.encode_log_data() },
            nonce: Some((lane, operation.sequence)),
        };
        let prerequisites = picture.prerequisites(chain_id).await?;
        Ok(chain.relayer.queue_operation(job, &operation, prerequisites).await?)
    }
}
