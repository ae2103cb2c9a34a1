//! Ways of asking several nodes, none of which one silent or lying node can hold up.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use futures::StreamExt;
use futures::future::join_all;
use futures::stream::FuturesUnordered;
use tokio::time::{Instant, timeout, timeout_at};

use super::{Coordinator, NodeAddress};
use crate::wire::{ErrorBody, Request};
use crate::{ByNode, Error, NodeId, Refusal, http};

const REQUEST_TIMEOUT: Duration = Duration::from_secs(8);
/// How long a slow node is waited for when others could do without it.
const PATIENCE: Duration = Duration::from_millis(300);

/// Each node's refusal, or `None` where it gave no usable answer.
pub type Faults = ByNode<Option<Refusal>>;

pub struct Link {
    address: NodeAddress,
    http: reqwest::Client,
    /// So that an outage is logged once, and not for each request.
    is_failing: AtomicBool,
}

impl Link {
    pub fn new(address: NodeAddress) -> Result<Self, Error> {
        Ok(Self {
            http: http::client(&address.url, REQUEST_TIMEOUT)?,
            address,
            is_failing: AtomicBool::new(false),
        })
    }

    pub(super) async fn post<R: Request>(&self, request: &R) -> Result<Result<R::Reply, Refusal>, String> {
        let url = format!("{}{}", self.address.url.as_str().trim_end_matches('/'), R::PATH);
        let mut post = self.http.post(url).json(request);
        if let Some(token) = &self.address.access_token {
            post = post.bearer_auth(token);
        }
        let response = post.send().await.map_err(|error| error.without_url().to_string())?;
        let (status, body) = (response.status(), http::body(response).await?);
        let parsed = if status.is_success() {
            serde_json::from_slice(&body).map(Ok)
        } else {
            serde_json::from_slice(&body).map(|ErrorBody { error }| Err(error))
        };
        parsed.map_err(|_| format!("its reply, with status {status}, is not of the protocol"))
    }
}

impl Coordinator {
    pub(super) async fn ask<R: Request>(
        &self,
        node: NodeId,
        request: &R,
    ) -> Result<R::Reply, Option<Refusal>> {
        let link = self.links.get(&node).ok_or(None)?;
        let reply = link.post(request).await;
        let was_failing = link.is_failing.swap(reply.is_err(), Ordering::Relaxed);
        match reply {
            Err(_) if was_failing => Err(None),
            Ok(answer) => answer.map_err(Some),
            Err(cause) => {
                tracing::warn!("key node {node} failed: {cause}");
                Err(None)
            }
        }
    }

    /// Every node's reply to its own request, or else who failed.
    pub(super) async fn ask_each<R: Request>(
        &self,
        nodes: &BTreeSet<NodeId>,
        request: impl Fn(NodeId) -> R,
    ) -> Result<ByNode<R::Reply>, Faults> {
        let requests: Vec<_> = nodes.iter().map(|node| (*node, request(*node))).collect();
        let mut asking = Vec::new();
        for (node, request) in &requests {
            asking.push(async move { (*node, self.ask(*node, request).await) });
        }
        let (mut replies, mut faults) = (ByNode::new(), Faults::new());
        for (node, answer) in join_all(asking).await {
            match answer {
                Ok(reply) => drop(replies.insert(node, reply)),
                Err(fault) => drop(faults.insert(node, fault)),
            }
        }
        if faults.is_empty() { Ok(replies) } else { Err(faults) }
    }

    /// Asks all nodes. Once `conclude` can make something of the replies, the rest get only a little longer.
    pub(super) async fn poll<R: Request, T>(
        &self,
        request: &R,
        conclude: impl Fn(&ByNode<R::Reply>) -> Option<T>,
    ) -> Result<(T, Faults), Error> {
        let mut asking = FuturesUnordered::new();
        for node in self.roster.ids() {
            asking.push(async move { (node, self.ask(node, request).await) });
        }
        let (mut replies, mut faults, mut conclusion) = (ByNode::new(), Faults::new(), None);
        let mut deadline = Instant::now() + REQUEST_TIMEOUT;
        while let Ok(Some((node, answer))) = timeout_at(deadline, asking.next()).await {
            match answer {
                Ok(reply) => {
                    replies.insert(node, reply);
                    conclusion = conclude(&replies);
                }
                Err(fault) => drop(faults.insert(node, fault)),
            }
            if conclusion.is_some() || self.agreed(&faults).is_some() {
                deadline = deadline.min(Instant::now() + PATIENCE);
            }
        }
        conclusion.ok_or_else(|| self.failure(&faults)).map(|conclusion| (conclusion, faults))
    }

    /// Tries the quorums among `nodes`, those of the first nodes first, until one works. The next starts as
    /// soon as one fails or is slow.
    pub(super) async fn with_any_quorum<T, F: Future<Output = Result<T, Faults>>>(
        &self,
        nodes: &[NodeId],
        attempt: impl Fn(BTreeSet<NodeId>) -> F,
    ) -> Result<T, Error> {
        let members =
            |mask: u32| (0..nodes.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| nodes[bit]).collect();
        let masks =
            (0..1u32 << nodes.len()).filter(|mask| mask.count_ones() == u32::from(self.roster.threshold));
        let mut quorums = masks.map(members).collect::<Vec<_>>().into_iter();

        let (mut running, mut faults) = (FuturesUnordered::new(), Faults::new());
        loop {
            running.extend(quorums.next().map(&attempt));
            match timeout(PATIENCE, running.next()).await {
                Ok(Some(Ok(result))) => return Ok(result),
                Ok(Some(Err(more))) => faults.extend(more),
                Ok(None) => return Err(self.failure(&faults)),
                Err(_slow) => {}
            }
            if let Some(refusal) = self.agreed(&faults) {
                return Err(refusal.into());
            }
        }
    }

    pub(super) fn failure(&self, faults: &Faults) -> Error {
        self.agreed(faults).map_or(Error::TooFewNodes, Error::Refused)
    }

    /// A refusal by so many nodes that the rest are no quorum. One node's word alone is never passed on.
    fn agreed(&self, faults: &Faults) -> Option<Refusal> {
        let others = |refusal: &Refusal| {
            self.links.len() - faults.values().flatten().filter(|r| *r == refusal).count()
        };
        faults.values().flatten().find(|refusal| !self.roster.is_quorum(others(refusal))).cloned()
    }
}

/// Fails with the nodes whose replies do not pass.
pub fn vet<T>(replies: &ByNode<T>, passes: impl Fn(NodeId, &T) -> bool) -> Result<(), Faults> {
    let failing = replies.iter().filter(|(node, reply)| !passes(**node, reply));
    let faults: Faults = failing.map(|(node, _)| (*node, None)).collect();
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}
