//! The wire types and error codes of the HTTP API.
//!
//! Times are Unix seconds, and amounts are decimal strings of base units. A request with an unknown
//! field is refused, except inside a WebAuthn credential, to which browsers add members of their own.

mod account;
mod activity;
mod bridge;
mod config;
mod error;
pub mod http;
mod notification;
mod operation;
mod session;
mod webauthn;

pub use account::*;
pub use activity::*;
pub use bridge::*;
pub use config::*;
pub use error::*;
pub use notification::*;
pub use operation::*;
pub use session::*;
pub use webauthn::*;
