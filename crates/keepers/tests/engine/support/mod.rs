mod gateway;
mod user;
mod world;

use std::fmt::Debug;
use std::time::Duration;

use alloy::primitives::{Address, Bytes, U256};
use holdfast_api::{ErrorCode, Failure};
use holdfast_devnet::{Chain, keys};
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

pub async fn set_code(chain: &Chain, at: Address, code: &[u8]) {
    chain.request::<Value>("anvil_setCode", (at, Bytes::copy_from_slice(code))).await.unwrap();
}
