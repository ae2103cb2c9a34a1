//! A dealer's part in distributed key generation.

use alloy_primitives::{B256, Bytes};

use super::Node;
use super::sessions::Sessions;
use super::store::Row;
use crate::channel::Channel;
use crate::enrolment::ByPurpose;
use crate::frost::Secret;
use crate::secret::{Seed, random};
use crate::transcript::{Transcript, from, of, transposed};
use crate::wire::{Announce, Announcement, Confirm, Deal, Finish, Verdict};
use crate::{ByNode, Certificate, Refusal};

/// Each round takes its ceremony out of one map and puts it in the next, so none can be run twice.
#[derive(Default)]
pub struct Ceremonies {
    announced: Sessions<(Announce, Announcement, Seed, ByPurpose<Secret>)>,
    dealt: Sessions<(Transcript, Seed, ByPurpose<Secret>)>,
    confirmed: Sessions<(Transcript, ByPurpose<Secret>)>,
}

impl Node {
    pub(super) async fn announce(&self, request: Announce) -> Result<Announcement, Refusal> {
        let Announce { ceremony, ref dealers, ref enrolment } = request;
        if !dealers.contains(&self.id) || !dealers.is_subset(&self.roster.ids()) {
            return Err(Refusal::invalid(
                "the dealers must be nodes of the roster, with this one among them",
            ));
        }
        self.check_guard(&enrolment.guard)?;

        let (mut polynomials, mut packages) = (ByPurpose::new(), ByPurpose::new());
        for purpose in enrolment.guard.purposes() {
            let (polynomial, package) =
                purpose.scheme().announce(self.id, dealers.len() as u16, self.roster.threshold)?;
            polynomials.insert(*purpose, polynomial);
            packages.insert(*purpose, package);
        }
        let seed = random();
        let channel = Channel::new(&seed).public_key();
        let signature = self.secret.sign(request.digest(&packages, channel));
        let announcement = Announcement { packages, channel, signature };
        self.ceremonies.announced.put(ceremony, (request, announcement.clone(), seed, polynomials))?;
        Ok(announcement)
    }

    pub(super) async fn deal(
        &self,
        Deal { ceremony, announcements }: Deal,
    ) -> Result<ByNode<Bytes>, Refusal> {
        let (request, own, seed, polynomials) = self.ceremonies.announced.take(ceremony)?;
        if !announcements.keys().eq(&request.dealers) || *from(&announcements, self.id)? != own {
            return Err(Refusal::invalid("the announcements are not those of this ceremony"));
        }
        for (dealer, announcement) in announcements.iter().filter(|(dealer, _)| **dealer != self.id) {
            request.check(&self.roster, *dealer, announcement)?;
        }
        let transcript = Transcript::new(&request, announcements)?;

        let (mut own_parts, mut dealt) = (ByPurpose::new(), ByPurpose::new());
        for (purpose, polynomial) in polynomials {
            let (own, others) =
                purpose.scheme().deal(&polynomial, &transcript.packages_except(self.id, purpose)?)?;
            own_parts.insert(purpose, own);
            dealt.insert(purpose, others);
        }
        let channel = Channel::new(&seed);
        let seal =
            |(to, parts)| Ok((to, channel.seal(transcript.channel_key(to)?, transcript.digest, &parts)?));
        let envelopes = transposed(dealt).into_iter().map(seal).collect::<Result<_, Refusal>>()?;
        self.ceremonies.dealt.put(ceremony, (transcript, seed, own_parts))?;
        Ok(envelopes)
    }

    pub(super) async fn confirm(&self, Confirm { ceremony, envelopes }: Confirm) -> Result<Verdict, Refusal> {
        let (transcript, seed, own_parts) = self.ceremonies.dealt.take(ceremony)?;
        let channel = Channel::new(&seed);
        let open = |dealer| Ok((dealer, transcript.open(&channel, dealer, self.id, &envelopes)?));
        let received: Result<ByNode<_>, Refusal> =
            transcript.dealers().filter(|dealer| *dealer != self.id).map(open).collect();
        let Ok(received) = received.map(transposed) else {
            // No dealer stores a share without this node's confirmation, so these keys will never be used.
            return Ok(Verdict::Complaint(B256::new(*seed)));
        };

        let mut shares = ByPurpose::new();
        for (purpose, own) in own_parts {
            let others = transcript.packages_except(self.id, purpose)?;
            shares.insert(purpose, purpose.scheme().share(&own, &others, of(&received, purpose)?)?);
        }
        let confirmation = self.secret.sign(transcript.digest);
        self.ceremonies.confirmed.put(ceremony, (transcript, shares))?;
        Ok(Verdict::Confirmation(confirmation))
    }

    pub(super) async fn finish(&self, Finish { ceremony, confirmations }: Finish) -> Result<(), Refusal> {
        let (transcript, shares) = self.ceremonies.confirmed.take(ceremony)?;
        for dealer in transcript.dealers() {
            if !self.roster.has_signed(dealer, transcript.digest, from(&confirmations, dealer)?) {
                return Err(Refusal::invalid(format_args!("node {dealer} did not confirm this")));
            }
        }
        let certificate = Certificate { enrolment: transcript.enrolment, endorsements: ByNode::new() };
        self.store.advance(&Row { certificate, shares }).await.map(drop)
    }
}
