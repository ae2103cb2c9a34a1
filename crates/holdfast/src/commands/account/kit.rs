//! `holdfast account kit`.

use std::fmt;
use std::path::PathBuf;

use alloy::primitives::Address;
use anyhow::{Context, Result, ensure};
use holdfast_client::Client;
use holdfast_protocol::{RecoveryKit, Role, json};
use serde::Serialize;

use crate::{files, key_files, output};

#[derive(clap::Args)]
pub struct Save {
    /// A kit that exists keeps its Rescue key, and a new one has none
    file: PathBuf,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Saved {
    #[serde(with = "json::address")]
    account: Address,
    file: PathBuf,
    version: u32,
    /// Whether it holds a Rescue key that the account still has.
    has_rescue_key: bool,
}

impl Save {
    pub async fn run(self, client: &Client, named: Option<Address>, json: bool) -> Result<()> {
        let Self { file } = self;
        let old = file.exists().then(|| files::read_kit(&file)).transpose()?;
        let address =
            named.or(old.as_ref().map(|kit| kit.account)).context("name the account with --account")?;
        let (account, history) = client.checked_account(address).await?;
        let config = client.config().await?;
        let mut kit = RecoveryKit::new(config.contracts.origin(account.first_keys), account.updates, None);
        kit.solana = config.solana.map(|offer| offer.site);

        if let Some(old) = old {
            ensure!(
                old.account == address,
                "{} is the kit of another account, {}",
                file.display(),
                old.account
            );
            let saved = old.history()?;
            ensure!(
                (0..=saved.version()).all(|version| saved.keys_at(version) == history.keys_at(version)),
                "the server lacks key changes that {} has, so the file was left as it is",
                file.display()
            );
            ensure!(
                old.solana.zip(kit.solana).is_none_or(|(saved, offered)| saved == offered),
                "the server names another Solana vault than {} does: keep that file, and save a new one",
                file.display()
            );
            (kit.rescue_key, kit.solana) = (old.rescue_key, old.solana.or(kit.solana));
            files::replace_json(&file, &kit)?;
        } else {
            files::create_json(&file, &kit)?;
        }
        let has_rescue_key = key_files::rescue_key(&kit)
            .is_ok_and(|key| history.keys().find(Role::Rescue, key.address()).is_some());
        output::print(&Saved { account: address, file, version: history.version(), has_rescue_key }, json)
    }
}

impl fmt::Display for Saved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Saved {}, with the keys of {} at version {}.",
            self.file.display(),
            self.account,
            self.version
        )?;
        if !self.has_rescue_key {
            write!(
                f,
                "It holds no Rescue key that the account has, so `holdfast exit` will need --key too."
            )?;
        }
        Ok(())
    }
}
