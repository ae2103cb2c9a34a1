//! Gathers requests that come while others are being checked. A lone request waits for nothing, and under load
//! a whole group shares its queries, its simulation and its commit.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use alloy::primitives::Address;
use tokio::sync::oneshot;

use crate::admission::{Answer, Request};
use crate::{Error, Rejected, Relayer, Result, lock};

const MAX_GROUP: usize = 72;
/// More than one, since a group spends most of its time waiting for the node.
const MAX_WORKERS: usize = 4;
const WAITING_PER_WORKER: usize = 32;
const MAX_WAITING: usize = 4096;

struct Waiting {
    request: Request,
    reply: oneshot::Sender<Result<Answer>>,
}

#[derive(Default)]
pub(crate) struct Intake {
    waiting: VecDeque<Waiting>,
    /// Those with a request in a worker's hands. Their next ones wait, and so keep their order.
    busy: HashSet<Address>,
    workers: usize,
}

impl Intake {
    fn take_group(&mut self) -> Vec<Waiting> {
        let (mut group, mut passed_over) = (Vec::new(), Vec::new());
        while group.len() < MAX_GROUP
            && let Some(next) = self.waiting.pop_front()
        {
            if next.reply.is_closed() {
                continue;
            }
            if self.busy.insert(next.request.account) { group.push(next) } else { passed_over.push(next) }
        }
        self.put_back(passed_over);
        group
    }

    fn put_back(&mut self, requests: Vec<Waiting>) {
        requests.into_iter().rev().for_each(|request| self.waiting.push_front(request));
    }
}

impl Relayer {
    /// The work is a task's, so that a caller who goes away takes nobody else's request along.
    pub(crate) async fn take_in(self: &Arc<Self>, request: Request) -> Result<Answer> {
        let (reply, answer) = oneshot::channel();
        {
            let mut intake = lock(&self.intake);
            if intake.waiting.len() >= MAX_WAITING {
                return Err(Rejected::Busy.into());
            }
            intake.waiting.push_back(Waiting { request, reply });
            if intake.workers < MAX_WORKERS && intake.waiting.len() > intake.workers * WAITING_PER_WORKER {
                intake.workers += 1;
                tokio::spawn(self.clone().work_off_intake());
            }
        }
        answer.await.map_err(|_| Error::Transaction("the request was dropped".into()))?
    }

    async fn work_off_intake(self: Arc<Self>) {
        while let Some(group) = self.next_group() {
            let (requests, replies): (Vec<_>, Vec<_>) =
                group.into_iter().map(|one| (one.request, one.reply)).unzip();
            let answers: Vec<Option<Result<Answer>>> = match self.admit(&requests).await {
                Ok(answers) => answers.into_iter().map(|answer| answer.map(Ok)).collect(),
                Err(error) => requests.iter().map(|_| Some(Err(error.clone()))).collect(),
            };
            let (mut intake, mut again) = (lock(&self.intake), Vec::new());
            for ((request, reply), answer) in requests.into_iter().zip(replies).zip(answers) {
                intake.busy.remove(&request.account);
                match answer {
                    Some(answer) => drop(reply.send(answer)),
                    None => again.push(Waiting { request, reply }),
                }
            }
            intake.put_back(again);
        }
    }

    /// `None` ends the worker. What it leaves is for accounts in the hands of another, which will take it.
    fn next_group(&self) -> Option<Vec<Waiting>> {
        let mut intake = lock(&self.intake);
        let group = intake.take_group();
        intake.workers -= usize::from(group.is_empty());
        (!group.is_empty()).then_some(group)
    }
}
