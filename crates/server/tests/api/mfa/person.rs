//! Someone with an `mfa` account, and all that they could prove.

use alloy::primitives::{Address, B256, keccak256};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use holdfast_api::{Answer, Challenge, ChallengeFor, Intent, NodeKey, OperationState};
use holdfast_client::{Client, Error, OpenFlow, SoftwareDevice, SoftwarePasskey, SoftwareTotp};
use holdfast_devnet::keys;
pub use holdfast_policy::FactorKind::{self, Email, Passkey, Password, Signer, Sms, Social, Totp};
use holdfast_protocol::{Authority, Call, Key, KeyUpdate, Operation, Proof, Role, Signable, Signature};
use tokio::sync::Mutex;

use super::site::Site;
use crate::provider;
use crate::user::{RECIPIENT, RECOVERY_ADDRESS, usdc};
use crate::world::{L2, PATIENCE, SIGNER, eventually};

pub const LOGIN: &[FactorKind] = &[Password, Email];

/// One factor of each kind, enrolled or not.
pub struct Holdings {
    pub name: String,
    pub email: String,
    pub password: String,
    pub number: String,
    pub totp_secret: String,
    pub totp: Mutex<SoftwareTotp>,
    pub passkey: SoftwarePasskey,
    pub wallet: PrivateKeySigner,
}

pub struct Person {
    pub client: Client,
    pub account: Address,
    pub device: SoftwareDevice,
    pub has: Holdings,
}

impl Holdings {
    pub fn of(name: &str) -> Self {
        let seed = keccak256(name);
        let totp_secret: String = seed.iter().map(|byte| char::from(b'A' + byte % 26)).collect();
        let mut passkey = SoftwarePasskey::new("sign.localhost", SIGNER).unwrap();
        passkey.counter = None;
        Self {
            name: name.into(),
            email: format!("{name}@example.com"),
            password: format!("the password of {name}"),
            number: format!("+447700900{:03}", seed[0]),
            totp: Mutex::new(SoftwareTotp::new(&totp_secret).unwrap()),
            totp_secret,
            passkey,
            wallet: keys::named(name),
        }
    }

    /// Asks for the challenge and makes the right answer, which it does not send.
    pub async fn answer(
        &self,
        client: &Client,
        flow: &OpenFlow<'_>,
        kind: FactorKind,
        enrol: bool,
    ) -> Answer {
        let ask = async |factor| flow.challenge(enrol, factor).await.unwrap();
        let code = async |recipient: &str, factor| {
            let earlier = client.codes_sent_to(recipient).await.unwrap().len();
            ask(factor).await;
            eventually(async || client.codes_sent_to(recipient).await.unwrap().into_iter().rev().nth(earlier))
                .await
        };
        // A sign-up has no progress, and names its email at the start.
        let to = |new: &String| (enrol && flow.state.progress.is_some()).then(|| new.clone());
        match kind {
            Password => Answer::Password { password: self.password.clone() },
            Email => {
                Answer::Email { code: code(&self.email, ChallengeFor::Email { to: to(&self.email) }).await }
            }
            Sms => Answer::Sms { code: code(&self.number, ChallengeFor::Sms { to: to(&self.number) }).await },
            Totp => {
                if enrol {
                    ask(ChallengeFor::Totp { secret: Some(self.totp_secret.clone()) }).await;
                }
                Answer::Totp { code: self.totp.lock().await.next_code().await }
            }
            Passkey => match ask(ChallengeFor::Passkey).await {
                Challenge::CreatePasskey { public_key } => {
                    Answer::NewPasskey { credential: self.passkey.register(&public_key).unwrap() }
                }
                Challenge::GetPasskey { public_key } => {
                    Answer::Passkey { credential: self.passkey.clone().sign_in(&public_key).unwrap() }
                }
                other => panic!("{other:?}"),
            },
            Signer => {
                let message = message_for(flow, enrol, self.wallet.address()).await;
                Answer::Signer {
                    signature: self.wallet.sign_message_sync(message.as_bytes()).unwrap().as_bytes().into(),
                }
            }
            Social => {
                let (code, state) = provider::visit(&provider_url(flow, enrol).await, &self.name).await;
                Answer::Social { code, state }
            }
        }
    }

