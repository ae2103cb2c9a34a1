//! Trying new jobs behind what is queued for their accounts, many accounts in one call to the node.

use std::collections::HashMap;

use alloy::primitives::B256;
use futures::future::try_join_all;
use holdfast_api::{OperationState, OperationStatus};
use holdfast_store::{Job, QueuedJob};

use crate::gas::{MAX_BATCH_GAS, item_gas};
use crate::simulation::{Passed, Verdict, allowance};
use crate::{Error, MAX_JOB_BYTES, MAX_JOB_GAS, Rejected, Relayer, Result};

/// A job that passes simulation and then fails on chain is not paid for again and again.
pub(crate) const MAX_SENDINGS: u64 = 3;
/// Enough for a transfer. A job that passes well within it keeps it, and so needs no second simulation.
const USUAL_GAS: u32 = 160_000;

/// Each known job's state, and how often it has been sent.
pub(crate) type Histories = HashMap<B256, (OperationState, u64)>;

pub(crate) enum Rehearsed {
    /// It is in the queue already.
    Waiting,
    Passed {
        passed: Passed,
        /// What to allow it.
        gas: u32,
        /// It ran with that very gas, behind all of its account's open jobs.
        is_proven: bool,
    },
    Refused(Rejected),
}

impl Rehearsed {
    pub fn verdict(self) -> Result<(), Rejected> {
        if let Self::Refused(rejected) = self { Err(rejected) } else { Ok(()) }
    }
}

/// One account's new jobs.
pub(crate) struct Trial<'a> {
    /// The open jobs that the new ones can depend on: all but other lanes' operations.
    front: Vec<&'a QueuedJob>,
    is_behind_all: bool,
    /// Each with its verdict, if that needs no simulation.
    jobs: Vec<(&'a Job, Option<Result<(), Rejected>>)>,
}

impl<'a> Trial<'a> {
    pub fn new(open: &[&'a QueuedJob], jobs: &'a [Job], histories: &Histories) -> Self {
        let lane_of = |job: &Job| job.nonce.map(|(lane, _)| lane);
        let front: Vec<_> = (open.iter().copied())
            .filter(|front| {
                front.job.nonce.is_none() || jobs.iter().any(|job| lane_of(job) == lane_of(&front.job))
            })
            .collect();
        let known = |(index, job): (usize, &'a Job)| {
            let mut earlier = open.iter().map(|queued| &queued.job).chain(&jobs[..index]);
            let is_given_up = histories.get(&job.id).is_some_and(|(state, sendings)| {
                state.status == OperationStatus::Failed && *sendings >= MAX_SENDINGS
            });
            let verdict = if earlier.any(|earlier| earlier.id == job.id) {
                Some(Ok(()))
            } else if job.data.len() > MAX_JOB_BYTES {
                Some(Err(Rejected::TooLarge(job.data.len())))
            } else {
                is_given_up.then_some(Err(Rejected::FailedOnChain))
            };
            (job, verdict)
        };
        Self {
            is_behind_all: front.len() == open.len(),
            front,
            jobs: jobs.iter().enumerate().map(known).collect(),
        }
    }

    fn untried(&self) -> impl Iterator<Item = &'a Job> {
        self.jobs.iter().filter(|(_, known)| known.is_none()).map(|(job, _)| *job)
    }

    fn run(&self, gas: u32) -> impl Iterator<Item = (&'a Job, u32)> {
        let front = self.front.iter().map(|front| (&front.job, front.gas));
        front.chain(self.untried().map(move |job| (job, gas)))
    }

    /// `verdicts` are those of the untried jobs.
    fn conclude(&self, verdicts: Vec<Verdict>) -> Vec<Rehearsed> {
        let mut verdicts = verdicts.into_iter();
        let conclude = |(_, known): &(&Job, Option<Result<(), Rejected>>)| match known {
            Some(Ok(())) => Some(Rehearsed::Waiting),
            Some(Err(rejected)) => Some(Rehearsed::Refused(rejected.clone())),
            None => Some(verdicts.next()?.map_or_else(Rehearsed::Refused, |passed| {
                let is_usual = passed.item.gas == USUAL_GAS;
                let gas = if is_usual { USUAL_GAS } else { allowance(passed.used) };
                Rehearsed::Passed { passed, gas, is_proven: is_usual && self.is_behind_all }
            })),
        };
        self.jobs.iter().filter_map(conclude).collect()
    }
}

