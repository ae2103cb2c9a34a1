//! A co-signed account pays, is refused with the user's key alone, and pays again after a rotation.

use alloy::primitives::{Address, B256, Bytes};
use alloy::signers::SignerSync;
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Context, Result, ensure};
use holdfast_api::{CodeAnswer, CodeRequest, ErrorCode, FirstChange};
use holdfast_client::Client;
use holdfast_devnet::keys;
use holdfast_protocol::contracts::CoSigner;
use holdfast_protocol::cosigned::first_keys;
use holdfast_protocol::{
    Authority, Call, Key, KeyUpdate, Message, Operation, Proof, Role, Signable, Signature,
};

use super::user::{new_address, usdc};
use super::{Chain, PATIENCE, Played, Stage, Step, eventually};
use crate::node::balance_of;
use crate::payer::Payer;

struct User<'a> {
    client: &'a Client,
    chain: &'a Chain,
    key: PrivateKeySigner,
    email: String,
    account: Address,
    co_signer: Address,
    codes_read: usize,
}

pub async fn play(stage: &Stage) -> Result<Played> {
    let (client, chain) = (&stage.client, &stage.l2);
    let chain_id = chain.node.chain_id();
    let done = |name, tx_hash: Option<B256>| Step {
        name,
        chain_id: tx_hash.map(|_| chain_id),
        tx_hash: tx_hash.map(|hash| hash.to_string()),
    };

    let mut user = User::sign_up(client, chain).await?;
    let account = user.account;
    let mut steps = vec![done("sign up with a key and a mailed code", None)];
    let hash = client.faucet(chain_id, account, usdc("100")?).await?;
    steps.push(done("receive USDC at an address with no code", Some(hash)));
    steps.push(done("send 25 USDC with the key and a code", Some(user.pay().await?)));

    let theft = user.payment(new_address()).await?;
    let signature =
        Signature::new(&client.account(account).await?.keys, [user.prove(theft.digest(account, chain_id))?])?;
    let refusal = client.submit_operation(chain_id, account, theft, &signature).await.err();
    ensure!(
        refusal.and_then(|it| it.code()) == Some(ErrorCode::NotPermitted),
        "the key alone was not refused"
    );
    steps.push(done("be refused with the key alone", None));

    rotate(&stage.l1, user.co_signer).await?;
    steps.push(done("rotate the operator's key", Some(rotate(chain, user.co_signer).await?)));
    steps.push(done("send 25 USDC again, from the same address", Some(user.pay().await?)));
    ensure!(
        balance_of(&chain.node, chain.usdc, account).await? == usdc("50")?,
        "the account is not left with 50 USDC"
    );
    Ok(Played { account, steps, shares: Vec::new() })
}

/// As the council, at once, to the service's other key.
async fn rotate(chain: &Chain, contract: Address) -> Result<B256> {
    let current = chain.node.read(contract, CoSigner::signerCall {}).await?;
    let next = [keys::co_signer().address(), keys::next_co_signer().address()]
        .into_iter()
        .find(|key| *key != current);
    let call = CoSigner::updateSignerCall { newSigner: next.context("there is no other key")? };
    let council = Payer { node: &chain.node, key: keys::council() };
    let hash = council.send(Call::new(contract, &call), 0).await?.transaction_hash;
    ensure!(chain.node.read(contract, CoSigner::signerCall {}).await? != current, "the key has not rotated");
    Ok(hash)
}

impl<'a> User<'a> {
    async fn sign_up(client: &'a Client, chain: &'a Chain) -> Result<Self> {
        let (config, key) = (client.config().await?, PrivateKeySigner::random());
        let (name, co_signer) =
            (format!("demo{}", alloy::hex::encode(&key.address()[..6])), config.contracts.co_signer);
        let previous = first_keys(key.address(), co_signer)?;
        let (account, email) =
            (config.contracts.origin(previous.clone()).address(), format!("{name}@example.com"));
        let mut user = Self { client, chain, key, email, account, co_signer, codes_read: 0 };

        let change = FirstChange { rescue_key: new_address(), recovery_address: new_address() };
        let challenge = client.key_challenge(Some(&user.email)).await?;
        let signature = Bytes::from(user.key.sign_message_sync(challenge.text.as_bytes())?.as_bytes());
        let request = client
            .start_cosigned_sign_up(&name, user.key.address(), (challenge, signature), Some(change))
            .await?;
        let made = client.finish_cosigned_sign_up(&user.answer(request).await?).await?;
        ensure!(made.session.account == account, "the server made an account with other keys");

        let added = [
            Key::address(Role::Operations, config.operations_key),
            Key::address(Role::Rescue, change.rescue_key),
            Key::address(Role::RecoveryAddress, change.recovery_address),
        ];
        let keys = previous.changed(&added, &[])?;
        let own =
            user.prove(Message::Change { version: 0, previous: &previous, keys: &keys }.digest(account))?;
        let cosigned =
            Proof::Contract(made.first_change_proof.context("the first change was not co-signed")?);
        let signature = Signature::new(&previous, [own, (co_signer, cosigned)])?;
        client.submit_key_update(account, KeyUpdate::Change { version: 0, keys, signature }, None).await?;
        Ok(user)
    }

    async fn pay(&mut self) -> Result<B256> {
        let (client, chain, friend) = (self.client, self.chain, new_address());
        let (chain_id, operation) = (chain.node.chain_id(), self.payment(friend).await?);
        let message = Signable::Operation { chain_id, operation: operation.clone() };
        let digest = message.digest(self.account);
        let request = client.request_cosignature(&message).await?;
        ensure!(
            request.description.contains(&format!("USDC to {friend}")),
            "the mail does not name the payment"
        );
        let cosigned = client.confirm_cosignature(&self.answer(request).await?).await?;
        let (_, history) = client.checked_account(self.account).await?;
        let signature = Signature::new(history.keys(), [self.prove(digest)?, (self.co_signer, cosigned)])?;
        client.submit_operation(chain_id, self.account, operation, &signature).await?;
        let hash = client.wait_for_operation(digest, PATIENCE).await?;
        ensure!(
            balance_of(&chain.node, chain.usdc, friend).await? == usdc("25")?,
            "the recipient did not get 25 USDC"
        );
        Ok(hash)
    }

    async fn payment(&self, to: Address) -> Result<Operation> {
        let (chain_id, calls) =
            (self.chain.node.chain_id(), vec![Call::transfer(self.chain.usdc, to, usdc("25")?)]);
        Ok(self.client.prepare(chain_id, self.account, (Authority::Owner, Address::ZERO), calls).await?)
    }

    fn prove(&self, digest: B256) -> Result<(Address, Proof)> {
        Ok((self.key.address(), Proof::ecdsa(&self.key.sign_hash_sync(&digest)?)))
    }

    async fn answer(&mut self, request: CodeRequest) -> Result<CodeAnswer> {
        let code = eventually("the code has arrived", async || {
            Ok(self.client.codes_sent_to(&self.email).await?.into_iter().rev().nth(self.codes_read))
        })
        .await?;
        self.codes_read += 1;
        Ok(CodeAnswer { id: request.id, code })
    }
}
