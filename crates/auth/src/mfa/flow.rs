//! A flow is for one action and one digest, and gathers the factors for it.

use std::collections::BTreeMap;

use alloy_primitives::{Address, B256, Bytes};
use holdfast_api::{EnrolmentChange, Flow, Intent, Progress, StartFlow};
use holdfast_keys::{Change, Refusal, is_for};
use holdfast_policy::{Action, Activity, Factor, FactorKind, Factors, Shortfall};
use holdfast_store::Write;
use serde::{Deserialize, Serialize};

use super::factors::{Proved, Waiting};
use super::user::{Enrolled, purpose};
use super::{Mfa, MfaError, Result};
use crate::email::parse_address;
use crate::{AuthError, random, webauthn};

/// In seconds.
pub const FLOW_LIFETIME: u64 = 15 * 60;

/// Each factor that has passed, with its id. A map, so one that is sent twice counts once.
pub type Passed = BTreeMap<FactorKind, String>;

#[derive(Serialize, Deserialize)]
pub struct State {
    pub intent: Intent,
    pub expires_at: u64,
    /// As it was typed, with its keyed hash. A session's flow has neither.
    pub email: Option<String>,
    pub lookup: B256,
    /// Absent at sign-up, and for an email that is nobody's. No reply may show that until `version` is set.
    pub account: Option<Address>,
    /// The enrolment's, from when a factor or the session showed who is asking. It fixes a change's digest.
    pub version: Option<u32>,
    pub passed: Passed,
    pub waiting: BTreeMap<FactorKind, Waiting>,
    /// The same for new factors.
    pub proved: BTreeMap<FactorKind, Proved>,
    pub enrolling: BTreeMap<FactorKind, Waiting>,
    /// The id of the factor that `setFactor` sets.
    pub new_factor: String,
}

/// A flow as it was read. It can be written back only if no other request has done so since.
pub struct OpenFlow {
    id: String,
    stored: Option<Bytes>,
    pub state: State,
}

pub fn new_id() -> Result<String> {
    Ok(webauthn::encode(&random::<32>()?))
}

impl State {
    pub fn identified(&self) -> Option<Address> {
        self.version.and(self.account)
    }

    pub fn change(&self) -> Option<Change> {
        match self.intent {
            Intent::SetFactor { kind } => Some(Change::SetFactor { kind, id: self.new_factor.clone() }),
            Intent::RemoveFactor { kind } => Some(Change::RemoveFactor { kind }),
            Intent::PinPolicy { policy } => Some(Change::PinPolicy { policy }),
            Intent::RestorePolicy => Some(Change::RestorePolicy),
            Intent::SignUp { .. } | Intent::SignIn | Intent::Sign { .. } => None,
        }
    }

    /// The action, and the digest unless it is a sign-in.
    pub fn request(&self, user: &Enrolled) -> (Action, Option<B256>) {
        match (&self.intent, self.change()) {
            (_, Some(change)) => {
                (user.guard.action_for(&change), Some(user.enrolment.change_digest(&change)))
            }
            (Intent::Sign { message, .. }, _) => (Action::Sign, Some(message.digest(user.enrolment.account))),
            _ => (Action::LogIn, None),
        }
    }

    pub fn shortfall(&self, user: &Enrolled, with_device: bool) -> Result<Option<Shortfall>> {
        let passed = self.passed.keys().map(|kind| kind.factor());
        let shown: Factors = passed.chain(with_device.then_some(Factor::Device)).collect();
        Ok(user.guard.pinned()?.decide(self.request(user).0, user.guard.enrolled(), shown).err())
    }

    pub fn to_enrol(&self) -> Vec<Factor> {
        let needed = match self.intent {
            Intent::SignUp { .. } => vec![Factor::Credentials, Factor::Email],
            Intent::SetFactor { kind } => vec![kind.factor()],
            _ => Vec::new(),
        };
        needed.into_iter().filter(|factor| !self.proved.keys().any(|kind| kind.factor() == *factor)).collect()
    }

    /// Refuses a step that has no place in this flow.
    pub fn admit(&self, kind: FactorKind, enrol: bool) -> Result<()> {
        // The id may be handed to another page to finish the flow, which must not swap what was proved.
        if enrol && self.proved.keys().any(|proved| proved.factor() == kind.factor()) {
            return Err(MfaError::InvalidRequest("the flow has that new factor already"));
        }
        match self.intent {
            Intent::SignUp { .. } if enrol && Factors::BASIC.has(kind.factor()) => Ok(()),
            Intent::SignUp { .. } => Err(MfaError::InvalidRequest(
                "a sign-up takes an email code, and a password or a social sign-in, all with `enrol`",
            )),
            _ if !enrol => Ok(()),
            Intent::SetFactor { kind: wanted } if wanted == kind => {
                self.identified().map(drop).ok_or(MfaError::Unidentified)
            }
            _ => Err(MfaError::InvalidRequest("this flow does not enrol a factor of that kind")),
        }
    }

    pub fn challenges(&mut self, enrol: bool) -> &mut BTreeMap<FactorKind, Waiting> {
        if enrol { &mut self.enrolling } else { &mut self.waiting }
    }
}

