//! Local chains and the stand-ins for outside services.

mod anvil;
pub mod bridge;
mod chain;
mod devnet;
mod error;
mod install;
pub mod keys;
mod network;
mod setup;
mod usdc;
pub mod venue;

pub use chain::Chain;
pub use devnet::Devnet;
pub use error::Error;
pub use network::Network;
pub use setup::{deployment, settings};
