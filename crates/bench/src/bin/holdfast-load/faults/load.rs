//! Customers who pay each other, at a pace that spreads the faults evenly among the payments.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use alloy::primitives::B256;
use anyhow::{Result, ensure};
use holdfast_api::{OperationState, OperationStatus};
use tokio::sync::watch;
use tokio::time::sleep;

use super::{PATIENCE, Site};
use crate::customer::{Customer, Payment, owners_lane};

const POLL: Duration = Duration::from_millis(250);
/// One payment in ten has this many seconds, so that a fault can make it expire.
const SHORT_DEADLINE: u64 = 8;
const LONG_DEADLINE: u64 = 24 * 60 * 60;

pub struct Pace {
    operations: usize,
    faults: usize,
    claimed: AtomicUsize,
    accepted: watch::Sender<usize>,
    faults_begun: watch::Sender<usize>,
}

pub struct Attempt {
    pub payment: Payment,
    pub was_accepted: bool,
}

impl Pace {
    pub fn new(operations: usize, faults: usize) -> Self {
        let (claimed, accepted, faults_begun) = Default::default();
        Self { operations, faults, claimed, accepted, faults_begun }
    }

    /// Waits until the payments before this fault have been accepted, and lets the next ones go.
    pub async fn begin_fault(&self, index: usize) -> Result<()> {
        let due = index * self.operations / self.faults;
        self.accepted.subscribe().wait_for(|accepted| *accepted >= due).await?;
        self.faults_begun.send_modify(|begun| *begun += 1);
        Ok(())
    }

    /// False once all payments have been handed out.
    async fn claim_payment(&self) -> Result<bool> {
        let number = self.claimed.fetch_add(1, Ordering::Relaxed);
        if number >= self.operations {
            return Ok(false);
        }
        let needed = (number * self.faults / self.operations + 1).min(self.faults);
        self.faults_begun.subscribe().wait_for(|begun| *begun >= needed).await?;
        Ok(true)
    }
}

/// Pays one to three at a time, and waits for their outcome. Gives all that it signed.
pub async fn keep_paying(
    site: &Site,
    pace: &Pace,
    payer: &Customer,
    mut dice: fastrand::Rng,
) -> Result<Vec<Attempt>> {
    let mut attempts = Vec::new();
    loop {
        let mut last = None;
        for _ in 0..dice.u8(1..=3) {
            if !pace.claim_payment().await? {
                return Ok(attempts);
            }
            last = Some(pay(site, payer, &mut dice, &mut attempts).await?);
            pace.accepted.send_modify(|accepted| *accepted += 1);
        }
        if let Some(id) = last {
            wait_for_outcome(site, id).await?;
        }
    }
}

/// After a refusal it signs another payment, until one is accepted.
async fn pay(
    site: &Site,
    payer: &Customer,
    dice: &mut fastrand::Rng,
    attempts: &mut Vec<Attempt>,
) -> Result<B256> {
    let (started, lane) = (Instant::now(), &owners_lane(&site.chain));
    loop {
        let next =
            site.fleet.ask(|client| async move { client.sequence(payer.address, lane).await }).await??;
        let others: Vec<_> = site.customers.iter().filter(|other| other.address != payer.address).collect();
        let transfer = (others[dice.usize(..others.len())].address, dice.u64(1..1_000_000));
        let deadline = next.time + if dice.u8(..10) == 0 { SHORT_DEADLINE } else { LONG_DEADLINE };
        let payment = payer.payment(&site.chain, transfer, next.sequence, deadline)?;
        let (id, request) = (payment.id, &payment.request);
        let answer = site
            .fleet
            .ask(|client| async move { client.post::<OperationState>("operations", request).await })
            .await?;
        attempts.push(Attempt { payment, was_accepted: answer.is_ok() });
        match answer {
            Ok(_) => return Ok(id),
            Err(refusal) => {
                ensure!(started.elapsed() < PATIENCE, "{} cannot pay any more: {refusal}", payer.address)
            }
        }
        sleep(POLL).await;
    }
}

async fn wait_for_outcome(site: &Site, id: B256) -> Result<()> {
    let started = Instant::now();
    loop {
        sleep(POLL).await;
        let status = site.fleet.ask(|client| async move { client.operation(id).await }).await??.status;
        if matches!(status, OperationStatus::Executed | OperationStatus::Failed) {
            return Ok(());
        }
        ensure!(started.elapsed() < PATIENCE, "operation {id} is still {status:?}");
    }
}
