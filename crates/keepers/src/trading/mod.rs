//! Trading: what the market says of an account, its history, and the keepers of fees and prices.

mod account;
mod keepers;
mod markets;

use alloy::primitives::Address;
use alloy::sol_types::SolCall;
use holdfast_chain::{Block, ErrorClass};
use holdfast_protocol::trading::Perps;

use crate::engine::Chain;
use crate::{Engine, Result, TradingError};

/// The perps market at one block, so that the figures of one answer agree.
struct Venue<'a> {
    chain: &'a Chain,
    perps: Address,
    head: Block,
}

impl Engine {
    pub(crate) fn trading_chain(&self) -> Option<(&Chain, Address)> {
        self.chains.iter().find_map(|chain| Some((chain, chain.settings.venue.as_ref()?.perps)))
    }

    async fn venue(&self) -> Result<Venue<'_>> {
        let (chain, perps) = self.trading_chain().ok_or(TradingError::NoVenue)?;
        Ok(Venue { chain, perps, head: chain.node.head().await? })
    }
}

impl Venue<'_> {
    async fn ask<C: SolCall>(&self, call: C) -> Result<C::Return> {
        Ok(self.try_read(self.perps, call).await?.ok_or(TradingError::Unavailable)?)
    }

    /// `None` if the call reverts.
    async fn try_read<C: SolCall>(&self, to: Address, call: C) -> Result<Option<C::Return>> {
        match self.chain.node.read_at(self.head.hash.into(), to, call).await {
            Err(error) if error.class == ErrorClass::Reverted => Ok(None),
            other => Ok(Some(other?)),
        }
    }

    async fn market_ids(&self) -> Result<Vec<u64>> {
        Ok(self
            .ask(Perps::getMarketsCall {})
            .await?
            .iter()
            .filter_map(|id| u64::try_from(*id).ok())
            .collect())
    }

    async fn require_market(&self, id: u64) -> Result<()> {
        Ok(self.market_ids().await?.contains(&id).then_some(()).ok_or(TradingError::UnknownMarket(id))?)
    }
}
