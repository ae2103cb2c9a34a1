//! An operator's set-up on local chains that `holdfast serve` accepts: random keys, and no stand-in.

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
use holdfast_chain::deploy::Roles;
use holdfast_protocol::deployment::{ChainSettings, DeploymentSettings};
use serde_json::json;
use url::Url;

use crate::error::{Result, at};
use crate::{Chain, setup};

/// The public fields go into each file that is written afterwards.
pub struct Installation {
    pub settings: DeploymentSettings,
    pub council: PrivateKeySigner,
    pub operations: PrivateKeySigner,
    pub senders: Vec<PrivateKeySigner>,
    /// For each chain, its nodes.
    pub rpcs: Vec<Vec<Url>>,
    pub database: String,
    pub relayer_only: bool,
    /// The lines of each `[chains.sending]`.
    pub sending: String,
    /// More tables.
    pub extra: String,
    folder: PathBuf,
}

impl Installation {
    /// Deploys the contracts, gives the senders ether, and writes the keys to `folder`.
    pub async fn prepare(chains: &[&Chain], folder: &Path, senders: usize) -> Result<Self> {
        let council = PrivateKeySigner::random();
        let without_stand_ins = |chain: &&Chain| ChainSettings {
            chain_id: chain.id(),
            usdc: chain.usdc(),
            bridge: Address::ZERO,
            destination_domain: 0,
            forwards_deposits: false,
            venue: None,
        };
        let installation = Self {
            settings: DeploymentSettings {
                council: council.address(),
                admin: None,
                reserved_nonces: None,
                chains: chains.iter().map(without_stand_ins).collect(),
            },
            council,
            operations: new_key(&folder.join("operations.key"))?,
            senders: (0..senders)
                .map(|index| new_key(&folder.join(sender_file(index))))
                .collect::<Result<_>>()?,
            rpcs: chains.iter().map(|chain| vec![chain.rpc.clone()]).collect(),
            database: "holdfast.sqlite".into(),
            relayer_only: false,
            sending: String::new(),
            extra: String::new(),
            folder: folder.to_owned(),
        };
        for chain in chains {
            for key in installation.senders.iter().chain([&installation.council]) {
                chain.give_ether(key.address()).await?;
            }
            setup::deploy(chain, &installation.settings, &Roles::default(), installation.council.clone())
                .await?;
        }
        Ok(installation)
    }

    /// With free ports on loopback, and no limit on rates.
    pub fn toml(&self) -> String {
        let mut text = format!("council = \"{}\"\n", self.settings.council);
        for (ChainSettings { chain_id, usdc, .. }, rpcs) in self.settings.chains.iter().zip(&self.rpcs) {
            text += &format!(
                "\n[[chains]]\nname = \"chain-{chain_id}\"\nchain_id = {chain_id}\nusdc = \"{usdc}\"\n"
            );
            text += &format!("rpc = {}\n\n[chains.sending]\n{}\n", json!(rpcs), self.sending);
        }
        text += "\n[server]\nlisten = \"127.0.0.1:0\"\nadmin_listen = \"127.0.0.1:0\"\n";
        text += &format!("database = {}\n", json!(self.database));
        text += if self.relayer_only {
            "relayer_only = true\n"
        } else {
            "app_origin = \"http://localhost:8080\"\nsigner_origin = \"http://sign.localhost:8080\"\n\
             operations_key = { file = \"operations.key\" }\n"
        };
        let senders: Vec<_> =
            (0..self.senders.len()).map(|it| format!("{{ file = \"{}\" }}", sender_file(it))).collect();
        text += &format!("\n[relayer]\nsenders = [{}]\n", senders.join(", "));
        text + "\n[limits]\nreads_per_minute = 0\nwrites_per_minute = 0\n\n" + &self.extra
    }

    /// `name` is a file's name, such as `holdfast.toml`.
    pub fn write_config(&self, name: &str) -> Result<PathBuf> {
        let path = self.folder.join(name);
        fs::write(&path, self.toml()).map_err(at(&path))?;
        Ok(path)
    }
}

fn sender_file(index: usize) -> String {
    format!("sender-{}.key", index + 1)
}

fn new_key(path: &Path) -> Result<PrivateKeySigner> {
    let key = PrivateKeySigner::random();
    let file = File::options().write(true).create(true).truncate(true).mode(0o600).open(path);
    file.and_then(|mut file| writeln!(file, "{}", key.to_bytes())).map_err(at(path))?;
    Ok(key)
}
