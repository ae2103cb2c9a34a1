//! Carries messages between the nodes. It holds no secret and decides nothing: a hostile one can only stall.

mod enrolments;
mod keygen;
mod links;
mod repair;
mod roll_call;
mod signing;

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tokio::sync::Mutex;
use url::Url;

use self::links::Link;
use crate::{ByNode, Error, Identity, Roster};

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CoordinatorConfig {
    pub threshold: u16,
    /// In the order of the roster.
    pub nodes: Vec<NodeAddress>,
}

#[derive(Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NodeAddress {
    pub identity: Identity,
    pub url: Url,
    pub access_token: Option<String>,
}

#[derive(Clone)]
pub struct Coordinator {
    roster: Arc<Roster>,
    links: Arc<ByNode<Link>>,
    /// By the first byte of an enrolment's id, so that one enrolment's changes run in turn.
    changing: Arc<[Mutex<()>; 256]>,
}

impl Coordinator {
    /// It calls no node yet.
    pub fn new(config: CoordinatorConfig) -> Result<Self, Error> {
        let nodes = config.nodes.iter().map(|node| node.identity).collect();
        let roster = Roster { threshold: config.threshold, nodes };
        roster.validate()?;
        let links = (1..).zip(config.nodes).map(|(id, node)| Ok((id, Link::new(node)?)));
        Ok(Self {
            roster: Arc::new(roster),
            links: Arc::new(links.collect::<Result<_, Error>>()?),
            changing: Arc::new(std::array::from_fn(|_| Mutex::new(()))),
        })
    }

    pub fn roster(&self) -> &Roster {
        &self.roster
    }
}
