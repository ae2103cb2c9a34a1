//! Node access, error classes, log following, deployment, and Circle's bridge.

pub mod cctp;
pub mod deploy;
mod error;
mod failover;
mod follower;
mod http;
pub mod iris;
mod logs;
mod node;
mod rollup;
mod wallet;

pub use error::{ErrorClass, NodeError};
pub use failover::NodeStats;
pub use follower::{Follower, Step};
pub use logs::MinedLog;
pub use node::{Block, CALL_GAS, Node};
pub use rollup::{OP_GAS_PRICE_ORACLE, RollupFees};
pub use wallet::ERC_6492_SUFFIX;

type Result<T> = std::result::Result<T, NodeError>;
