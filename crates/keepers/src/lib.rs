//! Background work that follows the chains and keeps accounts in step, and the read models on top of it.

mod background;
mod bridge;
mod circle;
mod cosigning;
mod delegation;
mod engine;
mod error;
mod following;
mod keys;
mod limits;
mod mail;
mod paging;
mod relaying;
mod repeat;
mod solana;
mod trading;
mod views;

pub use circle::BridgeConfig;
pub use engine::{Engine, EngineConfig, NodeConfig};
pub use error::{BridgeError, DelegationError, Error, Result, TradingError};
pub use holdfast_relayer::{Action, Payment, RelayStats, Sponsorship, Tuning};
pub use mail::{MailConfig, MailError, Mailer};
use repeat::repeat;
pub use solana::{SolanaBudget, SolanaConfig, VaultError, Vaults};
