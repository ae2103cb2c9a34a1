//! One key's nonces on one chain. All that it must not forget is in the database before any broadcast.
//!
//! It has one transaction in flight. So a job is sent at once when the queue is idle, jobs gather into
//! batches under load, and each batch is simulated on the state that the one before has left.

use std::time::Duration;

use alloy::consensus::{SignableTransaction, TxEip1559, TxEnvelope};
use alloy::eips::eip1559::Eip1559Estimation as Fees;
use alloy::eips::{Decodable2718, Encodable2718};
use alloy::primitives::B256;
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use holdfast_chain::{Block, ErrorClass};
use holdfast_store::{Mined, Sender, SignedTransaction};
use tokio::time::{Instant, sleep, timeout};

use crate::batch::MAX_BATCH_JOBS;
use crate::{Error, Relayer, Result, fees};

const FIRST_RECEIPT_POLL: Duration = Duration::from_millis(20);
const PAUSE_AFTER_ERROR: Duration = Duration::from_secs(2);

/// When to have the next round.
enum Next {
    Now,
    After(Duration),
    WhenThereIsWork,
}

/// The latest attempt's time in the pool, as far as this process knows.
struct Flight {
    hash: B256,
    since: Instant,
    broadcast_at: Instant,
    is_underpriced: bool,
}

pub(crate) struct SenderLoop<'a> {
    relayer: &'a Relayer,
    key: PrivateKeySigner,
    id: Sender,
    flight: Option<Flight>,
    /// Since when the node has disagreed with the database.
    doubt: Option<Instant>,
}

impl<'a> SenderLoop<'a> {
    pub fn new(relayer: &'a Relayer, key: PrivateKeySigner) -> Self {
        let id = Sender { chain_id: relayer.chain_id(), address: key.address() };
        Self { relayer, key, id, flight: None, doubt: None }
    }

    pub async fn run(mut self) {
        loop {
            match self.round().await {
                Ok(Next::Now) => {}
                Ok(Next::After(pause)) => sleep(pause).await,
                Ok(Next::WhenThereIsWork) => {
                    timeout(self.relayer.tuning.poll, self.relayer.work.notified()).await.ok();
                }
                Err(error) => {
                    tracing::warn!(chain = self.id.chain_id, %error, "sending is held up");
                    sleep(PAUSE_AFTER_ERROR).await;
                }
            }
        }
    }

    async fn round(&mut self) -> Result<Next> {
        let Relayer { store, node, .. } = self.relayer;
        let mined = store.mined(self.id).await?;
        let attempts = store.next_unmined(self.id).await?;
        let queued = store.queued_jobs(self.id.chain_id, MAX_BATCH_JOBS).await?;
        if mined.is_empty() && attempts.is_empty() && queued.is_empty() {
            return Ok(Next::WhenThereIsWork);
        }
        let head = node.head().await?;
        if let Some(next) = self.review(&mined, &head).await? {
            return Ok(next);
        }
        if let Some(latest) = attempts.last() {
            return self.pursue(&attempts, latest, &head).await;
        }
        self.doubt = None;
        if queued.is_empty() {
            return Ok(Next::WhenThereIsWork);
        }

        let Some(batch) = self.relayer.assemble(queued, &head).await? else { return Ok(Next::Now) };
        let (nonce, fees) = tokio::try_join!(node.nonce(self.id.address), self.market_fees(&head))?;
        let transaction = TxEip1559 {
            chain_id: self.id.chain_id,
            nonce: nonce.max(mined.last().map_or(0, |last| last.nonce + 1)),
            gas_limit: batch.gas,
            to: batch.to.into(),
            input: batch.data,
            ..TxEip1559::default()
        };
        self.send(transaction, fees, 0, &batch.jobs).await
    }

    /// Reopens what a reorg has undone, and forgets what is final. `None` if all is as it was recorded.
    async fn review(&mut self, mined: &[Mined], head: &Block) -> Result<Option<Next>> {
        let finality = self.relayer.tuning.finality_blocks;
        let is_final = |mined: &Mined| mined.block + finality <= head.number;
        // The newest block vouches for those before it. Each is checked once more before it is forgotten.
        let due: Vec<&Mined> = mined.iter().filter(|m| is_final(m) || Some(*m) == mined.last()).collect();
        for mined in due.into_iter().rev() {
            let stands = match self.hash_of(mined.block, head).await? {
                Some(hash) => hash == mined.block_hash,
                None if self.doubt_has_lasted() => false,
                None => return Ok(Some(Next::After(self.relayer.tuning.poll))),
            };
            if !stands {
                tracing::warn!(
                    chain = self.id.chain_id,
                    nonce = mined.nonce,
                    "a transaction has left the chain"
                );
                let mut write = self.relayer.store.write().await?;
                write.mark_unmined(self.id, mined.nonce).await?;
                write.commit().await?;
                self.flight = None;
                return Ok(Some(Next::Now));
            }
            if is_final(mined) {
                self.release(mined.nonce).await?;
            }
        }
        Ok(None)
    }

