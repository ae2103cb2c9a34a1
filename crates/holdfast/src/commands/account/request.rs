//! Collects the signatures for one operation or key update, over several runs if need be, and sends it.

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use alloy::primitives::{Address, B256};
use anyhow::{Context, Result, ensure};
use holdfast_api::{Account, DelegatedKey, KeyStatus, SOLANA_CHAIN_ID, SolanaOperationState, SubmitGrant};
use holdfast_client::Client;
use holdfast_protocol::delegation::Grant;
use holdfast_protocol::{
    KeyImage, KeyUpdate, Message, Operation, Proof, Signature, SignatureError, SolanaOperation, input, json,
};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tokio::time::{Instant, sleep};

use super::{Session, key_list, show, solana};
use crate::files;
use crate::key_files::{self, KeyFiles};
use crate::output::{self, Progress};

pub const PATIENCE: Duration = Duration::from_secs(120);
pub const POLL_INTERVAL: Duration = Duration::from_millis(250);

#[derive(clap::Args)]
#[command(next_help_heading = "Signing")]
pub struct Signing {
    #[command(flatten)]
    pub files: KeyFiles,
    /// A key that signs elsewhere, such as a hardware wallet or a friend's (repeatable)
    #[arg(long = "signer", value_name = "ADDRESS", requires = "out", value_parser = input::address)]
    pub signers: Vec<Address>,
    /// The new file for the EIP-712 typed data that each --signer signs; `submit` then sends it
    #[arg(long, value_name = "FILE", requires = "signers")]
    out: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct Submit {
    /// The file that --out saved
    file: PathBuf,
    /// A wallet's signature of the typed data, or ADDRESS:SIGNATURE for an ERC-1271 contract (repeatable)
    #[arg(long = "signature", value_name = "HEX")]
    signatures: Vec<String>,
    #[command(flatten)]
    files: KeyFiles,
}

/// An operation, a grant or a key update without its signature.
#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Intent {
    Operation {
        chain_id: u64,
        operation: Operation,
    },
    Solana {
        operation: SolanaOperation,
    },
    Grant {
        chain_id: u64,
        grant: Grant,
        label: Option<String>,
    },
    Change {
        version: u32,
        keys: KeyImage,
        /// The one chain that a repair goes to.
        repairing: Option<u64>,
    },
    Proposal {
        version: u32,
        keys: KeyImage,
        proposer: Address,
        #[serde(with = "json::decimal")]
        number: u64,
    },
    Rejection {
        version: u32,
        proposal: B256,
    },
    Activation {
        version: u32,
        keys: KeyImage,
        proposer: Address,
        proposal: B256,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Request {
    account: Address,
    current_keys: KeyImage,
    intent: Intent,
    /// The proofs so far.
    signature: Option<Signature>,
    waiting_for: Vec<Address>,
}

/// Typed data that a wallet can sign as it is, with one member of ours.
#[derive(Serialize, Deserialize)]
struct RequestFile {
    #[serde(flatten)]
    typed_data: Value,
    holdfast: Request,
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub enum Outcome {
    Waiting { file: PathBuf, digest: B256, typed_data: Value, waiting_for: Vec<Address> },
    Executed { id: B256, chain_id: u64, tx_hash: B256 },
    OnSolana(SolanaOperationState),
    Updated(Box<Account>),
    Granted(Box<DelegatedKey>),
}

impl Session {
    pub async fn request(&self, intent: Intent) -> Result<Outcome> {
        self.request_under(self.history.keys(), intent).await
    }

    /// Signs with the keys at hand, and then sends, or saves for those who sign elsewhere.
    pub async fn request_under(&self, keys: &KeyImage, intent: Intent) -> Result<Outcome> {
        self.request_with(keys, intent, Vec::new()).await
    }

    /// With `proofs` that other keys have made already.
    pub async fn request_with(
        &self,
        keys: &KeyImage,
        intent: Intent,
        proofs: Vec<(Address, Proof)>,
    ) -> Result<Outcome> {
        for id in self.signers() {
            ensure!(
                keys.keys.iter().any(|key| key.id == id && key.role.can_sign()),
                SignatureError::NotAKey(id)
            );
        }
        let (account, waiting_for) = (self.account.address, self.signing.signers.clone());
        let mut request =
            Request { account, current_keys: keys.clone(), intent, signature: None, waiting_for };
        request.add([proofs, key_files::prove(&self.keys, request.digest())?].concat())?;
        match &self.signing.out {
            Some(path) if !request.waiting_for.is_empty() => request.save(path, files::create_json),
            _ => request.send(&self.client).await,
        }
    }
}

impl Submit {
    pub async fn run(self, client: &Client) -> Result<Outcome> {
        let RequestFile { typed_data, holdfast: mut request } = files::read_json(&self.file)?;
        ensure!(
            typed_data == request.message().typed_data(request.account),
            "{} was edited: its typed data is not what would be sent",
            self.file.display()
        );
        let digest = request.digest();
        request.add(key_files::prove(&self.files.load_all()?, digest)?)?;
        for text in &self.signatures {
            request
                .add(vec![handed_back(text, digest)?])
                .context("a signature is not one of this typed data")?;
        }
        if request.waiting_for.is_empty() {
            request.send(client).await
        } else {
            request.save(&self.file, files::replace_json)
        }
    }
}

fn handed_back(text: &str, digest: B256) -> Result<(Address, Proof)> {
    if let Some((contract, signature)) = text.split_once(':') {
        return Ok((input::address(contract)?, Proof::Contract(input::bytes(signature)?)));
    }
    let proof = input::bytes(text).ok().and_then(|bytes| Proof::from_wallet(&bytes).ok());
    let signed = proof.and_then(|proof| Some((proof.ecdsa_signer(digest)?, proof)));
    signed.context("a wallet's signature is 65 bytes in hex: r, s and v")
}

impl Request {
    fn message(&self) -> Message<'_> {
        let previous = &self.current_keys;
        match self.intent {
            Intent::Operation { chain_id, ref operation } => Message::Operation { chain_id, operation },
            Intent::Grant { chain_id, ref grant, .. } => Message::Grant { chain_id, grant },
            Intent::Change { version, ref keys, .. } => Message::Change { version, previous, keys },
            Intent::Proposal { version, ref keys, proposer, number } => {
                Message::Proposal { version, previous, keys, proposer, number }
            }
            Intent::Solana { ref operation } => Message::SolanaOperation(operation),
            Intent::Rejection { proposal, .. } => Message::Rejection { proposal },
            Intent::Activation { proposal, .. } => Message::Activation { proposal },
        }
    }

    fn digest(&self) -> B256 {
        self.message().digest(self.account)
    }

    fn add(&mut self, proofs: Vec<(Address, Proof)>) -> Result<()> {
        if proofs.is_empty() {
            return Ok(());
        }
        self.waiting_for.retain(|awaited| proofs.iter().all(|(id, _)| id != awaited));
        let earlier =
            self.signature.iter().flat_map(Signature::proofs).map(|(key, proof)| (key.id, proof.clone()));
        self.signature = Some(Signature::new(&self.current_keys, earlier.chain(proofs))?);
        Ok(())
    }

    fn save(self, path: &Path, write: fn(&Path, &RequestFile) -> Result<()>) -> Result<Outcome> {
        let (digest, waiting_for) = (self.digest(), self.waiting_for.clone());
        let typed_data = self.message().typed_data(self.account);
        write(path, &RequestFile { typed_data: typed_data.clone(), holdfast: self })?;
        let (names, file) = (waiting_for.iter().map(Address::to_string).collect::<Vec<_>>(), path.display());
        output::note(format_args!(
            "Have {} sign the typed data in {file}. Then run:\n  holdfast account submit {file} --signature 0x…",
            names.join(" and ")
        ));
        Ok(Outcome::Waiting { file: path.into(), digest, typed_data, waiting_for })
    }

    async fn send(self, client: &Client) -> Result<Outcome> {
        let (id, account) = (self.digest(), self.account);
        let signature = self.signature.ok_or(SignatureError::NoProof)?;
        let progress = Progress::start("Sending it to the server");
        let (update, repairing) = match self.intent {
            Intent::Operation { chain_id, operation } => {
                client.submit_operation(chain_id, account, operation, &signature).await?;
                progress.now(format_args!("Waiting for the operation to be mined on chain {chain_id}"));
                let tx_hash = client.wait_for_operation(id, PATIENCE).await?;
                return Ok(Outcome::Executed { id, chain_id, tx_hash });
            }
            Intent::Grant { chain_id, grant, label } => {
                let request = SubmitGrant { chain_id, grant, signature: signature.pack(), label };
                return Ok(Outcome::Granted(client.submit_grant(account, &request).await?.into()));
            }
            Intent::Solana { operation } => {
                client.submit_solana_operation(account, operation, signature).await?;
                progress.now("Waiting for Solana to confirm the operation");
                return Ok(Outcome::OnSolana(client.wait_for_solana_operation(id, PATIENCE).await?));
            }
            Intent::Change { version, keys, repairing } => {
                (KeyUpdate::Change { version, keys, signature }, repairing)
            }
            Intent::Proposal { version, keys, proposer, number } => {
                (KeyUpdate::Proposal { version, keys, proposer, number, signature }, None)
            }
            Intent::Rejection { version, proposal } => {
                (KeyUpdate::Rejection { version, proposal, signature }, None)
            }
            Intent::Activation { version, keys, proposer, proposal } => {
                (KeyUpdate::Activation { version, keys, proposer, proposal, signature }, None)
            }
        };

        let mut updated = if repairing == Some(SOLANA_CHAIN_ID) {
            client.repair_solana_vault(account, update).await?;
            client.account(account).await?
        } else {
            client.submit_key_update(account, update, repairing).await?
        };
        progress.now("Waiting for the chains to take the update");
        let started = Instant::now();
        while started.elapsed() < PATIENCE
            && updated.chains.iter().any(|chain| match chain.key_status {
                KeyStatus::Syncing => true,
                KeyStatus::Diverged => repairing == Some(chain.chain_id),
                KeyStatus::InStep | KeyStatus::Deferred => false,
            })
        {
            sleep(POLL_INTERVAL).await;
            updated = client.account(account).await?;
        }
        solana::follow_update(client, account).await?;
        Ok(Outcome::Updated(Box::new(updated)))
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Waiting { typed_data, .. } => write!(f, "{typed_data:#}"),
            Self::Executed { chain_id, tx_hash, .. } => {
                write!(f, "Done on chain {chain_id}, in transaction {tx_hash}")
            }
            Self::Granted(key) => write!(f, "Granted on chain {}. The key's id is {}.", key.chain_id, key.id),
            Self::OnSolana(SolanaOperationState { transaction: Some(transaction), .. }) => {
                write!(f, "Done on Solana, in transaction {transaction}")
            }
            Self::OnSolana(_) => write!(f, "Done on Solana"),
            Self::Updated(account) => {
                write!(f, "{}", key_list::keys_and_proposals(account))?;
                for chain in &account.chains {
                    write!(f, "\nOn chain {}: {}", chain.chain_id, show::key_status(chain.key_status))?;
                }
                write!(f, "\n\nBring your recovery kit up to date with `holdfast account kit FILE`.")
            }
        }
    }
}
