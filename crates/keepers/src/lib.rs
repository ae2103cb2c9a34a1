//! Background work that follows the chains and keeps accounts in step, and the read models on top of it.

mod bridge;
mod cosigning;
mod delegation;
mod engine;
mod error;
mod following;
mod keys;
mod mail;
mod relaying;
mod repeat;
mod solana;
mod trading;
mod views;

pub use bridge::{BridgeConfig, BridgeError};
pub use delegation::DelegationError;
pub use engine::{Engine, EngineConfig, NodeConfig};
pub use error::{Error, Result};
pub use holdfast_relayer::{Action, Payment, RelayStats, Sponsorship, Tuning};
pub use mail::{MailConfig, MailError, Mailer};
use repeat::repeat;
pub use solana::{SolanaBudget, SolanaConfig, VaultError, Vaults};
pub use trading::TradingError;
