//! What a new chain is given: USDC, the stand-ins, our contracts and the beacon's values.

use alloy::primitives::{Address, Bytes, Keccak256, U256};
use alloy::providers::Provider;
use alloy::signers::local::PrivateKeySigner;
use holdfast_chain::Node;
use holdfast_chain::deploy::{DeployError, Deployer, Roles};
use holdfast_protocol::contracts::Beacon;
use holdfast_protocol::deployment::{ChainSettings, Deployment, DeploymentSettings, Plan};

use crate::artifact::Creation;
use crate::chain::NODE_TIMEOUT;
use crate::error::Result;
use crate::{Chain, Network, bridge, keys, usdc, venue};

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
    let council = keys::council().address();
    DeploymentSettings { council, admin: None, reserved_nonces: None, chains: chains.into() }
}

/// The council rotates the co-signer's key.
pub fn roles() -> Roles {
    let co_signer = Some(keys::co_signer().address());
    Roles { executors: vec![keys::relayer().address()], signer_admin: None, co_signer }
}

/// Our contracts' addresses on both chains. No node is needed.
pub fn deployment() -> Deployment {
    settings().plan().deployment
}

impl Chain {
    /// A throwaway chain with USDC, the stand-ins and our contracts. It mines each transaction at once.
    pub async fn start(network: Network) -> Result<Self> {
        let chain = Self::empty(network).await?;
        Setup::of(network).await?.run(&chain).await?;
        Ok(chain)
    }

    /// A throwaway chain with USDC and the stand-ins, as a real one is before Holdfast comes.
    pub async fn before_deployment(network: Network) -> Result<Self> {
        let chain = Self::empty(network).await?;
        Setup::of(network).await?.add_outside_contracts(&chain).await?;
        Ok(chain)
    }
}

/// All that one chain is given.
pub(crate) struct Setup {
    outside: Vec<Creation>,
    ours: Plan,
}

pub(crate) enum Status {
    Empty,
    /// The set-up began and did not finish, so nobody has used the chain.
    Interrupted,
    Ready,
    OtherContracts,
}

impl Setup {
    pub async fn of(network: Network) -> Result<Self> {
        let mut outside = Vec::from(usdc::contracts(network).await?);
        outside.extend(bridge::contracts(network)?);
        if network == Network::L2 {
            outside.extend(venue::contracts()?);
        }
        Ok(Self { outside, ours: settings().plan() })
    }

    async fn add_outside_contracts(&self, chain: &Chain) -> Result<()> {
        for Creation { name, init_code } in &self.outside {
            chain.create(&keys::named(name), init_code.clone()).await?;
        }
        usdc::initialize(chain).await?;
        bridge::connect(chain).await?;
        if chain.network == Network::L2 {
            venue::connect(chain).await?;
        }
        Ok(())
    }

    pub async fn run(&self, chain: &Chain) -> Result<()> {
        self.add_outside_contracts(chain).await?;
        chain.give_ether(keys::council().address()).await?;
        deploy(chain, &settings(), &roles(), keys::council()).await?;
        set_fees(chain, self.ours.deployment.beacon).await?;
        chain.give_ether(keys::relayer().address()).await?;
        chain.control("anvil_setCode", (seal_address(), self.seal())).await
    }

    pub async fn status(&self, chain: &Chain) -> Result<Status> {
        let found = chain.provider.get_code_at(seal_address()).await?;
        Ok(if found == self.seal() {
            Status::Ready
        } else if !found.is_empty() {
            Status::OtherContracts
        } else if chain.provider.get_block_number().await? > 0 {
            Status::Interrupted
        } else {
            Status::Empty
        })
    }

    /// STOP, then a hash of all the code.
    fn seal(&self) -> Bytes {
        let mut hash = Keccak256::new();
        self.outside.iter().for_each(|creation| hash.update(&creation.init_code));
        self.ours.steps.iter().for_each(|step| hash.update(step.address));
        [&[0], &hash.finalize()[..]].concat().into()
    }
}

/// The set-up's last step leaves the seal as this address's code, so the two are saved together.
fn seal_address() -> Address {
    keys::named("seal").address()
}

pub(crate) async fn deploy(
    chain: &Chain,
    settings: &DeploymentSettings,
    roles: &Roles,
    payer: PrivateKeySigner,
) -> Result<(), DeployError> {
    let node = &Node::new(chain.id(), chain.rpc.clone())?;
    let deployer =
        Deployer { node, settings, roles, keys: &[payer], patience: NODE_TIMEOUT, replaces_pending: false };
    for transaction in deployer.rehearse().await?.transactions {
        deployer.send(&transaction).await?;
    }
    Ok(())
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
