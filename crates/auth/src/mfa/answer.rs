//! Judging an answer. Each kind does the same work whether or not there is such a user or such a factor.

use std::net::IpAddr;

use alloy_primitives::B256;
use holdfast_api::{Answer, AnswerFactor, AssertionCredential, Flow};
use holdfast_policy::FactorKind;
use holdfast_protocol::sign_in_challenge;

use super::factors::code::{Code, TRIES_PER_CODE};
use super::factors::social::Provider;
use super::factors::{Proved, Secret, Waiting, signer, totp};
use super::flow::FLOW_LIFETIME;
use super::limits::Attempt;
use super::{Mfa, MfaError, Result};
use crate::{AuthError, Expected, check_assertion, webauthn};

impl Mfa {
    pub async fn answer(&self, request: AnswerFactor, client: IpAddr, now: u64) -> Result<Flow> {
        let AnswerFactor { flow, enrol, answer } = request;
        let (mut flow, kind) = (self.open_flow(&flow, now).await?, kind_of(&answer));
        flow.state.admit(kind, enrol)?;
        let waiting = flow.state.challenges(enrol).remove(&kind);
        let mut counts: Vec<B256> = Vec::new();
        if let Some(Waiting::Code(code)) = &waiting {
            self.spend_try(code, now).await?;
            counts.extend(&code.counts);
        }
        // The other kinds cannot be guessed, so nobody can shut a user out of them.
        if matches!(kind, FactorKind::Password | FactorKind::Email | FactorKind::Sms | FactorKind::Totp) {
            counts.extend(self.spend(Attempt::Guess, kind, &flow, client, now).await?);
        }

        let mut counted = None;
        if enrol {
            flow.state.proved.insert(kind, self.prove_new(answer, waiting, now).await?);
        } else {
            let kept = self.factor(flow.state.account, kind).await?;
            let counter = self.prove(answer, waiting, kept.as_ref().map(|it| &it.secret), now).await?;
            let id = kept.ok_or(MfaError::WrongFactor)?.id;
            counted = counter.map(|counter| (id.clone(), counter));
            flow.state.passed.insert(kind, id);
        }
        // A code that was used before is a wrong guess like any other, so nothing is asked or shown before this.
        let mut write = self.store.write().await?;
        if let Some((id, counter)) = counted
            && !write.advance_factor_counter(&id, counter).await?
        {
            return Err(MfaError::WrongFactor);
        }
        for count in counts {
            write.refund_attempt(count).await?;
        }
        write.commit().await?;

        let user = match flow.state.account {
            Some(account) => Some(self.identify(&mut flow.state, account).await?),
            None => None,
        };
        self.save(self.store.write().await?, &flow, now).await?;
        flow.describe(user.as_ref())
    }

    async fn spend_try(&self, code: &Code, now: u64) -> Result<()> {
        let mut write = self.store.write().await?;
        if now >= code.expires_at
            || write.spend_attempt(code.id, now, FLOW_LIFETIME).await?.0 > TRIES_PER_CODE
        {
            return Err(MfaError::NoChallenge);
        }
        Ok(write.commit().await?)
    }

    /// Holds an answer against the enrolled factor. It gives the value that the factor's counter must rise to.
    async fn prove(
        &self,
        answer: Answer,
        waiting: Option<Waiting>,
        kept: Option<&Secret>,
        now: u64,
    ) -> Result<Option<u64>> {
        let counter = match (answer, waiting, kept) {
            (Answer::Password { password }, ..) => {
                let hash = if let Some(Secret::Password { hash }) = kept { Some(hash.clone()) } else { None };
                self.passwords.verify(&password, hash).await?.then_some(None)
            }
            (Answer::Totp { code }, _, Some(Secret::Totp { secret })) => {
                totp::step(secret, &code, now).map(Some)
            }
            (Answer::Passkey { credential }, Some(Waiting::Passkey { random }), Some(kept)) => {
                self.assertion_counter(&credential, &random, kept).map(Some)
            }
            (Answer::Totp { .. }, ..) | (Answer::Passkey { .. }, Some(_), _) => None,
            (Answer::NewPasskey { .. }, ..) => {
                return Err(MfaError::InvalidRequest("a new passkey needs `enrol`"));
            }
            // These show an address, a number, a signer or a subject, which must be the enrolled one.
            (answer, waiting, _) => {
                (Some(&self.prove_new(answer, waiting, now).await?.secret) == kept).then_some(None)
            }
        };
        counter.ok_or(MfaError::WrongFactor)
    }

