//! Takes each burn from its attestation to its mint. Every look starts from what the chains say, so a
//! restart, a reorg or a mint by someone else needs no case of its own.

use alloy::primitives::{Log, keccak256};
use alloy::sol_types::{SolEvent, SolValue};
use futures::future::join_all;
use holdfast_api::{BridgeStatus, Hold, HoldReason};
use holdfast_chain::cctp::{Attestation, Burn, Mint, MintState};
use holdfast_chain::iris::Lookup;
use holdfast_protocol::cctp::MessageTransmitter::MessageReceived;
use holdfast_relayer::time_at;
use holdfast_store::{Job, StoredTransfer, TransferProgress, unix_millis};

use super::{PER_ROUND, Pace, hold_of};
use crate::circle::Bridge;
use crate::engine::Chain;
use crate::{BridgeError, Engine, Result};

/// In seconds. Ethereum's blocks, and so Base's, are final in about 20 minutes.
const OVERDUE_AFTER: u64 = 60 * 60;
/// How far back the transaction of a mint by someone else is looked for.
const LOOK_BACK_BLOCKS: u64 = 10_000;

/// Where a look has left a transfer.
enum Stage {
    Attesting(Option<Hold>),
    Minting,
    Parked(Hold),
    Minted { is_final: bool },
}

impl Engine {
    pub(super) async fn advance_due_transfers(&self, bridge: &Bridge) -> Result<bool> {
        let due = self.store.due_transfers(PER_ROUND).await?;
        let looks = join_all(due.into_iter().map(|transfer| self.advance(bridge, transfer))).await;
        Ok(looks.into_iter().collect::<Result<Vec<()>>>()?.len() == PER_ROUND as usize)
    }

    async fn advance(&self, bridge: &Bridge, mut transfer: StoredTransfer) -> Result<()> {
        let before = transfer.progress.clone();
        let (status, hold, pace) = match self.look_at(bridge, &mut transfer).await {
            Ok(Stage::Attesting(hold)) => (BridgeStatus::Attesting, hold, Some(Pace::BRISK)),
            Ok(Stage::Minting) => (BridgeStatus::Minting, None, Some(Pace::BRISK)),
            Ok(Stage::Parked(hold)) => (BridgeStatus::Parked, Some(hold), Some(Pace::SLOW)),
            Ok(Stage::Minted { is_final }) => {
                (BridgeStatus::Complete, None, (!is_final).then_some(Pace::SLOW))
            }
            // A failure to look changes nothing about a transfer that is parked or complete.
            Err(error) if matches!(before.status, BridgeStatus::Parked | BridgeStatus::Complete) => {
                tracing::warn!(burn = %transfer.tx_hash, %error, "a transfer cannot be checked");
                (before.status, before.hold.clone(), Some(Pace::SLOW))
            }
            Err(error) => (before.status, Some(hold_of(error, HoldReason::MintRefused)), Some(Pace::BRISK)),
        };
        let reason = |hold: &Option<Hold>| hold.as_ref().map(|hold| hold.reason);
        if let Some(new) = hold.as_ref().filter(|_| reason(&hold) != reason(&before.hold)) {
            tracing::warn!(burn = %transfer.tx_hash, cause = new.message, "a transfer is held");
        }

        let since = before.since.filter(|_| status == before.status).unwrap_or_else(unix_millis);
        let mint_tx_hash = transfer.progress.mint_tx_hash.filter(|_| status == BridgeStatus::Complete);
        transfer.progress =
            TransferProgress { status, hold, since: Some(since), mint_tx_hash, ..transfer.progress };
        let mut write = self.store.write().await?;
        write.update_transfer(&transfer, pace.map(|pace| self.pause(pace, since))).await?;
        Ok(write.commit().await?)
    }

    async fn look_at(&self, bridge: &Bridge, transfer: &mut StoredTransfer) -> Result<Stage> {
        let domain = transfer.burn.destination_domain;
        let Some(destination) = self.chain_at(domain) else {
            let cause = format!("this service does not mint on domain {domain}: finish the transfer there");
            return Ok(Stage::Parked(Hold::new(HoldReason::NoRoute, cause)));
        };
        let kept = transfer.progress.attestation.clone();
        let attestation = match kept.map(|(message, signatures)| Attestation { message, signatures }) {
            Some(kept) if transfer.progress.hold.is_none() => kept,
            // Circle may have a better one by now. If it is down, the one that we have may still do.
            Some(kept) => self.ask_circle(bridge, transfer).await.ok().and_then(Result::ok).unwrap_or(kept),
            None => match self.ask_circle(bridge, transfer).await? {
                Ok(attestation) => attestation,
                Err(stage) => return Ok(stage),
            },
        };
        transfer.progress.attestation = Some((attestation.message.clone(), attestation.signatures.clone()));

        // The queue before the chain: a job that leaves it meanwhile has used the nonce.
        let open = self.store.open_jobs(destination.id, transfer.account).await?;
        let mint = Mint::read(&destination.node, &attestation).await?;
        match mint.state {
            MintState::Minted => self.record_mint(&mint, &mut transfer.progress).await,
            MintState::Expired => self.renew(bridge, &attestation, &transfer.progress).await,
            MintState::Open => {
                let job = mint_job(transfer, &mint, &attestation);
                if open.iter().any(|queued| queued.job.evidence == job.evidence) {
                    return Ok(Stage::Minting);
                }
                self.submit_mint(destination, job, &attestation).await
            }
        }
    }

