//! A stand-in for a Solana cluster: the committed program in LiteSVM, behind a node's JSON-RPC methods.

mod genesis;
mod routes;

use std::fs;
use std::path::Path;
use std::process::Stdio;
use std::sync::atomic::{AtomicU32, Ordering};

use alloy::primitives::Address;
use alloy::rpc::client::RpcClient;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ed25519_dalek::{Signer, SigningKey};
use holdfast_protocol::{SolanaAddress, SolanaSite};
use holdfast_solana::token::{self, TOKEN_PROGRAM};
use holdfast_solana::{AccountMeta, Instruction, program};
use serde_json::{Value, json};
use solana_message::Message;
use tokio::io::{AsyncBufReadExt, BufReader};
use tokio::process::{Child, Command};
use url::Url;

pub use self::genesis::{solana_address, solana_key};
pub use self::routes::ClusterInfo;
use crate::error::{Error, Result, at};
use crate::process::tethered;
use crate::{install, keys};

const SCRIPTS: [(&str, &str); 5] = [
    ("main.mjs", include_str!("main.mjs")),
    ("fees.mjs", include_str!("fees.mjs")),
    ("ledger.mjs", include_str!("ledger.mjs")),
    ("methods.mjs", include_str!("methods.mjs")),
    ("wire.mjs", include_str!("wire.mjs")),
];
const BLOCKHASH_LIFE: u64 = 150;
const MINT_TO: u8 = 7;

/// It stops when it is dropped, or when this process ends.
pub struct Cluster {
    pub rpc: Url,
    pub site: SolanaSite,
    /// A mint of the Token program, with 6 decimals.
    pub usdc: SolanaAddress,
    client: RpcClient,
    mintings: AtomicU32,
    _node: Child,
    _folder: tempfile::TempDir,
}

impl Cluster {
    /// With a `data` folder, each transaction is saved there before it is answered, and a later start goes on.
    pub async fn start(data: Option<&Path>) -> Result<Self> {
        let folder = tempfile::tempdir().map_err(at(&std::env::temp_dir()))?;
        let scripts = SCRIPTS.map(|(name, text)| (name, text.as_bytes()));
        for (name, bytes) in scripts.into_iter().chain([("vault.so", program::CODE)]) {
            fs::write(folder.path().join(name), bytes).map_err(at(folder.path()))?;
        }
        let journal = data.unwrap_or(folder.path()).join("solana.jsonl");
        let genesis = genesis::json(&install::litesvm().await?, &folder.path().join("vault.so"), &journal);

        let log_path = folder.path().join("log");
        let log = fs::File::create(&log_path).map_err(at(&log_path))?;
        let mut command = Command::from(tethered("node"));
        command
            .arg(folder.path().join("main.mjs"))
            .arg(genesis.to_string())
            .stdout(Stdio::piped())
            .stderr(log);
        let mut node = command.spawn().map_err(|error| Error::Cluster(format!("cannot run sh: {error}")))?;
        let mut line = String::new();
        if let Some(output) = node.stdout.take() {
            BufReader::new(output).read_line(&mut line).await.map_err(at(&log_path))?;
        }
        let rpc: Url = line.trim().parse().map_err(|_| {
            let log = fs::read_to_string(&log_path).unwrap_or_default();
            Error::Cluster(format!("it did not start from {}: {}", journal.display(), log.trim()))
        })?;

        let cluster = Self {
            client: RpcClient::new_http(rpc.clone()),
            rpc,
            site: genesis::site(),
            usdc: solana_address("usdc"),
            mintings: AtomicU32::new(0),
            _node: node,
            _folder: folder,
        };
        let record = holdfast_solana::co_signer_record(cluster.site.program, solana_address("council"));
        if cluster.account(record).await?.is_none() {
            cluster.set_co_signer(keys::co_signer().address()).await?;
        }
        Ok(cluster)
    }

