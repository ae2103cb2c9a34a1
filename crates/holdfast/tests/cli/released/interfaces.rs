//! What the sources alone say: ABIs, storage, the SDK's names, migrations, MFA policies and digests.

use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;

use alloy::primitives::{B256, keccak256};
use holdfast_policy::Policy;
use serde_json::{Value, json};

use super::facts::{self, Facts};
use super::{copy, entries, name, read, read_json, releases, root};

type Pin = (&'static str, fn() -> Facts);

const ABI: Pin = ("abi.txt", abi);
const STORAGE: Pin = ("storage.txt", || script("storage.cjs"));
const SDK: Pin = ("sdk.txt", || script("exports.cjs"));
const MIGRATIONS: Pin = ("migrations.txt", migrations);
const POLICIES: Pin = ("policies.txt", policies);
/// Other tests hold the Rust code, the SDK and the contracts to today's.
const VECTORS: [&str; 2] = ["vectors/signing.json", "vectors/solana.json"];

pub fn pin(release: &Path) {
    for (file, today) in [ABI, STORAGE, SDK, MIGRATIONS, POLICIES] {
        facts::save(&release.join(file), &today());
    }
    for file in VECTORS {
        copy(file, root(), release);
    }
}

fn check((file, today): Pin) {
    let today = today();
    for release in releases() {
        facts::assert_kept(&release.join(file), &today);
    }
}

fn abi() -> Facts {
    let files = entries(&root().join("contracts/artifacts")).into_iter().filter(|path| path.is_file());
    let mut contracts: BTreeMap<String, Facts> =
        files.map(|path| (name(&path).replace(".json", ""), signatures(&read_json(&path)))).collect();
    // Callers know only the account's address, so a function may move between its extensions.
    let account = contracts["AccountInterface"].clone();
    contracts.retain(|name, items| name == "AccountInterface" || !items.is_subset(&account));
    contracts
        .iter()
        .flat_map(|(name, items)| items.iter().map(move |item| format!("{name}: {item}")))
        .collect()
}

/// With the parameters' names, by which viem's callers read events and write structs.
fn signatures(artifact: &Value) -> Facts {
    fn parameters(list: &Value) -> String {
        let one = |it: &Value| {
            let kind = it["type"].as_str().unwrap().replace("tuple", &parameters(&it["components"]));
            let indexed = if it["indexed"] == true { " indexed" } else { "" };
            format!("{kind}{indexed} {}", it["name"].as_str().unwrap()).trim_end().to_owned()
        };
        format!("({})", list.as_array().into_iter().flatten().map(one).collect::<Vec<_>>().join(", "))
    }
    let signature = |item: &Value| {
        let [kind, name, mutability] =
            ["type", "name", "stateMutability"].map(|field| item[field].as_str().unwrap_or_default());
        let returns = item.get("outputs").map(|list| format!("returns {}", parameters(list)));
        let line = format!("{kind} {name}{} {mutability} ", parameters(&item["inputs"]));
        (line + &returns.unwrap_or_default()).trim_end().to_owned()
    };
    let is_callable = |item: &&Value| item["type"] != "constructor" && item["type"] != "fallback";
    artifact["abi"].as_array().unwrap().iter().filter(is_callable).map(signature).collect()
}

/// The compilers of Solidity and of TypeScript are Node's packages.
fn script(file: &str) -> Facts {
    let path = Path::new(file!()).with_file_name(file);
    let output = Command::new("node").arg(path).current_dir(root()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    facts::of_lines(&String::from_utf8(output.stdout).unwrap())
}

/// A database records each one's checksum, so not even a comment may change.
fn migrations() -> Facts {
    let of = |owner: &'static str| {
        let files = entries(&root().join(format!("crates/{owner}/migrations")));
        files.into_iter().map(move |path| format!("{owner} {} {}", name(&path), keccak256(read(&path))))
    };
    of("store").chain(of("keys")).collect()
}

/// An enrolment names its policy by the hash.
fn policies() -> Facts {
    Policy::ALL.iter().map(|policy| format!("{} {}", policy.name, B256::from(policy.hash()))).collect()
}

#[test]
fn each_released_function_event_and_error_is_in_the_abi() {
    check(ABI);
}

#[test]
fn nothing_in_the_contracts_storage_has_moved() {
    check(STORAGE);
}

#[test]
fn the_sdk_exports_each_released_name() {
    check(SDK);
}

#[test]
fn released_migrations_and_policies_are_unchanged() {
    check(MIGRATIONS);
    check(POLICIES);
}

#[test]
fn the_vectors_have_each_released_digest_and_the_solana_programs_hash() {
    let values = |path: &Path| {
        let mut values = facts::of_json(&read_json(path));
        values.retain(|value| !value.contains("/about = "));
        values
    };
    for release in releases() {
        for file in VECTORS {
            let pinned = release.join(file);
            facts::assert_unbroken(&pinned, &facts::lost(&values(&pinned), &values(&root().join(file))));
        }
    }
}

#[test]
fn a_signature_tells_each_change_that_a_caller_would_notice() {
    let released = json!({"abi": [
        {"type": "function", "name": "pay", "stateMutability": "payable",
         "inputs": [{"type": "tuple[]", "name": "calls", "components": [{"type": "address", "name": "to"}]}],
         "outputs": [{"type": "bool", "name": ""}]},
        {"type": "event", "name": "Paid", "inputs": [{"type": "uint64", "name": "sum", "indexed": true}]},
    ]});
    assert_eq!(
        Vec::from_iter(signatures(&released)),
        ["event Paid(uint64 indexed sum)", "function pay((address to)[] calls) payable returns (bool)"]
    );
}
