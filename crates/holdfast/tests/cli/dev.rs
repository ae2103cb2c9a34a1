//! `holdfast dev`, as a process.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::net::TcpListener;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use alloy::primitives::{Address, U256};
use alloy::providers::{Provider, RootProvider};
use holdfast_client::{Client, SoftwarePasskey};
use holdfast_keys::{Binding, Coordinator, WalletOwner, WalletService, local};
use holdfast_protocol::{Authority, Call, Key, KeyImage, Role, Signable, Signature};
use serde_json::{Value, json};
use tempfile::tempdir;

#[expect(dead_code, reason = "its `main`")]
#[path = "../../../client/examples/pay.rs"]
mod example;

const L1: u64 = 31337;
const L2: u64 = 31338;
const RECIPIENT: Address = Address::repeat_byte(0x11);
const WEEK: u64 = 7 * 24 * 60 * 60;
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Dev {
    process: Child,
    stdout: BufReader<ChildStdout>,
    pub ready: Value,
    pub client: Client,
}

fn command(data: &Path, port: u16) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_holdfast"));
    command.args(["dev", "--port", &port.to_string(), "--data"]).arg(data);
    command
}

impl Dev {
    pub fn start(data: &Path) -> Self {
        let mut process = command(data, 0).process_group(0).stdout(Stdio::piped()).spawn().unwrap();
        let mut stdout = BufReader::new(process.stdout.take().unwrap());
        let mut line = String::new();
        stdout.read_line(&mut line).unwrap();
        let ready: Value = serde_json::from_str(&line).unwrap();
        let client = Client::new(ready["api"].as_str().unwrap().parse().unwrap()).unwrap();
        Self { process, stdout, ready, client }
    }

    /// Signals its whole process group, as a terminal does, and returns whether it then exited with success.
    pub fn stop(mut self, signal: &str) -> bool {
        kill(signal, &format!("-{}", self.process.id()));
        let mut rest = String::new();
        self.stdout.read_to_string(&mut rest).unwrap();
        assert_eq!(rest, "", "the ready line is all that it prints");
        self.process.wait().unwrap().success()
    }

    fn node(&self, index: usize) -> RootProvider {
        RootProvider::new_http(self.ready["chains"][index]["rpc"].as_str().unwrap().parse().unwrap())
    }

    async fn pay(&self, account: Address, passkey: &mut SoftwarePasskey, amount: u64) {
        let usdc = self.ready["chains"][1]["usdc"].as_str().unwrap().parse().unwrap();
        let calls = vec![Call::transfer(usdc, RECIPIENT, U256::from(amount))];
        let operation =
            self.client.prepare(L2, account, (Authority::Owner, Address::ZERO), calls).await.unwrap();
        let digest = operation.digest(account, L2);
        let (_, history) = self.client.checked_account(account).await.unwrap();
        let signature = Signature::new(history.keys(), [passkey.prove(digest).unwrap()]).unwrap();
        self.client.submit_operation(L2, account, operation, &signature).await.unwrap();
        self.client.wait_for_operation(digest, PATIENCE).await.unwrap();
    }
}