impl Mfa {
    /// `session` is the account that is signed in, which counts only if the request names no email.
    pub async fn start_flow(&self, request: StartFlow, session: Option<Address>, now: u64) -> Result<Flow> {
        let StartFlow { email, intent } = request;
        let email = email.map(|text| parse_address(&text).ok_or(AuthError::InvalidEmail)).transpose()?;
        let lookup = email.as_deref().map(|email| self.vault.email_lookup(email)).unwrap_or_default();
        let account = match (&intent, &email) {
            (Intent::SignUp { .. }, None) => return Err(MfaError::InvalidRequest("a sign-up needs `email`")),
            (Intent::SignUp { .. }, Some(_)) => self.check_sign_up(&intent).await.map(|_| None)?,
            (_, Some(_)) => self.store.mfa_account(lookup).await?,
            (_, None) => Some(session.ok_or(AuthError::NotSignedIn)?),
        };
        let by_session = account.filter(|_| email.is_none());
        let state = State {
            intent,
            expires_at: now + FLOW_LIFETIME,
            email,
            lookup,
            account,
            version: None,
            passed: Passed::new(),
            waiting: BTreeMap::new(),
            proved: BTreeMap::new(),
            enrolling: BTreeMap::new(),
            new_factor: new_id()?,
        };
        let mut flow = OpenFlow { id: new_id()?, stored: None, state };
        let user = match by_session {
            Some(account) => Some(self.identify(&mut flow.state, account).await?),
            None => None,
        };
        self.save(self.store.write().await?, &flow, now).await?;
        flow.describe(user.as_ref())
    }

    /// Reads the enrolment for a flow whose user has shown who they are, and holds the flow against it.
    pub(super) async fn identify(&self, state: &mut State, account: Address) -> Result<Enrolled> {
        let user = self.enrolled(account).await?;
        if state.passed.iter().any(|(kind, id)| user.guard.factors.get(kind) != Some(id)) {
            return Err(MfaError::UnknownFlow);
        }
        match state.version.replace(user.enrolment.version) {
            Some(version) if version != user.enrolment.version => return Err(MfaError::UnknownFlow),
            Some(_) => {}
            None => self.check_intent(state, &user).await?,
        }
        Ok(user)
    }

    /// Refuses, before more factors are spent on it, what could not succeed.
    pub(super) async fn check_intent(&self, state: &State, user: &Enrolled) -> Result<()> {
        if let Some(change) = state.change() {
            user.enrolment.after(&change, 0)?;
        }
        match &state.intent {
            Intent::Sign { key, message } if !is_for(&user.enrolment.key(purpose(*key))?, message) => {
                Err(Refusal::WrongPurpose.into())
            }
            Intent::RemoveFactor { kind } if Factors::METHODS.has(kind.factor()) => {
                self.enforce(user.enrolment.account, Activity::RemoveMethod).await
            }
            _ => Ok(()),
        }
    }

    pub(super) async fn open_flow(&self, id: &str, now: u64) -> Result<OpenFlow> {
        let stored = self.store.flow(self.flow_hash(id), now).await?.ok_or(MfaError::UnknownFlow)?;
        let state = self.vault.open(&format!("flow {id}"), &stored)?;
        Ok(OpenFlow { id: id.into(), stored: Some(stored), state })
    }

    /// Commits `write` with the flow's new state.
    pub(super) async fn save(&self, mut write: Write, flow: &OpenFlow, now: u64) -> Result<()> {
        let hash = self.flow_hash(&flow.id);
        if let Some(stored) = &flow.stored
            && !write.take_flow(hash, stored).await?
        {
            return Err(MfaError::UnknownFlow);
        }
        let sealed = self.vault.seal(&format!("flow {}", flow.id), &flow.state)?;
        write.put_flow(hash, &sealed, now, flow.state.expires_at).await?;
        Ok(write.commit().await?)
    }

    /// Removes the flow, so that only one request finishes it. Saving it puts it back.
    pub(super) async fn claim(&self, flow: &mut OpenFlow) -> Result<()> {
        let (mut write, stored) = (self.store.write().await?, flow.stored.take().unwrap_or_default());
        if !write.take_flow(self.flow_hash(&flow.id), &stored).await? {
            return Err(MfaError::UnknownFlow);
        }
        Ok(write.commit().await?)
    }

    fn flow_hash(&self, id: &str) -> B256 {
        self.vault.hash(&format!("flow {id}"))
    }
}

impl OpenFlow {
    pub fn describe(&self, user: Option<&Enrolled>) -> Result<Flow> {
        Ok(Flow {
            id: self.id.clone(),
            expires_at: self.state.expires_at,
            passed: self.state.passed.keys().copied().collect(),
            to_enrol: self.state.to_enrol(),
            progress: user.map(|user| self.progress(user)).transpose()?,
        })
    }

    fn progress(&self, user: &Enrolled) -> Result<Progress> {
        let (enrolment, (action, digest)) = (&user.enrolment, self.state.request(user));
        let shortfall = self.state.shortfall(user, false)?;
        let change = self.state.change().map(|change| serde_json::to_string(&change));
        Ok(Progress {
            account: enrolment.account,
            action,
            digest,
            enrolled: user.guard.factors.keys().copied().collect(),
            satisfied: shortfall.is_none(),
            enough: shortfall.into_iter().flat_map(|it| it.enough).map(Vec::from).collect(),
            change: (change.transpose().map_err(MfaError::internal)?).map(|change| EnrolmentChange {
                enrolment: enrolment.id(),
                version: enrolment.version,
                change,
            }),
        })
    }
}
