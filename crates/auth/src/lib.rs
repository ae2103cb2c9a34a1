//! Users, their factors and their sessions.
//!
//! A session only reads an account's activity and sets where its notifications go. It moves no funds.
//! Methods take the time, in Unix seconds, from their caller.

mod ceremony;
pub mod cosigned;
mod email;
mod error;
pub mod mfa;
mod refusal;
mod registration;
mod session;
mod username;
mod wallets;
mod webauthn;

use std::pin::Pin;

use alloy_primitives::Address;
use holdfast_protocol::KeyImage;
use holdfast_protocol::deployment::Deployment;
use holdfast_store::Store;

pub use ceremony::CEREMONY_LIFETIME;
pub use email::CODE_LIFETIME;
pub use error::AuthError;
pub use refusal::Refusal;
pub use session::{SESSION_LIFETIME, SessionToken};
pub use username::UsernameError;
pub use wallets::{Applicant, read_assertion};
pub use webauthn::{Asserted, Expected, check_assertion};

pub type KeysLookup = Pin<Box<dyn Future<Output = Result<KeyImage, AuthError>> + Send>>;

pub struct Authenticator {
    pub store: Store,
    /// An account's keys as the API shows them. The stored history can be a step behind the chains.
    pub keys_of: Box<dyn Fn(Address) -> KeysLookup + Send + Sync>,
    pub rp_id: String,
    /// The signer's origin: the only one on which a passkey's answer counts.
    pub origin: String,
    pub deployment: Deployment,
    /// Goes into the first keys of each account that signs up.
    pub operations_key: Address,
}

fn random<const N: usize>() -> Result<[u8; N], AuthError> {
    let mut bytes = [0; N];
    getrandom::fill(&mut bytes).map_err(AuthError::Randomness)?;
    Ok(bytes)
}
