//! What a new chain is given: USDC, the stand-ins, our contracts and the beacon's values.

use alloy::primitives::{Address, Bytes, Keccak256, U256};
use alloy::providers::Provider;
use holdfast_chain::deploy;
use holdfast_protocol::contracts::Beacon;
use holdfast_protocol::deployment::{ChainSettings, Deployment, DeploymentSettings};

use crate::error::Result;
use crate::{Chain, Network, bridge, install, keys, usdc, venue};

/// $0.50, with the beacon's 18 decimals.
const WITHDRAWAL_FEE: u64 = 500_000_000_000_000_000;
/// XIP-7's example: the market, and our maker and taker fees in basis points.
const TRADING_FEES: [(u128, u16, u16); 3] = [(venue::BTC, 5, 1), (venue::ETH, 5, 1), (venue::ATOM, 6, 2)];

/// The development deployment's settings. No node is needed.
pub fn settings() -> DeploymentSettings {
    let chains = Network::ALL.map(|network| ChainSettings {
        chain_id: network.id(),
        usdc: network.usdc(),
        bridge: bridge::messenger(),
        destination_domain: network.other().domain(),
        forwards_deposits: network == Network::L1,
        venue: (network == Network::L2).then(venue::settings),
    });
    DeploymentSettings { council: keys::council().address(), chains: chains.into() }
}

/// Our contracts' addresses on both chains. No node is needed.
pub fn deployment() -> Deployment {
    settings().plan().deployment
}

pub(crate) async fn run(chain: &Chain) -> Result<()> {
    usdc::deploy(chain).await?;
    let plan = settings().plan();
    deploy::apply(&chain.wallet(&keys::council()).await?, &plan.steps).await?;
    set_fees(chain, plan.deployment.beacon).await?;
    chain.give_ether(keys::relayer().address()).await?;
    chain.control("anvil_setCode", (seal_address(), seal())).await
}

async fn set_fees(chain: &Chain, beacon: Address) -> Result<()> {
    let council = keys::council();
    let pool = keys::revenue_pool().address();
    chain.transact(&council, beacon, Beacon::setRevenuePoolCall { pool }).await?;
    let pool = keys::trading_fee_pool().address();
    chain.transact(&council, beacon, Beacon::setTradingFeePoolCall { pool }).await?;
    chain
        .transact(&council, beacon, Beacon::setWithdrawalFeeCall { fee: U256::from(WITHDRAWAL_FEE) })
        .await?;
    for (market, maker, taker) in TRADING_FEES {
        let fees = Beacon::setDefaultTradingFeesCall { marketId: market, makerBps: maker, takerBps: taker };
        chain.transact(&council, beacon, fees).await?;
    }
    Ok(())
}

pub(crate) enum Status {
    Empty,
    /// The set-up began and did not finish, so nobody has used the chain.
    Interrupted,
    Ready,
    OtherContracts,
}

pub(crate) async fn status(chain: &Chain) -> Result<Status> {
    let found = chain.provider.get_code_at(seal_address()).await?;
    Ok(if found == seal() {
        Status::Ready
    } else if !found.is_empty() {
        Status::OtherContracts
    } else if chain.provider.get_block_number().await? > 0 {
        Status::Interrupted
    } else {
        Status::Empty
    })
}

/// The set-up's last step leaves the seal as this address's code, so the two are saved together.
fn seal_address() -> Address {
    keys::named("seal").address()
}

/// STOP, then a hash of all the code that the set-up deploys.
fn seal() -> Bytes {
    let mut hash = Keccak256::new();
    hash.update(install::USDC.integrity);
    for step in settings().plan().steps {
        hash.update(step.address);
    }
    [&[0], &hash.finalize()[..]].concat().into()
}
