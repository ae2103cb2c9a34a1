//! An account's transfers, what waits to be forwarded, and the price of a withdrawal.

use alloy::primitives::{Address, U256};
use holdfast_api::{
    BridgeQuote, BridgeQuoteQuery, BridgeTransfer, BridgeTransferPage, Forwarding, PageQuery, Settings,
};
use holdfast_protocol::contracts::{Beacon, Erc20};
use holdfast_protocol::{Refusal, withdrawal_fee};
use holdfast_relayer::Rejected;
use holdfast_store::StoredTransfer;

use super::route::read_or_zero;
use crate::engine::Chain;
use crate::keys::Picture;
use crate::paging::{cut, read};
use crate::{BridgeError, Engine, Error, Result};

impl Engine {
    pub async fn transfers(&self, address: Address, query: PageQuery) -> Result<BridgeTransferPage> {
        let (before, size) = read(&query)?;
        self.catch_up(&self.stored_account(address).await?).await;
        let stored = self.store.transfers(address, before, size + 1).await?;
        let mut items: Vec<_> = stored.into_iter().map(|transfer| self.transfer_view(transfer)).collect();
        let next = cut(&mut items, size).map(|last| last.id.clone());
        Ok(BridgeTransferPage { items, next })
    }

    pub async fn forwarding(&self, address: Address) -> Result<Forwarding> {
        let minimum = self.bridge()?.config.minimum_deposit;
        let chain = self.deposit_chain().ok_or(BridgeError::Off)?;
        let settings = self.settings_on(&self.fresh_picture(address).await?.0, chain)?.bridging;
        let waiting = chain.node.read(settings.usdc, Erc20::balanceOfCall { owner: address }).await?;
        Ok(Forwarding {
            chain_id: chain.id,
            destination_chain_id: self.chain_at(settings.destination_domain).map(|chain| chain.id),
            minimum,
            waiting,
            hold: self.store.deposit_hold(address).await?.filter(|_| !waiting.is_zero()),
        })
    }

    /// Refuses a withdrawal that could not be burned, or not be minted.
    pub async fn bridge_quote(&self, address: Address, query: BridgeQuoteQuery) -> Result<BridgeQuote> {
        let BridgeQuoteQuery { chain_id, destination_chain_id, to, amount, speed } = query;
        let (source, destination) = (self.chain(chain_id)?, self.chain(destination_chain_id)?);
        self.check_recipient(address, destination, to)?;
        let Settings { beacon, bridging, .. } =
            self.settings_on(&self.fresh_picture(address).await?.0, source)?;
        let route = self.route((source, destination), bridging, to).await?;

        let node = &source.node;
        let (fee, pool) = tokio::try_join!(
            read_or_zero(node, beacon, Beacon::withdrawalFeeCall {}),
            read_or_zero(node, beacon, Beacon::revenuePoolCall {}),
        )?;
        let fee = U256::from(if pool.is_zero() { 0 } else { withdrawal_fee(fee) });
        if amount <= fee {
            return Err(Rejected::ByChain(Refusal::AmountNotAboveFee { fee }).into());
        }
        if amount > node.read(bridging.usdc, Erc20::balanceOfCall { owner: address }).await? {
            return Err(Rejected::ByChain(Refusal::InsufficientBalance).into());
        }
        let burned = amount - fee;
        if burned > route.limit {
            return Err(BridgeError::AboveBurnLimit(route.limit).into());
        }
        let terms = route.terms(burned, speed).await?;
        Ok(BridgeQuote {
            speed: terms.speed,
            fee,
            max_bridge_fee: terms.max_fee,
            least_received: burned - terms.max_fee,
        })
    }

    /// Those that the account has accepted, which may not be the release's.
    pub(super) fn settings_on(&self, picture: &Picture, chain: &Chain) -> Result<Settings> {
        let on = picture.view(self.deployment()).chains.into_iter().find(|on| on.chain_id == chain.id);
        Ok(on.ok_or(Error::UnknownChain(chain.id))?.settings)
    }

    fn transfer_view(&self, transfer: StoredTransfer) -> BridgeTransfer {
        let StoredTransfer { place, tx_hash, burn, progress, .. } = transfer;
        BridgeTransfer {
            id: place.to_string(),
            kind: burn.kind,
            status: progress.status,
            hold: progress.hold,
            time: place.time,
            chain_id: place.chain_id,
            destination_chain_id: self.chain_at(burn.destination_domain).map(|chain| chain.id),
            recipient: burn.recipient,
            amount: burn.amount,
            fee: burn.fee,
            bridge_fee: progress.attestation.map_or(U256::ZERO, |(message, _)| message.completion().fee),
            burn_tx_hash: tx_hash,
            mint_tx_hash: progress.mint_tx_hash,
        }
    }
}
