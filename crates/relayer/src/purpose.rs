//! What a job does, read from its calldata, so that no way of asking gets round the policy.

use std::fmt;

use alloy::primitives::{Address, U256};
use alloy::sol_types::SolCall;
use holdfast_protocol::contracts::{AccountInterface as Abi, Erc20};
use holdfast_protocol::{Authority, Call, KeyImage, Operation, Proof, Signature, cosigned};
use holdfast_store::Job;
use serde::{Deserialize, Serialize};

/// A kind of thing that the operator may choose to sponsor.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Action {
    /// A plain transfer of USDC.
    Transfer,
    Withdraw,
    Trade,
    /// Forwarding a deposit, and minting what has crossed.
    Bridge,
    /// Key updates, and ending delegated keys.
    Keys,
    /// Upgrades, and the account's other settings.
    Settings,
    /// Any other call.
    Call,
    /// What keeps funds safe: rejecting or completing a proposal, removing a key, ending a delegated key,
    /// cancelling orders, closing positions, and all that a Rescue key or an emergency address may do.
    Safety,
}

impl Action {
    pub const ALL: [Self; 8] = [
        Self::Transfer,
        Self::Withdraw,
        Self::Trade,
        Self::Bridge,
        Self::Keys,
        Self::Settings,
        Self::Call,
        Self::Safety,
    ];
}

impl fmt::Display for Action {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(formatter)
    }
}

pub(crate) struct Purpose {
    /// One or more, each with its target.
    pub steps: Vec<(Action, Address)>,
    pub is_safety: bool,
    /// It passes only for an account that has money, though that may be margin or on the bridge.
    pub shows_funds: bool,
    /// The USDC that an Owner's operation transfers, by recipient.
    pub transfers: Vec<(Address, U256)>,
}

impl Purpose {
    pub fn of(job: &Job, usdc: Address) -> Self {
        if job.target != job.account {
            let steps = vec![(Action::Bridge, job.target)];
            return Self { steps, is_safety: false, shows_funds: true, transfers: Vec::new() };
        }
        let (authority, calls) = calls_of(job);
        let is_own = |call: &Call| call.to == job.account;
        let step = |call: &Call| match call.to {
            to if is_own(call) => (own_action(&call.data), to),
            to if to == usdc && call.data.starts_with(&Erc20::transferCall::SELECTOR) => {
                (Action::Transfer, to)
            }
            to => (Action::Call, to),
        };
        // An operation with no calls only spends a sequence number.
        let steps = if calls.is_empty() {
            vec![(Action::Settings, job.account)]
        } else {
            calls.iter().map(step).collect()
        };
        let all = |holds: fn(&[u8]) -> bool| {
            !calls.is_empty() && calls.iter().all(|call| is_own(call) && holds(&call.data))
        };
        let is_safety = match authority {
            Some(Authority::Rescue | Authority::Emergency) => !calls.is_empty(),
            // These must not use up the reserve that pays for ending them.
            Some(Authority::Delegated | Authority::InactiveBrowser) => false,
            _ => all(protects),
        };
        let transfers = (calls.iter().filter(|call| call.to == usdc && authority == Some(Authority::Owner)))
            .filter_map(|call| Erc20::transferCall::abi_decode(&call.data).ok())
            .map(|transfer| (transfer.to, transfer.amount));
        Self { steps, is_safety, shows_funds: all(is_order), transfers: transfers.collect() }
    }
}

/// Whether it is a rejection with no contract among its signers, which could make it fail on chain at will.
pub(crate) fn is_plain_rejection(job: &Job) -> bool {
    let signature =
        Abi::rejectProposalCall::abi_decode(&job.data).map(|call| Signature::unpack(&call.signature));
    matches!(signature, Ok(Ok(signature)) if signature.proofs().all(|(_, proof)| matches!(proof, Proof::Signature(_))))
}

/// An operation's authority and calls. Any other job is one call.
fn calls_of(job: &Job) -> (Option<Authority>, Vec<Call>) {
    let packed = Abi::executeCall::abi_decode(&job.data)
        .map(|call| call.operation)
        .or_else(|_| Abi::executeDelegatedCall::abi_decode(&job.data).map(|call| call.operation));
    if let Ok(Ok(operation)) = packed.map(|packed| Operation::unpack(&packed)) {
        return (Some(operation.authority), operation.calls);
    }
    let call = |to, data| Call { to, value: 0, data };
    match cosigned::executeCall::abi_decode(&job.data) {
        Ok(sequence) => (None, sequence.txs.into_iter().map(|step| call(step.target, step.data)).collect()),
        Err(_) => (None, vec![call(job.target, job.data.clone())]),
    }
}

fn selector(data: &[u8]) -> [u8; 4] {
    data.first_chunk().copied().unwrap_or_default()
}

pub(crate) fn own_action(data: &[u8]) -> Action {
    match selector(data) {
        Abi::withdrawCall::SELECTOR
        | Abi::withdrawAcrossBridgeCall::SELECTOR
        | Abi::recoverFundsCall::SELECTOR => Action::Withdraw,
        Abi::forwardDepositCall::SELECTOR => Action::Bridge,
        Abi::commitOrderCall::SELECTOR
        | Abi::triggerOrderCall::SELECTOR
        | Abi::closePositionCall::SELECTOR
        | Abi::cancelRestingOrderCall::SELECTOR
        | Abi::cancelRestingOrdersCall::SELECTOR
        | Abi::collectTradingFeeCall::SELECTOR
        | Abi::depositMarginCall::SELECTOR
        | Abi::withdrawMarginCall::SELECTOR
        | Abi::withdrawMarginAsUsdCall::SELECTOR
        | Abi::payDebtCall::SELECTOR => Action::Trade,
        Abi::changeKeysCall::SELECTOR
        | Abi::proposeKeysCall::SELECTOR
        | Abi::rejectProposalCall::SELECTOR
        | Abi::activateProposalCall::SELECTOR
        | Abi::completeProposalCall::SELECTOR
        | Abi::revokeDelegatedKeyCall::SELECTOR
        | Abi::invalidateNoncesCall::SELECTOR => Action::Keys,
        Abi::upgradeToCall::SELECTOR
        | Abi::acceptBeaconCall::SELECTOR
        | Abi::acceptBridgeSettingsCall::SELECTOR
        | Abi::limitInactiveKeysCall::SELECTOR => Action::Settings,
        // Such as an operation within an operation, which could call anything.
        _ => Action::Call,
    }
}

fn protects(data: &[u8]) -> bool {
    match selector(data) {
        Abi::rejectProposalCall::SELECTOR
        | Abi::completeProposalCall::SELECTOR
        | Abi::revokeDelegatedKeyCall::SELECTOR
        | Abi::invalidateNoncesCall::SELECTOR
        | Abi::cancelRestingOrderCall::SELECTOR
        | Abi::cancelRestingOrdersCall::SELECTOR
        | Abi::closePositionCall::SELECTOR
        | Abi::recoverFundsCall::SELECTOR => true,
        Abi::changeKeysCall::SELECTOR => removes_a_key(data).unwrap_or(false),
        _ => false,
    }
}

fn removes_a_key(change: &[u8]) -> Option<bool> {
    let change = Abi::changeKeysCall::abi_decode(change).ok()?;
    let (keys, signature) =
        (KeyImage::unpack(&change.keys).ok()?, Signature::unpack(&change.signature).ok()?);
    Some(signature.keys().only_in(&keys).next().is_some())
}

fn is_order(data: &[u8]) -> bool {
    matches!(selector(data), Abi::commitOrderCall::SELECTOR | Abi::triggerOrderCall::SELECTOR)
}
