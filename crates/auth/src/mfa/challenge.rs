//! What a factor needs before it can be answered. For a stranger, nothing in the reply depends on the user.

use std::net::IpAddr;

use holdfast_api::{AskChallenge, Challenge, ChallengeFor, Intent};
use holdfast_policy::FactorKind;
use holdfast_protocol::Signable;
use holdfast_store::Letter;

use super::factors::code::{CODE_LIFETIME, Code};
use super::factors::{Secret, Waiting, signer, sms, totp};
use super::flow::OpenFlow;
use super::limits::Attempt;
use super::{Mfa, MfaError, Result};
use crate::email::parse_address;
use crate::{AuthError, random, webauthn};

impl Mfa {
    /// It takes the place of the flow's earlier challenge of the same kind.
    pub async fn challenge(&self, request: AskChallenge, client: IpAddr, now: u64) -> Result<Challenge> {
        let AskChallenge { flow, enrol, factor } = request;
        let (mut flow, kind) = (self.open_flow(&flow, now).await?, kind_of(&factor));
        flow.state.admit(kind, enrol)?;
        let (waiting, challenge) = match factor {
            ChallengeFor::Email { to } | ChallengeFor::Sms { to } => {
                let new = new_recipient(&flow, kind, enrol, to)?;
                return self.send_code(flow, kind, new, client, now).await.map(|()| Challenge::Code);
            }
            ChallengeFor::Totp { .. } if !enrol => {
                return Err(MfaError::InvalidRequest("an enrolled authenticator needs no challenge"));
            }
            ChallengeFor::Totp { secret } => {
                let secret = secret.map_or_else(totp::new_secret, |typed| totp::parse_secret(&typed))?;
                let uri = totp::uri(&secret, &self.label(&flow).await?);
                (Waiting::Totp { secret: secret.clone() }, Challenge::TotpSecret { secret, uri })
            }
            ChallengeFor::Passkey if enrol => {
                let random = random()?;
                let options =
                    self.auth.creation_options(webauthn::encode(&random), &self.label(&flow).await?)?;
                (Waiting::Passkey { random }, Challenge::CreatePasskey { public_key: options })
            }
            ChallengeFor::Passkey => {
                let random = random()?;
                (
                    Waiting::Passkey { random },
                    Challenge::GetPasskey { public_key: self.auth.request_options(&random) },
                )
            }
            ChallengeFor::Signer { address, chain_id } => {
                let request =
                    signer::Request { address, chain_id, purpose: purpose(&flow.state.intent, enrol) };
                let message = request.message(&self.auth.origin, now, flow.state.expires_at)?;
                (
                    Waiting::Signer { address, chain_id, message: message.clone() },
                    Challenge::SignMessage { message },
                )
            }
            ChallengeFor::Social { provider } => {
                let (url, started) = self.provider(&provider)?.start().await?;
                (Waiting::Social { provider, started }, Challenge::Redirect { url })
            }
        };
        flow.state.challenges(enrol).insert(kind, waiting);
        self.save(self.store.write().await?, &flow, now).await?;
        Ok(challenge)
    }

