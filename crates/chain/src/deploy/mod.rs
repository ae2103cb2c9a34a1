//! Puts a release on a chain, and says how a chain differs from it.
//!
//! Nothing is kept between runs: the chain says what is left to do, so a run may stop anywhere.

mod code;
mod error;
mod rehearsal;
mod roles;
mod sending;

use std::time::Duration;

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
pub use code::{Code, compare_code, has_release};
pub use error::DeployError;
use holdfast_protocol::deployment::DeploymentSettings;
pub use rehearsal::{Rehearsal, Transaction};
pub use roles::{Duty, Roles, duties};

use crate::Node;

type Result<T> = std::result::Result<T, DeployError>;

/// [`Deployer::rehearse`] gives the transactions, and [`Deployer::send`] takes them in that order.
pub struct Deployer<'a> {
    pub node: &'a Node,
    pub settings: &'a DeploymentSettings,
    pub roles: &'a Roles,
    /// Each sends what only it may. The first also pays for CREATE2, which anyone may use.
    pub keys: &'a [PrivateKeySigner],
    /// How long to wait for one transaction.
    pub patience: Duration,
    /// Outbids the keys' pending transactions instead of waiting for them.
    pub replaces_pending: bool,
}

impl Deployer<'_> {
    fn key(&self, address: Address) -> Result<&PrivateKeySigner> {
        self.keys.iter().find(|key| key.address() == address).ok_or(DeployError::NoKey(address))
    }
}