impl Relayer {
    /// Most trials pass together with the usual gas. The rest get all the gas, and last a run of their own,
    /// so that no job is refused for another account's sake.
    pub(crate) async fn rehearse_all(&self, trials: &[Trial<'_>]) -> Result<Vec<Vec<Rehearsed>>> {
        let mut found: Vec<Option<Vec<Verdict>>> =
            trials.iter().map(|trial| trial.untried().next().is_none().then(Vec::new)).collect();
        for gas in [USUAL_GAS, MAX_JOB_GAS] {
            let left: Vec<usize> = (0..trials.len()).filter(|index| found[*index].is_none()).collect();
            if gas == MAX_JOB_GAS && left.len() == 1 {
                break;
            }
            let groups = in_groups(trials, left);
            let runs = try_join_all(groups.iter().map(|group| self.try_together(trials, group, gas))).await?;
            for (index, verdicts) in runs.into_iter().flatten() {
                // Short of gas, a contract may swallow a failure and pass. It has then used most of what it had.
                let is_clear =
                    |verdict: &Verdict| verdict.as_ref().is_ok_and(|passed| allowance(passed.used) <= gas);
                found[index] = verdicts.iter().all(is_clear).then_some(verdicts);
            }
        }
        try_join_all(trials.iter().zip(found).map(|(trial, found)| async move {
            match found {
                Some(verdicts) => Ok(trial.conclude(verdicts)),
                None => self.rehearse(trial).await,
            }
        }))
        .await
    }

    /// One trial, with all the gas.
    pub(crate) async fn rehearse(&self, trial: &Trial<'_>) -> Result<Vec<Rehearsed>> {
        if trial.untried().next().is_none() {
            return Ok(trial.conclude(Vec::new()));
        }
        let run: Vec<_> = trial.run(MAX_JOB_GAS).collect();
        Ok(trial.conclude(match self.simulate(&run).await {
            Err(Error::Rejected(rejected)) => trial.untried().map(|_| Err(rejected.clone())).collect(),
            verdicts => verdicts?.into_iter().skip(trial.front.len()).collect(),
        }))
    }

    /// The verdicts on each trial's untried jobs. There are none if the call as a whole had too little gas.
    async fn try_together(
        &self,
        trials: &[Trial<'_>],
        group: &[usize],
        gas: u32,
    ) -> Result<Vec<(usize, Vec<Verdict>)>> {
        let run: Vec<_> = group.iter().flat_map(|index| trials[*index].run(gas)).collect();
        let mut verdicts = match self.simulate(&run).await {
            Err(Error::Rejected(_)) => return Ok(Vec::new()),
            verdicts => verdicts?.into_iter(),
        };
        let own = |index: &usize| {
            let (front, untried) = (trials[*index].front.len(), trials[*index].untried().count());
            (*index, verdicts.by_ref().take(front + untried).skip(front).collect())
        };
        Ok(group.iter().map(own).collect())
    }
}

/// Groups that one call is likely to have the gas for.
fn in_groups(trials: &[Trial], indexes: Vec<usize>) -> Vec<Vec<usize>> {
    let (mut groups, mut room): (Vec<Vec<usize>>, u64) = (Vec::new(), 0);
    for index in indexes {
        let needed: u64 = trials[index].run(USUAL_GAS).map(|(job, gas)| item_gas(gas, job.data.len())).sum();
        match groups.last_mut() {
            Some(group) if needed <= room => group.push(index),
            _ => {
                groups.push(vec![index]);
                room = MAX_BATCH_GAS;
            }
        }
        room = room.saturating_sub(needed);
    }
    groups
}
