//! Deciding on a group of requests, each for another account, and storing those that hold in one commit.

use std::collections::HashSet;

use alloy::primitives::{Address, B256};
use holdfast_api::OperationState;
use holdfast_store::{Funding, Job, QueuedJob};

use crate::budget::{Charge, Ledger};
use crate::market::Market;
use crate::payment::least_paid_gas;
use crate::purpose::{Purpose, is_plain_rejection};
use crate::rehearsal::{Histories, Rehearsed, Trial};
use crate::{MAX_WAITING_OPERATIONS, MIN_SECONDS_LEFT, Rejected, Relayer, Result, lock, time_at};

/// Enough for one passkey on a chain without the precompile.
const MAX_DEFENCE_GAS: u32 = 700_000;

pub(crate) struct Request {
    pub account: Address,
    pub jobs: Vec<Job>,
    pub kind: Kind,
}

pub(crate) enum Kind {
    /// The last job is an operation, and the others are queued only with it.
    Operation { deadline: u64 },
    /// Each job that holds is queued. `defences` reject proposals that are pending on this chain.
    Separate { defences: Vec<B256> },
}

pub(crate) enum Answer {
    /// The operation was stored before.
    Known(OperationState),
    /// One for each job, but for an operation only its own.
    Verdicts(Vec<Result<(), Rejected>>),
}

/// Jobs that are queued together or not at all, if the budgets have room.
struct Bid {
    /// The verdict that it decides.
    place: usize,
    jobs: Vec<QueuedJob>,
    charges: Vec<Charge>,
    /// What to say in place of the rule, if it is refused.
    excuse: Option<Rejected>,
}

/// A request on its way through.
struct Case<'a> {
    index: usize,
    request: &'a Request,
    open: Vec<&'a QueuedJob>,
    verdicts: Vec<Result<(), Rejected>>,
    bids: Vec<Bid>,
}

impl Relayer {
    /// `None` for a request that has to be tried again, since another instance has queued a job for its account.
    pub(crate) async fn admit(&self, requests: &[Request]) -> Result<Vec<Option<Answer>>> {
        let accounts: Vec<Address> = requests.iter().map(|request| request.account).collect();
        let ids: Vec<B256> = requests.iter().flat_map(|request| &request.jobs).map(|job| job.id).collect();
        // The queue first: a job that leaves it meanwhile then has a history.
        let open = self.store.open_jobs_among(self.chain_id(), &accounts).await?;
        let histories = self.store.job_histories(&ids).await?;

        let (mut answers, mut cases) = (Vec::new(), Vec::new());
        for (index, request) in requests.iter().enumerate() {
            let open: Vec<_> = open.iter().filter(|queued| queued.job.account == request.account).collect();
            answers.push(answer_from_store(request, &open, &histories));
            if answers[index].is_none() {
                cases.push(Case { index, request, open, verdicts: Vec::new(), bids: Vec::new() });
            }
        }
        if cases.is_empty() {
            return Ok(answers);
        }

        let trials: Vec<_> =
            cases.iter().map(|case| Trial::new(&case.open, &case.request.jobs, &histories)).collect();
        let (market, rehearsed, funded) =
            tokio::try_join!(self.market(), self.rehearse_all(&trials), self.funded_among(&accounts))?;
        for (case, rehearsed) in cases.iter_mut().zip(&rehearsed) {
            self.make_bids(case, rehearsed, &market, funded.contains(&case.request.account));
        }
        let outdated = self.commit_bids(&mut cases, &accounts, &rehearsed).await?;
        for case in cases.into_iter().filter(|case| !outdated.contains(&case.request.account)) {
            self.counts.refused.add(case.verdicts.iter().filter(|verdict| verdict.is_err()).count() as u64);
            answers[case.index] = Some(Answer::Verdicts(case.verdicts));
        }
        Ok(answers)
    }

