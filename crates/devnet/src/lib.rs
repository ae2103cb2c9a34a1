//! Local chains and the stand-ins for outside services.

mod anvil;
mod artifact;
pub mod bridge;
mod chain;
mod devnet;
mod error;
mod install;
pub mod iris;
pub mod keys;
mod mailbox;
pub mod market;
mod network;
mod process;
mod routes;
mod safe;
mod setup;
pub mod turnkey;
mod usdc;
pub mod venue;

pub use chain::Chain;
pub use devnet::Devnet;
pub use error::Error;
pub use mailbox::{Mail, Mailbox, SmsGateway};
pub use network::Network;
pub use process::tethered;
pub use routes::{ChainInfo, routes};
pub use safe::Safe;
pub use setup::{deployment, roles, settings};
