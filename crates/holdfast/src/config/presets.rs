//! A `[[chains]]` entry as it is written: in full, or as one of the public networks that we know.

use std::fmt;

use super::{Bridge, Chain, Nodes, Sending, Sponsorship, Venue};
use alloy::primitives::{Address, address};
use anyhow::{Context, Result, ensure};
use holdfast_protocol::{cctp, input, json};
use serde::de::value::MapAccessDeserializer;
use serde::{Deserialize, Deserializer, de};

/// A network of chains that Circle's bridge connects.
#[derive(PartialEq)]
struct Network {
    l1_id: u64,
    token_messenger: Address,
}

struct Preset {
    name: &'static str,
    chain_id: u64,
    usdc: Address,
    network: Network,
}

const MAIN: Network =
    Network { l1_id: 1, token_messenger: address!("0x28b5a0e9C621a5BadaA536219b3a228C8168cf5d") };
const TEST: Network =
    Network { l1_id: 11_155_111, token_messenger: address!("0x8fe6b999dc680ccfdd5bf7eb0974218be2542daa") };

/// As `@circle-fin/bridge-kit` 1.15.1 has them. Accounts' addresses depend on these, so none may change.
static PRESETS: [Preset; 6] = [
    preset("ethereum", 1, address!("0xA0b86991c6218b36c1d19D4a2e9Eb0cE3606eB48"), MAIN),
    preset("base", 8453, address!("0x833589fCD6eDb6E08f4c7C32D4f71b54bdA02913"), MAIN),
    preset("optimism", 10, address!("0x0b2c639c533813f4aa9d7837caf62653d097ff85"), MAIN),
    preset("sepolia", 11_155_111, address!("0x1c7D4B196Cb0C7B01d743Fbc6116a902379C7238"), TEST),
    preset("base-sepolia", 84532, address!("0x036CbD53842c5426634e7929541eC2318f3dCF7e"), TEST),
    preset("optimism-sepolia", 11_155_420, address!("0x5fd84259d66Cd46123540766Be93DFE6D43130D7"), TEST),
];

const fn preset(name: &'static str, chain_id: u64, usdc: Address, network: Network) -> Preset {
    Preset { name, chain_id, usdc, network }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    preset: Option<String>,
    forwards_to: Option<String>,
    name: Option<String>,
    chain_id: Option<u64>,
    rpc: Nodes,
    #[serde(default, with = "json::optional_address")]
    usdc: Option<Address>,
    bridge: Option<Bridge>,
    venue: Option<Venue>,
    #[serde(default)]
    sending: Sending,
    #[serde(default)]
    sponsorship: Sponsorship,
}

/// With serde's `try_from`, every mistake would be reported at the first chain's line.
impl<'de> Deserialize<'de> for Chain {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Table;
        impl<'de> de::Visitor<'de> for Table {
            type Value = Chain;

            fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str("a chain's table")
            }

            fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Chain, A::Error> {
                Chain::of(Entry::deserialize(MapAccessDeserializer::new(table))?).map_err(de::Error::custom)
            }
        }
        deserializer.deserialize_map(Table)
    }
}

impl Chain {
    fn of(entry: Entry) -> Result<Self> {
        let Entry { preset, forwards_to, name, chain_id, rpc, usdc, bridge, venue, sending, sponsorship } =
            entry;
        let Some(preset) = preset else {
            ensure!(forwards_to.is_none(), "`forwards_to` needs a `preset`");
            let missing = |field| format!("missing field `{field}`, which a chain without a `preset` needs");
            let name = name.with_context(|| missing("name"))?;
            let chain_id = chain_id.with_context(|| missing("chain_id"))?;
            return Ok(Self {
                name,
                chain_id,
                rpc,
                usdc: usdc.with_context(|| missing("usdc"))?,
                bridge,
                venue,
                sending,
                sponsorship,
            });
        };
        ensure!(
            chain_id.is_none() && usdc.is_none() && bridge.is_none(),
            "a `preset` sets `chain_id`, `usdc` and `bridge`: leave out either it or them"
        );
        let preset = Preset::named(&preset)?;
        let name = name.unwrap_or_else(|| preset.name.into());
        let bridge = Some(preset.bridge(forwards_to.as_deref())?);
        Ok(Self {
            name,
            chain_id: preset.chain_id,
            rpc,
            usdc: preset.usdc,
            bridge,
            venue,
            sending,
            sponsorship,
        })
    }
}

