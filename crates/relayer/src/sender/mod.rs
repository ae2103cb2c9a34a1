//! One key's nonces on one chain. All that it must not forget is in the database before any broadcast.
//!
//! It has one transaction in flight. So a job is sent at once while a sender is idle, and jobs gather into
//! batches under load.

mod flight;
mod review;
mod top_up;

use std::time::Duration;

use alloy::consensus::{SignableTransaction, TxEip1559, TxEnvelope};
use alloy::eips::Encodable2718;
use alloy::eips::eip1559::Eip1559Estimation as Fees;
use alloy::primitives::{Address, U256};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use holdfast_store::{Job, Sender, SignedTransaction};
use tokio::time::{Instant, sleep, timeout};

use self::flight::Flight;
use crate::batch::{MAX_BATCH_JOBS, how_many_fit};
use crate::{Error, Relayer, Result};

const PAUSE_AFTER_ERROR: Duration = Duration::from_secs(2);

/// When to have the next round.
enum Next {
    Now,
    After(Duration),
    WhenThereIsWork,
}

pub(crate) struct SenderLoop<'a> {
    relayer: &'a Relayer,
    /// `None` for a key that has left the pool.
    key: Option<&'a PrivateKeySigner>,
    id: Sender,
    flight: Option<Flight>,
    /// The nonce that this loop has last seen mined.
    settled: Option<u64>,
    /// Since when the node has disagreed with the database.
    doubt: Option<Instant>,
    review_at: Instant,
    top_up_at: Instant,
}

impl<'a> SenderLoop<'a> {
    pub fn new(relayer: &'a Relayer, address: Address, key: Option<&'a PrivateKeySigner>) -> Self {
        let (id, now) = (Sender { chain_id: relayer.chain_id(), address }, Instant::now());
        Self { relayer, key, id, flight: None, settled: None, doubt: None, review_at: now, top_up_at: now }
    }

    pub async fn run(mut self) {
        let mut work = self.relayer.work.subscribe();
        loop {
            work.mark_unchanged();
            match self.round().await {
                Ok(Next::Now) => {}
                Ok(Next::After(pause)) => sleep(pause).await,
                Ok(Next::WhenThereIsWork) => drop(timeout(self.relayer.tuning.poll, work.changed()).await),
                Err(error) => {
                    tracing::warn!(chain = self.id.chain_id, sender = %self.id.address, %error, "sending is held up");
                    sleep(PAUSE_AFTER_ERROR).await;
                }
            }
        }
    }

    async fn round(&mut self) -> Result<Next> {
        if self.review_at <= Instant::now()
            && let Some(next) = self.review().await?
        {
            return Ok(next);
        }
        let attempts = self.relayer.store.next_unmined(self.id).await?;
        if let Some(latest) = attempts.last() {
            self.notice_reorg(latest.nonce);
            return self.pursue(&attempts, latest).await;
        }
        self.doubt = None;
        if self.key.is_none() {
            return Ok(Next::WhenThereIsWork);
        }
        match self.top_up().await {
            Some(next) => Ok(next),
            None => self.send_batch().await,
        }
    }

    async fn send_batch(&mut self) -> Result<Next> {
        let relayer = self.relayer;
        let Relayer { store, node, sponsorship, .. } = relayer;
        let choosing = relayer.choosing.lock().await;
        let mut queued = store.jobs_for(self.id, MAX_BATCH_JOBS, false).await?;
        if queued.is_empty() {
            return Ok(Next::WhenThereIsWork);
        }
        let balance = async { Ok(node.ether_balance(self.id.address).await?) };
        let (market, nonce, balance) = tokio::try_join!(relayer.market(), self.next_nonce(), balance)?;
        // A node that lacks our last transaction would fail the jobs that follow it.
        if nonce.is_ahead_of_node
            && let Some(next) = self.review().await?
        {
            return Ok(next);
        }

        let mut ceiling = sponsorship.max_fee_per_gas;
        if sponsorship.check_price(&market).is_err() {
            (queued, ceiling) = (store.jobs_for(self.id, MAX_BATCH_JOBS, true).await?, u128::MAX);
            if queued.is_empty() {
                return Ok(Next::After(relayer.tuning.poll));
            }
        }
        let fees = market.offer(ceiling);
        queued.truncate(how_many_fit(&queued, &market, fees.max_fee_per_gas, balance));
        if queued.is_empty() {
            return Err(too_poor(balance));
        }
        let Some(batch) = relayer.assemble(&queued, &market).await? else { return Ok(Next::Now) };
        let transaction = TxEip1559 {
            nonce: nonce.number,
            gas_limit: batch.gas,
            to: batch.to.into(),
            input: batch.data,
            ..TxEip1559::default()
        };
        let stored = self.store_new(transaction, fees, &batch.jobs).await?;
        drop(choosing);
        match stored {
            Some(signed) => self.launch(&signed).await,
            None => Ok(Next::Now),
        }
    }

    async fn next_nonce(&self) -> Result<Nonce> {
        let after_mined = self.relayer.store.mined(self.id).await?.last().map_or(0, |last| last.nonce + 1);
        let on_node = self.relayer.node.nonce(self.id.address).await?;
        Ok(Nonce { number: on_node.max(after_mined), is_ahead_of_node: after_mined > on_node })
    }

    /// `None` if another instance has taken the nonce or a job first.
    async fn store_new(
        &self,
        transaction: TxEip1559,
        fees: Fees,
        jobs: &[&Job],
    ) -> Result<Option<SignedTransaction>> {
        let signed = self.sign(transaction, fees, 0)?;
        let mut write = self.relayer.store.write().await?;
        if !write.add_transaction(self.id, &signed, jobs).await? {
            return Ok(None);
        }
        write.commit().await?;
        self.relayer.counts.transactions.add(1);
        Ok(Some(signed))
    }

    fn sign(&self, transaction: TxEip1559, fees: Fees, attempt: u64) -> Result<SignedTransaction> {
        let key = self.key.ok_or_else(|| Error::Transaction("its key has left the pool".into()))?;
        let Fees { max_fee_per_gas, max_priority_fee_per_gas } = fees;
        let transaction = TxEip1559 {
            chain_id: self.id.chain_id,
            max_fee_per_gas,
            max_priority_fee_per_gas,
            ..transaction
        };
        let signature = key.sign_hash_sync(&transaction.signature_hash());
        let signature = signature.map_err(|error| Error::Transaction(error.to_string()))?;
        let nonce = transaction.nonce;
        let raw = TxEnvelope::from(transaction.into_signed(signature)).encoded_2718().into();
        Ok(SignedTransaction { nonce, attempt, raw })
    }

    /// A node that lags looks for a while like one whose chain has changed.
    fn doubt_has_lasted(&mut self) -> bool {
        self.doubt.get_or_insert_with(Instant::now).elapsed() >= self.relayer.tuning.node_lag
    }
}

struct Nonce {
    number: u64,
    is_ahead_of_node: bool,
}

fn too_poor(balance: U256) -> Error {
    Error::Transaction(format!("the sender has {balance} wei, too little for the next job"))
}
