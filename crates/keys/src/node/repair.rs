//! A quorum of helpers gives a node its shares, and nobody else learns them.
//!
//! It needs no credentials: all that it can do is give a node of the roster what is its own.

use alloy_primitives::{B256, Bytes};

use super::Node;
use crate::digests::hash;
use crate::enrolment::ByPurpose;
use crate::frost::Secret;
use crate::transcript::{from, of, transposed};
use crate::wire::{Repair, Restore, Split, Sum};
use crate::{ByNode, NodeId, Purpose, Refusal};

impl Node {
    pub(super) async fn split(&self, Split { repair }: Split) -> Result<ByNode<Bytes>, Refusal> {
        self.check_parties(&repair)?;
        let mut pieces = ByPurpose::new();
        for (purpose, share) in self.store.get(repair.enrolment).await?.shares {
            pieces.insert(purpose, purpose.scheme().split(&share, &repair.helpers, repair.target)?);
        }
        transposed(pieces)
            .into_iter()
            .map(|(to, pieces)| Ok((to, self.seal(&repair, to, &pieces)?)))
            .collect()
    }

    pub(super) async fn sum(&self, Sum { repair, envelopes }: Sum) -> Result<Bytes, Refusal> {
        self.check_parties(&repair)?;
        if !repair.helpers.contains(&self.id) {
            return Err(Refusal::invalid("this node is not a helper"));
        }
        let sum = |(purpose, pieces): (Purpose, _)| Ok((purpose, purpose.scheme().sum(&pieces)?));
        let sums =
            self.open_all(&repair, &envelopes)?.into_iter().map(sum).collect::<Result<_, Refusal>>()?;
        self.seal(&repair, repair.target, &sums)
    }

    pub(super) async fn restore(
        &self,
        Restore { repair, envelopes, certificate }: Restore,
    ) -> Result<(), Refusal> {
        self.check_parties(&repair)?;
        let sums = self.open_all(&repair, &envelopes)?;
        let mut shares = ByPurpose::new();
        for (purpose, commitment) in &certificate.enrolment.keys {
            shares.insert(*purpose, purpose.scheme().restore(commitment, self.id, of(&sums, *purpose)?)?);
        }
        self.keep(certificate, shares).await.map(drop)
    }

    fn check_parties(&self, Repair { helpers, target, .. }: &Repair) -> Result<(), Refusal> {
        let mut others = self.roster.ids();
        if others.remove(target)
            && helpers.is_subset(&others)
            && helpers.len() == usize::from(self.roster.threshold)
        {
            return Ok(());
        }
        Err(Refusal::invalid("a repair takes a node of the roster, and a quorum of the others"))
    }

    fn seal(&self, repair: &Repair, to: NodeId, secrets: &ByPurpose<Secret>) -> Result<Bytes, Refusal> {
        self.secret.channel.seal(self.roster.channel_key(to)?, context(repair), secrets)
    }

    /// One envelope from each helper.
    fn open_all(
        &self,
        repair: &Repair,
        envelopes: &ByNode<Bytes>,
    ) -> Result<ByPurpose<ByNode<Secret>>, Refusal> {
        let open = |helper: &NodeId| {
            let sender = self.roster.channel_key(*helper)?;
            Ok((*helper, self.secret.channel.open(sender, context(repair), from(envelopes, *helper)?)?))
        };
        let opened: ByNode<_> = repair.helpers.iter().map(open).collect::<Result<_, Refusal>>()?;
        let by_purpose = transposed(opened);
        // A sum without every helper's piece could give one helper's own away.
        if by_purpose.values().any(|pieces| pieces.len() != repair.helpers.len()) {
            return Err(Refusal::invalid("a helper leaves out one of the keys"));
        }
        Ok(by_purpose)
    }
}

/// The target is never a helper, so an envelope's receiver tells which round it is of.
fn context(repair: &Repair) -> B256 {
    hash("repair", repair)
}
