//! The bridge's settings, and the one client for Circle's service that all requests and keepers share.

use std::collections::HashMap;
use std::time::Duration;

use alloy::primitives::U256;
use holdfast_chain::iris::{Iris, IrisError};
use holdfast_protocol::cctp::{FeeRates, Speed};
use tokio::sync::Mutex;
use tokio::time::Instant;
use url::Url;

use crate::{BridgeError, Result};

#[derive(Clone)]
pub struct BridgeConfig {
    /// Circle's attestation service.
    pub iris: Url,
    /// In USDC's base units. The operator pays the gas of each deposit that is forwarded.
    pub minimum_deposit: U256,
    /// Circle's fee for a fast one comes out of the deposit.
    pub deposit_speed: Speed,
}

type FetchedFees = (Instant, Result<FeeRates, IrisError>);

pub(crate) struct Bridge {
    pub config: BridgeConfig,
    pub iris: Iris,
    fees: Mutex<HashMap<(u32, u32), FetchedFees>>,
}

impl Bridge {
    pub fn new(config: BridgeConfig) -> Result<Self> {
        let iris = Iris::new(config.iris.clone()).map_err(BridgeError::from)?;
        Ok(Self { config, iris, fees: Mutex::default() })
    }

    /// Circle is asked only if its last answer is older than `max_age`.
    pub async fn fee_rates(&self, domains: (u32, u32), max_age: Duration) -> Result<FeeRates> {
        let mut known = self.fees.lock().await;
        let rates = match known.get(&domains) {
            Some((fetched, rates)) if fetched.elapsed() < max_age => rates.clone(),
            _ => {
                let rates = self.iris.fees(domains.0, domains.1).await;
                known.insert(domains, (Instant::now(), rates.clone()));
                rates
            }
        };
        Ok(rates.map_err(BridgeError::from)?)
    }
}
