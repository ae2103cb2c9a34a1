//! Pimlico's bundler Alto, with EntryPoint v0.8 and its `SimpleAccount`.

use std::fs::{self, File};
use std::path::Path;
use std::process::Child;
use std::time::{Duration, Instant};

use alloy::primitives::{Address, B256, Bytes, U256, b256};
use alloy::providers::{Provider, RootProvider};
use alloy::rpc::client::ClientBuilder;
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use alloy::sol;
use alloy::sol_types::{SolCall, SolStruct, SolValue, eip712_domain};
use anyhow::{Context, Result, ensure};
use holdfast_devnet::{keys, tethered};
use holdfast_protocol::ENTRY_POINT;
use holdfast_protocol::deployment::CREATE2_DEPLOYER;
use serde_json::{Value, json};
use tokio::time::sleep;
use url::Url;

use super::track::{BLOCK_MILLIS, DEPLOYING, Figures, Relay, Track, loopback_client};
use super::{Args, SENDERS};

const ENTRY_POINT_SALT: B256 = b256!("0x0a59dbff790c23c976a548690c27297883cc66b4c67024f9117b0238995e35e9");
const START_TIMEOUT: Duration = Duration::from_secs(180);
const DEPLOYMENTS_PER_TRANSACTION: usize = 40;

const DEPLOYMENT_GAS: u128 = 300_000;
const VERIFICATION_GAS: u128 = 80_000;
const CALL_GAS: u128 = 80_000;
const PRE_VERIFICATION_GAS: u128 = 60_000;
const GAS_PRICE: u128 = 10_000_000_000;

sol! {
    struct PackedUserOperation {
        address sender; uint256 nonce; bytes initCode; bytes callData; bytes32 accountGasLimits;
        uint256 preVerificationGas; bytes32 gasFees; bytes paymasterAndData;
    }
    struct Signed {
        address sender; uint256 nonce; bytes initCode; bytes callData; bytes32 accountGasLimits;
        uint256 preVerificationGas; bytes32 gasFees; bytes paymasterAndData; bytes signature;
    }
    function handleOps(Signed[] ops, address beneficiary);
    function createAccount(address owner, uint256 salt);
    function getAddress(address owner, uint256 salt) returns (address);
    function execute(address target, uint256 value, bytes data);
}

struct Accounts<'a> {
    track: &'a Track,
    factory: Address,
    addresses: Vec<Address>,
}

struct Alto<'a> {
    accounts: Accounts<'a>,
    rpc: RootProvider,
}

/// Dropping it stops the process.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        self.0.kill().and_then(|()| self.0.wait()).ok();
    }
}

pub async fn measure(args: &Args) -> Result<Figures> {
    let (track, folder) = (Track::start(args).await?, tempfile::tempdir()?);
    let root = args.root.canonicalize()?;
    eprintln!("Alto: opening {} accounts", args.accounts);
    let accounts = Accounts::deploy(&track, &root).await?;
    let (process, url) = start(&track, &root, folder.path()).await?;
    let http = loopback_client()?;
    let relay =
        Alto { accounts, rpc: RootProvider::new(ClientBuilder::default().http_with_client(http, url)) };
    eprintln!("Alto: measuring");
    track.with_timed_blocks(track.measure(&relay, process.0.id())).await
}

async fn start(track: &Track, root: &Path, folder: &Path) -> Result<(Process, Url)> {
    let keys: Vec<_> = (0..=SENDERS).map(|_| PrivateKeySigner::random()).collect();
    for key in &keys {
        track.chain.give_ether(key.address()).await?;
    }
    let secrets: Vec<_> = keys.iter().map(|key| key.to_bytes().to_string()).collect();
    let flags = [
        format!("rpc-url={}", track.chain.rpc),
        format!("entrypoints={ENTRY_POINT}"),
        format!("utility-private-key={}", secrets[0]),
        format!("executor-private-keys={}", secrets[1..].join(",")),
        format!("block-time={BLOCK_MILLIS}"),
        "port=0".into(),
        // Its check of ERC-7562 needs a tracer that anvil lacks. Leaving it out only makes Alto faster.
        "safe-mode=false".into(),
        "min-bundle-interval=10".into(),
        "max-bundle-interval=50".into(),
        "max-gas-per-bundle=10000000".into(),
        "log-level=error".into(),
    ];
    let path = folder.join("alto.log");
    let log = File::create(&path)?;
    let mut node = tethered("node");
    node.arg("-r").arg(root.join("sdk/test/support/loopback.cjs"));
    node.arg(root.join("node_modules/@pimlico/alto/esm/cli/alto.js"))
        .args(flags.map(|flag| format!("--{flag}")));
    // With no settings in its environment or its folder, it has nowhere to send telemetry.
    node.env_clear().envs(std::env::var_os("PATH").map(|path| ("PATH", path))).current_dir(folder);
    let mut process = Process(node.stdout(log.try_clone()?).stderr(log).spawn()?);

    let started = Instant::now();
    loop {
        let output = fs::read_to_string(&path)?;
        if let Some((url, _)) = output.split_once("listening on ").and_then(|(_, rest)| rest.split_once('\n'))
        {
            return Ok((process, url.parse()?));
        }
        ensure!(
            process.0.try_wait()?.is_none() && started.elapsed() < START_TIMEOUT,
            "Alto did not start: {output}"
        );
        sleep(Duration::from_millis(BLOCK_MILLIS)).await;
    }
}

