//! Throttling. An attempt is counted before it is judged, so parallel guesses gain nothing, and it is given
//! back if it was right, so a user's own work never adds up to a limit.

use std::net::IpAddr;

use alloy_primitives::B256;
use holdfast_policy::FactorKind;

use super::flow::OpenFlow;
use super::{Mfa, MfaError, Result};

const HOUR: u64 = 60 * 60;
pub const DAY: u64 = 24 * HOUR;
/// For each user and kind of factor: the window in seconds, and how many it allows.
const PER_USER: [(u64, u64); 2] = [(HOUR, 10), (DAY, 20)];

#[derive(Debug, Clone, Copy)]
pub enum Attempt<'a> {
    Guess,
    /// With the address or the number, if the caller chose it.
    Send(Option<&'a str>),
}

impl Mfa {
    /// Gives the counts that it was added to.
    pub(super) async fn spend(
        &self,
        attempt: Attempt<'_>,
        kind: FactorKind,
        flow: &OpenFlow,
        client: IpAddr,
        now: u64,
    ) -> Result<Vec<B256>> {
        let (what, recipient) = match attempt {
            Attempt::Guess => ("guess", None),
            Attempt::Send(recipient) => ("send", recipient),
        };
        // Strangers are counted apart, so they cannot shut out a user who has a session or any other factor.
        let user = match flow.state.identified() {
            Some(account) => format!("account {account}"),
            None => format!("stranger {}", flow.state.lookup),
        };
        let mut limits = vec![(format!("client {client}"), HOUR, self.attempts_per_client)];
        for subject in [user].into_iter().chain(recipient.map(|to| format!("to {}", to.to_lowercase()))) {
            limits.extend(PER_USER.map(|(window, most)| (format!("{kind} {subject}"), window, most)));
        }

        let (mut write, mut counts) = (self.store.write().await?, Vec::new());
        for (subject, window, most) in limits {
            let count = self.vault.hash(&format!("{what} {window} {subject}"));
            let (spent, ends_at) = write.spend_attempt(count, now, window).await?;
            if spent > most {
                return Err(MfaError::TooManyAttempts { minutes: ends_at.saturating_sub(now).div_ceil(60) });
            }
            counts.push(count);
        }
        write.commit().await?;
        Ok(counts)
    }
}
