//! The wire types and error codes of the HTTP API.
//!
//! Times are Unix seconds, and amounts are decimal strings of base units. A request with an unknown
//! field is refused, except inside a WebAuthn credential, to which browsers add members of their own.

mod account;
mod activity;
mod bridge;
mod config;
mod cosigned;
mod delegation;
mod error;
mod health;
pub mod http;
mod mfa;
mod notification;
mod operation;
mod session;
mod solana;
mod trading;
mod wallets;
mod webauthn;

pub use account::*;
pub use activity::*;
pub use bridge::*;
pub use config::*;
pub use cosigned::*;
pub use delegation::*;
pub use error::*;
pub use health::*;
pub use mfa::*;
pub use notification::*;
pub use operation::*;
pub use session::*;
pub use solana::*;
pub use trading::*;
pub use wallets::*;
pub use webauthn::*;
