//! Burns what has arrived at an account's L1 address, with the Operations key, toward the same address on L2.

use alloy::primitives::{Address, U256};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use futures::future::join_all;
use holdfast_api::{BridgeSettings, Hold, HoldReason, KeyStatus};
use holdfast_protocol::contracts::Erc20;
use holdfast_protocol::input::format_amount;
use holdfast_protocol::{Authority, Call, Operation, Proof, Role, Signature, USDC_DECIMALS, cctp};
use holdfast_relayer::Rejected;
use holdfast_store::{DepositCheck, Lane};
use tokio::sync::Notify;

use super::{PER_ROUND, Pace, hold_of};
use crate::circle::Bridge;
use crate::engine::Chain;
use crate::keys::Picture;
use crate::{BridgeError, Engine, Result, repeat};

/// Well within the gas of one job. What is left goes in the next operation.
const MAX_BURNS: usize = 8;
/// In seconds. An operation that has not run by then is signed anew, at the fee of that time.
const VALIDITY: u64 = 10 * 60;

enum Found {
    /// Nothing to do until the follower sees the balance move.
    Idle(Option<Hold>),
    /// To be looked at again, since the follower does not see all that could change this.
    Watched(Option<Hold>),
    UnderWay,
}

impl Engine {
    pub(super) fn deposit_chain(&self) -> Option<&Chain> {
        self.chains.iter().find(|chain| chain.settings.forwards_deposits)
    }

    pub(super) async fn keep_forwarding(&self, bridge: &Bridge) {
        let Some((chain, key)) = self.deposit_chain().zip(self.operations_key.as_ref()) else { return };
        if let Err(error) = self.recheck_held_deposits().await {
            tracing::warn!(%error, "held deposits are not checked against the present settings");
        }
        let round = || self.check_due_deposits(bridge, chain, key);
        repeat("forwarding deposits", self.tuning.poll, &Notify::new(), round).await;
    }

    async fn recheck_held_deposits(&self) -> Result<()> {
        let mut write = self.store.write().await?;
        write.recheck_held_deposits().await?;
        Ok(write.commit().await?)
    }

    async fn check_due_deposits(
        &self,
        bridge: &Bridge,
        chain: &Chain,
        key: &PrivateKeySigner,
    ) -> Result<bool> {
        let due = self.store.due_deposit_checks(PER_ROUND).await?;
        let checks = join_all(due.iter().map(|check| self.check_deposit(bridge, chain, key, check))).await;
        checks.into_iter().collect::<Result<()>>()?;
        Ok(due.len() == PER_ROUND as usize)
    }

    async fn check_deposit(
        &self,
        bridge: &Bridge,
        chain: &Chain,
        key: &PrivateKeySigner,
        check: &DepositCheck,
    ) -> Result<()> {
        let found = self.forward(bridge, chain, key, check.account).await.unwrap_or_else(|error| {
            tracing::warn!(account = %check.account, %error, "a deposit is held up");
            Found::Watched(Some(hold_of(error, HoldReason::BurnRefused)))
        });
        let (hold, pace) = match found {
            Found::Idle(hold) => (hold, None),
            Found::Watched(hold) => (hold, Some(Pace::SLOW)),
            Found::UnderWay => (None, Some(Pace::BRISK)),
        };
        let mut write = self.store.write().await?;
        write.end_deposit_check(check, hold.as_ref(), pace.map(|pace| self.pause(pace, check.since))).await?;
        Ok(write.commit().await?)
    }

    async fn forward(
        &self,
        bridge: &Bridge,
        chain: &Chain,
        key: &PrivateKeySigner,
        account: Address,
    ) -> Result<Found> {
        let lane = Lane { authority: Authority::Operations, actor: key.address(), number: 0 };
        // The queue before the balance: an operation that leaves it meanwhile has lowered the balance.
        let open = self.store.open_jobs(chain.id, account).await?;
        if open.iter().any(|queued| queued.job.nonce.is_some_and(|(used, _)| used == lane)) {
            return Ok(Found::UnderWay);
        }
        let settings = self.settings_on(&self.picture(account).await?, chain)?.bridging;
        let balance = chain.node.read(settings.usdc, Erc20::balanceOfCall { owner: account }).await?;
        let minimum = bridge.config.minimum_deposit;
        if balance.is_zero() || balance < minimum {
            let cause =
                format!("a deposit moves on once it comes to {} USDC", format_amount(minimum, USDC_DECIMALS));
            let hold = (!balance.is_zero()).then(|| Hold::new(HoldReason::BelowMinimum, cause));
            let is_followed = settings.usdc == chain.settings.usdc;
            return Ok(if is_followed { Found::Idle(hold) } else { Found::Watched(hold) });
        }

        let destination = self.chain_at(settings.destination_domain).ok_or(BridgeError::NoRoute(chain.id))?;
        let (picture, caught_up) = self.fresh_picture(account).await?;
        if let Some(hold) = self.key_hold(&picture, lane.actor, &caught_up, (chain, destination)).await {
            return Ok(Found::Watched(Some(hold)));
        }
        let calls = self.burns(bridge, (chain, destination), settings, account, balance).await?;
        let next = chain.relayer.next_sequence(account, lane).await?;
        let (authority, actor) = (lane.authority, lane.actor);
        let operation =
            Operation { authority, actor, ..Operation::by_owner(calls, next.sequence, next.time + VALIDITY) };
        let signed = key.sign_hash_sync(&operation.digest(account, chain.id));
        let signed = signed.map_err(|error| holdfast_relayer::Error::Transaction(error.to_string()))?;
        let signature =
            Signature::new(picture.main.keys(), [(actor, Proof::ecdsa(&signed))]).map_err(Rejected::from)?;
        let prerequisites = picture.prerequisites(chain.id).await?;
        chain
            .relayer
            .submit_operation(&picture.account, &operation, &signature.pack(), prerequisites)
            .await?;
        Ok(Found::UnderWay)
    }

    /// Funds must not move to a chain where keys that the user has dropped, or never had, could take them.
    async fn key_hold(
        &self,
        picture: &Picture<'_>,
        operations_key: Address,
        caught_up: &[bool],
        (source, destination): (&Chain, &Chain),
    ) -> Option<Hold> {
        if picture.main.keys().find(Role::Operations, operations_key).is_none() {
            let cause = "the account does not have this service's Operations key, so its deposits stay here";
            return Some(Hold::new(HoldReason::NoOperationsKey, cause));
        }
        for (on, caught_up) in picture.chains.iter().zip(caught_up) {
            let is_in_step =
                *caught_up && matches!(picture.status(on), KeyStatus::InStep | KeyStatus::Deferred);
            if !is_in_step && [source.id, destination.id].contains(&on.chain.id) {
                let cause =
                    format!("the account's keys on chain {} are not known to be in step", on.chain.id);
                return Some(Hold::new(HoldReason::KeysNotInStep, cause));
            }
        }
        let cause = format!("Holdfast's contracts were not found on chain {}", destination.id);
        (!self.has_release(destination).await).then(|| Hold::new(HoldReason::NoRoute, cause))
    }

    async fn burns(
        &self,
        bridge: &Bridge,
        chains: (&Chain, &Chain),
        settings: BridgeSettings,
        account: Address,
        balance: U256,
    ) -> Result<Vec<Call>> {
        let route = self.route(chains, settings, account).await?;
        let mut calls = Vec::new();
        for amount in cctp::split(balance, route.limit).take(MAX_BURNS) {
            let terms = route.terms(amount, bridge.config.deposit_speed).await?;
            calls.push(Call::forward_deposit(account, amount, terms));
        }
        Ok(calls)
    }
}
