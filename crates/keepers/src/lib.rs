//! Background work that follows the chains and keeps accounts in step, and the read models on top of it.

mod engine;
mod error;
mod following;
mod keys;
mod mail;
mod repeat;
mod views;

pub use engine::{Engine, EngineConfig, NodeConfig};
pub use error::{Error, Result};
pub use holdfast_relayer::Tuning;
pub use mail::{MailConfig, MailError, Mailer};
use repeat::repeat;
