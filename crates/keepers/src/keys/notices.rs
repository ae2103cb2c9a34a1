//! What a user is told about the account's keys.

use holdfast_api::{KeyStatus, NotificationKind as Kind};
use holdfast_protocol::{KeyUpdate, Role};
use holdfast_store::Notice;

use super::Picture;
use super::timeline::Step;

impl Picture<'_> {
    /// About all that any chain has taken, whether or not the main history has it, and about each fork.
    pub(super) fn notices(&self) -> Vec<Notice> {
        let mut notices = Vec::new();
        for on in &self.chains {
            let chain_id = on.chain.id;
            for step in &on.timeline.steps {
                notices.extend(about(step, chain_id, on.ready_at.get(&step.id).copied()));
            }
            if self.status(on) == KeyStatus::Diverged {
                let state = on.timeline.steps.last().map(|step| step.id).unwrap_or_default();
                let subject = format!("{chain_id} diverged at {state}");
                notices.push(Notice {
                    subject,
                    kind: Kind::KeysDiverged,
                    chain_id,
                    proposal: None,
                    ready_at: None,
                });
            }
        }
        notices
    }
}

pub(super) fn about(step: &Step, chain_id: u64, ready_at: Option<u64>) -> Vec<Notice> {
    let notice =
        |kind, proposal| Notice { subject: step.id.to_string(), kind, chain_id, proposal, ready_at: None };
    match &step.update {
        KeyUpdate::Proposal { .. } => {
            vec![Notice { ready_at, ..notice(Kind::RecoveryStarted, Some(step.id)) }]
        }
        KeyUpdate::Rejection { proposal, .. } => vec![notice(Kind::RecoveryRejected, Some(*proposal))],
        KeyUpdate::Activation { proposal, .. } | KeyUpdate::Completion { proposal, .. } => {
            vec![notice(Kind::RecoveryCompleted, Some(*proposal))]
        }
        KeyUpdate::Change { keys, signature, .. } => {
            let before = signature.keys();
            let listed = keys.only_in(before).filter(|key| key.role == Role::Allowlisted).count();
            let differences = keys.only_in(before).chain(before.only_in(keys)).count();
            let mut notices = Vec::new();
            if listed > 0 {
                let subject = format!("{} lists", step.id);
                notices.push(Notice { subject, ..notice(Kind::AddressAllowlisted, None) });
            }
            if listed == 0 || listed < differences || keys.threshold != before.threshold {
                notices.push(notice(Kind::KeysChanged, None));
            }
            notices
        }
    }
}
