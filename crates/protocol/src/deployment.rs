//! Which contracts a release deploys, in what order, and where they land on every chain.

use alloy_primitives::{Address, B256, Bytes, U256, address};
use alloy_sol_types::SolValue;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::contracts::{
    Account, Batcher, Beacon, Bridging, Consent, Delegation, Factory, Forwarder, KeyChanges, Messages,
    RestingOrders, SequenceV1, Trading, Withdrawals,
};
use crate::{AccountOrigin, KeyImage, json, schema};

/// The keyless CREATE2 deployer, which has this address wherever it exists.
pub const CREATE2_DEPLOYER: Address = address!("0x4e59b44847b379578588920ca78fbf26c0b4956c");

/// All that a deployment's addresses depend on, besides the bytecode.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DeploymentSettings {
    #[serde(with = "json::address")]
    pub council: Address,
    /// In any order.
    pub chains: Vec<ChainSettings>,
}

/// The first critical settings of accounts on one chain.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct ChainSettings {
    pub chain_id: u64,
    #[serde(with = "json::address")]
    pub usdc: Address,
    /// CCTP V2's TokenMessenger, or zero for none.
    #[serde(with = "json::address")]
    pub bridge: Address,
    pub destination_domain: u32,
    /// True on L1 alone.
    pub forwards_deposits: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub venue: Option<Venue>,
}

/// A Synthetix V3 deployment that takes the chain's USDC.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Venue {
    #[serde(with = "json::address")]
    pub perps: Address,
    #[serde(with = "json::address")]
    pub spot: Address,
    /// snxUSD.
    #[serde(with = "json::address")]
    pub usd: Address,
    pub spot_market_id: u64,
}

/// The addresses that clients and the service need. They are the same on every chain.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, ToSchema)]
pub struct Deployment {
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub factory: Address,
    /// The implementation that every account's address commits to.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub startup: Address,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub beacon: Address,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub batcher: Address,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub forwarder: Address,
}

impl Deployment {
    pub fn origin(&self, first_keys: KeyImage) -> AccountOrigin {
        AccountOrigin { factory: self.factory, startup: self.startup, first_keys }
    }
}

/// One contract to create.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Step {
    pub name: &'static str,
    pub address: Address,
    pub init_code: Bytes,
}

impl Step {
    pub fn new(name: &'static str, bytecode: &[u8], arguments: &[u8]) -> Self {
        let init_code = [bytecode, arguments].concat();
        Self {
            name,
            address: CREATE2_DEPLOYER.create2_from_code(B256::ZERO, &init_code),
            init_code: init_code.into(),
        }
    }

    /// What to send to [`CREATE2_DEPLOYER`]: the zero salt, then the code.
    pub fn calldata(&self) -> Bytes {
        [&B256::ZERO[..], &self.init_code[..]].concat().into()
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Plan {
    pub deployment: Deployment,
    /// Each needs only those before it.
    pub steps: Vec<Step>,
    /// This release's account as an implementation that accounts of `deployment` can upgrade to.
    pub upgrade: Step,
}

impl DeploymentSettings {
    pub fn plan(&self) -> Plan {
        let mut chains: Vec<&ChainSettings> = self.chains.iter().collect();
        chains.sort_by_key(|chain| chain.chain_id);
        let table: Vec<_> = (chains.iter())
            .map(|c| (U256::from(c.chain_id), (c.usdc, c.bridge, c.destination_domain), c.forwards_deposits))
            .collect();
        let venues: Vec<_> = (chains.iter())
            .filter_map(|chain| {
                let Venue { perps, spot, usd, spot_market_id } = *chain.venue.as_ref()?;
                Some((U256::from(chain.chain_id), perps, spot, chain.usdc, usd, u128::from(spot_market_id)))
            })
            .collect();

        let mut steps = Vec::new();
        let mut add = |name, bytecode: &Bytes, arguments: &[u8]| {
            let step = Step::new(name, bytecode, arguments);
            let address = step.address;
            steps.push(step);
            address
        };
        let forwarder = add("Forwarder", &Forwarder::BYTECODE, &[]);
        let factory = add("Factory", &Factory::BYTECODE, &self.council.abi_encode());
        let beacon = add("Beacon", &Beacon::BYTECODE, &self.council.abi_encode());
        let batcher = add("Batcher", &Batcher::BYTECODE, &[]);
        let extensions = (
            add("KeyChanges", &KeyChanges::BYTECODE, &forwarder.abi_encode()),
            add("Withdrawals", &Withdrawals::BYTECODE, &[]),
            add("Consent", &Consent::BYTECODE, &[]),
            add("Bridging", &Bridging::BYTECODE, &[]),
            add("Trading", &Trading::BYTECODE, &venues.abi_encode()),
            add("Messages", &Messages::BYTECODE, &[]),
            add("SequenceV1", &SequenceV1::BYTECODE, &[]),
            add("Delegation", &Delegation::BYTECODE, &[]),
            add("RestingOrders", &RestingOrders::BYTECODE, &[]),
        );
        let account_arguments = |startup: Address| {
            ((factory, startup, beacon, forwarder, extensions), table.clone()).abi_encode_params()
        };
        let startup = add("Account", &Account::BYTECODE, &account_arguments(Address::ZERO));
        Plan {
            deployment: Deployment { factory, startup, beacon, batcher, forwarder },
            steps,
            upgrade: Step::new("Account", &Account::BYTECODE, &account_arguments(startup)),
        }
    }
}
