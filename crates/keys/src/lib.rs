//! Key nodes, which hold keys as FROST shares and decide for themselves what to sign, and the coordinator
//! that carries their messages. `docs/key-nodes.md` describes both.

mod attestation;
mod change;
mod channel;
mod coordinator;
mod credentials;
mod digests;
mod enrolment;
mod error;
mod frost;
pub mod http;
pub mod local;
mod node;
mod purpose;
mod roster;
mod secret;
mod solana;
mod transcript;
mod turnkey;
mod wallets;
pub mod wire;

use std::time::{SystemTime, UNIX_EPOCH};

pub use attestation::{ATTESTATION_LIFETIME, AUDIENCE, AttestationKey, Claims, PassedFactor};
pub use change::Change;
pub use coordinator::{Coordinator, CoordinatorConfig, NodeAddress};
pub use credentials::{API_KEY_LIFETIME, ApiKey, ApiKeyGrant, Credentials, DeviceProof, Stamper};
pub use enrolment::{Binding, Enrolment, FactorGuard, Guard, NewEnrolment, PasskeyGuard, RescueGuard, User};
pub use error::{Error, Refusal};
pub use node::{ChainConfig, IssuerConfig, Node, NodeConfig, TokenFormat};
pub use purpose::{Payload, Purpose, is_for};
pub use roster::{ByNode, Certificate, Identity, NodeId, Roster};
pub use secret::NodeSecret;
pub use turnkey::{Turnkey, TurnkeyConfig, TurnkeyError, TurnkeySetup};
pub use wallets::{ApiSession, PendingApiKey, Registration, WalletOwner, WalletService, Wallets};

/// The machine's own time, in seconds.
pub fn unix_time() -> u64 {
    unix_millis() / 1000
}

fn unix_millis() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |time| time.as_millis() as u64)
}
