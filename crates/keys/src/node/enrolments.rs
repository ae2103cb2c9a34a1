//! A node's copy of each enrolment. It moves only to a newer state that a quorum has endorsed, which is
//! how a node that was down catches up on changes whose attestations have long expired.

use std::collections::{BTreeMap, BTreeSet};

use alloy_primitives::{B256, Bytes};

use super::store::Row;
use super::{CLOCK_SKEW, Node};
use crate::enrolment::ByPurpose;
use crate::frost::Secret;
use crate::wire::{Adopt, Compare, Endorse, List, PAGE_SIZE, Read};
use crate::{Certificate, Refusal, unix_time};

impl Node {
    pub(super) async fn read(&self, request: Read) -> Result<Certificate, Refusal> {
        let mut certificate = self.store.get(request.enrolment).await?.certificate;
        certificate.endorsements.insert(self.id, self.secret.sign(certificate.enrolment.digest()));
        Ok(certificate)
    }

    pub(super) async fn endorse(&self, request: Endorse) -> Result<Bytes, Refusal> {
        let Endorse { enrolment, version, change, changed_at, credentials } = request;
        let enrolment = self.store.get(enrolment).await?.certificate.enrolment;
        if enrolment.version != version {
            return Err(Refusal::WrongVersion);
        }
        // Or a change that was endorsed and held back could outrank a later one.
        if (changed_at / 1000).abs_diff(unix_time()) > CLOCK_SKEW {
            return Err(Refusal::invalid("the change's time is not the node's"));
        }
        let next = enrolment.after(&change, changed_at)?;
        self.check_guard(&next.guard)?;
        self.may_change(&enrolment, &change, &credentials).await?;
        Ok(self.secret.sign(next.digest()))
    }

    pub(super) async fn adopt(&self, Adopt { certificate }: Adopt) -> Result<B256, Refusal> {
        let shares = self.store.get(certificate.enrolment.id()).await?.shares;
        self.keep(certificate, shares).await
    }

    pub(super) async fn keep(
        &self,
        certificate: Certificate,
        shares: ByPurpose<Secret>,
    ) -> Result<B256, Refusal> {
        let certificate = certificate.verified(&self.roster);
        let certificate =
            certificate.ok_or_else(|| Refusal::invalid("too few nodes have endorsed this state"))?;
        self.store.advance(&Row { certificate, shares }).await
    }

    pub(super) async fn list(&self, request: List) -> Result<BTreeMap<B256, B256>, Refusal> {
        self.store.digests_after(request.after).await
    }

    pub(super) async fn compare(&self, Compare { states }: Compare) -> Result<BTreeSet<B256>, Refusal> {
        if states.len() > PAGE_SIZE {
            return Err(Refusal::invalid(format_args!("at most {PAGE_SIZE} states can be compared at once")));
        }
        let mut lacking = BTreeSet::new();
        for (id, digest) in states {
            if !self.store.has(id, digest).await? {
                lacking.insert(id);
            }
        }
        Ok(lacking)
    }
}
