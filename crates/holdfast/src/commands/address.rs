//! `holdfast address`: an account's address, with no node and no server.

use std::fmt;

use alloy::primitives::{Address, B256};
use anyhow::Result;
use holdfast_protocol::{KeyImage, Role, json};
use serde::Serialize;

use crate::arguments::{self, KeySpec};
use crate::config::ConfigOption;
use crate::output;

#[derive(clap::Args)]
#[command(after_help = "Example:
  holdfast address --threshold 2 --sudo 0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf:2 \\
    --sudo 0x2B5AD5c4795c026514f8317c7a215E218DcCD6cF")]
pub struct Args {
    /// The weight of Sudo keys that makes an Owner
    #[arg(long, value_name = "N")]
    threshold: u16,
    /// A Sudo key, of weight 1 unless one is given; repeat it for each key, in any order
    #[arg(long, value_name = "ADDRESS[:WEIGHT]", required = true, num_args = 1.., value_parser = arguments::key)]
    sudo: Vec<KeySpec>,
    #[command(flatten)]
    config: ConfigOption,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Computed {
    image_hash: B256,
    #[serde(with = "json::address")]
    address: Address,
    #[serde(skip)]
    deployment: String,
}

pub fn run(args: Args, json: bool) -> Result<()> {
    let keys = KeyImage::new(args.threshold, args.sudo.iter().map(|key| key.with_role(Role::Sudo)))?;
    keys.validate_first()?;
    let chosen = args.config.read()?;
    let image_hash = keys.hash();
    let address = chosen.settings.plan().deployment.origin(keys).address();
    output::print(&Computed { image_hash, address, deployment: chosen.description }, json)
}

impl fmt::Display for Computed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { image_hash, address, deployment } = self;
        write!(f, "Address     {address}\nImage hash  {image_hash}\nDeployment  {deployment}")
    }
}
