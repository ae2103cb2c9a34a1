//! `holdfast dev`: the whole system on loopback.

mod key_nodes;
mod mfa;
mod solana;
mod stack;

use std::fmt;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use holdfast_devnet::{ChainInfo, ClusterInfo};
use holdfast_server::Bundle;
pub use key_nodes::ISSUER;
pub use mfa::OIDC_CLIENT;
use serde::Serialize;
pub use stack::{BUILT_IN_PAGES, Stack};

use crate::{output, signals};

#[derive(clap::Args)]
#[command(after_help = "Its keys are public, so it is never for real funds: `holdfast serve` is.

Examples:
  holdfast dev
  holdfast dev --port 0 --data /tmp/holdfast")]
pub struct Args {
    /// The port of the app and the API; 0 takes a free one
    #[arg(long, value_name = "N", default_value_t = 8080)]
    port: u16,
    /// Where the chains and the database are kept between runs
    #[arg(long, value_name = "DIR", default_value = ".holdfast")]
    data: PathBuf,
    /// Serve the pages that `node web/build.mjs DIR` wrote, in place of the built-in ones
    #[arg(long, value_name = "DIR")]
    web: Option<PathBuf>,
    /// An OpenID Connect provider for social sign-in, whose client has the id and secret `holdfast-dev`
    #[arg(long, value_name = "URL")]
    oidc_issuer: Option<String>,
}

#[derive(Serialize)]
struct Ready {
    api: String,
    app: String,
    iris: String,
    chains: [ChainInfo; 2],
    solana: ClusterInfo,
}

pub async fn run(args: Args) -> Result<()> {
    let web = args.web.map_or(Ok(BUILT_IN_PAGES), pages_in)?;
    let stop_request = signals::stop_request()?;
    tokio::pin!(stop_request);
    let mut stack = tokio::select! {
        stack = Stack::start(args.port, &args.data, web, args.oidc_issuer) => stack?,
        () = &mut stop_request => return Ok(()),
    };

    let ready = Ready {
        api: stack.api.origin().ascii_serialization(),
        app: stack.app.origin().ascii_serialization(),
        iris: stack.iris.url.origin().ascii_serialization(),
        chains: stack.devnet.chains().map(ChainInfo::from),
        solana: stack.cluster.info(),
    };
    output::note(&ready);
    output::note(format_args!("  data     {}\nCtrl-C stops it.", args.data.display()));
    // Scripts wait for this line, so it is JSON with or without --json.
    output::print(&ready, true)?;

    let outcome = tokio::select! {
        failure = stack.failure() => Err(failure),
        () = stop_request => Ok(()),
    };
    outcome.and(stack.stop_server().await)
}

fn pages_in(folder: PathBuf) -> Result<Bundle> {
    for page in ["app/index.html", "signer/index.html"] {
        let shown = folder.display();
        ensure!(
            folder.join(page).is_file(),
            "{shown} has no {page}: make it with `node web/build.mjs {shown}`"
        );
    }
    Ok(Bundle::Folder(folder))
}

impl fmt::Display for Ready {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { api, app, iris, chains, solana } = self;
        write!(
            formatter,
            "Holdfast is ready: open {app}\n  API      {api}/v1\n  mail     {app}/dev/mailbox\n  Iris     {iris}"
        )?;
        chains.iter().try_for_each(|ChainInfo { name, chain_id, rpc, .. }| {
            write!(formatter, "\n  {name:<8} {rpc} (chain {chain_id})")
        })?;
        write!(formatter, "\n  solana   {} (a stand-in)", solana.rpc)
    }
}
