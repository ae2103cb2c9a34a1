//! The keeper that triggers resting orders. It never marks one as triggered: the follower does, from the
//! chain's log. So whichever of a trigger and a revocation is mined first decides, here as there.

use alloy::primitives::{B256, Log};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use alloy::sol_types::SolEvent;
use futures::future::join_all;
use holdfast_api::{CancelReason, DelegatedKeyStatus, Failure, OperationStatus};
use holdfast_protocol::contracts::AccountInterface::RestingOrderTriggered;
use holdfast_protocol::delegation::KeyRefusal;
use holdfast_protocol::{KeyImage, Message, Proof, Refusal, Role, Signature};
use holdfast_relayer::Rejected;
use holdfast_store::{Job, Retry, StoredGrant, StoredOrder, unix_millis};
use tokio::sync::Notify;

use super::standing::{Standing, expiry_of};
use crate::engine::Chain;
use crate::{Engine, Error, Result, repeat};

/// Of each market, side by side.
const ORDERS_PER_ROUND: u32 = 32;
/// An order that cannot be triggered waits one poll, and twice as long each time up to this many.
const MAX_PAUSE_POLLS: u64 = 16;
/// A key that expires within this many seconds may do so while its order is on the way.
const RECEIPT_LEAD: u64 = 10 * 60;

enum Outcome {
    UnderWay,
    /// With the reason, if there is one to tell.
    Held(Option<String>),
    Cancelled(CancelReason),
}

impl Engine {
    pub(crate) async fn keep_triggering(&self) {
        let Some((chain, _)) = self.trading_chain() else { return };
        repeat("triggering orders", self.tuning.poll, &Notify::new(), || self.trigger_due_orders(chain))
            .await;
    }

    /// The Operations key, if the account has it.
    pub(super) fn voucher_for(&self, keys: &KeyImage) -> Option<&PrivateKeySigner> {
        self.operations_key.as_ref().filter(|key| keys.find(Role::Operations, key.address()).is_some())
    }

    async fn trigger_due_orders(&self, chain: &Chain) -> Result<bool> {
        for order in self.store.claimed_orders(chain.id).await? {
            // No job means that the service stopped between its claim and the queue.
            match self.store.job_state(order.state.id).await?.map(|(job, _)| job) {
                Some(job) if job.status != OperationStatus::Failed => {}
                job => {
                    self.record(&order, Outcome::Held(job.and_then(|it| Some(it.failure?.message)))).await?
                }
            }
        }
        if !self.store.has_waiting_orders(chain.id).await? {
            return Ok(false);
        }

        let mut has_more = false;
        for prices in self.market_prices().await? {
            let due = self.store.due_orders(chain.id, prices, unix_millis(), ORDERS_PER_ROUND).await?;
            has_more |= due.len() == ORDERS_PER_ROUND as usize;
            let tries = due.iter().map(async |order| {
                let outcome = self.trigger(chain, order).await.unwrap_or_else(outcome_of);
                self.record(order, outcome).await
            });
            join_all(tries).await.into_iter().collect::<Result<()>>()?;
        }
        Ok(has_more)
    }

    async fn trigger(&self, chain: &Chain, order: &StoredOrder) -> Result<Outcome> {
        let (account, id, terms) = (order.account, order.state.id, &order.state.order);
        let standing = self.standing(&self.picture(account).await?, chain).await?;
        let key = self.stored_grant(account, terms.grant).await?;
        let is_ending =
            matches!(standing.status_of(&key), DelegatedKeyStatus::Revoking | DelegatedKeyStatus::Revoked)
                || standing.queued.iter().any(|ending| ending.cancels(id, terms));
        if is_ending {
            return Ok(Outcome::Held(Some("Its cancellation is on the way to the chain.".into())));
        }
        let Some(signature) = standing.signature_of(&key) else {
            return Ok(Outcome::Cancelled(CancelReason::SignerRemoved));
        };

        let receipt = self.receipt(&standing, &key, id)?;
        let jobs = [Job {
            id,
            account,
            target: account,
            data: terms.calldata(order.proof.clone(), (&key.grant, &signature), receipt.as_ref()),
            salt: None,
            evidence: Log::new_unchecked(account, vec![RestingOrderTriggered::SIGNATURE_HASH], id.into()),
            nonce: None,
        }];
        if !chain.node.has_code(account).await? {
            return Ok(Outcome::Held(Some("The account has never deposited margin.".into())));
        }
        // Tried before the claim, so that an order which cannot go yet stays free to cancel.
        chain.relayer.check(account, &jobs).await?.pop().transpose()?;
        let mut write = self.store.write().await?;
        if !write.claim_order(id).await? {
            return Ok(Outcome::Held(None));
        }
        write.commit().await?;
        match chain.relayer.submit(account, &jobs).await {
            Ok(mut verdicts) => drop(verdicts.pop().transpose()?),
            // It may have been queued all the same, so the claim stays for the next round to look at.
            Err(error) => tracing::warn!(%account, %error, "an order's trigger may not be queued"),
        }
        Ok(Outcome::UnderWay)
    }

    /// Every stored order came while its key was active, which is all that a receipt says.
    fn receipt(&self, standing: &Standing, key: &StoredGrant, order: B256) -> Result<Option<Signature>> {
        let is_needed = (standing.time + RECEIPT_LEAD) * 1000 >= expiry_of(key);
        let Some(voucher) = self.voucher_for(&standing.keys).filter(|_| is_needed) else { return Ok(None) };
        let digest = Message::OrderReceipt { chain_id: key.chain_id, order }.digest(key.account);
        let signed = voucher.sign_hash_sync(&digest);
        let signed = signed.map_err(|error| holdfast_relayer::Error::Transaction(error.to_string()))?;
        let proofs = [(voucher.address(), Proof::ecdsa(&signed))];
        Ok(Some(Signature::new(&standing.keys, proofs).map_err(Rejected::from)?))
    }

    async fn record(&self, order: &StoredOrder, outcome: Outcome) -> Result<()> {
        let (hold, reason) = match outcome {
            Outcome::UnderWay => return Ok(()),
            Outcome::Held(hold) => (hold, None),
            Outcome::Cancelled(reason) => (None, Some(reason)),
        };
        let mut write = self.store.write().await?;
        write.release_order(order.state.id, hold, self.next_retry(order.retry)).await?;
        if let Some(reason) = reason {
            write.cancel_order(order.state.id, reason).await?;
        }
        Ok(write.commit().await?)
    }

    /// The pause starts over for an order whose price has been away.
    fn next_retry(&self, last: Retry) -> Retry {
        let (now, poll) = (unix_millis(), u64::try_from(self.tuning.poll.as_millis()).unwrap_or(1).max(1));
        let longest = poll * MAX_PAUSE_POLLS;
        let pause = if now > last.at + longest { poll } else { (last.pause * 2).clamp(poll, longest) };
        Retry { at: now + pause, pause }
    }
}

/// Only what can never pass ends an order. What the chain has closed is left for the follower to record.
fn outcome_of(error: Error) -> Outcome {
    match error {
        Error::Relayer(holdfast_relayer::Error::Rejected(Rejected::FailedOnChain)) => {
            Outcome::Cancelled(CancelReason::Failed)
        }
        Error::Relayer(holdfast_relayer::Error::Rejected(Rejected::ByChain(Refusal::Delegated(
            KeyRefusal::OrderNeedsReceipt,
        )))) => Outcome::Cancelled(CancelReason::KeyExpired),
        other => Outcome::Held(Some(Failure::from(other).message)),
    }
}
