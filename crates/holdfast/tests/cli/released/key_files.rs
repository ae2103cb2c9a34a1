//! The files that a user keeps: a recovery kit, a keystore and an API key.

use std::path::Path;

use alloy::primitives::Address;
use holdfast_devnet::{Chain, Network};
use holdfast_protocol::RecoveryKit;
use holdfast_solana::Vault;
use serde_json::{Value, json};

use super::{copy, read, read_json, releases, write};
use crate::dev::Dev;
use crate::exit::set_ether;
use crate::user::{User, ether, id, usdc};

const FOLDER: &str = "keys";
const FILES: [&str; 4] = ["kit.json", "keystore.json", "password.txt", "api.key"];
/// The addresses that the files stand for. The SDK's tests read it too.
const EXPECTED: &str = "keys/expected.json";
const SIGNED: &str = "--key keystore.json --password-file password.txt";

/// An owner who changes keys, grants, orders and revokes, so that the database has those too.
pub async fn pin(release: &Path, dev: &Dev) {
    let mut user = User::new();
    user.environment.push(("HOLDFAST_API", dev.ready["api"].as_str().unwrap().into()));
    user.write("password.txt", "a throwaway password\n");
    let owner = address(&user.ok("keygen keystore.json --password-file password.txt")["files"][0]["address"]);
    let (home, friend) = (id("home"), user.key("friend"));
    let create = format!("account create --sudo {owner} --recovery-address {home} --kit kit.json");
    let account = address(&user.ok(&create)["address"]);
    user.environment.push(("HOLDFAST_ACCOUNT", account.to_string()));
    dev.client.faucet(Network::L2.id(), account, usdc("100")).await.unwrap();

    user.ok(&format!("account add --recovery {friend} {SIGNED}"));
    user.ok(&format!("account grant --chain l2 --api-key old.key --limit USDC:25:1d {SIGNED}"));
    user.ok(&format!("account revoke {} {SIGNED}", grant_in(&user.path("old.key"))));
    user.ok(&format!("account grant --chain l2 --api-key api.key --label bot {SIGNED}"));
    user.ok("account order limit buy 0.5 ETH 1000 --api-key api.key");
    user.ok(&format!("account propose --browser {} --key friend", id("laptop")));
    user.ok("account kit kit.json");

    let (vault, _) = dev.client.solana_vault(account).await.unwrap();
    let expected = json!({
        "account": account.to_string(),
        "owner": owner.to_string(),
        "recoveryAddress": home.to_string(),
        "keys": dev.client.account(account).await.unwrap().keys.hash(),
        "vault": vault.address,
        "grant": grant_in(&user.path("api.key")),
    });
    write(&release.join(EXPECTED), format!("{expected:#}\n"));
    for file in FILES {
        copy(file, &user.path(""), &release.join(FOLDER));
    }
}

fn address(value: &Value) -> Address {
    value.as_str().unwrap().parse().unwrap()
}

fn grant_in(api_key: &Path) -> String {
    read(api_key).split(':').nth(3).unwrap().into()
}

fn user_of(release: &Path) -> (User, Value) {
    let user = User::new();
    for file in FILES {
        copy(file, &release.join(FOLDER), &user.path(""));
    }
    (user, read_json(&release.join(EXPECTED)))
}

#[tokio::test(flavor = "multi_thread")]
async fn a_released_kit_empties_its_account_and_a_released_keystore_pays_for_it() {
    for release in releases() {
        let (user, expected) = user_of(&release);
        let (kit, damage) = RecoveryKit::parse(read(&user.path("kit.json")).as_bytes()).unwrap();
        let vault = Vault::new(kit.solana.unwrap(), kit.account, &kit.first_keys).address;
        assert_eq!((damage, kit.account), (None, address(&expected["account"])));
        let keys = kit.history().unwrap().keys().hash();
        assert_eq!(json!([keys, vault]), json!([expected["keys"], expected["vault"]]));

        let chain = Chain::start(Network::L2).await.unwrap();
        chain.faucet(kit.account, usdc("100")).await.unwrap();
        set_ether(&chain, address(&expected["owner"]), ether("1")).await;
        user.ok(&format!(
            "exit kit.json --rpc {} --payer keystore.json --password-file password.txt",
            chain.rpc
        ));
        assert_eq!(chain.usdc_balance(address(&expected["recoveryAddress"])).await.unwrap(), usdc("100"));
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_released_api_key_names_its_account_and_a_newer_file_is_refused() {
    // No command gets as far as a request to it.
    let chain = Chain::empty(Network::L2).await.unwrap();
    for release in releases() {
        let (user, expected) = user_of(&release);
        let orders =
            format!("account orders --api-key api.key --account {} --api {}", id("other"), chain.rpc);
        user.fails(&orders, &format!("of another account, {}", address(&expected["account"])));

        let exit = format!("exit kit.json --rpc {} {SIGNED}", chain.rpc);
        for (file, command, (old, new), cause) in [
            ("api.key", &orders, ("holdfast-key", "holdfast-key-v9"), "of a newer release"),
            ("keystore.json", &exit, ("\"version\":3", "\"version\":9"), "not a version 3 keystore"),
            ("kit.json", &exit, ("\"version\": 1", "\"version\": 9"), "`version`"),
        ] {
            user.write(file, read(&user.path(file)).replacen(old, new, 1));
            user.fails(command, cause);
        }
    }
}
