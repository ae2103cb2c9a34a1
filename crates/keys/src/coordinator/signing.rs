//! Threshold signing.

use std::collections::BTreeSet;

use alloy_primitives::{Address, B256, B512, Bytes};
use holdfast_protocol::{Proof, Signable, SolanaAddress};

use super::Coordinator;
use super::links::Faults;
use crate::wire::{CheckApiKey, Commit, Sign};
use crate::{ApiKeyGrant, ByNode, Credentials, Enrolment, Error, NodeId, Payload, Purpose, Refusal};

impl Coordinator {
    /// The pair is what `Signature::new` takes.
    pub async fn sign(
        &self,
        enrolment: B256,
        purpose: Purpose,
        signable: &Signable,
        credentials: &Credentials,
    ) -> Result<(Address, Proof), Error> {
        let payload = Payload::Account(signable.clone());
        let (enrolment, signature) = self.signature(enrolment, purpose, payload, credentials).await?;
        if purpose == Purpose::Solana {
            let key = SolanaAddress(enrolment.group_key(purpose)?.try_into().map_err(Refusal::invalid)?);
            let signature = B512::try_from(&signature[..]).map_err(Refusal::invalid)?;
            return Ok((key.key_id(), Proof::ed25519(key, &signature.0)));
        }
        let proof = Proof::frost(enrolment.group_key(purpose)?, &signature).map_err(Refusal::invalid)?;
        Ok((enrolment.key(purpose)?.id, proof))
    }

    /// An Ed25519 signature of a Solana transaction's message.
    pub async fn sign_solana(
        &self,
        enrolment: B256,
        message: &[u8],
        credentials: &Credentials,
    ) -> Result<B512, Error> {
        let payload = Payload::Solana(message.to_vec().into());
        let (_, signature) = self.signature(enrolment, Purpose::Solana, payload, credentials).await?;
        Ok(B512::try_from(&signature[..]).map_err(Refusal::invalid)?)
    }

    /// Whether the nodes would honour an API key.
    pub async fn check_api_key(&self, enrolment: B256, grant: &ApiKeyGrant) -> Result<(), Error> {
        self.caught_up(enrolment).await?;
        let request = CheckApiKey { enrolment, grant: grant.clone() };
        self.poll(&request, |replies| self.roster.is_quorum(replies.len()).then_some(())).await.map(drop)
    }

    async fn signature(
        &self,
        id: B256,
        purpose: Purpose,
        payload: Payload,
        credentials: &Credentials,
    ) -> Result<(Enrolment, Bytes), Error> {
        let view = self.caught_up(id).await?;
        let (nodes, enrolment) = (self.by_readiness(&view), view.certificate.enrolment);
        let version = enrolment.version;
        let request = Commit { enrolment: id, version, purpose, payload, credentials: credentials.clone() };
        let signature =
            self.with_any_quorum(&nodes, |signers| self.sign_with(signers, &enrolment, &request)).await?;
        Ok((enrolment, signature))
    }

    async fn sign_with(
        &self,
        signers: BTreeSet<NodeId>,
        enrolment: &Enrolment,
        request: &Commit,
    ) -> Result<Bytes, Faults> {
        let sessions = self.ask_each(&signers, |_| request.clone()).await?;
        let commitments: ByNode<Bytes> =
            sessions.iter().map(|(node, reply)| (*node, reply.commitment.clone())).collect();
        let second_round = |node| Sign { session: sessions[&node].session, commitments: commitments.clone() };
        // One signer's bad commitment makes the others refuse, so a refusal now says nothing of the request.
        let parts = self.ask_each(&signers, second_round).await.map_err(|_| Faults::new())?;

        let purpose = request.purpose;
        let aggregate = || {
            let (key, message) =
                (enrolment.group_key(purpose)?, request.payload.message(enrolment, purpose)?);
            purpose.scheme().aggregate(key, &message, &commitments, &parts)
        };
        aggregate().map_err(|cause| {
            tracing::warn!("key nodes {signers:?} made no valid signature: {cause}");
            Faults::new()
        })
    }
}
