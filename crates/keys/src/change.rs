//! The ways in which an enrolment can change.

use std::collections::BTreeMap;

use alloy_primitives::B256;
use holdfast_policy::{Action, Factor, FactorKind};
use serde::{Deserialize, Serialize};

use crate::{Enrolment, FactorGuard, Guard, Refusal, User};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "camelCase", deny_unknown_fields)]
pub enum Change {
    /// Adds a factor, or replaces the one of its kind.
    SetFactor {
        kind: FactorKind,
        id: String,
    },
    RemoveFactor {
        kind: FactorKind,
    },
    PinPolicy {
        policy: B256,
    },
    /// Goes back to the policy before the pinned one.
    RestorePolicy,
    /// Moves to another issuer, whose ids for the factors are its own.
    MoveIssuer {
        user: User,
        factors: BTreeMap<FactorKind, String>,
    },
    RevokeSetupKey,
}

impl FactorGuard {
    /// The rule that a change falls under.
    pub fn action_for(&self, change: &Change) -> Action {
        let (kind, removes) = match change {
            Change::SetFactor { kind, .. } => (kind, false),
            Change::RemoveFactor { kind } => (kind, true),
            _ => return Action::ChangePolicy,
        };
        match kind.factor() {
            Factor::Credentials => Action::ResetPassword,
            Factor::Email => Action::ChangeEmail,
            _ if removes => Action::RemoveMethod,
            _ if !self.factors.contains_key(kind) => Action::AddMethod,
            Factor::Signer => Action::ChangeSigner,
            _ => Action::ReplaceMethod,
        }
    }

    fn apply(&mut self, change: Change) -> Result<(), Refusal> {
        match change {
            Change::SetFactor { kind, id } => drop(self.factors.insert(kind, id)),
            Change::RemoveFactor { kind } => {
                self.factors
                    .remove(&kind)
                    .ok_or_else(|| Refusal::invalid(format_args!("no {kind} is enrolled")))?;
            }
            Change::PinPolicy { policy } if policy == self.policy => {
                return Err(Refusal::invalid("that policy is pinned already"));
            }
            Change::PinPolicy { policy } => (self.previous_policy, self.policy) = (Some(self.policy), policy),
            Change::RestorePolicy => {
                let previous = self.previous_policy.take();
                self.policy = previous.ok_or_else(|| Refusal::invalid("there is no previous policy"))?;
            }
            Change::MoveIssuer { user, factors } => (self.user, self.factors) = (user, factors),
            Change::RevokeSetupKey => return Err(Refusal::invalid("there is no set-up credential")),
        }
        Ok(())
    }
}

impl Enrolment {
    /// The next version. Whether anyone may make the change is not asked here.
    pub fn after(&self, change: &Change, changed_at: u64) -> Result<Self, Refusal> {
        let mut guard = self.guard.clone();
        match (&mut guard, change) {
            (Guard::Factors(guard), _) => guard.apply(change.clone())?,
            (Guard::Passkey(guard), Change::RevokeSetupKey) if guard.setup_key.is_some() => {
                guard.setup_key = None
            }
            _ => return Err(Refusal::invalid("the change does not apply to this enrolment")),
        }
        guard.validate()?;
        let version =
            self.version.checked_add(1).ok_or_else(|| Refusal::invalid("it has changed too often"))?;
        Ok(Self { version, changed_at, guard, ..self.clone() })
    }
}
