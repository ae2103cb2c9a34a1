use serde::{Deserialize, Serialize};

/// What `/readyz` answers.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Readiness {
    /// The database and at least one chain answer, and the instance is not stopping.
    pub ready: bool,
    pub stopping: bool,
    pub database: bool,
    pub chains: Vec<ChainReadiness>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct ChainReadiness {
    pub chain_id: u64,
    /// The latest block, if a node answers.
    pub block: Option<u64>,
}
