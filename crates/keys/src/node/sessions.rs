//! Secrets between two rounds. They are never written down, so a crash can only lose them, and each is
//! given out once. That is why no signing nonce can be used twice.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use alloy_primitives::B256;

use crate::Refusal;

const LIFETIME: Duration = Duration::from_secs(30);
const CAPACITY: usize = 10_000;

pub struct Sessions<T>(Mutex<HashMap<B256, (Instant, T)>>);

impl<T> Default for Sessions<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Sessions<T> {
    pub fn put(&self, id: B256, value: T) -> Result<(), Refusal> {
        let mut sessions = self.live();
        if sessions.len() >= CAPACITY {
            return Err(Refusal::unavailable("room for another session", "too many are open"));
        }
        sessions.insert(id, (Instant::now(), value));
        Ok(())
    }

    pub fn take(&self, id: B256) -> Result<T, Refusal> {
        self.live().remove(&id).map(|(_, value)| value).ok_or(Refusal::UnknownSession)
    }

    fn live(&self) -> MutexGuard<'_, HashMap<B256, (Instant, T)>> {
        let mut sessions = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let now = Instant::now();
        sessions.retain(|_, (started, _)| now - *started < LIFETIME);
        sessions
    }
}
