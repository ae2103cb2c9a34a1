//! Brings a node up to date: one that was down, or a new one in the place of one that is lost.

use std::collections::BTreeSet;
use std::time::Duration;

use alloy_primitives::B256;
use futures::future::join_all;

use super::Coordinator;
use super::enrolments::View;
use super::links::Faults;
use crate::transcript::transposed;
use crate::wire::{Adopt, Compare, List, PAGE_SIZE, Repair, Restore, Split, Sum};
use crate::{Certificate, NodeId, Refusal};

const SYNC_INTERVAL: Duration = Duration::from_secs(60);

impl Coordinator {
    /// Brings all nodes that answer up to date on all enrolments. It gives how many updates that took.
    pub async fn sync(&self) -> usize {
        join_all(self.pairs().map(|(source, target)| self.spread(source, target))).await.into_iter().sum()
    }

    /// The same once a minute, for ever. Each pair of nodes has its own loop, which no third can hold up.
    pub async fn keep_in_step(&self) {
        let keep = |(source, target)| async move {
            loop {
                match self.spread(source, target).await {
                    0 => {}
                    count => tracing::info!("key node {target} caught up on {count} enrolments"),
                }
                tokio::time::sleep(SYNC_INTERVAL).await;
            }
        };
        join_all(self.pairs().map(keep)).await;
    }

    fn pairs(&self) -> std::vec::IntoIter<(NodeId, NodeId)> {
        let nodes = || self.links.keys().copied();
        let all = nodes().flat_map(|source| nodes().map(move |target| (source, target)));
        all.filter(|(source, target)| source != target).collect::<Vec<_>>().into_iter()
    }

    /// Goes through what `source` has, and mends what `target` lacks.
    async fn spread(&self, source: NodeId, target: NodeId) -> usize {
        let (mut after, mut mended, mut unfounded) = (B256::ZERO, 0, 0);
        // A hostile node could list made-up ids without end.
        while unfounded < PAGE_SIZE
            && let Ok(states) = self.ask(source, &List { after }).await
            && let Some((&last, _)) = states.last_key_value()
            && last > after
            && let Ok(lacking) = self.ask(target, &Compare { states }).await
        {
            for id in lacking.into_iter().take(PAGE_SIZE) {
                match self.view(id).await {
                    Ok(view) if view.in_step.contains(&target) => {}
                    Ok(view) => mended += usize::from(self.mend(target, &view).await),
                    Err(_) => unfounded += 1,
                }
            }
            after = last;
        }
        mended
    }

    /// Gives a node the newest state, with its shares if it has none. It tells whether that worked.
    pub(super) async fn mend(&self, target: NodeId, view: &View) -> bool {
        match self.ask(target, &Adopt { certificate: view.certificate.clone() }).await {
            Err(Some(Refusal::UnknownEnrolment)) => {
                let mut others = self.by_readiness(view);
                others.retain(|node| *node != target);
                self.with_any_quorum(&others, |helpers| self.repair(helpers, target, &view.certificate))
                    .await
                    .is_ok()
            }
            answer => answer.is_ok(),
        }
    }

    async fn repair(
        &self,
        helpers: BTreeSet<NodeId>,
        target: NodeId,
        certificate: &Certificate,
    ) -> Result<(), Faults> {
        let repair = Repair { enrolment: certificate.enrolment.id(), helpers: helpers.clone(), target };
        let inboxes = transposed(self.ask_each(&helpers, |_| Split { repair: repair.clone() }).await?);
        let sum = |helper| Sum {
            repair: repair.clone(),
            envelopes: inboxes.get(&helper).cloned().unwrap_or_default(),
        };
        let envelopes = self.ask_each(&helpers, sum).await?;
        let restore = Restore { repair, envelopes, certificate: certificate.clone() };
        self.ask(target, &restore).await.map_err(|fault| {
            tracing::warn!("key nodes {helpers:?} could not repair node {target}");
            [(target, fault)].into()
        })
    }
}