    /// To `new`, or else to the enrolled address or number, if there is one.
    async fn send_code(
        &self,
        mut flow: OpenFlow,
        kind: FactorKind,
        new: Option<String>,
        client: IpAddr,
        now: u64,
    ) -> Result<()> {
        let gateway = match (kind, &self.sms) {
            (FactorKind::Sms, None) => return Err(MfaError::InvalidFactor("the operator has set up no SMS")),
            (FactorKind::Sms, Some(gateway)) => Some(gateway.clone()),
            _ => None,
        };
        let counts = self.spend(Attempt::Send(new.as_deref()), kind, &flow, client, now).await?;
        let (enrol, enrolled) = (new.is_some(), self.factor(flow.state.account, kind).await?);
        let recipient = new.or_else(|| enrolled.as_ref()?.secret.recipient().map(String::from));
        let code = Code::new(recipient.clone(), counts, now)?;
        let (purpose, minutes) = (purpose(&flow.state.intent, enrol), CODE_LIFETIME / 60);
        let text = format!(
            "Your Holdfast code is {}. It works for {minutes} minutes, to {purpose}. \
             Never share it. If you did not ask for it, ignore it.",
            code.digits
        );
        flow.state.challenges(enrol).insert(kind, Waiting::Code(code));

        let mut write = self.store.write().await?;
        if let (None, Some(recipient)) = (&gateway, recipient.clone()) {
            let (subject, body) = ("Your Holdfast code".into(), format!("{text}\n"));
            write.queue_letter(&Letter { recipient, subject, body, expires_at: now + CODE_LIFETIME }).await?;
        }
        self.save(write, &flow, now).await?;
        if let Some((gateway, number)) = gateway.zip(recipient) {
            let sending = async move { gateway.send(&number, &text).await };
            if flow.state.identified().is_some() {
                return sending.await;
            }
            // Waiting for it, or telling of its failure, would show that there is such a user.
            tokio::spawn(sending);
        }
        Ok(())
    }

    /// What an authenticator lists the new factor under.
    async fn label(&self, flow: &OpenFlow) -> Result<String> {
        let email = self.factor(flow.state.identified(), FactorKind::Email).await?;
        Ok(email.map(|factor| factor.secret).as_ref().and_then(Secret::label).unwrap_or_default())
    }
}

fn new_recipient(
    flow: &OpenFlow,
    kind: FactorKind,
    enrol: bool,
    to: Option<String>,
) -> Result<Option<String>> {
    let is_sign_up = matches!(flow.state.intent, Intent::SignUp { .. });
    match to {
        None if is_sign_up => Ok(flow.state.email.clone()),
        None if enrol => Err(MfaError::InvalidRequest("a new email or number needs `to`")),
        None => Ok(None),
        Some(_) if is_sign_up || !enrol => {
            Err(MfaError::InvalidRequest("`to` is only for the new email or number of `setFactor`"))
        }
        Some(to) if kind == FactorKind::Sms => sms::parse_number(&to).map(Some),
        Some(to) => Ok(Some(parse_address(&to).ok_or(AuthError::InvalidEmail)?)),
    }
}

/// Shown with a code or a wallet's prompt, so that a user who is asked for something else can notice.
fn purpose(intent: &Intent, enrol: bool) -> String {
    match intent {
        Intent::SignUp { .. } => "sign up".into(),
        Intent::SignIn => "sign in".into(),
        Intent::Sign { message, .. } => match **message {
            Signable::Operation { .. } => "approve a transaction, which may move funds".into(),
            Signable::UserOperation { .. } => "approve a transaction, which may move funds".into(),
            Signable::Grant { .. } => "let a delegated key act for 30 days, which may move funds".into(),
            Signable::PersonalSign { .. } | Signable::TypedDataSign { .. } => {
                "sign a message for another app, which may let it move funds".into()
            }
            Signable::Proposal { .. } => "start a recovery to a new device".into(),
            _ => "approve a change to your account".into(),
        },
        Intent::SetFactor { kind } if enrol => format!("confirm your new {kind}"),
        Intent::SetFactor { kind } => format!("set a new {kind} for your account"),
        Intent::RemoveFactor { kind } => format!("remove the {kind} from your account"),
        Intent::PinPolicy { .. } | Intent::RestorePolicy => "change your security policy".into(),
    }
}

fn kind_of(factor: &ChallengeFor) -> FactorKind {
    match factor {
        ChallengeFor::Email { .. } => FactorKind::Email,
        ChallengeFor::Sms { .. } => FactorKind::Sms,
        ChallengeFor::Totp { .. } => FactorKind::Totp,
        ChallengeFor::Passkey => FactorKind::Passkey,
        ChallengeFor::Signer { .. } => FactorKind::Signer,
        ChallengeFor::Social { .. } => FactorKind::Social,
    }
}
