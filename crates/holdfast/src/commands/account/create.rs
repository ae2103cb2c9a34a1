//! `holdfast account create`.

use std::path::PathBuf;

use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result};
use holdfast_client::Client;
use holdfast_protocol::{Key, KeyImage, RecoveryKit, Role, SecretKey};

use super::key_list::KeyList;
use super::show;
use crate::{files, output};

#[derive(clap::Args)]
pub struct Create {
    #[command(flatten)]
    keys: KeyList,
    /// The weight of Sudo keys that makes an Owner
    #[arg(long, value_name = "N", default_value_t = 1)]
    threshold: u16,
    /// Also make a Rescue key, and save it in a new recovery kit
    #[arg(long, value_name = "FILE", requires = "recovery_address")]
    kit: Option<PathBuf>,
}

impl Create {
    pub async fn run(self, client: &Client, json: bool) -> Result<()> {
        let kit = self.kit.map(|path| (path, PrivateKeySigner::random()));
        let rescue_key = kit.as_ref().map(|(_, key)| Key::address(Role::Rescue, key.address()));
        let first_keys = KeyImage::new(self.threshold, self.keys.keys().into_iter().chain(rescue_key))?;
        first_keys.validate_first()?;

        let config = client.config().await?;
        let origin = config.contracts.origin(first_keys.clone());
        let address = origin.address();
        // Until the kit is saved, nobody is shown an address whose Rescue key could be lost.
        client.register_account(first_keys).await.context("cannot register the account")?;
        if let Some((path, key)) = kit {
            let mut kit = RecoveryKit::new(origin, Vec::new(), Some(SecretKey(key.to_bytes())));
            kit.solana = config.solana.map(|offer| offer.site);
            files::create_json(&path, &kit)?;
            output::note(format_args!(
                "Saved the recovery kit as {}. Keep a copy elsewhere.",
                path.display()
            ));
        }
        show::run(client, address, json).await
    }
}
