//! The faults, and the order in which a seed deals them.

use std::time::Duration;

use alloy::primitives::U256;
use anyhow::Result;
use serde::Serialize;
use serde_json::Value;
use tokio::task::block_in_place;
use tokio::time::sleep;

use super::Site;

const GWEI: u64 = 1_000_000_000;
/// Longer than a lease lasts.
const FREEZE: Duration = Duration::from_secs(7);

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    Kill,
    Freeze,
    DatabaseCrash,
    NodeStall,
    NodeErrors,
    DroppedTransactions,
    FeeSpike,
    Reorg,
}

#[derive(Debug)]
pub struct Fault {
    pub kind: Kind,
    lasts: Duration,
    /// A reorg's depth, or a spike's base fee in units of 10 gwei.
    size: u64,
}

/// Every eight have one of each kind.
pub fn deal(dice: &mut fastrand::Rng, count: usize) -> Vec<Fault> {
    use Kind::*;
    let mut kinds = Vec::new();
    while kinds.len() < count {
        let mut deck =
            [Kill, Freeze, DatabaseCrash, NodeStall, NodeErrors, DroppedTransactions, FeeSpike, Reorg];
        dice.shuffle(&mut deck);
        kinds.extend(deck);
    }
    let fault =
        |kind| Fault { kind, lasts: Duration::from_millis(dice.u64(300..2_500)), size: dice.u64(1..=12) };
    kinds.into_iter().take(count).map(fault).collect()
}

impl Fault {
    /// Returns once it is over.
    pub async fn strike(&self, site: &Site) -> Result<()> {
        let Site { chain, gateway, fleet, postgres, .. } = site;
        match self.kind {
            Kind::Kill => fleet.kill(self.lasts).await?,
            Kind::Freeze => fleet.freeze(FREEZE + self.lasts / 2).await?,
            Kind::DatabaseCrash => {
                let mut postgres = postgres.lock().await;
                block_in_place(|| postgres.crash())?;
                sleep(self.lasts).await;
                block_in_place(|| postgres.resume())?;
            }
            Kind::NodeStall => {
                let _stall = gateway.stall.write().await;
                sleep(self.lasts * 2).await;
            }
            Kind::NodeErrors => {
                let _errors = gateway.errors.clone();
                sleep(self.lasts).await;
            }
            Kind::DroppedTransactions => {
                // First they pile up in the pool and are dropped from it, and then they never reach it.
                let no_blocks = site.mining.lock().await;
                sleep(self.lasts / 2).await;
                let _losses = gateway.losses.clone();
                chain.request::<Value>("anvil_dropAllTransactions", [(); 0]).await?;
                drop(no_blocks);
                sleep(self.lasts).await;
            }
            Kind::FeeSpike => {
                // What was signed at the old fee waits, and is then caught out.
                let no_blocks = site.mining.lock().await;
                sleep(self.lasts / 2).await;
                set_base_fee(site, self.size * 10 * GWEI).await?;
                drop(no_blocks);
                sleep(self.lasts * 2).await;
                set_base_fee(site, GWEI).await?;
            }
            Kind::Reorg => {
                sleep(self.lasts / 2).await;
                let _no_blocks = site.mining.lock().await;
                chain.reorg(self.size).await?;
            }
        }
        Ok(())
    }
}

async fn set_base_fee(site: &Site, wei: u64) -> Result<()> {
    Ok(site.chain.request::<Value>("anvil_setNextBlockBaseFeePerGas", [U256::from(wei)]).await.map(drop)?)
}
