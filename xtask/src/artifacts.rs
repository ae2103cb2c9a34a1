//! The committed ABI and bytecode of our own contracts. Every address depends on them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};

const EXTENSIONS: [&str; 8] = [
    "KeyChanges",
    "Withdrawals",
    "Consent",
    "Bridging",
    "Trading",
    "Messages",
    "Delegation",
    "RestingOrders",
];
/// The last two are extensions too, but speak other projects' formats, whose names would clash in bindings.
const STANDALONE: [&str; 9] = [
    "Account",
    "Batcher",
    "Beacon",
    "CoSigner",
    "Factory",
    "Forwarder",
    "MultiCallDeploy",
    "SequenceV1",
    "UserOperations",
];
/// EIP-170.
const MAX_RUNTIME_SIZE: usize = 24_576;

/// The text of each file in `contracts/artifacts`, by its path there, from forge's output in `out`.
pub fn render(root: &Path, out: &Path) -> Result<BTreeMap<String, String>> {
    let mut files = BTreeMap::new();
    for name in STANDALONE.into_iter().chain(EXTENSIONS) {
        files.insert(format!("{name}.json"), artifact(out, &format!("{name}.sol"), name)?);
    }
    files.insert("WalletProxy.json".into(), artifact(out, "WalletProxy.yul", "WalletProxy")?);
    files.insert("AccountInterface.json".into(), account_interface(out)?);
    for name in stand_ins(root)? {
        files.insert(format!("devnet/{name}.json"), artifact(out, &format!("{name}.sol"), &name)?);
    }
    Ok(files)
}

/// The deployable contracts in `contracts/devnet`, each in a file of its own name.
fn stand_ins(root: &Path) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for entry in fs::read_dir(root.join("contracts/devnet"))? {
        let path = entry?.path();
        let Some(name) = path.file_stem().and_then(|stem| stem.to_str()) else { continue };
        if path.is_file() && fs::read_to_string(&path)?.contains(&format!("\ncontract {name} ")) {
            names.push(name.to_owned());
        }
    }
    Ok(names)
}

fn artifact(out: &Path, source: &str, name: &str) -> Result<String> {
    let compiled = compiled(out, source, name)?;
    let runtime_hex = compiled["deployedBytecode"]["object"].as_str().unwrap_or_default();
    let size = runtime_hex.trim_start_matches("0x").len() / 2;
    ensure!(size <= MAX_RUNTIME_SIZE, "{name} has {size} bytes of code; chains take {MAX_RUNTIME_SIZE}");
    Ok(text(&abi(&compiled), &compiled["bytecode"]["object"]))
}

/// All that an account's address answers: the core's ABI and its extensions'.
fn account_interface(out: &Path) -> Result<String> {
    let mut items = Vec::new();
    for name in ["Account"].into_iter().chain(EXTENSIONS) {
        for item in abi(&compiled(out, &format!("{name}.sol"), name)?) {
            if item["type"] != "constructor" && item["type"] != "fallback" && !items.contains(&item) {
                items.push(item);
            }
        }
    }
    Ok(text(&items, &json!("0x")))
}

fn compiled(out: &Path, source: &str, name: &str) -> Result<Value> {
    let path = out.join(source).join(format!("{name}.json"));
    let bytes = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(serde_json::from_slice(&bytes)?)
}

fn abi(compiled: &Value) -> Vec<Value> {
    compiled["abi"].as_array().cloned().unwrap_or_default()
}

/// One ABI item a line, so that a diff shows what changed.
fn text(abi: &[Value], bytecode: &Value) -> String {
    let items: Vec<String> = abi.iter().map(|item| format!("\n    {item}")).collect();
    format!("{{\n  \"abi\": [{}\n  ],\n  \"bytecode\": {bytecode}\n}}\n", items.join(","))
}
