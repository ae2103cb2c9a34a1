//! Wakes a loop, in whichever instance it runs. A ring can be lost, so every loop also polls.

use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use sqlx::AnyPool;
use sqlx::postgres::PgListener;
use tokio::sync::{Notify, mpsc};
use tokio::time::sleep;
use url::Url;

use crate::{Database, Store};

const CHANNEL: &str = "holdfast";
const RINGS_WAITING: usize = 1024;
/// Rings that come within this time of another go out together.
const GATHER: Duration = Duration::from_millis(10);
const PAUSE_AFTER_ERROR: Duration = Duration::from_secs(1);

type ByName = Arc<Mutex<HashMap<String, Arc<Notify>>>>;

#[derive(Clone)]
pub struct Bell {
    name: Arc<str>,
    here: Arc<Notify>,
    elsewhere: Option<mpsc::Sender<Arc<str>>>,
}

impl Bell {
    /// Wakes one waiter in each instance, or the next to wait.
    pub fn ring(&self) {
        self.here.notify_one();
        if let Some(elsewhere) = &self.elsewhere {
            elsewhere.try_send(self.name.clone()).ok();
        }
    }

    /// What to wait on.
    pub fn rung(&self) -> &Notify {
        &self.here
    }
}

#[derive(Clone, Default)]
pub(crate) struct Bells {
    by_name: ByName,
    elsewhere: Option<mpsc::Sender<Arc<str>>>,
}

impl Bells {
    /// On PostgreSQL, a task carries the rings until the last clone and the last bell are dropped.
    pub fn start(database: &Database, pool: AnyPool) -> Self {
        let Database::Postgres(url) = database.clone() else { return Self::default() };
        let (by_name, (elsewhere, rings)) = (ByName::default(), mpsc::channel(RINGS_WAITING));
        let bells = Self { by_name: by_name.clone(), elsewhere: Some(elsewhere) };
        let instance = fastrand::u64(..).to_string();
        tokio::spawn(async move {
            let keep_listening = async {
                loop {
                    let Err(error) = listen(&url, &instance, &by_name).await;
                    tracing::debug!(%error, "cannot hear the other instances");
                    sleep(PAUSE_AFTER_ERROR).await;
                }
            };
            tokio::select! {
                () = announce(&pool, &instance, rings) => {}
                () = keep_listening => {}
            }
        });
        bells
    }
}

impl Store {
    /// Bells of one name are one bell.
    pub fn bell(&self, name: &str) -> Bell {
        let mut by_name = self.bells.by_name.lock().unwrap_or_else(PoisonError::into_inner);
        let here = by_name.entry(name.into()).or_default().clone();
        Bell { name: name.into(), here, elsewhere: self.bells.elsewhere.clone() }
    }
}

async fn announce(pool: &AnyPool, instance: &str, mut rings: mpsc::Receiver<Arc<str>>) {
    let mut gathered = Vec::new();
    while rings.recv_many(&mut gathered, RINGS_WAITING).await > 0 {
        for name in BTreeSet::from_iter(gathered.drain(..)) {
            let query =
                sqlx::query("SELECT pg_notify($1, $2)").bind(CHANNEL).bind(format!("{instance} {name}"));
            if let Err(error) = query.execute(pool).await {
                tracing::debug!(%error, "cannot wake the other instances");
            }
        }
        sleep(GATHER).await;
    }
}

async fn listen(url: &Url, instance: &str, by_name: &ByName) -> sqlx::Result<std::convert::Infallible> {
    let mut listener = PgListener::connect(url.as_str()).await?;
    listener.listen(CHANNEL).await?;
    loop {
        let ring = listener.recv().await?;
        let name = ring.payload().split_once(' ').filter(|(from, _)| *from != instance);
        let by_name = by_name.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(bell) = name.and_then(|(_, name)| by_name.get(name)) {
            bell.notify_one();
        }
    }
}