    /// What an answer shows, taken alone.
    async fn prove_new(&self, answer: Answer, waiting: Option<Waiting>, now: u64) -> Result<Proved> {
        let (secret, counter) = match (answer, waiting) {
            (Answer::Password { password }, _) => {
                (Secret::Password { hash: self.passwords.hash(&password).await? }, 0)
            }
            (Answer::Email { code }, Some(Waiting::Code(sent))) => {
                (Secret::Email { address: sent.redeem(&code)? }, 0)
            }
            (Answer::Sms { code }, Some(Waiting::Code(sent))) => {
                (Secret::Sms { number: sent.redeem(&code)? }, 0)
            }
            (Answer::Totp { code }, Some(Waiting::Totp { secret })) => {
                let step = totp::step(&secret, &code, now).ok_or(MfaError::WrongFactor)?;
                (Secret::Totp { secret }, step)
            }
            (Answer::NewPasskey { credential }, Some(Waiting::Passkey { random })) => {
                let registered =
                    webauthn::check_registration(&self.auth.rp_id, &self.auth.origin, &random, &credential)
                        .map_err(AuthError::from)?;
                let (id, public_key) = (registered.credential_id.into(), registered.public_key);
                (Secret::Passkey { id, public_key }, registered.counter.into())
            }
            (Answer::Signer { signature }, Some(Waiting::Signer { address, chain_id, message })) => {
                let chain = self.chains.iter().find(|chain| chain.chain_id() == chain_id);
                (signer::verify(chain, address, &message, &signature).await?, 0)
            }
            (Answer::Social { code, state }, Some(Waiting::Social { provider, started })) => {
                let (issuer, subject) = self.provider(&provider)?.finish(started, code, &state).await?;
                (Secret::Social { provider, issuer, subject }, 0)
            }
            _ => return Err(MfaError::NoChallenge),
        };
        Ok(Proved { secret, counter })
    }

    fn assertion_counter(
        &self,
        credential: &AssertionCredential,
        random: &[u8; 32],
        kept: &Secret,
    ) -> Option<u64> {
        let Secret::Passkey { id, public_key } = kept else { return None };
        if webauthn::decode("credential id", &credential.id).ok()? != id[..] {
            return None;
        }
        let expected = Expected {
            rp_id: &self.auth.rp_id,
            origin: &self.auth.origin,
            challenge: &sign_in_challenge(random),
            public_key: &webauthn::cose_key(public_key),
        };
        Some(check_assertion(&expected, credential).ok()?.counter.into())
    }

    pub(super) fn provider(&self, name: &str) -> Result<&Provider> {
        self.providers.get(name).ok_or(MfaError::InvalidFactor("the operator has set up no such provider"))
    }
}

fn kind_of(answer: &Answer) -> FactorKind {
    match answer {
        Answer::Password { .. } => FactorKind::Password,
        Answer::Social { .. } => FactorKind::Social,
        Answer::Email { .. } => FactorKind::Email,
        Answer::Sms { .. } => FactorKind::Sms,
        Answer::Totp { .. } => FactorKind::Totp,
        Answer::Passkey { .. } | Answer::NewPasskey { .. } => FactorKind::Passkey,
        Answer::Signer { .. } => FactorKind::Signer,
    }
}
