//! Distributed key generation. It starts with all nodes, and starts again without any that fails or cheats.

use alloy_primitives::{B256, Bytes};

use super::Coordinator;
use super::links::{Faults, vet};
use crate::channel::Channel;
use crate::secret::random;
use crate::transcript::{Transcript, transposed};
use crate::wire::{Announce, Confirm, Deal, Finish, Verdict};
use crate::{ByNode, Enrolment, Error, NewEnrolment, NodeId};

const MAX_ENVELOPE: usize = 4096;

impl Coordinator {
    /// Makes new keys. A node that was left out gets its shares by repair when it is back.
    pub async fn create(&self, enrolment: &NewEnrolment) -> Result<Enrolment, Error> {
        let (mut dealers, mut faults) = (self.roster.ids(), Faults::new());
        while self.roster.is_quorum(dealers.len()) {
            let request = Announce {
                ceremony: B256::new(*random()),
                dealers: dealers.clone(),
                enrolment: enrolment.clone(),
            };
            match self.ceremony(&request).await {
                Ok(enrolment) => return Ok(enrolment),
                Err(culprits) => faults.extend(culprits),
            }
            tracing::warn!("key generation goes on without nodes {:?}", faults.keys());
            dealers.retain(|dealer| !faults.contains_key(dealer));
        }
        Err(self.failure(&faults))
    }

    /// A failure names at least one dealer, and an honest one only if the request is at fault.
    async fn ceremony(&self, request: &Announce) -> Result<Enrolment, Faults> {
        let (ceremony, dealers) = (request.ceremony, &request.dealers);
        let announcements = self.ask_each(dealers, |_| request.clone()).await?;
        vet(&announcements, |dealer, announcement| {
            request.check(&self.roster, dealer, announcement).is_ok()
        })?;

        let dealt =
            self.ask_each(dealers, |_| Deal { ceremony, announcements: announcements.clone() }).await?;
        let transcript = Transcript::new(request, announcements).map_err(|refusal| {
            dealers.iter().map(|dealer| (*dealer, Some(refusal.clone()))).collect::<Faults>()
        })?;
        // An oversized envelope would make its honest receiver refuse the next request.
        vet(&dealt, |_, envelopes| envelopes.values().all(|envelope| envelope.len() <= MAX_ENVELOPE))?;

        let inboxes = transposed(dealt);
        let inbox = |dealer| inboxes.get(&dealer).cloned().unwrap_or_default();
        let verdicts =
            self.ask_each(dealers, |dealer| Confirm { ceremony, envelopes: inbox(dealer) }).await?;
        let mut confirmations = ByNode::new();
        for (dealer, verdict) in verdicts {
            match verdict {
                Verdict::Confirmation(signature) => confirmations.insert(dealer, signature),
                Verdict::Complaint(secret) => {
                    return Err([(culprit(&transcript, dealer, secret, &inbox(dealer)), None)].into());
                }
            };
        }
        vet(&confirmations, |dealer, signature| {
            self.roster.has_signed(dealer, transcript.digest, signature)
        })?;

        self.ask_each(dealers, |_| Finish { ceremony, confirmations: confirmations.clone() }).await?;
        Ok(transcript.enrolment)
    }
}

/// The dealer whose envelope was bad, or else the one that complained for nothing.
fn culprit(transcript: &Transcript, complainer: NodeId, secret: B256, envelopes: &ByNode<Bytes>) -> NodeId {
    let channel = Channel::new(&secret);
    if transcript.channel_key(complainer) != Ok(channel.public_key()) {
        return complainer;
    }
    let mut others = transcript.dealers().filter(|dealer| *dealer != complainer);
    others
        .find(|dealer| transcript.open(&channel, *dealer, complainer, envelopes).is_err())
        .unwrap_or(complainer)
}
