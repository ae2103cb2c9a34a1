//! The public record of a key generation, which every dealer and the coordinator check alike.

use std::collections::BTreeMap;

use alloy_primitives::{B256, Bytes};

use crate::channel::Channel;
use crate::digests::hash;
use crate::enrolment::ByPurpose;
use crate::frost::Secret;
use crate::wire::{Announce, Announcement};
use crate::{ByNode, Enrolment, NodeId, Purpose, Refusal, Roster};

/// The parser ignores trailing bytes, with which one dealer could push the next request past its limit.
const MAX_PACKAGE: usize = 1024;

impl Announce {
    /// What a dealer signs, so that nobody can announce in its name.
    pub(crate) fn digest(&self, packages: &ByPurpose<Bytes>, channel: B256) -> B256 {
        hash("announcement", &(self, packages, channel))
    }

    pub(crate) fn check(
        &self,
        roster: &Roster,
        dealer: NodeId,
        announcement: &Announcement,
    ) -> Result<(), Refusal> {
        let Announcement { packages, channel, signature } = announcement;
        if !roster.has_signed(dealer, self.digest(packages, *channel), signature) {
            return Err(Refusal::invalid(format_args!("node {dealer} did not announce this")));
        }
        let is_lean = |package: &Bytes| package.len() <= MAX_PACKAGE;
        if !packages.keys().eq(self.enrolment.guard.purposes()) || !packages.values().all(is_lean) {
            return Err(Refusal::invalid(format_args!(
                "node {dealer} announced other keys than those asked for"
            )));
        }
        // A key of small order would make the honest dealers fail, and look like the culprits.
        Channel::new(&[0; 32]).seal(*channel, B256::ZERO, &ByPurpose::new())?;
        (packages.iter()).try_for_each(|(purpose, package)| {
            purpose.scheme().check_package(dealer, package, roster.threshold)
        })
    }
}

pub(crate) struct Transcript {
    announcements: ByNode<Announcement>,
    /// Envelopes open, and confirmations hold, only between dealers that saw the same. That is the
    /// consistent broadcast that FROST's key generation needs.
    pub digest: B256,
    pub enrolment: Enrolment,
}

impl Transcript {
    /// The announcements must have passed [`Announce::check`].
    pub fn new(request: &Announce, announcements: ByNode<Announcement>) -> Result<Self, Refusal> {
        let commitment = |purpose: &Purpose| {
            Ok((*purpose, purpose.scheme().commitment(&packages(&announcements, *purpose)?)?))
        };
        let keys =
            request.enrolment.guard.purposes().iter().map(commitment).collect::<Result<_, Refusal>>()?;
        let (digest, enrolment) =
            (hash("transcript", &(request, &announcements)), request.enrolment.with_keys(keys)?);
        Ok(Self { announcements, digest, enrolment })
    }

    pub fn dealers(&self) -> impl Iterator<Item = NodeId> {
        self.announcements.keys().copied()
    }

    pub fn packages_except(&self, dealer: NodeId, purpose: Purpose) -> Result<ByNode<Bytes>, Refusal> {
        let mut packages = packages(&self.announcements, purpose)?;
        packages.remove(&dealer);
        Ok(packages)
    }

    pub fn channel_key(&self, dealer: NodeId) -> Result<B256, Refusal> {
        Ok(from(&self.announcements, dealer)?.channel)
    }

    /// What `dealer` dealt to `receiver`, if it fits what the dealer announced.
    pub fn open(
        &self,
        channel: &Channel,
        dealer: NodeId,
        receiver: NodeId,
        envelopes: &ByNode<Bytes>,
    ) -> Result<ByPurpose<Secret>, Refusal> {
        let announcement = from(&self.announcements, dealer)?;
        let parts = channel.open(announcement.channel, self.digest, from(envelopes, dealer)?)?;
        for purpose in self.enrolment.keys.keys() {
            purpose.scheme().check_part(
                of(&announcement.packages, *purpose)?,
                receiver,
                of(&parts, *purpose)?,
            )?;
        }
        Ok(parts)
    }
}

fn packages(announcements: &ByNode<Announcement>, purpose: Purpose) -> Result<ByNode<Bytes>, Refusal> {
    announcements
        .iter()
        .map(|(dealer, announced)| Ok((*dealer, of(&announced.packages, purpose)?.clone())))
        .collect()
}

pub(crate) fn of<T>(values: &ByPurpose<T>, purpose: Purpose) -> Result<&T, Refusal> {
    values.get(&purpose).ok_or_else(|| Refusal::invalid("a message leaves out one of the keys"))
}

pub(crate) fn from<T>(values: &ByNode<T>, node: NodeId) -> Result<&T, Refusal> {
    values.get(&node).ok_or_else(|| Refusal::invalid(format_args!("the message of node {node} is missing")))
}

/// From values by one key and then another, to the same by the second and then the first.
pub(crate) fn transposed<A: Ord + Copy, B: Ord, T>(
    values: impl IntoIterator<Item = (A, BTreeMap<B, T>)>,
) -> BTreeMap<B, BTreeMap<A, T>> {
    let mut result = BTreeMap::<B, BTreeMap<A, T>>::new();
    for (outer, row) in values {
        for (inner, value) in row {
            result.entry(inner).or_default().insert(outer, value);
        }
    }
    result
}
