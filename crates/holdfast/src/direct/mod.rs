//! Reaches an account with its recovery kit and a node, and no server. `exit` and `reject` are built on it.

pub mod chain;
mod signers;
pub mod vault;

pub use signers::Signers;
