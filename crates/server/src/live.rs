//! Tells clients at once how their operations go. One task reads the states of all that are watched, from the
//! database, so it does not matter which instance sends an operation.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use alloy::primitives::B256;
use futures::{Stream, stream};
use holdfast_api::OperationState;
use holdfast_store::Store;
use tokio::sync::{Notify, watch};
use tokio::time::{sleep, timeout};

/// How late another instance's commit may show.
const POLL: Duration = Duration::from_millis(100);
/// Under load, reading takes one part of the time and resting this many.
const REST_PER_READ: u32 = 4;
const LONGEST_REST: Duration = Duration::from_secs(1);

type Watched = HashMap<B256, watch::Sender<OperationState>>;

#[derive(Default)]
pub struct Live {
    watched: Mutex<Watched>,
    newcomer: Notify,
}

impl Live {
    /// Gives `current`, and then each later state up to the outcome.
    pub fn follow(&self, current: OperationState) -> impl Stream<Item = OperationState> + use<> {
        let updates = (!current.status.is_outcome()).then(|| {
            let mut watched = self.lock();
            let sender = watched.entry(current.id).or_insert_with(|| watch::Sender::new(current.clone()));
            // Another client's state may be older, such as the failure of an earlier try.
            sender.send_if_modified(|state| replace(state, current.clone()));
            self.newcomer.notify_one();
            sender.subscribe()
        });
        stream::unfold((Some(current), updates), |(first, mut updates)| async move {
            let state = match first {
                Some(state) => state,
                None => {
                    let updates = updates.as_mut()?;
                    updates.changed().await.ok()?;
                    updates.borrow_and_update().clone()
                }
            };
            let rest = updates.filter(|_| !state.status.is_outcome());
            Some((state, (None, rest)))
        })
    }

    pub fn watched(&self) -> u64 {
        self.lock().len() as u64
    }

    pub async fn run(&self, store: &Store) {
        let mut commits = store.commits();
        loop {
            let ids = self.still_watched();
            if ids.is_empty() {
                self.newcomer.notified().await;
                continue;
            }
            commits.mark_unchanged();
            let started = Instant::now();
            match store.states_of(&ids).await {
                Ok(states) => self.publish(states),
                Err(error) => {
                    tracing::warn!(%error, "live status is held up");
                    sleep(LONGEST_REST).await;
                }
            }
            sleep((started.elapsed() * REST_PER_READ).min(LONGEST_REST)).await;
            tokio::select! {
                _ = timeout(POLL, commits.changed()) => {}
                () = self.newcomer.notified() => {}
            }
        }
    }

    fn still_watched(&self) -> Vec<B256> {
        let mut watched = self.lock();
        watched.retain(|_, sender| !sender.is_closed());
        watched.keys().copied().collect()
    }

    fn publish(&self, states: Vec<OperationState>) {
        let watched = self.lock();
        for new in states {
            if let Some(sender) = watched.get(&new.id) {
                sender.send_if_modified(|state| replace(state, new));
            }
        }
    }

    fn lock(&self) -> MutexGuard<'_, Watched> {
        self.watched.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Says whether that changed it.
fn replace(state: &mut OperationState, new: OperationState) -> bool {
    std::mem::replace(state, new) != *state
}
