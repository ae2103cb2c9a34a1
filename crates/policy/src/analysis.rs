//! A search of all that someone can do with some of a user's factors.

use std::collections::VecDeque;
use std::fmt;

use serde::Serialize;

use crate::{Action, Factor, Factors, Policy};

/// A factor, with the three MFA methods as one: the rules do not tell them apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Artefact {
    Device,
    Credentials,
    Email,
    Signer,
    Mfa,
}

/// As in JSON.
impl fmt::Display for Artefact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The minimal states for a user with these methods.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Analysis {
    pub mfa_methods: usize,
    pub signer: bool,
    /// What a thief needs, to get a signature from the MFA or Recovery key.
    pub hack_states: Vec<Vec<Artefact>>,
    /// What the owner must lose, to get none.
    pub loss_states: Vec<Vec<Artefact>>,
    /// In the order of `hack_states`.
    pub hack_paths: Vec<HackPath>,
    /// In the order of `loss_states`.
    pub loss_paths: Vec<LossPath>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct HackPath {
    /// A shortest way to a signature.
    pub steps: Vec<Action>,
    /// With the device a thief withdraws at once. Without it they propose a Browser key and wait 7 days.
    pub immediate: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct LossPath {
    /// As far as the owner gets.
    pub steps: Vec<Action>,
    /// What they hold by then.
    pub holds: Vec<Artefact>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct State<'a> {
    policy: &'a Policy,
    methods: Factors,
    held: Factors,
}

impl Policy {
    /// One entry for each of the eight sets of methods that a user can have, by level.
    pub fn analyze(&self) -> Vec<Analysis> {
        let sets =
            [(0, false), (1, false), (0, true), (1, true), (2, false), (2, true), (3, false), (3, true)];
        sets.into_iter().map(|(mfa_methods, signer)| self.analyze_one(mfa_methods, signer)).collect()
    }

    fn analyze_one(&self, mfa_methods: usize, signer: bool) -> Analysis {
        let methods: Factors =
            Factors::MFA_METHODS.iter().take(mfa_methods).chain(signer.then_some(Factor::Signer)).collect();
        let all = methods.plus(Factors::BASIC);
        let search = |held| State { policy: self, methods, held }.search();
        let stolen = distinct(all.minimal_subsets(|stolen| search(stolen).0.can(Action::Sign)));
        let lost = distinct(all.minimal_subsets(|lost| !search(all.minus(lost)).0.can(Action::Sign)));

        let hack_path = |stolen: &Factors| {
            let mut steps = search(*stolen).1;
            steps.push(Action::Sign);
            HackPath { steps, immediate: stolen.has(Factor::Device) }
        };
        let loss_path = |lost: &Factors| {
            let (end, steps) = search(all.minus(*lost));
            LossPath { steps, holds: artefacts(&end.held) }
        };
        Analysis {
            mfa_methods,
            signer,
            hack_states: stolen.iter().map(artefacts).collect(),
            loss_states: lost.iter().map(artefacts).collect(),
            hack_paths: stolen.iter().map(hack_path).collect(),
            loss_paths: lost.iter().map(loss_path).collect(),
        }
    }
}

impl State<'_> {
    fn can(&self, action: Action) -> bool {
        self.policy.permits(action, self.methods, self.held)
    }

    /// The nearest state that can sign, or else the furthest of all, with the way there.
    fn search(self) -> (Self, Vec<Action>) {
        let mut seen = vec![self];
        let mut queue = VecDeque::new();
        let (mut state, mut steps) = (self, Vec::new());
        loop {
            if !steps.contains(&Action::LogIn) && state.can(Action::LogIn) {
                steps.push(Action::LogIn);
            }
            if state.can(Action::Sign) {
                return (state, steps);
            }
            for (action, next) in state.moves() {
                if !seen.contains(&next) && state.can(action) {
                    seen.push(next);
                    queue.push_back((next, [&steps[..], &[action]].concat()));
                }
            }
            match queue.pop_front() {
                Some(next) => (state, steps) = next,
                None => return (state, steps),
            }
        }
    }

    /// Every change of an enrolment. Whoever sets a factor then holds it.
    fn moves(self) -> Vec<(Action, Self)> {
        let holding = |factor| Self { held: self.held.with(factor), ..self };
        let mut moves = vec![
            (Action::ResetPassword, holding(Factor::Credentials)),
            (Action::ChangeEmail, holding(Factor::Email)),
        ];
        for method in Factors::METHODS.iter() {
            if self.methods.has(method) {
                let action =
                    if method == Factor::Signer { Action::ChangeSigner } else { Action::ReplaceMethod };
                let (methods, held) = (self.methods.without(method), self.held.without(method));
                moves.extend([
                    (action, holding(method)),
                    (Action::RemoveMethod, Self { methods, held, ..self }),
                ]);
            } else {
                moves.push((
                    Action::AddMethod,
                    Self { methods: self.methods.with(method), ..holding(method) },
                ));
            }
        }
        moves.extend(Policy::ALL.iter().map(|policy| (Action::ChangePolicy, Self { policy, ..self })));
        moves
    }
}

fn artefacts(factors: &Factors) -> Vec<Artefact> {
    let artefact = |factor| match factor {
        Factor::Device => Artefact::Device,
        Factor::Credentials => Artefact::Credentials,
        Factor::Email => Artefact::Email,
        Factor::Signer => Artefact::Signer,
        Factor::Sms | Factor::Totp | Factor::Passkey => Artefact::Mfa,
    };
    factors.iter().map(artefact).collect()
}

/// One of each group of sets that differ only in which MFA methods they have.
fn distinct(mut sets: Vec<Factors>) -> Vec<Factors> {
    sets.sort_by_key(|set| (set.count(), artefacts(set)));
    sets.dedup_by_key(|set| artefacts(set));
    sets
}
