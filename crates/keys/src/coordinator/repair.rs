//! Brings a node up to date: one that was down, or a new one in the place of one that is lost.

use std::collections::BTreeSet;
use std::time::Duration;

use alloy_primitives::B256;
use futures::future::{join, join_all};

use super::Coordinator;
use super::enrolments::View;
use super::links::Faults;
use crate::transcript::transposed;
use crate::wire::{Adopt, Compare, List, PAGE_SIZE, Repair, Restore, Split, Sum};
use crate::{Certificate, NodeId};

const SYNC_INTERVAL: Duration = Duration::from_secs(60);

impl Coordinator {
    /// Brings all nodes that answer up to date on all enrolments. It gives how many updates that took.
    pub async fn sync(&self) -> usize {
        join_all(self.links.keys().map(|source| self.spread(*source))).await.into_iter().sum()
    }

    /// The same once a minute, for ever. Each node has its own loop, so that none can hold up another's.
    pub async fn keep_in_step(&self) {
        let keep = async |source: NodeId| loop {
            match self.spread(source).await {
                0 => {}
                count => tracing::info!("key nodes caught up on {count} enrolments"),
            }
            tokio::time::sleep(SYNC_INTERVAL).await;
        };
        join_all(self.roster.ids().into_iter().map(keep)).await;
    }

    /// Goes through what `source` has, and mends whatever another node lacks.
    async fn spread(&self, source: NodeId) -> usize {
        let (mut after, mut mended, mut unfounded) = (B256::ZERO, 0, 0);
        let mut others = self.roster.ids();
        others.remove(&source);
        // A hostile node could list made-up ids without end.
        while unfounded < PAGE_SIZE
            && let Ok(states) = self.ask(source, &List { after }).await
            && let Some(last) = states.keys().next_back().copied().filter(|last| *last > after)
            && states.len() <= PAGE_SIZE
        {
            let request = Compare { states };
            for other in others.clone() {
                let Ok(lacking) = self.ask(other, &request).await else {
                    others.remove(&other);
                    continue;
                };
                for id in lacking.into_iter().filter(|id| request.states.contains_key(id)).collect::<Vec<_>>()
                {
                    match self.view(id).await {
                        Ok(view) => mended += self.catch_up(&view).await,
                        Err(_) => unfounded += 1,
                    }
                }
            }
            after = last;
        }
        mended
    }

    /// It gives how many nodes have caught up.
    pub(super) async fn catch_up(&self, view: &View) -> usize {
        let adopt = Adopt { certificate: view.certificate.clone() };
        let holders: Vec<NodeId> = view.in_step.iter().chain(&view.behind).copied().collect();
        let (mut adopting, mut repairing) = (Vec::new(), Vec::new());
        for node in &view.behind {
            adopting.push(self.ask(*node, &adopt));
        }
        for target in &view.without_shares {
            repairing.push(
                self.with_any_quorum(&holders, |helpers| self.repair(helpers, *target, &view.certificate)),
            );
        }
        let (adopted, repaired) = join(join_all(adopting), join_all(repairing)).await;
        adopted.iter().flatten().count() + repaired.iter().flatten().count()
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
