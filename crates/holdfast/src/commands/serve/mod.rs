//! `holdfast serve`: the service, as an operator runs it.

mod assemble;
pub mod development;

use std::fmt;
use std::net::SocketAddr;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use axum::Router;
use holdfast_server::Service;
use serde::Serialize;
use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;

use crate::config::Config;
use crate::{output, signals};

#[derive(clap::Args)]
#[command(
    after_help = "docs/operating.md describes the file. Logs go to standard error, and RUST_LOG filters them.
SIGTERM lets requests finish, and then stops it.

Examples:
  holdfast doctor --config holdfast.toml && holdfast serve --config holdfast.toml
  RUST_LOG=holdfast=debug holdfast serve"
)]
pub struct Args {
    /// The operator's TOML file. Paths in it are relative to its folder
    #[arg(long, value_name = "FILE", default_value = "holdfast.toml")]
    config: PathBuf,
}

#[derive(Serialize)]
struct Ready {
    api: String,
    admin: String,
}

pub async fn run(args: Args, json: bool) -> Result<()> {
    let stop_request = signals::stop_request()?;
    tokio::pin!(stop_request);
    let (service, listener, ready) = tokio::select! {
        started = start(&args) => started?,
        () = &mut stop_request => return Ok(()),
    };
    tracing::info!(api = ready.api, admin = ready.admin, version = env!("CARGO_PKG_VERSION"), "serving");
    output::print(&ready, json)?;

    let stop = CancellationToken::new();
    let mut serving = tokio::spawn(service.run(listener, Router::new(), stop.clone()));
    tokio::select! {
        ended = &mut serving => return ended.context("the service stopped"),
        () = stop_request => stop.cancel(),
    }
    tracing::info!("stopping");
    serving.await?;
    tracing::info!("stopped");
    Ok(())
}

async fn start(args: &Args) -> Result<(Service, TcpListener, Ready)> {
    let file = Config::read(&args.config)?;
    let config = file.assemble().with_context(|| format!("cannot use {}", args.config.display()))?;
    let found = development::parts_in(&file, &config).await;
    ensure!(
        found.is_empty(),
        "{} is for development, and not for real funds:\n  {}\n`holdfast keygen` makes keys, and `holdfast dev` runs \
         the stand-ins.",
        args.config.display(),
        found.join("\n  ")
    );
    let listener = listen("server.listen", file.server()?.listen).await?;
    let admin = listen("server.admin_listen", file.server()?.admin_listen).await?;
    let ready = Ready {
        api: format!("http://{}", listener.local_addr()?),
        admin: format!("http://{}", admin.local_addr()?),
    };
    Ok((Service::start(config).await?.with_admin(admin), listener, ready))
}

async fn listen(setting: &str, address: SocketAddr) -> Result<TcpListener> {
    TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address}, the `{setting}`"))
}

impl fmt::Display for Ready {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Holdfast serves at {}, with metrics at {}/metrics", self.api, self.admin)
    }
}
