//! An operation's live status.

use std::time::Duration;

use alloy_primitives::B256;
use holdfast_api::{OperationState, OperationStatus};
use reqwest::Method;
use tokio::time::{Instant, sleep, timeout_at};

use crate::http::POLL_INTERVAL;
use crate::{Client, Error};

const MAX_LINE_SIZE: usize = 64 * 1024;

impl Client {
    /// The hash of the transaction that executed an operation. One that failed gives [`Error::Refused`].
    pub async fn wait_for_operation(&self, id: B256, patience: Duration) -> Result<B256, Error> {
        let started = Instant::now();
        loop {
            let end =
                started.checked_add(patience).unwrap_or_else(|| Instant::now() + Duration::from_secs(60));
            let state = match timeout_at(end, self.streamed_outcome(id)).await {
                Ok(Some(state)) => Ok(state),
                // Whatever ended the stream, a plain request gives the state or names the cause.
                _ => self.operation(id).await,
            };
            match state {
                Ok(OperationState { status: OperationStatus::Executed, tx_hash: Some(hash), .. }) => {
                    return Ok(hash);
                }
                Ok(OperationState { status: OperationStatus::Failed, failure: Some(failure), .. }) => {
                    return Err(failure.into());
                }
                // The operation may run during an outage, and a caller who took that for failure would pay twice.
                Err(error) if !error.is_transient() => return Err(error),
                _ if started.elapsed() > patience => return Err(Error::NoOutcome { id, waited: patience }),
                _ => sleep(POLL_INTERVAL).await,
            }
        }
    }

    async fn streamed_outcome(&self, id: B256) -> Option<OperationState> {
        let request = self.request(Method::GET, &format!("operations/{id}/events"));
        let mut response = request.send().await.ok()?.error_for_status().ok()?;
        let mut events = Events::default();
        // Reading on to the end keeps the connection for the next request.
        while events.unread.len() <= MAX_LINE_SIZE
            && let Ok(Some(chunk)) = response.chunk().await
        {
            events.read(&chunk);
        }
        events.outcome
    }
}

#[derive(Default)]
struct Events {
    unread: Vec<u8>,
    outcome: Option<OperationState>,
}

impl Events {
    /// The server writes each state on one `data:` line.
    fn read(&mut self, chunk: &[u8]) {
        self.unread.extend(chunk);
        while let Some(end) = self.unread.iter().position(|byte| *byte == b'\n') {
            let line: Vec<u8> = self.unread.drain(..=end).collect();
            let state = line.strip_prefix(b"data:").and_then(|data| serde_json::from_slice(data).ok());
            if let Some(outcome) = state.filter(|state: &OperationState| state.status.is_outcome()) {
                self.outcome = Some(outcome);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_stream_gives_the_same_outcome_however_it_is_cut_into_chunks() {
        let id = B256::repeat_byte(1);
        let event = |status| format!("data: {{\"id\":\"{id}\",\"status\":\"{status}\"}}\n\n");
        let seeds = [event("queued") + ":\n\n" + &event("executed"), event("failed").replace('\n', "\r\n")];
        holdfast_properties::holds(&seeds.map(Vec::from), |stream| {
            let [whole, in_pieces] = [usize::MAX, 7].map(|size| {
                let mut events = Events::default();
                stream.chunks(size).for_each(|chunk| events.read(chunk));
                events.outcome
            });
            assert_eq!(whole, in_pieces);
            assert!(whole?.status.is_outcome());
            Some(())
        });
    }
}
