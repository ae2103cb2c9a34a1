//! Someone who has signed up with a passkey.

use alloy::primitives::{Address, B256, U256};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use holdfast_api::{FinishSignIn, SignInCeremony, SubmitOperation};
use holdfast_client::{Client, SoftwarePasskey};
use holdfast_devnet::{Chain, keys};
use holdfast_protocol::{Authority, Call, Key, KeyImage, KeyUpdate, Message, Operation, Proof, Signature};
use reqwest::Method;
use reqwest::header::SET_COOKIE;

use crate::world::{PATIENCE, World, succeeds};

pub const RECIPIENT: Address = Address::repeat_byte(0xaa);
pub const RECOVERY_ADDRESS: Address = Address::repeat_byte(0xbb);

pub fn usdc(dollars: u64) -> U256 {
    U256::from(dollars * 1_000_000)
}

pub fn sign_with(key: &PrivateKeySigner, keys: &KeyImage, digest: B256) -> Signature {
    Signature::new(keys, [(key.address(), Proof::ecdsa(&key.sign_hash_sync(&digest).unwrap()))]).unwrap()
}

pub struct User {
    /// Signed in.
    pub client: Client,
    pub passkey: SoftwarePasskey,
    pub account: Address,
}

impl World {
    /// As the app does it, with a Rescue key and a recovery address.
    pub async fn sign_up(&self, username: &str) -> User {
        self.sign_up_with(username, Some(keys::named("rescue").address()), Some(RECOVERY_ADDRESS)).await
    }

    pub async fn sign_up_with(&self, name: &str, rescue: Option<Address>, recovery: Option<Address>) -> User {
        let client = self.client();
        let passkey = client.new_passkey().await.unwrap();
        let account = client.sign_up(name, &passkey, rescue, recovery).await.unwrap().account;
        User { client, passkey, account }
    }

    /// Starts a sign-in and answers it.
    pub async fn answer(&self, passkey: &mut SoftwarePasskey) -> FinishSignIn {
        let started = succeeds(self.request(Method::POST, "/v1/signin/start")).await;
        let SignInCeremony { ceremony, public_key } = started.json().await.unwrap();
        FinishSignIn { ceremony, credential: passkey.sign_in(&public_key).unwrap() }
    }

    /// Signs in, and gives the cookie's `name=value` and its attributes.
    pub async fn cookie(&self, passkey: &mut SoftwarePasskey) -> (String, String) {
        let response = succeeds(self.post("/v1/signin/finish", &self.answer(passkey).await)).await;
        let (cookie, attributes) = response.headers()[SET_COOKIE].to_str().unwrap().split_once("; ").unwrap();
        (cookie.into(), attributes.into())
    }
}

impl User {
    pub async fn keys(&self) -> (u32, KeyImage) {
        let account = self.client.account(self.account).await.unwrap();
        (account.version, account.keys)
    }

    pub async fn sign(&mut self, digest: B256) -> Signature {
        Signature::new(&self.keys().await.1, [self.passkey.prove(digest).unwrap()]).unwrap()
    }

    pub async fn signed_change(&mut self, added: &[Key], removed: &[Key]) -> KeyUpdate {
        let (version, previous) = self.keys().await;
        let keys = previous.changed(added, removed).unwrap();
        let digest = Message::Change { version, previous: &previous, keys: &keys }.digest(self.account);
        KeyUpdate::Change { version, keys, signature: self.sign(digest).await }
    }

    pub async fn change_keys(&mut self, added: &[Key], removed: &[Key]) {
        let change = self.signed_change(added, removed).await;
        self.client.submit_key_update(self.account, change, None).await.unwrap();
    }

    /// The next operation, which pays `RECIPIENT`.
    pub async fn payment(&self, chain: &Chain, dollars: u64) -> Operation {
        let calls = vec![Call::transfer(chain.usdc(), RECIPIENT, usdc(dollars))];
        self.client.prepare(chain.id(), self.account, (Authority::Owner, Address::ZERO), calls).await.unwrap()
    }

    pub async fn signed(&mut self, chain_id: u64, operation: Operation) -> SubmitOperation {
        let signature = self.sign(operation.digest(self.account, chain_id)).await.pack();
        SubmitOperation { chain_id, account: self.account, operation, signature }
    }

    /// Submits it, and gives the hash of the transaction that executed it.
    pub async fn execute(&self, request: &SubmitOperation) -> B256 {
        let state: holdfast_api::OperationState = self.client.post("operations", request).await.unwrap();
        assert_eq!(state.id, request.operation.digest(self.account, request.chain_id));
        self.client.wait_for_operation(state.id, PATIENCE).await.unwrap()
    }
}
