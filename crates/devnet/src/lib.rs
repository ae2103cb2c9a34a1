//! Local chains and the stand-ins for outside services.

mod anvil;
mod artifact;
pub mod bridge;
mod chain;
mod cluster;
mod devnet;
mod error;
mod install;
mod installation;
pub mod iris;
pub mod keys;
mod mailbox;
pub mod market;
mod network;
mod postgres;
mod process;
pub mod recognition;
mod routes;
mod safe;
mod setup;
pub mod turnkey;
mod usdc;
pub mod venue;

pub use chain::Chain;
pub use cluster::{Cluster, ClusterInfo, solana_address, solana_key};
pub use devnet::Devnet;
pub use error::Error;
pub use installation::{Installation, Served};
pub use mailbox::{Mail, Mailbox, SmsGateway};
pub use network::Network;
pub use postgres::{Postgres, postgres_program, test_database};
pub use process::tethered;
pub use routes::{ChainInfo, routes};
pub use safe::Safe;
pub use setup::{deployment, roles, settings};
