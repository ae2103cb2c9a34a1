//! An operator's set-up on local chains that `holdfast serve` accepts: random keys, and no stand-in.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};

use alloy::primitives::Address;
use alloy::signers::local::PrivateKeySigner;
use holdfast_chain::Node;
use holdfast_chain::deploy::{DeployError, Deployer, Roles};
use holdfast_protocol::deployment::{ChainSettings, DeploymentSettings};
use serde::Deserialize;
use serde_json::json;
use tokio::task::spawn_blocking;
use url::Url;

use crate::chain::NODE_TIMEOUT;
use crate::error::{Error, Result, at};
use crate::{Chain, tethered};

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
            installation.deploy(chain).await?;
        }
        Ok(installation)
    }

    async fn deploy(&self, chain: &Chain) -> Result<(), DeployError> {
        let deployer = Deployer {
            node: &Node::new(chain.id(), chain.rpc.clone())?,
            settings: &self.settings,
            roles: &Roles::default(),
            keys: std::slice::from_ref(&self.council),
            patience: NODE_TIMEOUT,
            replaces_pending: false,
        };
        for transaction in deployer.rehearse().await?.transactions {
            deployer.send(&transaction).await?;
        }
        Ok(())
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

/// A `holdfast serve` process. Dropping it stops it, and it cannot outlive this one.
pub struct Served {
    pub api: Url,
    pub admin: Url,
    /// Beside the settings, with the extension `log`. Each start adds to it.
    pub log: PathBuf,
    child: Child,
    /// Closing it sends SIGTERM.
    tether: Option<ChildStdin>,
}

#[derive(Deserialize)]
struct Ready {
    api: Url,
    admin: Url,
}

impl Served {
    pub async fn start(program: impl AsRef<Path>, config: &Path) -> Result<Self> {
        Self::start_with(program, config, |_| ()).await
    }

    /// `adjust` may set the environment.
    pub async fn start_with(
        program: impl AsRef<Path>,
        config: &Path,
        adjust: impl FnOnce(&mut Command),
    ) -> Result<Self> {
        let (program, log) = (program.as_ref(), config.with_extension("log"));
        let mut command = tethered(program);
        command.args(["serve", "--json", "--config"]).arg(config).stdout(Stdio::piped());
        command.stderr(File::options().create(true).append(true).open(&log).map_err(at(&log))?);
        adjust(&mut command);
        let mut child = command.spawn().map_err(at(program))?;
        let (tether, stdout) = (child.stdin.take(), child.stdout.take());
        let line = spawn_blocking(|| BufReader::new(stdout?).lines().next()?.ok()).await;
        let line = line.ok().flatten().unwrap_or_default();
        let Ok(Ready { api, admin }) = serde_json::from_str(&line) else {
            drop(tether);
            child.wait().map_err(at(program))?;
            return Err(Error::NotServing(line));
        };
        Ok(Self { api, admin, log, child, tether })
    }

    pub fn pid(&self) -> u32 {
        self.child.id()
    }

    /// With SIGKILL.
    pub fn kill(&mut self) -> Result<()> {
        self.child.kill().and_then(|()| self.child.wait()).map(drop).map_err(at(&self.log))
    }

    /// With SIGTERM. It waits for the end.
    pub fn terminate(&mut self) -> Result<ExitStatus> {
        self.tether = None;
        self.child.wait().map_err(at(&self.log))
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        if let Err(error) = self.kill() {
            tracing::warn!(%error, "cannot stop `holdfast serve`");
        }
    }
}
