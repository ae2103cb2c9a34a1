//! The operator's one TOML file.

mod amount;
mod option;
mod presets;
mod roles;
mod sending;
pub mod service;
pub mod solana;
mod source;
mod toml_file;

use std::path::{Path, PathBuf};

use alloy::primitives::Address;
use anyhow::{Context, Result, ensure};
use holdfast_protocol::deployment::{self, ChainSettings, DeploymentSettings, ReservedNonce};
use holdfast_protocol::json;
pub use option::ConfigOption;
pub use roles::Roles;
use sending::{Sending, Sponsorship};
use serde::{Deserialize, Serialize};
pub use source::{Key, Nodes, Secret, Source};
pub use toml_file::from_toml;
use url::Url;

use crate::files;

/// Accounts' addresses depend on what comes before `server`, but for `roles` and the chains' names and nodes.
/// Only that part is ever written.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    #[serde(with = "json::address")]
    pub council: Address,
    /// Sets the contracts up, and then hands them to the council.
    #[serde(default, with = "json::optional_address")]
    pub admin: Option<Address>,
    pub reserved_nonces: Option<ReservedNonce>,
    #[serde(default)]
    pub roles: Roles,
    pub chains: Vec<Chain>,

    #[serde(skip_serializing)]
    pub server: Option<service::Server>,
    #[serde(default, skip_serializing)]
    pub relayer: service::Relayer,
    #[serde(default, skip_serializing)]
    pub sponsorship: Sponsorship,
    #[serde(default, skip_serializing)]
    pub limits: service::Limits,
    #[serde(skip_serializing)]
    pub bridge: Option<service::Bridging>,
    #[serde(skip_serializing)]
    pub mail: Option<service::Mail>,
    #[serde(skip_serializing)]
    pub key_nodes: Option<service::KeyNodes>,
    #[serde(skip_serializing)]
    pub mfa: Option<service::Mfa>,
    #[serde(default, skip_serializing)]
    pub key_services: service::KeyServices,
    #[serde(skip_serializing)]
    pub solana: Option<solana::Solana>,
    #[serde(default, skip_serializing)]
    pub webhooks: Vec<service::Webhook>,
    /// The file's own, to which its paths are relative.
    #[serde(skip)]
    pub folder: PathBuf,
}

#[derive(Serialize)]
pub struct Chain {
    pub name: String,
    pub chain_id: u64,
    /// A URL may hold a provider's key, so no message repeats it.
    pub rpc: Nodes,
    #[serde(with = "json::address")]
    pub usdc: Address,
    pub bridge: Option<Bridge>,
    pub venue: Option<Venue>,
    #[serde(skip)]
    pub sending: Sending,
    #[serde(skip)]
    pub sponsorship: Sponsorship,
}

/// Circle's CCTP V2.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bridge {
    #[serde(with = "json::address")]
    pub token_messenger: Address,
    pub destination_domain: u32,
    /// Whether the Operations key may send deposits on from this chain.
    #[serde(default)]
    pub forwards_deposits: bool,
}

/// Synthetix V3.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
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

impl Config {
    pub fn read(path: &Path) -> Result<Self> {
        let config =
            Self::parse(&files::read(path)?).with_context(|| format!("cannot use {}", path.display()))?;
        Ok(Self { folder: path.parent().unwrap_or(path).to_owned(), ..config })
    }

    fn parse(file: &[u8]) -> Result<Self> {
        let config: Self = from_toml(file)?;
        config.check()?;
        Ok(config)
    }

    /// Those who have a say over the contracts, each with its setting.
    pub fn holders(&self) -> Vec<(&'static str, Address)> {
        let deployer = self.reserved_nonces.map(|first| first.deployer);
        let keys = [("council", Some(self.council)), ("admin", self.admin), ("deployer", deployer)];
        let holders = keys.into_iter().chain(self.roles.holders());
        holders.filter_map(|(setting, address)| Some((setting, address?))).collect()
    }

    pub fn nodes_of(&self, chain: &Chain) -> Result<Vec<Url>> {
        let urls: Result<_> = chain.rpc.0.iter().map(|node| node.url(&self.folder)).collect();
        urls.with_context(|| format!("the `rpc` of {}", chain.name))
    }

    fn check(&self) -> Result<()> {
        for (setting, address) in self.holders() {
            ensure!(!address.is_zero(), "`{setting}` is the zero address");
        }
        ensure!(!self.chains.is_empty(), "it has no [[chains]]");
        for (index, chain) in self.chains.iter().enumerate() {
            let Chain { name, chain_id, .. } = chain;
            ensure!(!name.trim().is_empty(), "chain {chain_id} has an empty `name`");
            ensure!(*chain_id != 0, "the `chain_id` of {name} is 0");
            for (setting, address) in chain.contracts() {
                ensure!(!address.is_zero(), "the `{setting}` of {name} is the zero address");
            }
            for earlier in &self.chains[..index] {
                ensure!(!earlier.name.eq_ignore_ascii_case(name), "two chains have the `name` {name}");
                ensure!(earlier.chain_id != *chain_id, "two chains have the `chain_id` {chain_id}");
                ensure!(
                    !(earlier.forwards_deposits() && chain.forwards_deposits()),
                    "both {} and {name} have `forwards_deposits`, so the Operations key could send funds \
                     back and forth",
                    earlier.name
                );
            }
        }
        presets::check_forwarding(&self.chains)
    }

