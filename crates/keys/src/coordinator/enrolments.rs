//! Reading and changing an enrolment.

use std::collections::BTreeSet;
use std::time::Duration;

use alloy_primitives::B256;
use futures::future::join_all;

use super::Coordinator;
use crate::wire::{Adopt, Endorse, Read};
use crate::{ByNode, Certificate, Change, Credentials, Enrolment, Error, NodeId, Refusal, unix_millis};

/// How long a user's request waits for a node to catch up, if a quorum is in step without it.
const CATCH_UP_TIMEOUT: Duration = Duration::from_secs(2);

/// The newest certified state, and how each node that answered stands to it.
pub(super) struct View {
    pub certificate: Certificate,
    pub in_step: BTreeSet<NodeId>,
    /// They have an older state, or none.
    pub behind: BTreeSet<NodeId>,
}

impl Coordinator {
    /// The truth about a user's factors and policy.
    pub async fn enrolment(&self, id: B256) -> Result<Enrolment, Error> {
        Ok(self.certificate(id).await?.enrolment)
    }

    /// The same, with a quorum's signatures.
    pub async fn certificate(&self, id: B256) -> Result<Certificate, Error> {
        Ok(self.view(id).await?.certificate)
    }

    /// After [`Error::TooFewNodes`] the change may still take effect: [`Self::enrolment`] tells.
    pub async fn change(
        &self,
        id: B256,
        change: &Change,
        credentials: &Credentials,
    ) -> Result<Enrolment, Error> {
        let _turn = self.changing[usize::from(id[0])].lock().await;
        let current = self.caught_up(id).await?.certificate.enrolment;
        let (version, changed_at) = (current.version, unix_millis());
        let next = current.after(change, changed_at)?;

        let request = Endorse {
            enrolment: id,
            version,
            change: change.clone(),
            changed_at,
            credentials: credentials.clone(),
        };
        let certify = |endorsements: &ByNode<_>| {
            Certificate { enrolment: next.clone(), endorsements: endorsements.clone() }.verified(&self.roster)
        };
        let (certificate, _) = self.poll(&request, certify).await?;

        let digest = next.digest();
        let is_adopted = |states: &ByNode<B256>| {
            self.roster.is_quorum(states.values().filter(|state| **state == digest).count())
        };
        self.poll(&Adopt { certificate }, |states| is_adopted(states).then_some(())).await?;
        Ok(next)
    }

    /// The view, after a try at bringing every node up to it.
    pub(super) async fn caught_up(&self, id: B256) -> Result<View, Error> {
        let view = self.view(id).await?;
        let mut mending = Vec::new();
        for node in &view.behind {
            mending.push(self.mend(*node, &view));
        }
        if !self.roster.is_quorum(view.in_step.len()) {
            join_all(mending).await;
        } else if tokio::time::timeout(CATCH_UP_TIMEOUT, join_all(mending)).await.is_err() {
            tracing::warn!("a key node is slow to catch up on enrolment {id}");
        }
        Ok(view)
    }

    /// All nodes, with those that are in step first.
    pub(super) fn by_readiness(&self, view: &View) -> Vec<NodeId> {
        let mut nodes = Vec::from_iter(self.roster.ids());
        nodes.sort_by_key(|node| !view.in_step.contains(node));
        nodes
    }

    pub(super) async fn view(&self, id: B256) -> Result<View, Error> {
        let (mut view, faults) =
            self.poll(&Read { enrolment: id }, |replies| self.newest(id, replies)).await?;
        let lacking = faults.into_iter().filter(|(_, fault)| *fault == Some(Refusal::UnknownEnrolment));
        view.behind.extend(lacking.map(|(node, _)| node));
        Ok(view)
    }

    fn newest(&self, id: B256, replies: &ByNode<Certificate>) -> Option<View> {
        // One node alone could show an old certificate. Any quorum has a node that adopted the last change.
        if !self.roster.is_quorum(replies.len()) {
            return None;
        }
        let mut states: Vec<&Enrolment> = replies.values().map(|reply| &reply.enrolment).collect();
        states.sort_by_cached_key(|state| state.rank());
        states.dedup();
        let certificate = states.into_iter().rev().filter(|state| state.id() == id).find_map(|state| {
            let agreeing = replies.values().filter(|reply| reply.enrolment == *state);
            let endorsements: ByNode<_> =
                agreeing.flat_map(|reply| reply.valid_endorsements(&self.roster)).collect();
            self.roster
                .is_quorum(endorsements.len())
                .then(|| Certificate { enrolment: state.clone(), endorsements })
        })?;
        let (in_step, behind) =
            replies.keys().partition(|node| replies[node].enrolment == certificate.enrolment);
        Some(View { certificate, in_step, behind })
    }
}
