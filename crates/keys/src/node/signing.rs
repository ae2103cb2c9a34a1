//! A signer's two rounds. The first decides, and fixes the message.

use alloy_primitives::{B256, Bytes};
use holdfast_protocol::Signable;

use super::store::Row;
use super::{Node, guard};
use crate::frost::Secret;
use crate::secret::random;
use crate::transcript::of;
use crate::wire::{CheckApiKey, Commit, Commitment, Sign};
use crate::{Payload, Purpose, Refusal};

pub struct Committed {
    purpose: Purpose,
    share: Secret,
    nonces: Secret,
    message: Vec<u8>,
}

impl Node {
    pub(super) async fn commit(&self, request: Commit) -> Result<Commitment, Refusal> {
        let Commit { enrolment, version, purpose, payload, credentials } = request;
        let Row { certificate, shares } = self.store.get(enrolment).await?;
        let enrolment = certificate.enrolment;
        if enrolment.version < version {
            return Err(Refusal::WrongVersion);
        }
        let message = payload.message(&enrolment, purpose)?;
        self.may_sign(&enrolment, &payload, &credentials).await?;
        if let Payload::Account(Signable::Grant { chain_id, grant }) = &payload {
            self.check_grant_date(*chain_id, grant.nonce).await?;
        }

        let share = of(&shares, purpose)?.clone();
        let (nonces, commitment) = purpose.scheme().commit(&share)?;
        let session = B256::new(*random());
        self.committed.put(session, Committed { purpose, share, nonces, message })?;
        Ok(Commitment { session, commitment })
    }

    pub(super) async fn sign(&self, Sign { session, commitments }: Sign) -> Result<Bytes, Refusal> {
        let Committed { purpose, share, nonces, message } = self.committed.take(session)?;
        if commitments.len() != usize::from(self.roster.threshold) {
            return Err(Refusal::invalid("there must be as many signers as the threshold"));
        }
        purpose.scheme().sign(&share, nonces, &message, &commitments)
    }

    pub(super) async fn check_api_key(&self, request: CheckApiKey) -> Result<(), Refusal> {
        guard::check_api_key(&self.store.get(request.enrolment).await?.certificate.enrolment, &request.grant)
    }
}