impl Preset {
    fn named(name: &str) -> Result<&'static Self> {
        let found = PRESETS.iter().find(|preset| preset.name.eq_ignore_ascii_case(input::trim(name)));
        let known = PRESETS.each_ref().map(|preset| preset.name).join(", ");
        found.with_context(|| format!("there is no preset {name}: the presets are {known}"))
    }

    /// L1 forwards deposits to one L2, and each L2 withdraws to L1.
    fn bridge(&self, forwards_to: Option<&str>) -> Result<Bridge> {
        let Self { name, chain_id, network, .. } = self;
        let forwards_deposits = *chain_id == network.l1_id;
        let destination = if forwards_deposits {
            let l2 =
                forwards_to.with_context(|| format!("{name} needs `forwards_to`, the preset of an L2"))?;
            let l2 = Self::named(l2)?;
            ensure!(l2.network == *network && l2.chain_id != *chain_id, "{} is no L2 of {name}", l2.name);
            l2.chain_id
        } else {
            ensure!(forwards_to.is_none(), "{name} is an L2, and only an L1 takes `forwards_to`");
            network.l1_id
        };
        let destination_domain =
            cctp::domain_of(destination).context("the destination has no CCTP domain")?;
        Ok(Bridge { token_messenger: network.token_messenger, destination_domain, forwards_deposits })
    }
}

/// Deposits forwarded to a chain that the file lacks would reach accounts that know no USDC there.
pub fn check_forwarding(chains: &[Chain]) -> Result<()> {
    let network = |chain: &Chain| {
        PRESETS.iter().find(|preset| preset.chain_id == chain.chain_id).map(|preset| preset.network.l1_id)
    };
    for l1 in chains {
        let Some(bridge) = l1.bridge.filter(|bridge| bridge.forwards_deposits) else { continue };
        let may_be_destination = |other: &Chain| {
            other.chain_id != l1.chain_id
                && cctp::domain_of(other.chain_id).is_none_or(|domain| domain == bridge.destination_domain)
                && network(l1).zip(network(other)).is_none_or(|(ours, theirs)| ours == theirs)
        };
        ensure!(
            chains.iter().any(may_be_destination),
            "{} forwards deposits to domain {}, which is none of the [[chains]]",
            l1.name,
            bridge.destination_domain
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::super::Config;

    const FILE: &str = r#"council = "0x1111111111111111111111111111111111111111"
chains = [
  { preset = "ethereum", forwards_to = "base", rpc = "https://a.example" },
  { preset = " Base", rpc = "https://b.example" },
  { preset = "optimism", rpc = "https://c.example" },
]"#;

    #[test]
    fn l1_forwards_to_the_chosen_l2_and_each_l2_withdraws_to_l1() {
        let routes = |file: &str| -> Vec<_> {
            let chains = Config::parse(file.as_bytes()).unwrap().deployment_settings().chains;
            chains.iter().map(|it| (it.chain_id, it.destination_domain, it.forwards_deposits)).collect()
        };
        assert_eq!(routes(FILE), [(1, 6, true), (8453, 0, false), (10, 0, false)]);
        let test = (FILE.replace("optimism", "optimism-sepolia").replace("ethereum", "sepolia"))
            .replace("\"base", "\"optimism-sepolia")
            .replace(" Base", "base-sepolia");
        assert_eq!(routes(&test), [(11_155_111, 2, true), (84532, 0, false), (11_155_420, 0, false)]);
    }

    #[test]
    fn a_preset_that_is_misused_is_named() {
        for (good, bad, cause) in [
            ("optimism", "op", "line 5: there is no preset op: the presets are ethereum, base"),
            ("forwards_to = \"base\",", "", "ethereum needs `forwards_to`"),
            ("\"base\"", "\"base-sepolia\"", "base-sepolia is no L2 of ethereum"),
            ("\"base\"", "\"ethereum\"", "ethereum is no L2 of ethereum"),
            (" Base", "base-sepolia", "forwards deposits to domain 6, which is none of the [[chains]]"),
            ("\"optimism\"", "\"optimism\", forwards_to = \"base\"", "only an L1 takes"),
            ("\"optimism\"", "\"optimism\", chain_id = 5", "leave out either it or them"),
            ("preset = \"optimism\"", "name = \"other\"", "missing field `chain_id`"),
        ] {
            let error = Config::parse(FILE.replacen(good, bad, 1).as_bytes()).err().unwrap().to_string();
            assert!(error.contains(cause), "expected {cause:?}, got {error:?}");
        }
    }
}
