mod refusals;
mod resuming;
mod sources;
mod stages;

use alloy::primitives::{Address, Bytes};
use alloy::providers::Provider;
use holdfast_devnet::{Chain, Network, bridge, venue};
use holdfast_protocol::deployment::Deployment;
use serde_json::{Value, from_value};

use crate::user::{User, id};

const KEYS: [&str; 3] = ["deployer", "admin", "next council"];
const APPLY: &str = "deploy apply --config holdfast.toml --chain l2 --key deployer --key admin";
const VERIFY: &str = "deploy verify --config holdfast.toml";

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Create2,
    Reserved,
}

/// The settings name both chains. One that is not among `chains` gets another's node.
fn settings(mode: Mode, admin: &str, chains: &[&Chain]) -> String {
    let mut text = format!("council = \"{}\"\nadmin = \"{}\"\n", id("next council"), id(admin));
    if mode == Mode::Reserved {
        text += &format!("reserved_nonces = {{ deployer = \"{}\", nonce = 2 }}\n", id("deployer"));
    }
    text += &format!("roles = {{ executors = [\"{}\"], co_signer = \"{}\" }}\n", id(admin), id("co-signer"));
    for network in Network::ALL {
        let rpc = &chains.iter().find(|chain| chain.network == network).unwrap_or(&chains[0]).rpc;
        let (name, chain_id, usdc) = (network.name(), network.id(), network.usdc());
        let (messenger, domain) = (bridge::messenger(), network.other().domain());
        text += &format!(
            "[[chains]]\nname = \"{name}\"\nchain_id = {chain_id}\nrpc = \"{rpc}\"\nusdc = \"{usdc}\"\n\
             bridge = {{ token_messenger = \"{messenger}\", destination_domain = {domain} }}\n"
        );
    }
    let it = venue::settings();
    text + &format!(
        "venue = {{ perps = \"{}\", spot = \"{}\", usd = \"{}\", spot_market_id = {} }}\n",
        it.perps, it.spot, it.usd, it.spot_market_id
    )
}

/// With `holdfast.toml`, the keys' files, and ether for each key.
async fn operator(mode: Mode, admin: &str, chains: &[&Chain]) -> User {
    let user = User::new();
    user.write("holdfast.toml", settings(mode, admin, chains));
    for name in KEYS {
        let address = user.key(name);
        for chain in chains {
            chain.give_ether(address).await.unwrap();
        }
    }
    user
}

fn planned(user: &User) -> Deployment {
    from_value(user.ok("deploy plan --config holdfast.toml")["deployment"].clone()).unwrap()
}

fn descriptions(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item["description"].as_str().unwrap()).collect()
}

async fn code(chain: &Chain, address: Address) -> Bytes {
    chain.provider.get_code_at(address).await.unwrap()
}

async fn set_code(chain: &Chain, address: Address, code: impl Into<Bytes>) {
    chain.request::<()>("anvil_setCode", (address, code.into())).await.unwrap();
}

async fn nonce(chain: &Chain, name: &str) -> u64 {
    chain.provider.get_transaction_count(id(name)).pending().await.unwrap()
}
