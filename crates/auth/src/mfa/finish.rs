//! The end of a flow: a session, a signature or a change.

use alloy_primitives::{Address, B256};
use holdfast_api::{FinishFlow, FlowOutcome, Intent, KeyProof};
use holdfast_keys::{Change, Credentials, DeviceProof};
use holdfast_policy::{FactorKind, Factors};
use holdfast_protocol::RECOVERY_DELAY;
use holdfast_store::Letter;

use super::flow::{State, new_id};
use super::user::{Enrolled, purpose};
use super::{Mfa, MfaError, Result};
use crate::{SESSION_LIFETIME, SessionToken};

/// With the cookie's value, if the outcome is a session.
pub type Finished = (FlowOutcome, Option<SessionToken>);

impl Mfa {
    /// A flow that fails here stays open. `session` is the caller's, which a change of credentials spares.
    pub async fn finish_flow(
        &self,
        request: FinishFlow,
        session: Option<&SessionToken>,
        now: u64,
    ) -> Result<Finished> {
        let mut flow = self.open_flow(&request.flow, now).await?;
        if let Some(factor) = flow.state.to_enrol().first() {
            return Err(MfaError::NotProved(*factor));
        }
        self.claim(&mut flow).await?;
        let finished =
            self.conclude(&mut flow.state, request.device, session.map(SessionToken::hash), now).await;
        if finished.is_err() {
            self.save(self.store.write().await?, &flow, now).await?;
        }
        finished
    }

    async fn conclude(
        &self,
        state: &mut State,
        device: Option<KeyProof>,
        session: Option<B256>,
        now: u64,
    ) -> Result<Finished> {
        if matches!(state.intent, Intent::SignUp { .. }) {
            return self.open_session(self.sign_up(state, now).await?, now).await;
        }
        let account = state.identified().ok_or(MfaError::Unidentified)?;
        let user = self.identify(state, account).await?;
        self.check_intent(state, &user).await?;
        // The nodes check the device. No node sees a sign-in, so there it counts for nothing.
        let (action, digest) = state.request(&user);
        let device = device.filter(|_| digest.is_some());
        if let Some(shortfall) = state.shortfall(&user, device.is_some())? {
            return Err(shortfall.into());
        }
        let Some(digest) = digest else { return self.open_session(account, now).await };

        let device = match device {
            Some(device) if state.shortfall(&user, false)?.is_some() => {
                Some(Box::new(self.device_proof(account, device).await?))
            }
            _ => None,
        };
        let token = self.attest(&user.guard.user, (action, digest), &state.passed, now).await?;
        let credentials = Credentials::Attestation { token, device };
        let mut outcome = FlowOutcome::default();
        if let Intent::Sign { key, message } = &state.intent {
            let (key, proof) =
                self.nodes.sign(user.enrolment.id(), purpose(*key), message, &credentials).await?;
            outcome.signature = Some(KeyProof { key, proof: proof.body().to_vec().into() });
        } else if let Some(change) = state.change() {
            self.change(state, &user, (&change, &credentials), session, now).await?;
        }
        Ok((outcome, None))
    }

    async fn open_session(&self, account: Address, now: u64) -> Result<Finished> {
        let token = SessionToken(new_id()?);
        let mut write = self.store.write().await?;
        write.open_mfa_session(token.hash(), account, now, now + u64::from(SESSION_LIFETIME)).await?;
        write.commit().await?;
        let session = self.auth.session(&token, now).await?;
        Ok((FlowOutcome { session: Some(session), signature: None }, Some(token)))
    }

    async fn device_proof(&self, account: Address, KeyProof { key, proof }: KeyProof) -> Result<DeviceProof> {
        let (account, deployment) = (self.ledger.account(account).await?, &self.auth.deployment);
        let (factory, startup) = (deployment.factory, deployment.startup);
        Ok(DeviceProof {
            key,
            proof,
            factory,
            startup,
            first_keys: account.first_keys,
            updates: account.updates,
        })
    }

    async fn change(
        &self,
        state: &State,
        user: &Enrolled,
        (change, credentials): (&Change, &Credentials),
        session: Option<B256>,
        now: u64,
    ) -> Result<()> {
        let (account, new) = (user.enrolment.account, state.proved.values().next());
        let email = self.factor(Some(account), FactorKind::Email).await?;
        // Kept first, so that the nodes never hold a factor whose secret a crash has lost.
        if let Some(proved) = new {
            let (mut write, version) = (self.store.write().await?, user.enrolment.version.saturating_add(1));
            self.keep_factor(&mut write, account, (&state.new_factor, proved), Some(version), now).await?;
            write.commit().await?;
        }
        let changed = Enrolled::new(self.nodes.change(user.enrolment.id(), change, credentials).await?)?;
        self.follow(&user.row(), &changed).await?;

        let mut write = self.store.write().await?;
        if let Change::SetFactor { kind, .. } | Change::RemoveFactor { kind } = change
            && Factors::BASIC.has(kind.factor())
        {
            write.end_other_mfa_sessions(account, session).await?;
        }
        if let Some(address) = new.and_then(|proved| proved.secret.email()) {
            write.replace_email(account, Some(address)).await?;
        }
        if let Some(recipient) = email.as_ref().and_then(|factor| factor.secret.email()) {
            write.queue_letter(&notice(recipient, account, change, now)).await?;
        }
        Ok(write.commit().await?)
    }
}

fn notice(recipient: &str, account: Address, change: &Change, now: u64) -> Letter {
    let what = match change {
        Change::SetFactor { kind, .. } => format!("A new factor was set: {kind}"),
        Change::RemoveFactor { kind } => format!("A factor was removed: {kind}"),
        _ => "Another security policy was pinned".into(),
    };
    Letter {
        recipient: recipient.into(),
        subject: "Your Holdfast security settings changed".into(),
        body: format!(
            "{what}.\nThe account is {account}.\n\n\
             If that was not you, sign in now, change your password, and check the\n\
             account's methods, its devices and any recovery in progress.\n"
        ),
        expires_at: now + RECOVERY_DELAY,
    }
}
