//! The flows of the `mfa` account type.

use alloy_primitives::{Address, B256};
use alloy_sol_types::{SolStruct, eip712_domain};
use holdfast_api::{
    Answer, AnswerFactor, AskChallenge, Challenge, ChallengeFor, FinishFlow, Flow, FlowOutcome, Intent,
    KeyProof, Security, Session, StartFlow,
};
use holdfast_protocol::{Key, KeyImage, KeyKind, Proof, Role};
use serde_json::{Map, Value, json};

use crate::{Client, Error, SoftwareDevice};

alloy_sol_types::sol! {
    struct EnrolmentChange { bytes32 enrolment; uint32 version; string change; }
}

/// A flow that has been started.
pub struct OpenFlow<'a> {
    client: &'a Client,
    intent: Intent,
    /// As of the last answer.
    pub state: Flow,
}

impl Client {
    /// Without `email` the flow is the session's.
    pub async fn start_flow(&self, email: Option<&str>, intent: Intent) -> Result<OpenFlow<'_>, Error> {
        let request = StartFlow { email: email.map(String::from), intent };
        Ok(OpenFlow { client: self, state: self.post("mfa/flows", &request).await?, intent: request.intent })
    }

    pub async fn security(&self) -> Result<Security, Error> {
        self.get("mfa/security").await
    }
}

impl OpenFlow<'_> {
    /// With `enrol`, it is for the new factor.
    pub async fn challenge(&self, enrol: bool, factor: ChallengeFor) -> Result<Challenge, Error> {
        self.client
            .post("mfa/flows/challenge", &AskChallenge { flow: self.state.id.clone(), enrol, factor })
            .await
    }

    pub async fn answer(&mut self, enrol: bool, answer: Answer) -> Result<(), Error> {
        let request = AnswerFactor { flow: self.state.id.clone(), enrol, answer };
        self.state = self.client.post("mfa/flows/answer", &request).await?;
        Ok(())
    }

    /// Finishes a sign-up or a sign-in. It fails unless a new account has the keys that were asked for, the
    /// operator's Operations key, and one MFA and one Recovery key.
    pub async fn session(&self) -> Result<Session, Error> {
        let session = self.finish(None).await?.session.ok_or(Error::Dishonest("it gave no session"))?;
        if let Intent::SignUp { browser_key, rescue_key, recovery_address, .. } = self.intent {
            let first = self.client.checked_account(session.account).await?.0.first_keys;
            let of_nodes =
                |role| first.with_role(role).next().map(|key| Key::new(role, KeyKind::Frost, key.id));
            let (Some(mfa), Some(recovery)) = (of_nodes(Role::Mfa), of_nodes(Role::Recovery)) else {
                return Err(Error::Dishonest("it gave an account with no MFA or no Recovery key"));
            };
            let operations = Key::address(Role::Operations, self.client.config().await?.operations_key);
            let keys = [Key::new(Role::Browser, KeyKind::P256, browser_key), mfa, recovery, operations]
                .into_iter()
                .chain(rescue_key.map(|id| Key::address(Role::Rescue, id)))
                .chain(recovery_address.map(|id| Key::address(Role::RecoveryAddress, id)));
            if KeyImage::new(1, keys)? != first {
                return Err(Error::Dishonest("it gave an account with other keys than those of the sign-up"));
            }
        }
        Ok(session)
    }

    /// Finishes a request for a signature. The pair is what `Signature::new` takes.
    pub async fn signature(&self) -> Result<(Address, Proof), Error> {
        let signed = self.finish(None).await?.signature.ok_or(Error::Dishonest("it gave no signature"))?;
        Ok((signed.key, Proof::Signature(signed.proof)))
    }

    /// Finishes a change, with the points of `device` if there is one.
    pub async fn commit(&self, device: Option<&SoftwareDevice>) -> Result<(), Error> {
        let proof = device.map(|device| device.prove(self.change_digest()?)).transpose()?;
        self.finish(proof.map(|(key, proof)| KeyProof { key, proof: proof.body().to_vec().into() }))
            .await
            .map(drop)
    }

    async fn finish(&self, device: Option<KeyProof>) -> Result<FlowOutcome, Error> {
        self.client.post("mfa/flows/finish", &FinishFlow { flow: self.state.id.clone(), device }).await
    }

    /// Only for the change that was asked for. A new factor's id is the server's to choose.
    fn change_digest(&self) -> Result<B256, Error> {
        let progress = self.state.progress.clone();
        let (account, named) = (progress.and_then(|progress| Some((progress.account, progress.change?))))
            .ok_or(Error::Dishonest("it named no change for the device to sign"))?;
        let mut change: Map<String, Value> = serde_json::from_str(&named.change).unwrap_or_default();
        change.remove("id");
        if Value::Object(change) != json!(self.intent) {
            return Err(Error::Dishonest("it asked the device to sign another change"));
        }
        let typed =
            EnrolmentChange { enrolment: named.enrolment, version: named.version, change: named.change };
        let domain = eip712_domain!(name: "Holdfast key nodes", version: "1", verifying_contract: account,);
        Ok(typed.eip712_signing_hash(&domain))
    }
}