    pub async fn give(
        &self,
        client: &Client,
        flow: &mut OpenFlow<'_>,
        kinds: &[FactorKind],
        enrol: bool,
    ) -> Result<(), Error> {
        for kind in kinds {
            let answer = self.answer(client, flow, *kind, enrol).await;
            flow.answer(enrol, answer).await?;
        }
        Ok(())
    }

    pub fn sign_up(&self, device: &SoftwareDevice) -> Intent {
        let (rescue_key, recovery_address) = (Some(keys::named("rescue").address()), Some(RECOVERY_ADDRESS));
        Intent::SignUp {
            username: self.name.clone(),
            browser_key: device.key().id,
            rescue_key,
            recovery_address,
        }
    }
}

pub async fn message_for(flow: &OpenFlow<'_>, enrol: bool, address: Address) -> String {
    match flow.challenge(enrol, ChallengeFor::Signer { address, chain_id: L2 }).await.unwrap() {
        Challenge::SignMessage { message } => message,
        other => panic!("{other:?}"),
    }
}

pub async fn provider_url(flow: &OpenFlow<'_>, enrol: bool) -> String {
    match flow.challenge(enrol, ChallengeFor::Social { provider: provider::NAME.into() }).await.unwrap() {
        Challenge::Redirect { url } => url,
        other => panic!("{other:?}"),
    }
}

impl Site {
    /// Signs up with a password, and adds `methods` in turn.
    pub async fn person(&self, name: &str, methods: &[FactorKind]) -> Person {
        let person = self.sign_up(name, LOGIN).await;
        for (count, method) in methods.iter().enumerate() {
            person.set(*method, &person.has, &[LOGIN, &methods[..count]].concat()).await.unwrap();
        }
        person
    }

    pub async fn sign_up(&self, name: &str, kinds: &[FactorKind]) -> Person {
        let (client, device, has) = (self.world.client(), SoftwareDevice::new().unwrap(), Holdings::of(name));
        let mut flow = client.start_flow(Some(&has.email), has.sign_up(&device)).await.unwrap();
        has.give(&client, &mut flow, kinds, true).await.unwrap();
        let account = flow.session().await.unwrap().account;
        Person { client, account, device, has }
    }
}

