//! Paying the relayer in USDC, where it does not sponsor an operation.

use alloy_primitives::{Address, U256};
use holdfast_api::{RelayQuote, RelayQuoteRequest};
use holdfast_protocol::Call;

use crate::{Client, Error};

impl Client {
    /// What an Owner would pay for these calls.
    pub async fn quote_relay_fee(
        &self,
        chain_id: u64,
        account: Address,
        calls: Vec<Call>,
    ) -> Result<RelayQuote, Error> {
        self.post("quotes", &RelayQuoteRequest { chain_id, account, calls }).await
    }

    /// The calls, followed by the relayer's payment in the token `usdc`, for [`Client::prepare`]. The server
    /// names the price, so `most` bounds it, in base units.
    pub async fn with_relay_fee(
        &self,
        chain_id: u64,
        account: Address,
        mut calls: Vec<Call>,
        (usdc, most): (Address, u64),
    ) -> Result<Vec<Call>, Error> {
        let RelayQuote { recipient, amount } = self.quote_relay_fee(chain_id, account, calls.clone()).await?;
        if amount > most {
            return Err(Error::RelayFeeTooHigh { asked: amount, most });
        }
        calls.push(Call::transfer(usdc, recipient, U256::from(amount)));
        Ok(calls)
    }
}
