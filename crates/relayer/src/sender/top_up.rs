//! The first key pays the others, through its own run of nonces like any other transaction.

use alloy::consensus::TxEip1559;
use alloy::primitives::U256;
use tokio::time::Instant;

use super::{Next, SenderLoop};
use crate::{Relayer, Result};

const POLLS_BETWEEN_LOOKS: u32 = 10;
/// Some rollups charge more than 21,000 for a plain transfer. What is not used is not paid.
const TRANSFER_GAS: u64 = 200_000;

impl SenderLoop<'_> {
    /// `None` if it has sent nothing. A failure here never keeps jobs waiting.
    pub(super) async fn top_up(&mut self) -> Option<Next> {
        let Relayer { sender_keys, tuning, .. } = self.relayer;
        let is_funder =
            matches!(sender_keys.as_slice(), [first, _, ..] if first.address() == self.id.address);
        if !is_funder || Instant::now() < self.top_up_at {
            return None;
        }
        let next = self.pay_poorest().await.unwrap_or_else(|error| {
            tracing::warn!(chain = self.id.chain_id, %error, "a top-up is held up");
            None
        });
        if next.is_none() {
            self.top_up_at = Instant::now() + tuning.poll * POLLS_BETWEEN_LOOKS;
        }
        next
    }

    async fn pay_poorest(&mut self) -> Result<Option<Next>> {
        let Relayer { tuning, sponsorship, counts, .. } = self.relayer;
        let least = U256::from(tuning.min_sender_balance);
        let balances = self.relayer.sender_balances().await?;
        let Some(((_, own), others)) = balances.split_first() else { return Ok(None) };
        let poorest =
            others.iter().min_by_key(|(_, balance)| *balance).filter(|(_, balance)| *balance < least);
        let Some(&(to, balance)) = poorest else { return Ok(None) };

        let (market, nonce) = tokio::try_join!(self.relayer.market(), self.next_nonce())?;
        // A node that lacks the last top-up would ask for it again.
        if nonce.is_ahead_of_node || sponsorship.check_price(&market).is_err() {
            return Ok(None);
        }
        let (fees, value) = (market.offer(sponsorship.max_fee_per_gas), least + least - balance);
        if *own < (least + value).saturating_add(market.cost(TRANSFER_GAS, fees.max_fee_per_gas, 0)) {
            tracing::warn!(chain = self.id.chain_id, sender = %self.id.address, "the first sender needs ether");
            return Ok(None);
        }
        let transfer = TxEip1559 {
            nonce: nonce.number,
            gas_limit: TRANSFER_GAS,
            to: to.into(),
            value,
            ..TxEip1559::default()
        };
        let Some(signed) = self.store_new(transfer, fees, &[]).await? else { return Ok(None) };
        counts.top_ups.add(1);
        self.launch(&signed).await.map(Some)
    }
}