impl Person {
    /// By email, so with no help from a session.
    pub async fn flow(&self, intent: Intent, shown: &[FactorKind]) -> Result<OpenFlow<'_>, Error> {
        let mut flow = self.client.start_flow(Some(&self.has.email), intent).await?;
        self.has.give(&self.client, &mut flow, shown, false).await?;
        Ok(flow)
    }

    pub async fn sign_in(&self, shown: &[FactorKind]) -> Result<Address, Error> {
        Ok(self.flow(Intent::SignIn, shown).await?.session().await?.account)
    }

    /// Ready to commit.
    pub async fn setting(
        &self,
        kind: FactorKind,
        new: &Holdings,
        shown: &[FactorKind],
    ) -> Result<OpenFlow<'_>, Error> {
        let mut flow = self.flow(Intent::SetFactor { kind }, shown).await?;
        new.give(&self.client, &mut flow, &[kind], true).await?;
        Ok(flow)
    }

    /// With the device.
    pub async fn set(&self, kind: FactorKind, new: &Holdings, shown: &[FactorKind]) -> Result<(), Error> {
        self.setting(kind, new, shown).await?.commit(Some(&self.device)).await
    }

    /// With the device.
    pub async fn change(&self, intent: Intent, shown: &[FactorKind]) -> Result<(), Error> {
        self.flow(intent, shown).await?.commit(Some(&self.device)).await
    }

    pub async fn enrolled(&self) -> Vec<FactorKind> {
        self.client.security().await.unwrap().factors.iter().map(|factor| factor.kind).collect()
    }

    pub async fn signature(
        &self,
        key: NodeKey,
        message: Signable,
        shown: &[FactorKind],
    ) -> Result<(Address, Proof), Error> {
        self.flow(Intent::Sign { key, message: message.into() }, shown).await?.signature().await
    }

    /// Whether these factors get the MFA key's signature of anything.
    pub async fn unlock(&self, shown: &[FactorKind]) -> Result<(), Error> {
        self.signature(NodeKey::Mfa, Signable::Deployment { chain_id: L2 }, shown).await.map(drop)
    }

    pub async fn submit(
        &self,
        operation: Operation,
        proofs: Vec<(Address, Proof)>,
    ) -> Result<OperationState, Error> {
        let signature = Signature::new(&self.client.account(self.account).await?.keys, proofs).unwrap();
        self.client.submit_operation(L2, self.account, operation, &signature).await
    }

    /// Pays `RECIPIENT` one dollar, with the device and the MFA key.
    pub async fn withdraw(&self, site: &Site, shown: &[FactorKind]) -> Result<(), Error> {
        let chain = site.world.l2();
        let (before, owner) =
            (chain.usdc_balance(RECIPIENT).await.unwrap(), (Authority::Owner, Address::ZERO));
        let calls = vec![Call::transfer(chain.usdc(), RECIPIENT, usdc(1))];
        let operation = self.client.prepare(L2, self.account, owner, calls).await?;
        self.execute(operation, shown).await?;
        assert_eq!(chain.usdc_balance(RECIPIENT).await.unwrap(), before + usdc(1));
        Ok(())
    }

    /// As the Owner.
    pub async fn execute(&self, operation: Operation, shown: &[FactorKind]) -> Result<(), Error> {
        let message = Signable::Operation { chain_id: L2, operation: operation.clone() };
        let digest = message.digest(self.account);
        self.submit(
            operation,
            vec![self.device.prove(digest)?, self.signature(NodeKey::Mfa, message, shown).await?],
        )
        .await?;
        self.client.wait_for_operation(digest, PATIENCE).await.map(drop)
    }

    /// By the Recovery key with `shown`, or with none by the device. Gives its id once the chain has it.
    pub async fn propose(&self, added: &[Key], removed: &[Key], shown: &[FactorKind]) -> Result<B256, Error> {
        let (_, history) = self.client.checked_account(self.account).await?;
        let (version, previous) = (history.version(), history.keys());
        let role = if shown.is_empty() { Role::Browser } else { Role::Recovery };
        let proposer = previous.with_role(role).next().unwrap().id;
        let (keys, number) = (previous.changed(added, removed)?, history.latest_number(proposer) + 1);
        let message =
            Signable::Proposal { version, previous: previous.clone(), keys: keys.clone(), proposer, number };
        let id = message.digest(self.account);
        let proof = match shown {
            [] => self.device.prove(id)?,
            _ => self.signature(NodeKey::Recovery, message, shown).await?,
        };
        let signature = Signature::new(previous, [proof]).unwrap();
        self.update(KeyUpdate::Proposal { version, keys, proposer, number, signature }).await?;
        Ok(eventually(async || {
            let proposals = self.client.account(self.account).await.unwrap().proposals;
            proposals.iter().any(|proposal| proposal.id == id && !proposal.chains.is_empty()).then_some(id)
        })
        .await)
    }

    pub async fn update(&self, update: KeyUpdate) -> Result<(), Error> {
        self.client.submit_key_update(self.account, update, None).await.map(drop)
    }

    pub async fn until_chain_has(&self, key: Key) {
        eventually(async || {
            let account = self.client.account(self.account).await.unwrap();
            (account.keys.keys.contains(&key) && account.chains[0].keys == account.keys).then_some(())
        })
        .await;
    }

    pub async fn until_mailed(&self, address: &str, text: &str) {
        let mail = async || self.client.mail_to(address).await.unwrap();
        eventually(async || mail().await.into_iter().find(|mail| mail.contains(text))).await;
    }
}
