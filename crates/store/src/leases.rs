//! Leases, by which one of several instances does each piece of background work.
//!
//! Clocks only decide when a lease may be taken over. Safety comes from the fence: each write of the work
//! checks, as the only writer, that the lease is still the one under which the work began.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use tokio::time::{sleep, timeout};

use crate::{Error, Result, Store, Write};

/// How long a lease outlasts its last renewal.
const TERM_MILLIS: i64 = 6_000;
const RENEW_INTERVAL: Duration = Duration::from_millis(1_500);
const LOOK_INTERVAL: Duration = Duration::from_millis(500);
const RELEASE_TIMEOUT: Duration = Duration::from_secs(2);

tokio::task_local! {
    static FENCE: Lease;
}

#[derive(Clone)]
struct Lease {
    name: String,
    /// Random, and new each time that the lease is taken.
    token: i64,
}

/// What this instance holds. All are renewed in one commit.
#[derive(Default)]
pub(crate) struct Held {
    leases: HashMap<i64, Tenure>,
    renewal_began: Option<Instant>,
}

struct Tenure {
    name: String,
    /// False from the end of the work until the lease has been given back.
    is_working: bool,
}

/// Gives the lease back when the work is dropped.
struct Holding<'a>(&'a Store, i64);

impl Drop for Holding<'_> {
    fn drop(&mut self) {
        if let Some(tenure) = self.0.held().leases.get_mut(&self.1) {
            tenure.is_working = false;
        }
        if let Ok(runtime) = tokio::runtime::Handle::try_current() {
            let store = self.0.clone();
            runtime.spawn(async move { store.close().await });
        }
    }
}

impl Store {
    /// Runs `work` whenever this instance holds the lease `name`, until the work ends. If another instance
    /// takes the lease, the work is dropped, and begun anew once the lease is won back. Until it is dropped,
    /// its writes fail with [`Error::LeaseLost`], though not those of tasks that it has spawned.
    pub async fn lead<F: Future<Output = ()>>(&self, name: &str, work: impl Fn() -> F) {
        // Where there is one instance, a lease that it finds at its start was its forerunner's.
        let mut seize = !self.dialect.is_shared;
        loop {
            match self.take_lease(name, seize).await {
                Ok(Some(lease)) => {
                    seize = false;
                    let _holding = Holding(self, lease.token);
                    tracing::debug!(lease = name, "this instance takes the lease");
                    tokio::select! {
                        biased;
                        () = FENCE.scope(lease.clone(), Box::pin(work())) => return,
                        () = self.keep_lease(&lease) => {}
                    }
                    tracing::warn!(lease = name, "another instance has taken the lease");
                }
                Ok(None) => {}
                Err(error) => tracing::warn!(lease = name, %error, "cannot ask for a lease"),
            }
            sleep(LOOK_INTERVAL).await;
        }
    }

    /// The names of the leases that any instance holds.
    pub async fn leases(&self) -> Result<Vec<String>> {
        let query = sqlx::query_scalar("SELECT name FROM leases WHERE expires_at > $1 ORDER BY name");
        Ok(query.bind(self.now().await?).fetch_all(&self.reader).await?)
    }

    /// Gives back the leases whose work has ended, so that another instance need not wait for them to expire.
    pub async fn close(&self) {
        let ended = self.tenures(false);
        if ended.is_empty() {
            return;
        }
        let release = async {
            let mut write = self.unfenced_write().await?;
            for (token, name) in &ended {
                let query = sqlx::query("DELETE FROM leases WHERE name = $1 AND token = $2");
                query.bind(name).bind(token).execute(&mut *write.0).await?;
            }
            write.commit().await
        };
        if !matches!(timeout(RELEASE_TIMEOUT, release).await, Ok(Ok(()))) {
            tracing::debug!("leases are left to expire");
        }
        self.held().leases.retain(|token, _| ended.iter().all(|(ended, _)| ended != token));
    }

    async fn take_lease(&self, name: &str, seize: bool) -> Result<Option<Lease>> {
        // A look first, so that waiting instances do not queue among the writers.
        let query = sqlx::query("SELECT 1 FROM leases WHERE name = $1 AND expires_at > $2").bind(name);
        if !seize && query.bind(self.now().await?).fetch_optional(&self.reader).await?.is_some() {
            return Ok(None);
        }
        let mut write = self.unfenced_write().await?;
        let now: i64 = sqlx::query_scalar(self.dialect.now).fetch_one(&mut *write.0).await?;
        let token = fastrand::i64(..);
        let sql = "INSERT INTO leases (name, token, expires_at) VALUES ($1, $2, $3)
                   ON CONFLICT (name) DO UPDATE SET token = $2, expires_at = $3 WHERE leases.expires_at <= $4";
        let query = sqlx::query(sql).bind(name).bind(token).bind(now + TERM_MILLIS);
        if query.bind(if seize { i64::MAX } else { now }).execute(&mut *write.0).await?.rows_affected() == 0 {
            return Ok(None);
        }
        write.commit().await?;
        self.held().leases.insert(token, Tenure { name: name.into(), is_working: true });
        Ok(Some(Lease { name: name.into(), token }))
    }

    /// Ends when the lease is seen to be another's. While the database is away, nobody can take it.
    async fn keep_lease(&self, lease: &Lease) {
        while self.held().leases.contains_key(&lease.token) {
            sleep(LOOK_INTERVAL).await;
            if self.is_my_turn_to_renew()
                && let Err(error) = self.renew_leases().await
            {
                tracing::warn!(%error, "cannot renew the leases");
            }
        }
    }

    fn is_my_turn_to_renew(&self) -> bool {
        let mut held = self.held();
        let is_due = held.renewal_began.is_none_or(|began| began.elapsed() >= RENEW_INTERVAL);
        if is_due {
            held.renewal_began = Some(Instant::now());
        }
        is_due
    }

    async fn renew_leases(&self) -> Result<()> {
        let mut write = self.unfenced_write().await?;
        let now: i64 = sqlx::query_scalar(self.dialect.now).fetch_one(&mut *write.0).await?;
        for (token, name) in self.tenures(true) {
            let query = sqlx::query("UPDATE leases SET expires_at = $3 WHERE name = $1 AND token = $2");
            let query = query.bind(name).bind(token).bind(now + TERM_MILLIS);
            if query.execute(&mut *write.0).await?.rows_affected() == 0 {
                self.held().leases.remove(&token);
            }
        }
        write.commit().await
    }

    async fn now(&self) -> Result<i64> {
        Ok(sqlx::query_scalar(self.dialect.now).fetch_one(&self.reader).await?)
    }

    fn tenures(&self, working: bool) -> Vec<(i64, String)> {
        let held = self.held();
        let chosen = held.leases.iter().filter(|(_, tenure)| tenure.is_working == working);
        chosen.map(|(token, tenure)| (*token, tenure.name.clone())).collect()
    }

    fn held(&self) -> MutexGuard<'_, Held> {
        Mutex::lock(&self.held).unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write {
    pub(crate) async fn check_fence(&mut self) -> Result<()> {
        let Ok(Lease { name, token }) = FENCE.try_with(Lease::clone) else { return Ok(()) };
        let query =
            sqlx::query("SELECT 1 FROM leases WHERE name = $1 AND token = $2").bind(&name).bind(token);
        let is_held = query.fetch_optional(&mut *self.0).await?.is_some();
        if is_held { Ok(()) } else { Err(Error::LeaseLost(name)) }
    }
}