    fn make_bids(&self, case: &mut Case, rehearsed: &[Rehearsed], market: &Market, is_funded: bool) {
        let request = case.request;
        let mut add = |bid: Result<Bid, Rejected>| {
            let place = case.verdicts.len();
            case.verdicts.push(bid.map(|bid| case.bids.push(Bid { place, ..bid })));
        };
        match &request.kind {
            Kind::Operation { deadline } => {
                add(self.operation_bid(request, *deadline, rehearsed, market, is_funded))
            }
            Kind::Separate { defences } => {
                for (job, rehearsed) in request.jobs.iter().zip(rehearsed) {
                    add(match rehearsed {
                        Rehearsed::Refused(rejected) => Err(rejected.clone()),
                        Rehearsed::Waiting => {
                            Ok(Bid { place: 0, jobs: Vec::new(), charges: Vec::new(), excuse: None })
                        }
                        Rehearsed::Passed { gas, .. } => {
                            let is_defence = defences.contains(&job.id)
                                && *gas <= MAX_DEFENCE_GAS
                                && is_plain_rejection(job);
                            self.sponsored_bid(&[(job, *gas)], is_defence, market, is_funded)
                        }
                    });
                }
            }
        }
    }

    fn operation_bid(
        &self,
        request: &Request,
        deadline: u64,
        rehearsed: &[Rehearsed],
        market: &Market,
        is_funded: bool,
    ) -> Result<Bid, Rejected> {
        let time = time_at(&market.head);
        if deadline < time + MIN_SECONDS_LEFT {
            return Err(Rejected::DeadlinePassed { deadline, time });
        }
        if let Some(Rehearsed::Refused(rejected)) = rehearsed.last() {
            return Err(rejected.clone());
        }
        let (mut jobs, mut tight, mut bytes) = (Vec::new(), Vec::new(), 0);
        for (job, rehearsed) in request.jobs.iter().zip(rehearsed) {
            if let Rehearsed::Passed { passed, gas, .. } = rehearsed {
                jobs.push((job, *gas));
                tight.push((job, least_paid_gas(passed.used).min(*gas)));
                bytes += passed.item.data.len();
            }
        }
        let sponsored = || self.sponsored_bid(&jobs, false, market, is_funded);
        let Some((payment, operation)) = self.sponsorship.payment.zip(request.jobs.last()) else {
            return sponsored();
        };
        // It gets no more gas than it pays for, since it could burn on chain what it did not in simulation.
        let paid = payment.offered(&Purpose::of(operation, self.usdc));
        let due = |jobs: &[(&Job, u32)]| {
            payment.due(jobs.iter().map(|(_, gas)| u64::from(*gas)).sum(), bytes, market, market.price())
        };
        match [&jobs, &tight].into_iter().find(|jobs| paid >= due(jobs)) {
            _ if paid == 0 => sponsored(),
            Some(covered) => self.paid_bid(covered, market),
            None => {
                let excuse = Rejected::RelayFeeTooLow { paid, due: due(&tight) };
                Ok(Bid { excuse: Some(excuse.clone()), ..sponsored().map_err(|_| excuse)? })
            }
        }
    }

    fn sponsored_bid(
        &self,
        jobs: &[(&Job, u32)],
        is_defence: bool,
        market: &Market,
        is_funded: bool,
    ) -> Result<Bid, Rejected> {
        let charges =
            jobs.iter().map(|(job, gas)| self.sponsored_charge(job, *gas, is_defence, market, is_funded));
        Ok(bid(jobs, charges.collect::<Result<_, _>>()?, market))
    }

    pub(crate) fn sponsored_charge(
        &self,
        job: &Job,
        gas: u32,
        is_defence: bool,
        market: &Market,
        is_funded: bool,
    ) -> Result<Charge, Rejected> {
        let purpose = Purpose::of(job, self.usdc);
        let funding = self.sponsorship.funding(&purpose, is_defence)?;
        if funding != Funding::Defence {
            self.sponsorship.check_price(market)?;
        }
        let (gas, is_funded) = (self.budget_gas(job, gas, market), is_funded || purpose.shows_funds);
        Ok(Charge { account: job.account, funding, is_funded, gas, is_only_at_risk: false })
    }

    /// The key updates in front run even if the operation then fails, so they count as unpaid at once.
    fn paid_bid(&self, jobs: &[(&Job, u32)], market: &Market) -> Result<Bid, Rejected> {
        self.sponsorship.check_price(market)?;
        let charge = |(job, gas): &(&Job, u32)| Charge {
            account: job.account,
            funding: Funding::Paid,
            is_funded: true,
            gas: self.budget_gas(job, *gas, market),
            is_only_at_risk: job.nonce.is_some(),
        };
        Ok(bid(jobs, jobs.iter().map(charge).collect(), market))
    }

