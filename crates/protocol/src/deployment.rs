//! Which contracts a release deploys, in what order, and where they land on every chain.

use alloy_primitives::{Address, B256, Bytes, U256, address};
use alloy_sol_types::SolValue;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::contracts::{
    Account, Batcher, Beacon, Bridging, CoSigner, Consent, Delegation, Factory, Forwarder, KeyChanges,
    Messages, MultiCallDeploy, RestingOrders, SequenceV1, Trading, UserOperations, Withdrawals,
};
use crate::{AccountOrigin, KeyImage, json, schema};

/// The keyless CREATE2 deployer, which has this address wherever it exists.
pub const CREATE2_DEPLOYER: Address = address!("0x4e59b44847b379578588920ca78fbf26c0b4956c");

/// The contracts that take the first reserved nonces, in an order that no release may change. The account's
/// extensions follow.
const RESERVED_ORDER: [&str; 6] =
    ["Forwarder", "Factory", "Beacon", "Batcher", "CoSigner", "MultiCallDeploy"];
/// The account needs its extensions to exist. Its place leaves room for 16, so their number does not move it.
const ACCOUNT_PLACE: usize = 22;

/// All that a deployment's addresses depend on, besides the bytecode.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct DeploymentSettings {
    #[serde(with = "json::address")]
    pub council: Address,
    /// Administers each new contract until it hands over. Without one, the council does from the start.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub admin: Option<Address>,
    /// The first of the nonces that create the contracts. Without it, CREATE2 does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reserved_nonces: Option<ReservedNonce>,
    /// In any order.
    pub chains: Vec<ChainSettings>,
}

/// A key's transaction number, which fixes a contract's address whatever its code is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ReservedNonce {
    #[serde(with = "json::address")]
    pub deployer: Address,
    pub nonce: u64,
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
#[serde(rename_all = "camelCase")]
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
    /// The operator's key in a co-signed account.
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub co_signer: Address,
    #[serde(with = "json::address")]
    #[schema(value_type = schema::Address)]
    pub multi_call_deploy: Address,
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
    /// The constructor's, with which `init_code` ends.
    pub arguments: Bytes,
    /// The transaction that creates it, unless CREATE2 does.
    pub reserved: Option<ReservedNonce>,
}

impl Step {
    pub fn new(name: &'static str, bytecode: &[u8], arguments: &[u8]) -> Self {
        let init_code = [bytecode, arguments].concat();
        Self {
            name,
            address: CREATE2_DEPLOYER.create2_from_code(B256::ZERO, &init_code),
            init_code: init_code.into(),
            arguments: Bytes::copy_from_slice(arguments),
            reserved: None,
        }
    }

    fn reserve(self, first: ReservedNonce, earlier: &[Self]) -> Self {
        let extensions = earlier.iter().filter(|step| !RESERVED_ORDER.contains(&step.name)).count();
        let place = match self.name {
            "Account" => Some(ACCOUNT_PLACE),
            _ => RESERVED_ORDER.iter().position(|name| *name == self.name),
        };
        let nonce = first.nonce.saturating_add(place.unwrap_or(RESERVED_ORDER.len() + extensions) as u64);
        Self {
            address: first.deployer.create(nonce),
            reserved: Some(ReservedNonce { nonce, ..first }),
            ..self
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
    /// Whom the constructors name.
    pub fn first_admin(&self) -> Address {
        self.admin.unwrap_or(self.council)
    }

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

        let admin = self.first_admin().abi_encode();
        let mut steps = Vec::new();
        let mut add = |name, bytecode: &Bytes, arguments: &[u8]| {
            let mut step = Step::new(name, bytecode, arguments);
            if let Some(first) = self.reserved_nonces {
                step = step.reserve(first, &steps);
            }
            let address = step.address;
            steps.push(step);
            address
        };
        let forwarder = add("Forwarder", &Forwarder::BYTECODE, &[]);
        let factory = add("Factory", &Factory::BYTECODE, &admin);
        let beacon = add("Beacon", &Beacon::BYTECODE, &admin);
        let batcher = add("Batcher", &Batcher::BYTECODE, &[]);
        let co_signer = add("CoSigner", &CoSigner::BYTECODE, &admin);
        let multi_call_deploy = add("MultiCallDeploy", &MultiCallDeploy::BYTECODE, &admin);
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
            add("UserOperations", &UserOperations::BYTECODE, &[]),
        );
        let account_arguments = |startup: Address| {
            ((factory, startup, beacon, forwarder, extensions), table.clone()).abi_encode_params()
        };
        let startup = add("Account", &Account::BYTECODE, &account_arguments(Address::ZERO));
        Plan {
            deployment: Deployment {
                factory,
                startup,
                beacon,
                batcher,
                forwarder,
                co_signer,
                multi_call_deploy,
            },
            steps,
            upgrade: Step::new("Account", &Account::BYTECODE, &account_arguments(startup)),
        }
    }
}