    /// Sees the lowest unmined nonce through.
    async fn pursue(
        &mut self,
        attempts: &[SignedTransaction],
        latest: &SignedTransaction,
        head: &Block,
    ) -> Result<Next> {
        let Relayer { node, tuning, .. } = self.relayer;
        let nonce = latest.nonce;
        // Before the receipts: if it has moved on and none of them exists, the nonce went to another.
        let next_nonce = node.nonce(self.id.address).await?;
        for attempt in attempts.iter().rev() {
            if let Some(receipt) = node.receipt(attempt.hash()).await?
                && let Some((block, block_hash)) = receipt.block_number.zip(receipt.block_hash)
                && self.hash_of(block, head).await? == Some(block_hash)
            {
                self.relayer.settle(self.id, Mined { nonce, block, block_hash }, &receipt).await?;
                self.doubt = None;
                return Ok(Next::Now);
            }
        }
        if next_nonce != nonce {
            if !self.doubt_has_lasted() {
                return Ok(Next::After(tuning.poll));
            }
            tracing::warn!(chain = self.id.chain_id, nonce, next_nonce, "a nonce is lost: its jobs go again");
            self.release(nonce).await?;
            return Ok(Next::Now);
        }
        self.doubt = None;

        let Some(flight) = self.flight.as_ref().filter(|flight| flight.hash == latest.hash()) else {
            return self.broadcast(latest).await;
        };
        if flight.broadcast_at.elapsed() < tuning.resend_after {
            return Ok(Next::After((flight.since.elapsed() / 2).max(FIRST_RECEIPT_POLL).min(tuning.poll)));
        }
        if flight.is_underpriced || flight.since.elapsed() >= tuning.bump_after {
            let transaction = unsigned(latest)?;
            let TxEip1559 { max_fee_per_gas, max_priority_fee_per_gas, .. } = transaction;
            let offered = Fees { max_fee_per_gas, max_priority_fee_per_gas };
            if let Some(fees) = fees::bumped(offered, self.market_fees(head).await?) {
                return self.send(transaction, fees, latest.attempt + 1, &[]).await;
            }
        }
        self.broadcast(latest).await
    }

    async fn send(
        &mut self,
        transaction: TxEip1559,
        fees: Fees,
        attempt: u64,
        jobs: &[B256],
    ) -> Result<Next> {
        let Fees { max_fee_per_gas, max_priority_fee_per_gas } = fees;
        let transaction = TxEip1559 { max_fee_per_gas, max_priority_fee_per_gas, ..transaction };
        let signature = self.key.sign_hash_sync(&transaction.signature_hash());
        let signature = signature.map_err(|error| Error::Transaction(error.to_string()))?;
        let nonce = transaction.nonce;
        let raw = TxEnvelope::from(transaction.into_signed(signature)).encoded_2718().into();
        let signed = SignedTransaction { nonce, attempt, raw };

        let mut write = self.relayer.store.write().await?;
        write.add_transaction(self.id, &signed, jobs).await?;
        write.commit().await?;
        self.broadcast(&signed).await
    }

    /// No answer closes the matter: only a receipt or the chain's nonce does.
    async fn broadcast(&mut self, transaction: &SignedTransaction) -> Result<Next> {
        let (hash, now) = (transaction.hash(), Instant::now());
        let refusal = self.relayer.node.broadcast(&transaction.raw).await.err();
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
        Ok(Next::After(FIRST_RECEIPT_POLL))
    }

    async fn release(&self, nonce: u64) -> Result<()> {
        let mut write = self.relayer.store.write().await?;
        write.release_nonce(self.id, nonce).await?;
        Ok(write.commit().await?)
    }

    /// A node that lags looks for a while like one whose chain has changed.
    fn doubt_has_lasted(&mut self) -> bool {
        self.doubt.get_or_insert_with(Instant::now).elapsed() >= self.relayer.tuning.node_lag
    }

    async fn hash_of(&self, block: u64, head: &Block) -> Result<Option<B256>> {
        if block == head.number {
            return Ok(Some(head.hash));
        }
        Ok(self.relayer.node.block(block).await?.map(|block| block.hash))
    }

    async fn market_fees(&self, head: &Block) -> Result<Fees, holdfast_chain::NodeError> {
        self.relayer.node.fees(head, self.relayer.tuning.min_tip).await
    }
}

fn unsigned(transaction: &SignedTransaction) -> Result<TxEip1559> {
    match TxEnvelope::decode_2718_exact(&transaction.raw) {
        Ok(TxEnvelope::Eip1559(signed)) => Ok(signed.strip_signature()),
        _ => Err(Error::Transaction(format!("the stored bytes of {} are damaged", transaction.hash()))),
    }
}
