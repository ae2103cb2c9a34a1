//! The routes that only `holdfast dev` has.

use alloy_primitives::{Address, B256, U256};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::json;

use crate::{Client, Error};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Minted {
    tx_hash: B256,
}

impl Client {
    /// Mints test USDC, and returns the transaction's hash.
    pub async fn faucet(&self, chain_id: u64, to: Address, amount: U256) -> Result<B256, Error> {
        let request = json!({"chainId": chain_id, "to": to, "amount": amount.to_string()});
        Ok(self.post::<Minted>("dev/faucet", &request).await?.tx_hash)
    }

    /// Moves every chain's clock forward.
    pub async fn advance_time(&self, seconds: u64) -> Result<(), Error> {
        self.post::<IgnoredAny>("dev/advance-time", &json!({"seconds": seconds})).await.map(drop)
    }
}
