mod gateway;
mod user;
mod world;

use std::fmt::Debug;
use std::time::Duration;

use alloy::primitives::{Address, Bytes, U256, hex};
use holdfast_api::{ErrorCode, Failure};
use holdfast_devnet::{Chain, keys};
use holdfast_protocol::Call;
use serde_json::Value;

pub use gateway::{Answer, Gateway};
pub use user::{User, sign};
pub use world::World;

/// Only so that a broken test ends.
const GIVE_UP_AFTER: Duration = Duration::from_secs(90);

pub async fn eventually<T>(what: &str, mut look: impl AsyncFnMut() -> Option<T>) -> T {
    let wait = async {
        loop {
            match look().await {
                Some(found) => return found,
                None => tokio::time::sleep(Duration::from_millis(40)).await,
            }
        }
    };
    tokio::time::timeout(GIVE_UP_AFTER, wait).await.unwrap_or_else(|_| panic!("never saw {what}"))
}

/// Budgets start afresh at midnight UTC, which must not come in the middle of a test of them.
pub async fn away_from_midnight() {
    const DAY: u64 = 24 * 60 * 60;
    let left = Duration::from_secs(DAY - holdfast_store::unix_time() % DAY);
    if left <= GIVE_UP_AFTER {
        tokio::time::sleep(left).await;
    }
}

#[track_caller]
pub fn assert_refused<T: Debug>(result: holdfast_keepers::Result<T>, code: ErrorCode, cause: &str) {
    let failure = Failure::from(result.unwrap_err());
    assert_eq!(failure.code, code, "{failure}");
    assert!(failure.message.to_lowercase().contains(cause), "{failure}");
}

pub fn usdc(whole: u64) -> U256 {
    U256::from(whole * 1_000_000)
}

pub fn address(name: &str) -> Address {
    keys::named(name).address()
}

/// Stops if the transaction's origin is zero, as in a simulation, and otherwise burns all its gas.
pub const TWO_FACED: [u8; 8] = hex!("3215600657fe5b00");

/// Code that sets the first `slots` slots, at about 22,000 gas each.
pub fn slot_writer(slots: u8) -> Vec<u8> {
    (1..=slots).flat_map(|slot| [0x60, 1, 0x60, slot, 0x55]).collect()
}

pub fn call_to(to: Address) -> Vec<Call> {
    vec![Call { to, value: 0, data: Bytes::new() }]
}

pub async fn set_code(chain: &Chain, at: Address, code: &[u8]) {
    chain.request::<Value>("anvil_setCode", (at, Bytes::copy_from_slice(code))).await.unwrap();
}
