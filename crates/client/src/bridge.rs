//! Deposits and withdrawals across the bridge.

use std::time::Duration;

use alloy_primitives::{Address, B256};
use holdfast_api::{
    BridgeQuote, BridgeQuoteQuery, BridgeStatus, BridgeTransfer, BridgeTransferPage, Forwarding, PageQuery,
};
use holdfast_protocol::Call;
use holdfast_protocol::cctp::{self, Terms};
use reqwest::Method;
use tokio::time::{Instant, sleep};

use crate::http::POLL_INTERVAL;
use crate::{Client, Error};

impl Client {
    /// How deposits move on to L2, and what has arrived and is not burned yet.
    pub async fn forwarding(&self, account: Address) -> Result<Forwarding, Error> {
        self.get(&format!("accounts/{account}/bridge/forwarding")).await
    }

    /// Newest first.
    pub async fn transfers(&self, account: Address, page: &PageQuery) -> Result<BridgeTransferPage, Error> {
        self.send(Method::GET, &format!("accounts/{account}/bridge/transfers"), |it| it.query(page)).await
    }

    /// The quote, and the call that takes it. The call's operation needs `max_fee` of the quote's `fee`.
    pub async fn bridge_withdrawal(
        &self,
        account: Address,
        query: &BridgeQuoteQuery,
    ) -> Result<(BridgeQuote, Call), Error> {
        let path = format!("accounts/{account}/bridge/quote");
        let quote: BridgeQuote = self.send(Method::GET, &path, |request| request.query(query)).await?;
        let domain = cctp::domain_of(query.destination_chain_id)
            .ok_or(Error::Dishonest("it quoted for a chain that is not known to have the bridge"))?;
        let terms = Terms { speed: quote.speed, max_fee: quote.max_bridge_fee };
        Ok((quote, Call::withdraw_across_bridge(account, (domain, query.to), query.amount, terms)))
    }

    /// Waits until the newest transfer, of those burned in `burn` if that is given, is complete or parked.
    /// `None` if it is neither within `patience`.
    pub async fn wait_for_transfer(
        &self,
        account: Address,
        burn: Option<B256>,
        patience: Duration,
    ) -> Result<Option<BridgeTransfer>, Error> {
        let started = Instant::now();
        loop {
            let items = self.transfers(account, &PageQuery::default()).await?.items;
            let settled = (items.into_iter())
                .find(|transfer| burn.is_none_or(|hash| hash == transfer.burn_tx_hash))
                .filter(|transfer| matches!(transfer.status, BridgeStatus::Complete | BridgeStatus::Parked));
            if settled.is_some() || started.elapsed() > patience {
                return Ok(settled);
            }
            sleep(POLL_INTERVAL).await;
        }
    }
}
