use std::io;
use std::path::{Path, PathBuf};

use alloy::primitives::TxHash;
use alloy::providers::PendingTransactionError;
use alloy::transports::TransportError;
use holdfast_chain::deploy::DeployError;

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the local chains are installed with npm: install Node.js 20 or later from https://nodejs.org")]
    NpmMissing,
    #[error("the local chains run on Linux and macOS, on x86-64 and ARM64; on Windows, use WSL")]
    UnsupportedPlatform,
    #[error("there is no home folder to install the local chains in: set HOLDFAST_CACHE to a folder")]
    NoCacheFolder,
    #[error("cannot install {package}: {reason}")]
    Install { package: String, reason: String },
    #[error("cannot use {}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
    #[error("another `holdfast dev` is using {}: stop it, or name another folder with --data", .0.display())]
    FolderInUse(PathBuf),
    #[error(
        "the chains in {} were made with other contracts than this build's: delete that folder to start \
         afresh, or name another with --data",
        .0.display()
    )]
    OtherContracts(PathBuf),
    #[error(
        "the saved chain {} is damaged ({reason}): delete the data folder to start afresh, or name another \
         with --data",
        path.display()
    )]
    DamagedState { path: PathBuf, reason: String },
    #[error("the artifact of {0} is damaged: delete the cache folder that it was installed in")]
    DamagedArtifact(String),
    #[error("anvil did not start: {0}")]
    NotStarted(String),
    #[error("`holdfast serve` did not start: {0}")]
    NotServing(String),
    #[error("the stand-in for Solana failed: {0}")]
    Cluster(String),
    #[error("cannot run PostgreSQL: {0}")]
    Postgres(String),
    #[error(transparent)]
    Node(#[from] TransportError),
    #[error(transparent)]
    NotMined(#[from] PendingTransactionError),
    #[error("transaction {0} reverted")]
    Reverted(TxHash),
    #[error("the node's answer is malformed: {0}")]
    Malformed(#[from] alloy::sol_types::Error),
    #[error("the chain has no blocks")]
    NoBlock,
    #[error(transparent)]
    Deploy(#[from] DeployError),
}

/// For `map_err`: names the file that an I/O error is about.
pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> Error {
    move |cause| Error::File { path: path.to_owned(), cause }
}