    /// Sends SOL and mints USDC, each in a transaction of its own unless it is zero. Gives the last one's id.
    pub async fn faucet(&self, to: SolanaAddress, lamports: u64, usdc: u64) -> Result<Option<String>> {
        let mut last = None;
        if lamports > 0 {
            last = self.call("requestAirdrop", json!([to, lamports])).await?.as_str().map(str::to_owned);
        }
        if usdc > 0 {
            let faucet = solana_address("faucet");
            let account = token::associated_account(to, self.usdc, TOKEN_PROGRAM);
            // The Token program ignores the count, which keeps two equal requests in one block apart.
            let count = self.mintings.fetch_add(1, Ordering::Relaxed);
            let mint_to = Instruction {
                program_id: TOKEN_PROGRAM.0.into(),
                accounts: vec![
                    AccountMeta::new(self.usdc.0.into(), false),
                    AccountMeta::new(account.0.into(), false),
                    AccountMeta::new_readonly(faucet.0.into(), true),
                ],
                data: [&[MINT_TO][..], &usdc.to_le_bytes(), &count.to_le_bytes()].concat(),
            };
            let create = token::create_account(faucet, to, self.usdc, TOKEN_PROGRAM);
            last = Some(self.send(&[create, mint_to], &[&solana_key("faucet")]).await?);
        }
        Ok(last)
    }

    pub async fn advance_time(&self, seconds: u64) -> Result<()> {
        self.call("standIn_skip", json!([{"seconds": seconds}])).await.map(drop)
    }

    pub async fn skip_blocks(&self, count: u64) -> Result<()> {
        self.call("standIn_skip", json!([{"slots": count}])).await.map(drop)
    }

    /// No transaction that has been signed so far can land after this.
    pub async fn expire_blockhashes(&self) -> Result<()> {
        self.skip_blocks(BLOCKHASH_LIFE + 1).await
    }

    /// As the council, which is the co-signer's admin here.
    pub async fn set_co_signer(&self, key: Address) -> Result<()> {
        let admin = solana_address("council");
        self.skip_blocks(1).await?;
        let step = holdfast_solana::set_co_signer(self.site.program, admin, admin, key);
        self.send(&step, &[&solana_key("council")]).await.map(drop)
    }

    /// The first signer pays. It has landed when this returns its id, and a refusal is the node's error.
    pub async fn send(&self, instructions: &[Instruction], signers: &[&SigningKey]) -> Result<String> {
        let transaction = self.sign(instructions, signers).await?;
        let id = self.call("sendTransaction", json!([transaction, {"encoding": "base64"}])).await?;
        Ok(id.as_str().unwrap_or_default().to_owned())
    }

    /// A transaction under the latest blockhash, in base64.
    pub async fn sign(&self, instructions: &[Instruction], signers: &[&SigningKey]) -> Result<String> {
        let latest = self.call("getLatestBlockhash", json!([])).await?;
        let blockhash: SolanaAddress = serde_json::from_value(latest["value"]["blockhash"].clone())
            .map_err(|error| Error::Cluster(error.to_string()))?;
        let payer = signers.first().map(|key| key.verifying_key().to_bytes().into());
        let message = Message::new_with_blockhash(instructions, payer.as_ref(), &blockhash.0.into());
        let bytes = message.serialize();
        let mut transaction = vec![message.header.num_required_signatures];
        for address in message.signer_keys() {
            let key = signers.iter().find(|key| key.verifying_key().to_bytes() == address.to_bytes());
            transaction.extend(key.map_or([0; 64], |key| key.sign(&bytes).to_bytes()));
        }
        Ok(STANDARD.encode([transaction, bytes].concat()))
    }

    /// Its lamports and its data.
    pub async fn account(&self, address: SolanaAddress) -> Result<Option<(u64, Vec<u8>)>> {
        let account = &self.call("getAccountInfo", json!([address, {"encoding": "base64"}])).await?["value"];
        let data = account["data"][0].as_str().and_then(|data| STANDARD.decode(data).ok());
        Ok(account["lamports"].as_u64().zip(data))
    }

    pub async fn call(&self, method: &'static str, params: Value) -> Result<Value> {
        Ok(self.client.request(method, params).await?)
    }
}
