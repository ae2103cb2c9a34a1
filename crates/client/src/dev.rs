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

#[derive(Deserialize)]
struct Mailbox {
    items: Vec<Mail>,
}

#[derive(Deserialize)]
struct Mail {
    to: Vec<String>,
    text: String,
}

impl Client {
    /// Mints test USDC, and returns the transaction's hash.
    pub async fn faucet(&self, chain_id: u64, to: Address, amount: U256) -> Result<B256, Error> {
        let request = json!({"chainId": chain_id, "to": to, "amount": amount.to_string()});
        Ok(self.post::<Minted>("dev/faucet", &request).await?.tx_hash)
    }

    /// Stops or starts key node 1, 2 or 3.
    pub async fn set_key_node(&self, node: u16, running: bool) -> Result<(), Error> {
        self.post::<IgnoredAny>("dev/key-nodes", &json!({"node": node, "running": running})).await.map(drop)
    }

    /// The texts of the mail and SMS to an address or a number, newest first.
    pub async fn mail_to(&self, recipient: &str) -> Result<Vec<String>, Error> {
        let mail = self.get::<Mailbox>("dev/mailbox").await?.items.into_iter();
        Ok(mail.filter(|mail| mail.to.iter().any(|to| to == recipient)).map(|mail| mail.text).collect())
    }

    /// The one-time codes in them, newest first.
    pub async fn codes_sent_to(&self, recipient: &str) -> Result<Vec<String>, Error> {
        let code = |text: &String| Some(text.strip_prefix("Your Holdfast code is ")?.get(..6)?.to_owned());
        Ok(self.mail_to(recipient).await?.iter().filter_map(code).collect())
    }

    /// Moves every chain's clock forward.
    pub async fn advance_time(&self, seconds: u64) -> Result<(), Error> {
        self.post::<IgnoredAny>("dev/advance-time", &json!({"seconds": seconds})).await.map(drop)
    }

    /// Sends SOL and USDC on the stand-in cluster. Gives the last transaction.
    pub async fn solana_faucet(
        &self,
        to: holdfast_protocol::SolanaAddress,
        lamports: u64,
        usdc: u64,
    ) -> Result<String, Error> {
        #[derive(serde::Deserialize)]
        struct Sent {
            transaction: String,
        }
        let request = json!({"to": to, "lamports": lamports.to_string(), "usdc": usdc.to_string()});
        Ok(self.post::<Sent>("dev/solana/faucet", &request).await?.transaction)
    }
}
