//! A Rust client for the HTTP API, with a software passkey.
//!
//! The caller computes what it signs, so the server is never trusted for a digest.
//!
//! ```no_run
//! # use alloy_primitives::{Address, U256};
//! # use holdfast_protocol::{Authority, Call, Signature};
//! # async fn example(recipient: Address) -> Result<(), Box<dyn std::error::Error>> {
//! let client = holdfast_client::Client::new("http://localhost:8080".parse()?)?;
//! let mut passkey = client.new_passkey().await?;
//! let account = client.sign_up("ada", &passkey, None, None).await?.account;
//!
//! let chain = &client.config().await?.chains[0];
//! let calls = vec![Call::transfer(chain.usdc, recipient, U256::from(1_000_000))];
//! let operation = client.prepare(chain.chain_id, account, (Authority::Owner, Address::ZERO), calls).await?;
//! let digest = operation.digest(account, chain.chain_id);
//! let (_, history) = client.checked_account(account).await?;
//! let signature = Signature::new(history.keys(), [passkey.prove(digest)?])?;
//!
//! client.submit_operation(chain.chain_id, account, operation, &signature).await?;
//! client.wait_for_operation(digest, std::time::Duration::from_secs(60)).await?;
//! # Ok(())
//! # }
//! ```

mod accounts;
mod bridge;
mod cosigned;
mod dev;
mod error;
mod http;
mod mfa;
mod passkey;
mod trading;
mod users;
mod wallets;

pub use accounts::VALIDITY;
pub use cosigned::KeyChallenge;
pub use error::Error;
pub use http::Client;
pub use mfa::{OpenFlow, SoftwareDevice, SoftwareTotp};
pub use passkey::SoftwarePasskey;
pub use wallets::rescue_text;
