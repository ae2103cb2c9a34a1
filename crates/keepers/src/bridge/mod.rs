//! Forwards deposits from L1 to L2, and sees every burn of an account through to its mint.

mod deposits;
mod minting;
mod route;
mod views;

use std::collections::HashMap;
use std::time::Duration;

use alloy::primitives::U256;
use holdfast_api::{ErrorCode, Hold, HoldReason};
use holdfast_chain::iris::{Iris, IrisError};
use holdfast_protocol::cctp::{self, FeeRates, Speed};
use holdfast_protocol::{USDC_DECIMALS, input};
use holdfast_store::unix_millis;
use tokio::sync::{Mutex, Notify};
use tokio::time::Instant;
use url::Url;

use crate::engine::Chain;
use crate::{Engine, Error, Result, repeat};

/// How many transfers, or deposits, are looked at side by side.
const PER_ROUND: u32 = 16;
/// Circle's fees are asked for once in this many polls, so that quotes cannot use up the rate limit.
const FEE_POLLS: u32 = 20;

#[derive(Clone)]
pub struct BridgeConfig {
    /// Circle's attestation service.
    pub iris: Url,
    /// In USDC's base units. The operator pays the gas of each deposit that is forwarded.
    pub minimum_deposit: U256,
    /// Circle's fee for a fast one comes out of the deposit.
    pub deposit_speed: Speed,
}

#[derive(Debug, thiserror::Error)]
pub enum BridgeError {
    #[error("this service does not bridge")]
    Off,
    #[error("the account's bridge does not lead from chain {0} to that chain of this service")]
    NoRoute(u64),
    #[error("the bridge does not take the account's USDC at present")]
    Closed,
    #[error("the bridge carries at most {} USDC at once: withdraw in parts", usdc(*.0))]
    AboveBurnLimit(U256),
    #[error("Circle's fee for this amount is above the 0.2% that an account may pay")]
    FeeAboveCap,
    #[error(transparent)]
    Iris(#[from] IrisError),
}

impl BridgeError {
    pub(crate) fn code(&self) -> ErrorCode {
        match self {
            Self::Off | Self::NoRoute(_) => ErrorCode::NoBridge,
            Self::AboveBurnLimit(_) => ErrorCode::AboveBurnLimit,
            Self::FeeAboveCap => ErrorCode::FeeAboveLimit,
            Self::Closed | Self::Iris(_) => ErrorCode::BridgeUnavailable,
        }
    }
}

type FetchedFees = (Instant, Result<FeeRates, IrisError>);

pub(crate) struct Bridge {
    config: BridgeConfig,
    iris: Iris,
    fees: Mutex<HashMap<(u32, u32), FetchedFees>>,
}

impl Bridge {
    pub fn new(config: BridgeConfig) -> Result<Self> {
        let iris = Iris::new(config.iris.clone()).map_err(BridgeError::from)?;
        Ok(Self { config, iris, fees: Mutex::default() })
    }
}

/// The shortest and the longest pause between two looks, in polls.
#[derive(Clone, Copy)]
struct Pace(u32, u32);

impl Pace {
    const BRISK: Self = Self(1, 120);
    const SLOW: Self = Self(10, 1200);
}

impl Engine {
    pub(crate) async fn keep_bridging(&self) {
        let Some(bridge) = self.bridge.as_deref() else { return };
        let (poll, never) = (self.tuning.poll, Notify::new());
        tokio::join!(
            self.keep_forwarding(bridge),
            repeat("minting", poll, &never, || self.advance_due_transfers(bridge)),
        );
    }

    fn bridge(&self) -> Result<&Bridge> {
        Ok(self.bridge.as_deref().ok_or(BridgeError::Off)?)
    }

    fn chain_at(&self, domain: u32) -> Option<&Chain> {
        self.chains.iter().find(|chain| cctp::domain_of(chain.id) == Some(domain))
    }

    async fn fee_rates(&self, domains: (u32, u32)) -> Result<FeeRates> {
        let bridge = self.bridge()?;
        let mut known = bridge.fees.lock().await;
        let rates = match known.get(&domains) {
            Some((fetched, rates)) if fetched.elapsed() < self.tuning.poll * FEE_POLLS => rates.clone(),
            _ => {
                let rates = bridge.iris.fees(domains.0, domains.1).await;
                known.insert(domains, (Instant::now(), rates.clone()));
                rates
            }
        };
        Ok(rates.map_err(BridgeError::from)?)
    }

    /// Backs off: a fifth of the time that nothing has moved.
    fn pause(&self, Pace(least, most): Pace, since: u64) -> Duration {
        let waited = Duration::from_millis(unix_millis().saturating_sub(since));
        (waited / 5).clamp(self.tuning.poll * least, self.tuning.poll * most)
    }
}

/// How a failed look is shown to the user. `refused` is the reason if the chain or the bridge said no.
fn hold_of(error: Error, refused: HoldReason) -> Hold {
    let failure = holdfast_api::Failure::from(error);
    let reason = match failure.code {
        ErrorCode::NoBridge => HoldReason::NoRoute,
        code if code.status() >= 500 || code == ErrorCode::QueueFull => HoldReason::Unavailable,
        _ => refused,
    };
    Hold { reason, message: failure.message }
}

fn usdc(units: U256) -> String {
    input::format_amount(units, USDC_DECIMALS)
}