impl<'a> Accounts<'a> {
    /// Each makes its first transfer too, as Holdfast's do. That is not timed, so it goes past Alto.
    async fn deploy(track: &'a Track, root: &Path) -> Result<Self> {
        let (chain, deployer) = (&track.chain, keys::named("ERC-4337 deployer"));
        let entry_point = [ENTRY_POINT_SALT.as_slice(), &bytecode(root, "EntryPoint")?].concat();
        chain.send(&deployer, CREATE2_DEPLOYER, entry_point).await?;
        let factory = [bytecode(root, "SimpleAccountFactory")?.to_vec(), ENTRY_POINT.abi_encode()].concat();
        let mut accounts =
            Self { track, factory: chain.create(&deployer, factory).await?, addresses: Vec::new() };
        for owner in &track.owners {
            let address = chain
                .read(accounts.factory, getAddressCall { owner: owner.address(), salt: U256::ZERO })
                .await?;
            track.give_usdc(address).await?;
            chain.give_ether(address).await?;
            accounts.addresses.push(address);
        }
        for indexes in (0..track.owners.len()).collect::<Vec<_>>().chunks(DEPLOYMENTS_PER_TRANSACTION) {
            let ops = indexes.iter().map(|index| accounts.sign(*index, DEPLOYING)).collect::<Result<_>>()?;
            chain
                .transact(&deployer, ENTRY_POINT, handleOpsCall { ops, beneficiary: deployer.address() })
                .await?;
        }
        ensure!(track.mined().await? == track.owners.len() as u64, "some first transfers have failed");
        Ok(accounts)
    }

    fn sign(&self, index: usize, sequence: u64) -> Result<Signed> {
        let (owner, transfer) = (&self.track.owners[index], self.track.transfer());
        let create = createAccountCall { owner: owner.address(), salt: U256::ZERO }.abi_encode();
        let (init_code, verification_gas) = match sequence {
            DEPLOYING => ([self.factory.as_slice(), &create].concat(), DEPLOYMENT_GAS),
            _ => (Vec::new(), VERIFICATION_GAS),
        };
        let pair = |high: u128, low: u128| B256::from(U256::from(high) << 128 | U256::from(low));
        let unsigned = PackedUserOperation {
            sender: self.addresses[index],
            nonce: U256::from(sequence),
            initCode: init_code.into(),
            callData: executeCall { target: transfer.to, value: U256::ZERO, data: transfer.data }
                .abi_encode()
                .into(),
            accountGasLimits: pair(verification_gas, CALL_GAS),
            preVerificationGas: U256::from(PRE_VERIFICATION_GAS),
            gasFees: pair(GAS_PRICE, GAS_PRICE),
            paymasterAndData: Bytes::new(),
        };
        let chain_id = self.track.chain.id();
        let domain = eip712_domain! { name: "ERC4337", version: "1", chain_id: chain_id, verifying_contract: ENTRY_POINT, };
        let signature = owner.sign_hash_sync(&unsigned.eip712_signing_hash(&domain))?.as_bytes().into();
        Ok(Signed {
            sender: unsigned.sender,
            nonce: unsigned.nonce,
            initCode: unsigned.initCode,
            callData: unsigned.callData,
            accountGasLimits: unsigned.accountGasLimits,
            preVerificationGas: unsigned.preVerificationGas,
            gasFees: unsigned.gasFees,
            paymasterAndData: unsigned.paymasterAndData,
            signature,
        })
    }
}

impl Relay for Alto<'_> {
    type Request = Value;

    fn sign(&self, account: usize, sequence: u64) -> Result<Value> {
        let signed = self.accounts.sign(account, sequence)?;
        Ok(json!({
            "sender": signed.sender,
            "nonce": signed.nonce,
            "callData": signed.callData,
            "callGasLimit": U256::from(CALL_GAS),
            "verificationGasLimit": U256::from(VERIFICATION_GAS),
            "preVerificationGas": signed.preVerificationGas,
            "maxFeePerGas": U256::from(GAS_PRICE),
            "maxPriorityFeePerGas": U256::from(GAS_PRICE),
            "signature": signed.signature,
        }))
    }

    async fn submit(&self, request: &Value) -> Result<B256> {
        Ok(self.rpc.raw_request("eth_sendUserOperation".into(), (request, ENTRY_POINT)).await?)
    }

    async fn has_receipt(&self, id: B256) -> Result<bool> {
        let receipt: Value = self.rpc.raw_request("eth_getUserOperationReceipt".into(), [id]).await?;
        ensure!(receipt["success"] != false, "operation {id} has failed");
        Ok(!receipt.is_null())
    }
}

fn bytecode(root: &Path, contract: &str) -> Result<Bytes> {
    let path = root.join(format!("node_modules/@account-abstraction/contracts/artifacts/{contract}.json"));
    let artifact = fs::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(serde_json::from_value(serde_json::from_slice::<Value>(&artifact)?["bytecode"].take())?)
}
