//! The authenticator's tables. Whatever is `sealed` was encrypted by the caller.

mod flows;
mod users;

pub use users::{MfaUser, StoredFactor};