    /// The attestation, or how the transfer stands without one.
    async fn ask_circle(
        &self,
        bridge: &Bridge,
        transfer: &StoredTransfer,
    ) -> Result<Result<Attestation, Stage>> {
        let node = &self.chain(transfer.place.chain_id)?.node;
        // Without a receipt, the burn has left the chain and the follower is about to say so.
        let Some(receipt) = node.receipt(transfer.tx_hash).await? else {
            return Ok(Err(Stage::Attesting(None)));
        };
        let is_ours = |burn: &Burn| {
            burn.log_index > transfer.place.log_index && burn.message.depositor() == transfer.account
        };
        let Some(burn) = Burn::all_in(&receipt).into_iter().find(is_ours) else {
            let cause = "the account's bridge did not send a message that Circle attests";
            return Ok(Err(Stage::Parked(Hold::new(HoldReason::NoRoute, cause))));
        };
        let hold = match bridge.iris.look_up(&burn).await.map_err(BridgeError::from)? {
            Lookup::Attested(attestation) => return Ok(Ok(attestation)),
            _ if time_at(&node.head().await?) > transfer.place.time + OVERDUE_AFTER => {
                Some(Hold::new(HoldReason::Overdue, "Circle has not attested the burn for over an hour"))
            }
            Lookup::Pending(Some(delay)) => {
                Some(Hold::new(HoldReason::Delayed, format!("{delay}, so it waits until the burn is final")))
            }
            Lookup::Pending(None) | Lookup::Unseen => None,
        };
        Ok(Err(Stage::Attesting(hold)))
    }

    async fn record_mint(&self, mint: &Mint<'_>, progress: &mut TransferProgress) -> Result<Stage> {
        let recent = mint.transaction_within(self.tuning.finality_blocks).await?;
        progress.mint_tx_hash = match recent.or(progress.mint_tx_hash) {
            None => mint.transaction_within(LOOK_BACK_BLOCKS).await?,
            known => known,
        };
        Ok(Stage::Minted { is_final: recent.is_none() })
    }

    /// Asks once, and again at each look only when that has not helped for an hour.
    async fn renew(&self, bridge: &Bridge, old: &Attestation, progress: &TransferProgress) -> Result<Stage> {
        let has_asked =
            progress.hold.as_ref().is_some_and(|hold| hold.reason == HoldReason::AttestationExpired);
        let is_overdue = progress.since.is_some_and(|since| unix_millis() > since + OVERDUE_AFTER * 1000);
        if !has_asked || is_overdue {
            bridge.iris.reattest(old.message.completion().nonce).await.map_err(BridgeError::from)?;
        }
        let cause = "the attestation has expired, and Circle has been asked for a new one";
        Ok(Stage::Attesting(Some(Hold::new(HoldReason::AttestationExpired, cause))))
    }

    async fn submit_mint(&self, destination: &Chain, job: Job, attestation: &Attestation) -> Result<Stage> {
        let verdicts = destination.relayer.submit(job.account, &[job]).await?;
        let Some(rejected) = verdicts.into_iter().find_map(Result::err) else { return Ok(Stage::Minting) };
        // It is also refused if it has just been minted or has just expired, which the next look finds.
        if Mint::read(&destination.node, attestation).await?.state != MintState::Open {
            return Ok(Stage::Minting);
        }
        Ok(Stage::Parked(Hold::new(HoldReason::MintRefused, rejected)))
    }
}

/// Each try is a job of its own, since the relayer never repeats one that it has seen executed.
fn mint_job(transfer: &StoredTransfer, mint: &Mint, attestation: &Attestation) -> Job {
    let (call, nonce) = (mint.call(), attestation.message.completion().nonce);
    Job {
        id: keccak256((nonce, mint.head.hash).abi_encode()),
        account: transfer.account,
        target: call.to,
        data: call.data,
        salt: None,
        // The caller may be our sender, the batcher or someone else.
        evidence: Log::new_unchecked(
            call.to,
            vec![MessageReceived::SIGNATURE_HASH, Job::ANY_TOPIC, nonce],
            Default::default(),
        ),
        nonce: None,
    }
}
