//! Released settings still load, and give the same contracts, accounts and vaults.

use std::path::Path;

use alloy::primitives::Address;
use holdfast_devnet::solana_address;
use holdfast_protocol::Role::{Browser, Mfa, Operations, Recovery, RecoveryAddress, Rescue, Sudo};
use holdfast_protocol::deployment::Deployment;
use holdfast_protocol::{Key, KeyImage, KeyKind, SolanaCoSigner, SolanaSite, cosigned};
use holdfast_solana::Vault;
use serde_json::{Value, json};

use super::facts::{self, Facts};
use super::{copy, entries, name, read, releases, root};
use crate::user::User;

const FILE: &str = "addresses.txt";
const SETTINGS: &str = "settings";

pub fn pin(release: &Path) {
    for file in entries(&root().join(file!()).with_file_name(SETTINGS)) {
        copy(name(&file), file.parent().unwrap(), &release.join(SETTINGS));
    }
    facts::save(&release.join(FILE), &addresses(release));
}

fn addresses(release: &Path) -> Facts {
    let user = User::new();
    let mut plans = json!({"dev": user.ok("deploy plan")});
    for file in entries(&release.join(SETTINGS)) {
        user.write(name(&file), read(&file));
        plans[name(&file)] = user.ok(&format!("deploy plan --config {}", name(&file)));
    }
    for plan in plans.as_object_mut().unwrap().values_mut() {
        let by_name = |it: &Value| (it["name"].as_str().unwrap().to_owned(), it["address"].clone());
        plan["contracts"] = plan["contracts"].as_array().unwrap().iter().map(by_name).collect();
        plan["accounts"] = accounts(serde_json::from_value(plan["deployment"].clone()).unwrap());
    }
    facts::of_json(&plans)
}

/// One of each type, with its vault.
fn accounts(deployment: Deployment) -> Value {
    let key = |role, kind, byte| Key::new(role, kind, Address::repeat_byte(byte));
    let usual = [(Operations, 1), (Rescue, 2), (RecoveryAddress, 3)]
        .map(|(role, byte)| key(role, KeyKind::Address, byte));
    let image = |own: &[Key]| KeyImage::new(1, [own, &usual].concat()).unwrap();
    let mfa = [key(Browser, KeyKind::P256, 5), key(Mfa, KeyKind::Frost, 6), key(Recovery, KeyKind::Frost, 7)];
    let site = SolanaSite {
        program: solana_address("program"),
        cluster: solana_address("genesis"),
        co_signer: Some(SolanaCoSigner { id: deployment.co_signer, admin: solana_address("council") }),
    };
    let types = [
        ("passkey", image(&[key(Sudo, KeyKind::Passkey, 4)])),
        ("mfa", image(&mfa)),
        ("cosigned", cosigned::first_keys(Address::repeat_byte(8), deployment.co_signer).unwrap()),
    ];
    let addresses = types.map(|(name, keys)| {
        let account = deployment.origin(keys.clone()).address();
        (name, json!({"address": account.to_string(), "vault": Vault::new(site, account, &keys).address}))
    });
    addresses.into_iter().collect()
}

#[test]
fn released_settings_load_and_give_the_released_addresses() {
    for release in releases() {
        facts::assert_kept(&release.join(FILE), &addresses(&release));
    }
}