    pub fn deployment_settings(&self) -> DeploymentSettings {
        DeploymentSettings {
            council: self.council,
            admin: self.admin,
            reserved_nonces: self.reserved_nonces,
            chains: self.chains.iter().map(Chain::settings).collect(),
        }
    }
}

impl Chain {
    pub fn new(name: &str, rpc: Url, settings: ChainSettings) -> Self {
        let ChainSettings { chain_id, usdc, bridge, destination_domain, forwards_deposits, venue } = settings;
        let bridge = (!bridge.is_zero()).then_some(Bridge {
            token_messenger: bridge,
            destination_domain,
            forwards_deposits,
        });
        let venue = venue.map(|deployment::Venue { perps, spot, usd, spot_market_id }| Venue {
            perps,
            spot,
            usd,
            spot_market_id,
        });
        let (rpc, (sending, sponsorship)) = (Nodes(vec![Source::Plain(rpc.into())]), Default::default());
        Self { name: name.to_owned(), chain_id, rpc, usdc, bridge, venue, sending, sponsorship }
    }

    fn settings(&self) -> ChainSettings {
        let Bridge { token_messenger, destination_domain, forwards_deposits } =
            self.bridge.unwrap_or_default();
        let venue = self.venue.map(|Venue { perps, spot, usd, spot_market_id }| deployment::Venue {
            perps,
            spot,
            usd,
            spot_market_id,
        });
        let Self { chain_id, usdc, .. } = *self;
        ChainSettings {
            chain_id,
            usdc,
            bridge: token_messenger,
            destination_domain,
            forwards_deposits,
            venue,
        }
    }

    fn forwards_deposits(&self) -> bool {
        self.bridge.is_some_and(|bridge| bridge.forwards_deposits)
    }

    pub fn contracts(&self) -> Vec<(&'static str, Address)> {
        let mut contracts = vec![("usdc", self.usdc)];
        contracts.extend(self.bridge.map(|bridge| ("token_messenger", bridge.token_messenger)));
        if let Some(venue) = self.venue {
            contracts.extend([("perps", venue.perps), ("spot", venue.spot), ("usd", venue.usd)]);
        }
        contracts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FILE: &str = r#"council = "0x1111111111111111111111111111111111111111"

[[chains]]
name = "ethereum"
chain_id = 1
rpc = "https://node.example/SECRET"
usdc = "0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48"

[chains.bridge]
token_messenger = "0x2222222222222222222222222222222222222222"
destination_domain = 6
forwards_deposits = true

[[chains]]
name = "base"
chain_id = 8453
rpc = "https://base.example"
usdc = "0x3333333333333333333333333333333333333333"
"#;

    #[test]
    fn a_file_saved_on_windows_or_pasted_means_the_same() {
        let settings = Config::parse(FILE.as_bytes()).unwrap().deployment_settings();
        assert_eq!(settings.chains[0].bridge, Address::repeat_byte(0x22));
        assert!(settings.chains[0].forwards_deposits);
        assert_eq!((settings.chains[1].bridge, settings.chains[1].forwards_deposits), (Address::ZERO, false));

        let windows = format!("\u{feff}{}", FILE.replace('\n', "\r\n"));
        let utf16: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let pasted = format!("```toml\n{}```", FILE.replace(' ', "\u{a0}"));
        for file in [windows.as_bytes(), &utf16, pasted.as_bytes()] {
            assert_eq!(Config::parse(file).unwrap().deployment_settings(), settings);
        }
    }

    #[test]
    fn a_mistake_is_named_and_the_node_url_is_never_repeated() {
        let second_forwarder = "3333\"\nbridge = { token_messenger = \"0x2222222222222222222222222222222222222222\", \
                                destination_domain = 0, forwards_deposits = true }";
        let deep = format!("council = {}", "[".repeat(100_000));
        let cases = [
            ("council", "counsel", "line 1: unknown field `counsel`"),
            ("chain_id = 1", "chainId = 1", "line 5: unknown field `chainId`"),
            ("forwards_deposits", "forward_deposits", "line 12: unknown field `forward_deposits`"),
            ("destination_domain = 6", "", "missing field `destination_domain`"),
            ("0xA0b8", "0xa0b8", "line 7: the address has a wrong checksum"),
            ("https://node", "wss://node", "line 6: `rpc` must be a URL"),
            ("SECRET\"", "SECRET", "line 6: "),
            ("8453", "1", "two chains have the `chain_id` 1"),
            ("\"base\"", "\"Ethereum\"", "two chains have the `name` Ethereum"),
            (&"1".repeat(40), &"0".repeat(40), "`council` is the zero address"),
            (&"2".repeat(40), &"0".repeat(40), "the `token_messenger` of ethereum is the zero address"),
            ("3333\"", second_forwarder, "both ethereum and base have `forwards_deposits`"),
            (FILE, "", "missing field `council`"),
            (FILE, &deep, "recurs"),
        ];
        for (good, bad, cause) in cases {
            let error = Config::parse(FILE.replacen(good, bad, 1).as_bytes()).err().unwrap().to_string();
            assert!(error.contains(cause) && !error.contains("SECRET"), "expected {cause:?}, got {error:?}");
        }
    }
}
