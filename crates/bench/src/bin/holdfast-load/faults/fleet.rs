//! The instances of `holdfast serve`, and clients that find one that answers.

use std::path::PathBuf;
use std::process::Command;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use holdfast_api::{ErrorCode, Failure};
use holdfast_client::{Client, Error};
use holdfast_devnet::Served;
use tokio::sync::{Mutex, MutexGuard};
use tokio::time::{sleep, timeout};

use super::PATIENCE;

const INSTANCES: usize = 3;
const RETRY_PAUSE: Duration = Duration::from_millis(100);
/// After this a client tries another instance, though the first may still act on the request.
const REQUEST_TIMEOUT: Duration = Duration::from_secs(3);

pub struct Fleet {
    program: PathBuf,
    config: PathBuf,
    instances: Vec<Instance>,
}

struct Instance {
    process: Mutex<Process>,
    client: RwLock<Arc<Client>>,
}

struct Process {
    served: Served,
    undisturbed_since: Instant,
}

impl Fleet {
    pub async fn start(program: PathBuf, config: PathBuf) -> Result<Self> {
        let mut instances = Vec::new();
        for _ in 0..INSTANCES {
            let served = Served::start(&program, &config).await?;
            let client = RwLock::new(Client::new(served.api.clone())?.into());
            instances.push(Instance {
                client,
                process: Process { served, undisturbed_since: Instant::now() }.into(),
            });
        }
        Ok(Self { program, config, instances })
    }

    pub fn any_client(&self) -> Arc<Client> {
        self.instances[fastrand::usize(..INSTANCES)].client()
    }

    /// Asks one instance after another, until one gives an answer or a refusal that stands.
    pub async fn ask<T, F>(&self, request: impl Fn(Arc<Client>) -> F) -> Result<Result<T, Failure>>
    where
        F: Future<Output = Result<T, Error>>,
    {
        let started = Instant::now();
        loop {
            let trouble = match timeout(REQUEST_TIMEOUT, request(self.any_client())).await {
                Ok(Ok(answer)) => return Ok(Ok(answer)),
                Ok(Err(Error::Refused(failure))) if !may_pass(failure.code) => return Ok(Err(failure)),
                Ok(Err(error)) => error.to_string(),
                Err(elapsed) => elapsed.to_string(),
            };
            ensure!(started.elapsed() < PATIENCE, "no instance answers: {trouble}");
            sleep(RETRY_PAUSE).await;
        }
    }

    /// Kills one with SIGKILL, and starts another after `downtime`.
    pub async fn kill(&self, downtime: Duration) -> Result<()> {
        let (instance, mut process) = self.victim()?;
        process.served.kill()?;
        sleep(downtime).await;
        // It refuses to start while the database or the node is away.
        let started = Instant::now();
        let served = loop {
            match Served::start(&self.program, &self.config).await {
                Ok(served) => break served,
                Err(error) => {
                    ensure!(started.elapsed() < PATIENCE, "an instance does not start again: {error}")
                }
            }
            sleep(RETRY_PAUSE).await;
        };
        *instance.client.write().unwrap_or_else(PoisonError::into_inner) =
            Client::new(served.api.clone())?.into();
        *process = Process { served, undisturbed_since: Instant::now() };
        Ok(())
    }

    /// Stops one in its tracks, and then lets it go on from there.
    pub async fn freeze(&self, duration: Duration) -> Result<()> {
        let (_, mut process) = self.victim()?;
        let frozen = Frozen(process.served.pid());
        frozen.signal("-STOP")?;
        sleep(duration).await;
        process.undisturbed_since = Instant::now();
        Ok(())
    }

    /// No instance may have ended by itself.
    pub async fn check_alive(&self) -> Result<()> {
        for instance in &self.instances {
            instance.client().config().await.context("an instance has stopped by itself")?;
        }
        Ok(())
    }

    /// The one that has been left alone longest, which is the likeliest to hold leases.
    fn victim(&self) -> Result<(&Instance, MutexGuard<'_, Process>)> {
        let free =
            self.instances.iter().filter_map(|instance| Some((instance, instance.process.try_lock().ok()?)));
        free.min_by_key(|(_, process)| process.undisturbed_since)
            .context("every instance has a fault already")
    }
}

impl Instance {
    fn client(&self) -> Arc<Client> {
        self.client.read().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// As for any client, a 5xx leaves the outcome unknown.
fn may_pass(code: ErrorCode) -> bool {
    use ErrorCode::{DatabaseUnavailable, Internal, NodeUnavailable, TookTooLong};
    matches!(code, Internal | DatabaseUnavailable | NodeUnavailable | TookTooLong)
}

/// Thaws the process when it is dropped, since a frozen one could not be told to end.
struct Frozen(u32);

impl Frozen {
    fn signal(&self, signal: &str) -> Result<()> {
        let status = Command::new("kill").args([signal, &self.0.to_string()]).status()?;
        ensure!(status.success(), "cannot signal process {}", self.0);
        Ok(())
    }
}

impl Drop for Frozen {
    fn drop(&mut self) {
        if let Err(error) = self.signal("-CONT") {
            eprintln!("{error}");
        }
    }
}
