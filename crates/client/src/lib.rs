//! A Rust client for Holdfast's HTTP API.
//!
//! One [`Client`] is one user's connection, and keeps the session's cookie. It sends and reads the types of
//! [`holdfast_api`], from which the OpenAPI document is made. The caller computes what it signs with
//! [`holdfast_protocol`], so the server is never trusted for an address or a digest.
//!
//! ```no_run
#![doc = include_str!("../examples/pay.rs")]
//! ```
//!
//! | To | Call |
//! | --- | --- |
//! | Open an account | [`Client::register_account`] with keys of your own, or [`Client::sign_up`] with a username |
//! | Read it | [`Client::checked_account`], [`Client::balances`], [`Client::deposit`], [`Client::activity`] |
//! | Run calls | [`Client::prepare`], [`Client::submit_operation`], [`Client::wait_for_operation`] |
//! | Pay the relayer in USDC | [`Client::with_relay_fee`] |
//! | Change keys | [`Client::submit_key_update`] |
//! | Reach any other route | [`Client::get`], [`Client::post`] |
//!
//! A signature is the account's keys with a [`Proof`](holdfast_protocol::Proof) of the digest from each key that
//! signs. [`SoftwarePasskey`], [`SoftwareDevice`] and [`SoftwareTotp`] keep their secrets in memory, for tests and
//! demos.
//!
//! A refusal is [`Error::Refused`], and [`Error::code`] gives its stable code. After [`Error::Unreachable`] or
//! [`Error::NoOutcome`] an operation may still run: submit the same one again, and do not sign another.

mod accounts;
mod bridge;
mod cosigned;
mod delegation;
mod dev;
mod error;
mod http;
mod live;
mod mfa;
mod passkey;
mod relay_fees;
mod software_factors;
mod solana;
mod trading;
mod users;
mod wallets;

pub use accounts::VALIDITY;
pub use cosigned::KeyChallenge;
pub use delegation::Delegate;
pub use error::Error;
pub use http::Client;
pub use mfa::OpenFlow;
pub use passkey::SoftwarePasskey;
pub use software_factors::{SoftwareDevice, SoftwareTotp};
pub use wallets::rescue_text;
