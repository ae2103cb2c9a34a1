//! `holdfast deploy sources`: what an explorer needs to compile each contract again.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use alloy::primitives::{Address, Bytes};
use anyhow::{Context, Result, ensure};
use holdfast_protocol::deployment::Step;
use holdfast_protocol::json;
use serde::Serialize;
use serde_json::{Value, json};

use crate::config::{ConfigOption, from_toml};
use crate::{files, output};

const FOLDERS: [&str; 4] = ["account", "deployment", "extensions", "governance"];
const NEEDS: &str = "this needs a checkout of the binary's release, after `npm ci`: name it with --checkout";

#[derive(clap::Args)]
pub struct Args {
    /// The folder to write the files in
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// A checkout of this release, after `npm ci`
    #[arg(long, value_name = "DIR", default_value = ".")]
    checkout: PathBuf,
    #[command(flatten)]
    config: ConfigOption,
}

#[derive(Serialize)]
struct Report {
    compiler: String,
    contracts: Vec<Contract>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Contract {
    /// `PATH:NAME`, as explorers ask for it.
    contract: String,
    #[serde(with = "json::address")]
    address: Address,
    constructor_arguments: Bytes,
    file: PathBuf,
}

pub fn run(args: &Args, json: bool) -> Result<()> {
    let (root, steps) = (&args.checkout, args.config.read()?.settings.plan().steps);
    let settings = compiler_settings(root).context(NEEDS)?;
    let manifest: Value = files::read_json(&root.join("package.json")).context(NEEDS)?;
    let compiler = manifest["devDependencies"]["solc"].as_str().context(NEEDS)?.to_owned();
    let inputs: Vec<_> =
        steps.iter().map(|step| input_of(root, step, &settings)).collect::<Result<_>>().context(NEEDS)?;

    fs::create_dir_all(&args.out).with_context(|| format!("cannot create {}", args.out.display()))?;
    let mut contracts = Vec::new();
    for (Step { name, address, arguments, .. }, (source, input)) in steps.into_iter().zip(inputs) {
        let file = args.out.join(format!("{name}.json"));
        files::create_json(&file, &input)?;
        let contract = format!("{source}:{name}");
        contracts.push(Contract { contract, address, constructor_arguments: arguments, file });
    }
    output::print(&Report { compiler, contracts }, json)
}

/// Those that forge compiles with.
fn compiler_settings(root: &Path) -> Result<Value> {
    let foundry: Value = from_toml(&files::read(&root.join("foundry.toml"))?)?;
    let profile = &foundry["profile"]["default"];
    Ok(json!({
        "remappings": profile["remappings"],
        "optimizer": {"enabled": profile["optimizer"], "runs": profile["optimizer_runs"]},
        "viaIR": profile["via_ir"],
        "evmVersion": profile["evm_version"],
        "metadata": {"bytecodeHash": profile["bytecode_hash"], "appendCBOR": profile["cbor_metadata"]},
    }))
}

/// Also gives the path of the contract's own source.
fn input_of(root: &Path, step: &Step, settings: &Value) -> Result<(String, Value)> {
    let name = step.name;
    let artifact: Value = files::read_json(&root.join(format!("contracts/artifacts/{name}.json")))?;
    let bytecode: Bytes = serde_json::from_value(artifact["bytecode"].clone())?;
    ensure!(
        [&bytecode[..], &step.arguments[..]].concat() == step.init_code[..],
        "the checkout's {name} is not this binary's"
    );
    let paths = FOLDERS.map(|folder| format!("contracts/{folder}/{name}.sol"));
    let source = paths.into_iter().find(|path| root.join(path).is_file());
    let source = source.with_context(|| format!("there is no {name}.sol"))?;

    let (mut sources, mut wanted) = (BTreeMap::new(), vec![source.clone()]);
    while let Some(path) = wanted.pop() {
        if sources.contains_key(&path) {
            continue;
        }
        let content = files::read_text(&root.join(&path))?;
        wanted.extend(imports(&content).map(|import| resolve(&path, import)));
        sources.insert(path, json!({"content": content}));
    }
    let mut settings = settings.clone();
    settings["outputSelection"] = json!({source.clone(): {name: ["abi", "evm.bytecode.object"]}});
    Ok((source, json!({"language": "Solidity", "sources": sources, "settings": settings})))
}

fn imports(source: &str) -> impl Iterator<Item = &str> {
    source.split("\nimport ").skip(1).filter_map(|statement| statement.split('"').nth(1))
}

/// The path from the checkout's root, which is also solc's name for the source.
fn resolve(importer: &str, import: &str) -> String {
    if !import.starts_with('.') {
        return format!("node_modules/{import}");
    }
    let mut parts: Vec<&str> = importer.split('/').collect();
    parts.pop();
    for part in import.split('/').filter(|part| *part != ".") {
        if part == ".." {
            parts.pop();
        } else {
            parts.push(part);
        }
    }
    parts.join("/")
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Compiler: solc {}", self.compiler)?;
        self.contracts.iter().try_for_each(|Contract { contract, address, constructor_arguments, file }| {
            let file = file.display();
            writeln!(f, "\n{contract}\n  Address    {address}\n  Input      {file}\n  Arguments  {constructor_arguments}")
        })
    }
}