    /// Returns the accounts whose queues have grown since they were read. Nothing is stored for those.
    async fn commit_bids(
        &self,
        cases: &mut [Case<'_>],
        accounts: &[Address],
        rehearsed: &[Vec<Rehearsed>],
    ) -> Result<HashSet<Address>> {
        let charges: Vec<Charge> =
            cases.iter().flat_map(|case| &case.bids).flat_map(|bid| bid.charges.iter().copied()).collect();
        if charges.is_empty() {
            return Ok(HashSet::new());
        }
        let seen: HashSet<B256> =
            cases.iter().flat_map(|case| &case.open).map(|queued| queued.job.id).collect();

        let mut write = self.store.write().await?;
        let open = write.open_job_ids(self.chain_id(), accounts).await?;
        let outdated: HashSet<Address> =
            open.into_iter().filter_map(|(id, account)| (!seen.contains(&id)).then_some(account)).collect();
        let mut ledger = self.ledger(&mut write, &charges).await?;
        let current = cases.iter_mut().filter(|case| !outdated.contains(&case.request.account));
        let jobs: Vec<QueuedJob> = current.flat_map(|case| case.grant(&mut ledger)).collect();
        if jobs.is_empty() {
            return Ok(outdated);
        }
        ledger.save(&mut write).await?;
        write.enqueue(self.chain_id(), &jobs).await?;
        for (case, rehearsed) in cases.iter().zip(rehearsed) {
            if !outdated.contains(&case.request.account) && case.verdicts.iter().all(Result::is_ok) {
                lock(&self.proven).remember(&case.request.jobs, rehearsed);
            }
        }
        write.commit().await?;
        self.counts.accepted.add(jobs.len() as u64);
        self.bell.ring();
        Ok(outdated)
    }
}

impl Case<'_> {
    /// The jobs for which there is room. Once one is not sponsored, those behind it could only fail.
    fn grant(&mut self, ledger: &mut Ledger) -> Vec<QueuedJob> {
        let mut jobs = Vec::new();
        for bid in self.bids.drain(..) {
            let is_needed_regardless = bid.charges.iter().all(|charge| charge.funding == Funding::Defence);
            let in_front = self.verdicts[..bid.place].iter().find_map(|verdict| match verdict {
                Err(Rejected::NotSponsored(rule)) if !is_needed_regardless => Some(*rule),
                _ => None,
            });
            match in_front.map_or_else(|| ledger.grant(&bid.charges), Err) {
                Ok(()) => jobs.extend(bid.jobs),
                Err(rule) => self.verdicts[bid.place] = Err(bid.excuse.unwrap_or(rule.into())),
            }
        }
        jobs
    }
}

fn bid(jobs: &[(&Job, u32)], charges: Vec<Charge>, market: &Market) -> Bid {
    let queued = |(&(job, gas), charge): (&(&Job, u32), &Charge)| QueuedJob {
        job: job.clone(),
        gas,
        funding: charge.funding,
        queued_block: market.head.number,
    };
    Bid { place: 0, jobs: jobs.iter().zip(&charges).map(queued).collect(), charges, excuse: None }
}

/// For an operation that is known, or whose signer's queue is full.
fn answer_from_store(request: &Request, open: &[&QueuedJob], histories: &Histories) -> Option<Answer> {
    let operation = request.jobs.last().filter(|_| matches!(request.kind, Kind::Operation { .. }))?;
    if let Some((state, _)) = histories.get(&operation.id) {
        return Some(Answer::Known(state.clone()));
    }
    // Counted by signer, so that a weak key cannot fill a stronger one's queue.
    let signer = |job: &Job| job.nonce.map(|(lane, _)| (lane.authority, lane.actor));
    let waiting = open.iter().filter(|queued| signer(&queued.job) == signer(operation)).count();
    (waiting >= MAX_WAITING_OPERATIONS).then(|| Answer::Verdicts(vec![Err(Rejected::QueueFull)]))
}
