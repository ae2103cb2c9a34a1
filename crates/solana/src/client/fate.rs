//! Broadcasts a signed transaction, and learns what became of it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::Deserialize;
use serde_json::{Value, json};

use super::rpc::InContext;
use super::{Error, Rejection, Result, Rpc};

/// From a node that keeps only recent statuses, when it is asked to search further.
const NO_HISTORY: &str = "history is not available";

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Fate {
    Pending,
    Landed {
        slot: u64,
    },
    Failed {
        slot: u64,
        cause: Rejection,
    },
    /// It can land no more. If it has landed and the node has forgotten, a state as of `slot` shows that.
    Expired {
        slot: u64,
    },
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Status {
    slot: u64,
    err: Option<Value>,
    confirmation_status: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Epoch {
    absolute_slot: u64,
    block_height: u64,
}

impl Rpc {
    /// The same bytes can be sent any number of times, and run once.
    pub async fn broadcast(&self, bytes: &[u8]) -> Result<()> {
        let options = json!({"encoding": "base64", "skipPreflight": true});
        self.call::<String>("sendTransaction", json!([STANDARD.encode(bytes), options])).await.map(drop)
    }

    pub async fn fate(&self, id: &str, last_valid_height: u64) -> Result<Fate> {
        // Asked first: a transaction that is unknown after this block is in none that could hold it.
        let settled: Epoch = self.call("getEpochInfo", json!([{"commitment": "finalized"}])).await?;
        let is_over = settled.block_height > last_valid_height;
        let status = match self.status(id, is_over).await {
            Err(Error::Node(cause)) if cause.contains(NO_HISTORY) => self.status(id, false).await?,
            other => other?,
        };
        let is_confirmed = |status: &Status| {
            matches!(status.confirmation_status.as_deref(), Some("confirmed" | "finalized"))
        };
        Ok(match status.filter(is_confirmed) {
            Some(Status { slot, err: None, .. }) => Fate::Landed { slot },
            Some(Status { slot, err: Some(error), .. }) => {
                Fate::Failed { slot, cause: Rejection::of(&error) }
            }
            None if is_over => Fate::Expired { slot: settled.absolute_slot },
            None => Fate::Pending,
        })
    }

    async fn status(&self, id: &str, searches_history: bool) -> Result<Option<Status>> {
        let params = json!([[id], {"searchTransactionHistory": searches_history}]);
        let mut statuses: InContext<Vec<Option<Status>>> = self.call("getSignatureStatuses", params).await?;
        Ok(statuses.value.pop().flatten())
    }
}
