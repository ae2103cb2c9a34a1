//! Seeing the lowest unmined nonce through. No answer to a broadcast closes the matter: only a receipt or the
//! chain's nonce does.

use std::time::Duration;

use alloy::consensus::{TxEip1559, TxEnvelope};
use alloy::eips::Decodable2718;
use alloy::eips::eip1559::Eip1559Estimation as Fees;
use alloy::primitives::B256;
use holdfast_chain::{ErrorClass, NodeError};
use holdfast_store::{Mined, SignedTransaction};
use tokio::time::{Instant, sleep};

use super::{Next, SenderLoop};
use crate::{Error, Relayer, Result, fees, lock};

const FIRST_RECEIPT_POLL: Duration = Duration::from_millis(8);

/// The latest attempt's time in the pool, as far as this process knows.
pub(super) struct Flight {
    hash: B256,
    since: Instant,
    broadcast_at: Instant,
    is_underpriced: bool,
}

impl SenderLoop<'_> {
    /// Broadcasts what has just been stored, and looks for its receipt ever less often, until the next poll.
    pub(super) async fn launch(&mut self, transaction: &SignedTransaction) -> Result<Next> {
        let Relayer { node, tuning, .. } = self.relayer;
        let hash = transaction.hash();
        self.note_broadcast(hash, node.broadcast(&transaction.raw).await);
        let start = Instant::now();
        while start.elapsed() < tuning.poll {
            sleep((start.elapsed() / 5).max(FIRST_RECEIPT_POLL)).await;
            if self.settle_if_mined(transaction.nonce, hash).await? {
                break;
            }
        }
        Ok(Next::Now)
    }

    pub(super) async fn pursue(
        &mut self,
        attempts: &[SignedTransaction],
        latest: &SignedTransaction,
    ) -> Result<Next> {
        let Relayer { node, tuning, .. } = self.relayer;
        let (nonce, hash) = (latest.nonce, latest.hash());
        // Before the receipts: if it has moved on and none of them exists, the nonce went to another.
        let next_nonce = node.nonce(self.id.address).await?;
        if next_nonce != nonce {
            for attempt in attempts.iter().rev() {
                if self.settle_if_mined(nonce, attempt.hash()).await? {
                    return Ok(Next::Now);
                }
            }
            return self.give_up_in_time(latest, next_nonce).await;
        }
        self.doubt = None;

        let flight = self.flight.as_ref().filter(|flight| flight.hash == hash);
        if flight.is_some_and(|flight| flight.broadcast_at.elapsed() < tuning.resend_after) {
            return Ok(Next::After(tuning.poll));
        }
        if flight.is_some_and(|flight| flight.is_underpriced || flight.since.elapsed() >= tuning.bump_after)
            && let Some(next) = self.bump(latest).await?
        {
            return Ok(next);
        }
        self.note_broadcast(hash, node.broadcast_everywhere(&latest.raw).await);
        Ok(Next::After(tuning.poll.min(FIRST_RECEIPT_POLL * 4)))
    }

    /// For a nonce that another transaction has taken, or that follows a gap.
    async fn give_up_in_time(&mut self, latest: &SignedTransaction, next_nonce: u64) -> Result<Next> {
        // A gap may be a reorg's.
        if let Some(next) = self.review().await? {
            return Ok(next);
        }
        if !self.doubt_has_lasted() {
            return Ok(Next::After(self.relayer.tuning.poll));
        }
        let (chain, nonce) = (self.id.chain_id, latest.nonce);
        let mut write = self.relayer.store.write().await?;
        if write.is_in_flight(self.id, latest).await? {
            tracing::warn!(chain, sender = %self.id.address, nonce, next_nonce, "a nonce is lost: its jobs go again");
            lock(&self.relayer.proven).forget();
            write.release_nonce(self.id, nonce).await?;
            write.commit().await?;
            self.relayer.bell.ring();
        }
        Ok(Next::Now)
    }

    /// `None` if no higher offer is worth making, or allowed.
    async fn bump(&mut self, latest: &SignedTransaction) -> Result<Option<Next>> {
        let Relayer { store, sponsorship, .. } = self.relayer;
        let transaction = unsigned(latest)?;
        let TxEip1559 { max_fee_per_gas, max_priority_fee_per_gas, .. } = transaction;
        let offered = Fees { max_fee_per_gas, max_priority_fee_per_gas };
        // A rejection may be in it, or wait behind it.
        let ceiling = if store.has_open_defence(self.id.chain_id).await? {
            u128::MAX
        } else {
            sponsorship.max_fee_per_gas
        };
        let market = self.relayer.market().await?.offer(ceiling);
        let Some(fees) = fees::bumped(offered, market).filter(|fees| fees.max_fee_per_gas <= ceiling) else {
            return Ok(None);
        };
        if self.key.is_none() {
            return Ok(None);
        }
        let bump = self.sign(transaction, fees, latest.attempt + 1)?;
        let mut write = store.write().await?;
        if !write.add_fee_bump(self.id, latest, &bump).await? {
            return Ok(Some(Next::Now));
        }
        write.commit().await?;
        self.relayer.counts.fee_bumps.add(1);
        self.launch(&bump).await.map(Some)
    }

    async fn settle_if_mined(&mut self, nonce: u64, hash: B256) -> Result<bool> {
        let node = &self.relayer.node;
        let Some(receipt) = node.receipt(hash).await? else { return Ok(false) };
        let Some((block, block_hash)) = receipt.block_number.zip(receipt.block_hash) else {
            return Ok(false);
        };
        if node.block(block).await?.is_none_or(|standing| standing.hash != block_hash) {
            return Ok(false);
        }
        self.relayer.settle(self.id, Mined { nonce, block, block_hash }, &receipt).await?;
        (self.settled, self.doubt) = (Some(nonce), None);
        Ok(true)
    }

    fn note_broadcast(&mut self, hash: B256, answer: Result<(), NodeError>) {
        let (now, refusal) = (Instant::now(), answer.err());
        let class = refusal.as_ref().map(|error| error.class);
        if let Some(error) = refusal.filter(|error| error.class != ErrorClass::NonceTooLow) {
            tracing::warn!(sender = %self.id.address, %hash, %error, "a broadcast was refused");
        }
        // A sender that cannot pay gains nothing by offering more.
        let is_waiting = class != Some(ErrorClass::InsufficientFunds);
        let since =
            self.flight.take().filter(|flight| flight.hash == hash && is_waiting).map_or(now, |f| f.since);
        let is_underpriced = class == Some(ErrorClass::Underpriced);
        self.flight = Some(Flight { hash, since, broadcast_at: now, is_underpriced });
    }
}

fn unsigned(transaction: &SignedTransaction) -> Result<TxEip1559> {
    match TxEnvelope::decode_2718_exact(&transaction.raw) {
        Ok(TxEnvelope::Eip1559(signed)) => Ok(signed.strip_signature()),
        _ => Err(Error::Transaction(format!("the stored bytes of {} are damaged", transaction.hash()))),
    }
}
