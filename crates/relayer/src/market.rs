//! What a transaction costs now, and when it can run.

use alloy::eips::eip1559::Eip1559Estimation as Fees;
use alloy::primitives::U256;
use holdfast_chain::{Block, RollupFees};
use holdfast_store::unix_time;
use tokio::time::Instant;

use crate::{Relayer, Result, lock};

/// What moves slowly enough to be read once for each poll.
#[derive(Clone, Copy)]
pub(crate) struct Prices {
    read_at: Instant,
    tip: u128,
    rollup: RollupFees,
}

#[derive(Clone, Copy)]
pub(crate) struct Market {
    pub head: Block,
    pub tip: u128,
    pub rollup: RollupFees,
}

impl Market {
    /// In wei for each gas.
    pub fn price(&self) -> u128 {
        self.tip.saturating_add(self.head.base_fee.into())
    }

    /// With a cap that outlasts a doubling of the base fee, unless that is above `ceiling`.
    pub fn offer(&self, ceiling: u128) -> Fees {
        let max_fee_per_gas = self.price().saturating_add(self.head.base_fee.into()).min(ceiling);
        Fees { max_fee_per_gas, max_priority_fee_per_gas: self.tip.min(max_fee_per_gas) }
    }

    /// In wei, with all that a rollup adds.
    pub fn cost(&self, gas: u64, price: u128, bytes: usize) -> U256 {
        (U256::from(gas) * U256::from(price)).saturating_add(self.rollup.of(bytes, gas))
    }
}

impl Relayer {
    pub(crate) async fn market(&self) -> Result<Market> {
        let (head, Prices { tip, rollup, .. }) =
            tokio::try_join!(async { Ok(self.node.head().await?) }, self.prices())?;
        Ok(Market { head, tip, rollup })
    }

    async fn prices(&self) -> Result<Prices> {
        let known = lock(&self.prices).filter(|prices| prices.read_at.elapsed() < self.tuning.poll);
        if let Some(prices) = known {
            return Ok(prices);
        }
        let (tip, rollup) = tokio::try_join!(self.node.tip(), self.node.rollup_fees())?;
        let prices = Prices { read_at: Instant::now(), tip: tip.max(self.tuning.min_tip), rollup };
        *lock(&self.prices) = Some(prices);
        Ok(prices)
    }
}

/// The earliest time that the next block can have. An idle chain's head is behind the clock.
pub fn time_at(head: &Block) -> u64 {
    head.time.max(unix_time())
}