impl Drop for Dev {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

fn kill(signal: &str, target: &str) {
    assert!(Command::new("kill").args(["-s", signal, "--", target]).status().unwrap().success());
}

/// The id and the parent's id of each process that runs.
fn processes() -> Vec<(u32, u32)> {
    let listing =
        Command::new("ps").args(["-A", "-o", "pid=", "-o", "ppid=", "-o", "stat="]).output().unwrap();
    let listing = String::from_utf8(listing.stdout).unwrap();
    let rows = listing.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    rows.filter(|row| !row[2].starts_with('Z'))
        .map(|row| (row[0].parse().unwrap(), row[1].parse().unwrap()))
        .collect()
}

fn descendants(ancestor: u32) -> Vec<u32> {
    let children = processes().into_iter().filter(|(_, parent)| *parent == ancestor);
    children.flat_map(|(child, _)| [vec![child], descendants(child)].concat()).collect()
}

async fn wait_until_gone(ids: &[u32]) {
    let gone = async {
        while processes().iter().any(|(id, _)| ids.contains(id)) {
            tokio::time::sleep(Duration::from_millis(50)).await;
        }
    };
    tokio::time::timeout(PATIENCE, gone).await.expect("a child process lives on");
}

fn refusal(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(!output.status.success() && output.stdout.is_empty(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[tokio::test]
async fn users_passkeys_money_and_time_survive_each_way_of_stopping() {
    let data = tempdir().unwrap();
    let mut dev = Dev::start(data.path());
    let mut passkey = dev.client.new_passkey().await.unwrap();
    let account = dev.client.sign_up("ada", &passkey, None, None).await.unwrap().account;
    dev.client.faucet(L2, account, U256::from(300)).await.unwrap();

    for (signal, exits_cleanly) in [("INT", true), ("TERM", true), ("KILL", false)] {
        let before = dev.client.chain(L1).await.unwrap().time;
        dev.client.advance_time(WEEK).await.unwrap();
        let minted = dev.client.faucet(L1, account, U256::from(1)).await.unwrap();
        let old_api = dev.ready["api"].as_str().unwrap().replace("http://", "");
        assert_eq!(dev.stop(signal), exits_cleanly, "SIG{signal}");

        // Taking the old port forces another.
        let _old_port = TcpListener::bind(old_api);
        dev = Dev::start(data.path());
        let receipt = dev.node(0).get_transaction_receipt(minted).await.unwrap().unwrap();
        assert!(!receipt.logs().is_empty(), "SIG{signal}");
        assert!(dev.client.chain(L1).await.unwrap().time >= before + WEEK, "SIG{signal}");

        passkey.origin = dev.client.config().await.unwrap().signer_origin;
        assert_eq!(dev.client.sign_in(&mut passkey).await.unwrap().account, account);
        dev.pay(account, &mut passkey, 100).await;
    }
}

#[tokio::test]
async fn key_nodes_can_be_stopped_and_their_shares_survive_a_restart() {
    let data = tempdir().unwrap();
    let coordinator = || {
        let file =
            |node| fs::read_to_string(data.path().join(format!("keynode-{node}/keynode.toml"))).unwrap();
        let configs = [1, 2, 3].map(|node| toml::from_str(&file(node)).unwrap());
        Coordinator::new(local::coordinator_config(&configs).unwrap()).unwrap()
    };
    let set_running = async |dev: &Dev, node: u8, running: bool| {
        dev.client.post::<Value>("dev/key-nodes", &json!({"node": node, "running": running})).await
    };
    let dev = Dev::start(data.path());
    set_running(&dev, 1, false).await.unwrap();
    let mut passkey = dev.client.new_passkey().await.unwrap();
    let (rp_id, origin) = (passkey.rp_id.clone(), passkey.origin.clone());
    let owner =
        WalletOwner { passkey: passkey.public_key(), rp_id, origin, registration: Default::default() };
    let wallets =
        coordinator().create_wallets(&owner, Binding::Existing { address: RECIPIENT }).await.unwrap();
    set_running(&dev, 2, false).await.unwrap();
    assert_eq!(coordinator().is_handed_over(&wallets).await, Err(holdfast_keys::Error::TooFewNodes));
    set_running(&dev, 2, true).await.unwrap();
    assert_eq!(coordinator().is_handed_over(&wallets).await, Ok(true));
    assert!(set_running(&dev, 4, false).await.unwrap_err().to_string().contains("1, 2 or 3"));
    dev.stop("KILL");

    let _dev = Dev::start(data.path());
    let (coordinator, signable) = (coordinator(), Signable::Deployment { chain_id: L2 });
    let (pending, challenge) = coordinator.start_session(&wallets).await.unwrap();
    let session = coordinator.finish_session(pending, passkey.assert(&challenge)).await.unwrap();
    let (_, proof) = coordinator.sign_as(&session, Role::Sudo, &signable).await.unwrap();
    assert_eq!(proof.verify(&wallets.sudo, signable.digest(RECIPIENT)), Ok(()));
}

#[tokio::test]
async fn the_rust_clients_example_pays() {
    let data = tempdir().unwrap();
    let dev = Dev::start(data.path());
    let transaction = example::pay(&dev.client, RECIPIENT).await.unwrap();
    let receipt = dev.node(1).get_transaction_receipt(transaction).await.unwrap().unwrap();
    let transfer = receipt.logs().last().unwrap();
    assert_eq!(transfer.topics()[2], RECIPIENT.into_word());
    assert_eq!(U256::from_be_slice(&transfer.data().data), U256::from(12_500_000));
}

#[tokio::test]
async fn no_child_outlives_a_killed_parent() {
    let data = tempdir().unwrap();
    let mut dev = Dev::start(data.path());
    let children = descendants(dev.process.id());
    assert_eq!(children.len(), 12, "two chains, the Solana stand-in, three key nodes and their watchdogs");
    dev.process.kill().unwrap();
    wait_until_gone(&children).await;
}

#[tokio::test]
async fn when_a_node_dies_everything_stops_with_a_failure() {
    let data = tempdir().unwrap();
    let mut dev = Dev::start(data.path());
    let children = descendants(dev.process.id());
    kill("KILL", &children[0].to_string());
    wait_until_gone(&children).await;
    assert_eq!(dev.process.wait().unwrap().code(), Some(1));
}

#[tokio::test]
async fn a_busy_folder_or_port_is_refused_and_the_first_run_carries_on() {
    let (data, other_data) = (tempdir().unwrap(), tempdir().unwrap());
    let dev = Dev::start(data.path());
    let config = fs::read(data.path().join("holdfast.toml")).unwrap();
    assert!(refusal(&mut command(data.path(), 0)).contains("another `holdfast dev` is using"));
    assert_eq!(fs::read(data.path().join("holdfast.toml")).unwrap(), config);

    let port = dev.ready["app"].as_str().unwrap().strip_prefix("http://localhost:").unwrap();
    let complaint = refusal(&mut command(other_data.path(), port.parse().unwrap()));
    assert!(complaint.contains(&format!("port {port} is in use")), "{complaint}");
    dev.client.faucet(L1, RECIPIENT, U256::from(1)).await.unwrap();
}

#[test]
fn without_node_or_npm_it_says_what_to_install() {
    let (data, programs) = (tempdir().unwrap(), tempdir().unwrap());
    let mut demo = Command::new(env!("CARGO_BIN_EXE_holdfast"));
    for command in [&mut command(data.path(), 0), demo.arg("demo")] {
        let complaint = refusal(command.env("PATH", programs.path()));
        assert!(complaint.starts_with("error: `node` is not on PATH: install Node.js"), "{complaint}");
    }

    // Debian packages npm apart from Node.js.
    let node = Command::new("node").args(["--print", "process.execPath"]).output().unwrap().stdout;
    std::os::unix::fs::symlink(String::from_utf8(node).unwrap().trim(), programs.path().join("node"))
        .unwrap();
    let complaint = refusal(demo.env("HOLDFAST_CACHE", data.path()));
    assert!(complaint.contains("with npm: install Node.js"), "{complaint}");
}

#[test]
fn a_web_folder_without_pages_is_refused() {
    let data = tempdir().unwrap();
    assert!(refusal(command(data.path(), 0).arg("--web").arg(data.path())).contains("has no app/index.html"));
}

#[tokio::test]
async fn the_ready_line_and_the_config_file_describe_what_runs() {
    let data = tempdir().unwrap();
    let dev = Dev::start(data.path());
    let config = dev.client.config().await.unwrap();
    assert_eq!(dev.ready["app"], config.app_origin);
    assert_eq!(dev.client.get::<Value>("dev/chains").await.unwrap()["chains"], dev.ready["chains"]);
    for (index, chain) in config.chains.iter().enumerate() {
        let announced = &dev.ready["chains"][index];
        assert_eq!(announced["name"], chain.name);
        assert_eq!(announced["usdc"], chain.usdc.to_string());
        assert_eq!(announced["chainId"], dev.node(index).get_chain_id().await.unwrap());
    }

    let mut address = Command::new(env!("CARGO_BIN_EXE_holdfast"));
    address.args(["address", "--json", "--threshold", "1", "--sudo", &RECIPIENT.to_string(), "--config"]);
    let output = address.arg(data.path().join("holdfast.toml")).output().unwrap();
    let computed: Value = serde_json::from_slice(&output.stdout).unwrap();
    let keys = KeyImage::new(1, [Key::address(Role::Sudo, RECIPIENT)]).unwrap();
    assert_eq!(computed["address"], dev.client.register_account(keys).await.unwrap().address.to_string());
}

#[tokio::test]
async fn the_dev_routes_refuse_bad_input_with_a_code() {
    let data = tempdir().unwrap();
    let dev = Dev::start(data.path());
    let faucet =
        |chain_id: u64, to: Address, amount: &str| json!({"chainId": chain_id, "to": to, "amount": amount});
    let cases = [
        ("dev/faucet", faucet(1, RECIPIENT, "1"), "unknown_chain"),
        ("dev/faucet", faucet(L1, RECIPIENT, "0"), "invalid_request"),
        ("dev/faucet", faucet(L1, RECIPIENT, "1.5"), "invalid_request"),
        ("dev/faucet", faucet(L1, RECIPIENT, "1000000000000001"), "invalid_request"),
        ("dev/faucet", faucet(L1, Address::ZERO, "1"), "call_failed"),
        ("dev/advance-time", json!({"seconds": -1}), "invalid_request"),
        ("dev/market", json!({"price": {"marketId": 7, "value": "1"}}), "unknown_market"),
        ("dev/market", json!({"price": {"marketId": 100, "value": "0"}}), "invalid_request"),
        ("dev/advance-time", json!({"seconds": u64::MAX}), "invalid_request"),
    ];
    for (route, body, code) in cases {
        let error = dev.client.post::<Value>(route, &body).await.unwrap_err();
        assert_eq!(error.code().unwrap().to_string(), code, "{body}");
    }
    dev.client.faucet(L1, RECIPIENT, U256::from(1)).await.unwrap();
}
