//! `--config`, for the commands that also work on the deployment of `holdfast dev`.

use std::path::PathBuf;

use anyhow::Result;
use holdfast_protocol::deployment::DeploymentSettings;

use super::Config;

#[derive(clap::Args)]
pub struct ConfigOption {
    /// The operator's TOML file [default: the deployment of `holdfast dev`]
    #[arg(long, value_name = "FILE", global = true)]
    config: Option<PathBuf>,
}

/// An operator's deployment, or that of `holdfast dev`.
pub struct Chosen {
    pub settings: DeploymentSettings,
    pub chains: Vec<(String, u64)>,
    /// For people, so that nobody takes a development address for a real one.
    pub description: String,
}

impl ConfigOption {
    pub fn read(&self) -> Result<Chosen> {
        let Some(path) = &self.config else {
            return Ok(Chosen {
                settings: holdfast_devnet::settings(),
                chains: holdfast_devnet::Network::ALL
                    .map(|chain| (chain.name().to_owned(), chain.id()))
                    .into(),
                description: "that of `holdfast dev`, not for real funds (--config FILE names another)"
                    .into(),
            });
        };
        let config = Config::read(path)?;
        Ok(Chosen {
            settings: config.deployment_settings(),
            chains: config.chains.into_iter().map(|chain| (chain.name, chain.chain_id)).collect(),
            description: path.display().to_string(),
        })
    }
}
