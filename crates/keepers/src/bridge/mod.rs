//! Forwards deposits from L1 to L2, and sees every burn of an account through to its mint.

mod deposits;
mod minting;
mod route;
mod views;

use std::time::Duration;

use holdfast_api::{ErrorCode, Hold, HoldReason};
use holdfast_protocol::cctp;
use holdfast_store::unix_millis;
use tokio::sync::Notify;

use crate::circle::Bridge;
use crate::engine::Chain;
use crate::{BridgeError, Engine, Error, Result, repeat};

/// How many transfers, or deposits, are looked at side by side.
const PER_ROUND: u32 = 16;

/// The shortest and the longest pause between two looks, in polls.
#[derive(Clone, Copy)]
struct Pace(u32, u32);

impl Pace {
    const BRISK: Self = Self(1, 120);
    const SLOW: Self = Self(10, 1200);
}

impl Engine {
    pub(crate) async fn keep_bridging(&self) {
        let Some(bridge) = self.bridge.as_deref() else { return };
        let (poll, never) = (self.tuning.poll, Notify::new());
        tokio::join!(
            self.keep_forwarding(bridge),
            repeat("minting", poll, &never, || self.advance_due_transfers(bridge)),
        );
    }

    fn bridge(&self) -> Result<&Bridge> {
        Ok(self.bridge.as_deref().ok_or(BridgeError::Off)?)
    }

    fn chain_at(&self, domain: u32) -> Option<&Chain> {
        self.chains.iter().find(|chain| cctp::domain_of(chain.id) == Some(domain))
    }

    /// Backs off: a fifth of the time that nothing has moved.
    fn pause(&self, Pace(least, most): Pace, since: u64) -> Duration {
        let waited = Duration::from_millis(unix_millis().saturating_sub(since));
        (waited / 5).clamp(self.tuning.poll * least, self.tuning.poll * most)
    }
}

/// How a failed look is shown to the user. `refused` is the reason if the chain or the bridge said no.
fn hold_of(error: Error, refused: HoldReason) -> Hold {
    let failure = holdfast_api::Failure::from(error);
    let reason = match failure.code {
        ErrorCode::NoBridge => HoldReason::NoRoute,
        code if code.status() >= 500 || code == ErrorCode::QueueFull => HoldReason::Unavailable,
        _ => refused,
    };
    Hold { reason, message: failure.message }
}
