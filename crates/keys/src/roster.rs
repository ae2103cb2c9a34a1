//! Who the nodes are, and how enough of them vouch for an enrolment.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use alloy_primitives::{B256, B512, Bytes};
use aws_lc_rs::signature::{ED25519, UnparsedPublicKey};
use serde::{Deserialize, Serialize};

use crate::{Enrolment, Error, Refusal};

/// The coordinator may have to try every quorum.
const MAX_NODES: usize = 7;

/// A node's place in the roster, from 1. It is also its FROST identifier.
pub type NodeId = u16;
pub type ByNode<T> = BTreeMap<NodeId, T>;

/// A node's Ed25519 key, then its X25519 key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Identity(pub B512);

impl fmt::Display for Identity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.0)
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Roster {
    pub threshold: u16,
    pub nodes: Vec<Identity>,
}

impl Roster {
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let (count, threshold) = (self.nodes.len(), usize::from(self.threshold));
        if count > MAX_NODES {
            return Err(Error::Setup(format!("the roster has more than {MAX_NODES} nodes")));
        }
        // With half or fewer, two groups of nodes could each keep a history of their own.
        if threshold < 2 || threshold > count || 2 * threshold <= count {
            return Err(Error::setup(
                "the threshold must be at least 2, over half of the nodes, and within reach",
            ));
        }
        if (1..count).any(|index| self.nodes[..index].contains(&self.nodes[index])) {
            return Err(Error::setup("a node is in the roster twice"));
        }
        Ok(())
    }

    pub(crate) fn ids(&self) -> BTreeSet<NodeId> {
        (1..).take(self.nodes.len()).collect()
    }

    pub(crate) fn is_quorum(&self, count: usize) -> bool {
        count >= self.threshold.into()
    }

    pub(crate) fn channel_key(&self, node: NodeId) -> Result<B256, Refusal> {
        let identity = self.identity(node).ok_or_else(|| Refusal::invalid("the roster has no such node"))?;
        Ok(B256::from_slice(&identity[32..]))
    }

    pub(crate) fn has_signed(&self, node: NodeId, digest: B256, signature: &[u8]) -> bool {
        self.identity(node).is_some_and(|identity| is_ed25519(&identity[..32], digest.as_slice(), signature))
    }

    fn identity(&self, node: NodeId) -> Option<&B512> {
        self.nodes.get(usize::from(node.checked_sub(1)?)).map(|identity| &identity.0)
    }
}

pub(crate) fn is_ed25519(public_key: &[u8], message: &[u8], signature: &[u8]) -> bool {
    UnparsedPublicKey::new(&ED25519, public_key).verify(message, signature).is_ok()
}

/// An enrolment with nodes' signatures. With a quorum's, it proves that state to anyone who knows the roster.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    pub enrolment: Enrolment,
    pub endorsements: ByNode<Bytes>,
}

impl Certificate {
    /// With only its valid endorsements, if those are a quorum's.
    pub fn verified(mut self, roster: &Roster) -> Option<Self> {
        self.endorsements = self.valid_endorsements(roster).collect();
        roster.is_quorum(self.endorsements.len()).then_some(self)
    }

    pub(crate) fn valid_endorsements(&self, roster: &Roster) -> impl Iterator<Item = (NodeId, Bytes)> {
        let digest = self.enrolment.digest();
        (self.endorsements.iter())
            .filter(move |(node, signature)| roster.has_signed(**node, digest, signature))
            .map(|(node, signature)| (*node, signature.clone()))
    }
}
