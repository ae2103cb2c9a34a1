//! Which nodes answer.

use alloy_primitives::B256;
use futures::future::join_all;

use super::Coordinator;
use super::links::Link;
use crate::wire::List;
use crate::{ByNode, NodeId};

impl Coordinator {
    /// For each node, why it does not answer or does not take the access token.
    pub async fn roll_call(&self) -> ByNode<Result<(), String>> {
        join_all(self.links.iter().map(|(node, link)| call(*node, link))).await.into_iter().collect()
    }
}

async fn call(node: NodeId, link: &Link) -> (NodeId, Result<(), String>) {
    let reply = link.post(&List { after: B256::repeat_byte(0xff) }).await;
    (node, reply.and_then(|answer| answer.map(drop).map_err(|refusal| refusal.to_string())))
}
