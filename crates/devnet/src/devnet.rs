//! Both chains, thrown away afterwards or kept in a folder.

use std::fs::{self, File, TryLockError};
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use tokio::try_join;

use crate::error::{Error, Result, at};
use crate::setup::{Setup, Status};
use crate::{Chain, Network};

const WATCH_INTERVAL: Duration = Duration::from_millis(500);

pub struct Devnet {
    pub l1: Chain,
    pub l2: Chain,
    /// Last, so that it is released after the chains have been saved.
    _folder_lock: Option<FolderLock>,
}

/// Closing the file is not enough: a child that another thread is starting has a copy of it for a moment.
struct FolderLock(File);

impl Drop for FolderLock {
    fn drop(&mut self) {
        if let Err(error) = self.0.unlock() {
            tracing::warn!(%error, "cannot unlock the chains' folder");
        }
    }
}

impl Devnet {
    /// Throwaway chains, which mine only when there is a transaction.
    pub async fn start() -> Result<Self> {
        let (l1, l2) = try_join!(Chain::start(Network::L1), Chain::start(Network::L2))?;
        Ok(Self { l1, l2, _folder_lock: None })
    }

    /// Chains that carry on from where they stopped in `folder`, which no one else can open meanwhile.
    pub async fn open(folder: &Path) -> Result<Self> {
        let chains = folder.join("chains");
        fs::create_dir_all(&chains).map_err(at(folder))?;
        let lock = File::create(chains.join("lock")).map_err(at(folder))?;
        lock.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => Error::FolderInUse(folder.to_owned()),
            TryLockError::Error(cause) => at(folder)(cause),
        })?;
        let lock = FolderLock(lock);
        let (l1, l2) = try_join!(resume(Network::L1, folder), resume(Network::L2, folder))?;
        Ok(Self { l1, l2, _folder_lock: Some(lock) })
    }

    pub fn chains(&self) -> [&Chain; 2] {
        [&self.l1, &self.l2]
    }

    pub fn chain(&self, id: u64) -> Option<&Chain> {
        self.chains().into_iter().find(|chain| chain.id() == id)
    }

    pub async fn advance_time(&self, seconds: u64) -> Result<()> {
        try_join!(self.l1.advance_time(seconds), self.l2.advance_time(seconds)).map(drop)
    }

    /// Waits until a chain's node stops by itself, and names the chain.
    pub async fn stopped(&self) -> &'static str {
        loop {
            if let Some(chain) = self.chains().into_iter().find(|chain| chain.has_stopped()) {
                return chain.name();
            }
            tokio::time::sleep(WATCH_INTERVAL).await;
        }
    }
}

async fn resume(network: Network, folder: &Path) -> Result<Chain> {
    let state = folder.join("chains").join(network.name()).with_extension("json");
    let setup = Setup::of(network).await?;
    let mut chain = Chain::launch(network, Some(&state)).await?;
    match setup.status(&chain).await? {
        Status::Ready => return restore_clock(&chain).await.map(|()| chain),
        Status::OtherContracts => return Err(Error::OtherContracts(folder.to_owned())),
        Status::Interrupted => {
            drop(chain);
            fs::remove_file(&state).map_err(at(&state))?;
            chain = Chain::launch(network, Some(&state)).await?;
        }
        Status::Empty => {}
    }
    tracing::info!("deploying USDC and the contracts on {}", network.name());
    setup.run(&chain).await?;
    Ok(chain)
}

/// anvil resumes at the real time, which is in the past for a chain whose time was advanced.
async fn restore_clock(chain: &Chain) -> Result<()> {
    let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
    chain.advance_time(chain.time().await?.saturating_sub(now)).await
}
