//! Node access, error classes, log following, deployment, and Circle's bridge.

pub mod cctp;
pub mod deploy;
mod error;
mod follower;
pub mod iris;
mod logs;
mod node;
mod wallet;

pub use error::{ErrorClass, NodeError};
pub use follower::{Follower, Step};
pub use logs::MinedLog;
pub use node::{Block, CALL_GAS, Node};
pub use wallet::ERC_6492_SUFFIX;

type Result<T> = std::result::Result<T, NodeError>;
