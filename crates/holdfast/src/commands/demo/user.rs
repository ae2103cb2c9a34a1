//! What the user does in more than one journey.

use alloy::primitives::{Address, B256, U256};
use alloy::signers::local::PrivateKeySigner;
use anyhow::{Result, ensure};
use holdfast_api::KeyStatus;
use holdfast_client::{Client, SoftwarePasskey};
use holdfast_protocol::{
    Authority, Call, Key, KeyImage, KeyUpdate, Message, Signature, USDC_DECIMALS, input,
};

use super::{Chain, PATIENCE, Played, Step, eventually};
use crate::node::balance_of;

pub struct User {
    pub name: String,
    pub account: Address,
    pub passkey: SoftwarePasskey,
    pub rescue_key: PrivateKeySigner,
    pub recovery_address: Address,
    steps: Vec<Step>,
}

pub fn new_address() -> Address {
    PrivateKeySigner::random().address()
}

pub fn usdc(amount: &str) -> Result<U256> {
    Ok(input::amount(amount, USDC_DECIMALS)?)
}

impl User {
    /// As the app does it.
    pub async fn sign_up(client: &Client) -> Result<Self> {
        let (passkey, rescue_key, recovery_address) =
            (client.new_passkey().await?, PrivateKeySigner::random(), new_address());
        let name = format!("demo{}", alloy::hex::encode(&passkey.id()[..6]));
        let session =
            client.sign_up(&name, &passkey, Some(rescue_key.address()), Some(recovery_address)).await?;
        let mut user =
            Self { name, account: session.account, passkey, rescue_key, recovery_address, steps: Vec::new() };
        user.did("sign up with a passkey");
        Ok(user)
    }

    pub fn did(&mut self, name: &'static str) {
        self.steps.push(Step { name, chain_id: None, tx_hash: None });
    }

    pub fn did_on(&mut self, name: &'static str, chain: &Chain, tx_hash: B256) {
        self.steps.push(Step {
            name,
            chain_id: Some(chain.node.chain_id()),
            tx_hash: Some(tx_hash.to_string()),
        });
    }

    pub fn did_on_solana(&mut self, name: &'static str, transaction: String) {
        self.steps.push(Step { name, chain_id: None, tx_hash: Some(transaction) });
    }

    pub fn finish(self) -> Played {
        Played { account: self.account, steps: self.steps, shares: Vec::new() }
    }

    pub async fn receive(&mut self, client: &Client, chain: &Chain) -> Result<()> {
        self.receive_only("100", client, chain).await
    }

    pub async fn receive_only(&mut self, dollars: &str, client: &Client, chain: &Chain) -> Result<()> {
        let (account, chain_id, amount) = (self.account, chain.node.chain_id(), usdc(dollars)?);
        let deposit = client.deposit(account).await?.chains;
        ensure!(
            deposit.iter().any(|on| on.chain_id == chain_id && on.address == Some(account)),
            "the API shows no deposit address for chain {chain_id}"
        );
        ensure!(!chain.node.has_code(account).await?, "the account has code before its first use");
        let hash = client.faucet(chain_id, account, amount).await?;
        eventually("the API shows the deposit", async || {
            let balances = client.balances(account).await?.items;
            Ok(balances
                .into_iter()
                .find(|it| (it.chain_id, it.token, it.amount) == (chain_id, chain.usdc, amount)))
        })
        .await?;
        self.did_on("receive USDC at an address with no code", chain, hash);
        Ok(())
    }

    pub async fn send(&mut self, client: &Client, chain: &Chain) -> Result<B256> {
        let (account, node, friend, amount) = (self.account, &chain.node, new_address(), usdc("25")?);
        let before = balance_of(node, chain.usdc, account).await?;
        let hash = self.operate(client, chain, Call::transfer(chain.usdc, friend, amount), 0).await?;

        ensure!(balance_of(node, chain.usdc, friend).await? == amount, "the recipient did not get 25 USDC");
        ensure!(
            balance_of(node, chain.usdc, account).await? + amount == before,
            "the account paid more than 25 USDC"
        );
        ensure!(node.ether_balance(account).await?.is_zero(), "the account holds ether");
        self.did_on("send 25 USDC without holding ether", chain, hash);
        Ok(hash)
    }

    /// Signs with the passkey, and gives the transaction once it is mined.
    pub async fn operate(
        &mut self,
        client: &Client,
        chain: &Chain,
        call: Call,
        max_fee: u64,
    ) -> Result<B256> {
        let (account, chain_id) = (self.account, chain.node.chain_id());
        let mut operation =
            client.prepare(chain_id, account, (Authority::Owner, Address::ZERO), vec![call]).await?;
        operation.max_fee = max_fee;
        let digest = operation.digest(account, chain_id);
        let signature =
            Signature::new(client.checked_account(account).await?.1.keys(), [self.passkey.prove(digest)?])?;
        client.submit_operation(chain_id, account, operation, &signature).await?;
        Ok(client.wait_for_operation(digest, PATIENCE).await?)
    }

    pub async fn add_key(&mut self, client: &Client, key: Key) -> Result<()> {
        let (_, history) = client.checked_account(self.account).await?;
        let (version, previous) = (history.version(), history.keys());
        let keys = previous.changed(&[key], &[])?;
        let signature = self.sign(previous, Message::Change { version, previous, keys: &keys })?;
        self.update(client, KeyUpdate::Change { version, keys, signature }).await
    }

    pub fn sign(&mut self, keys: &KeyImage, message: Message) -> Result<Signature> {
        Ok(Signature::new(keys, [self.passkey.prove(message.digest(self.account))?])?)
    }

    pub async fn update(&self, client: &Client, update: KeyUpdate) -> Result<()> {
        client.submit_key_update(self.account, update, None).await?;
        eventually("the key update has reached each chain that needs it", async || {
            let chains = client.account(self.account).await?.chains;
            Ok(chains
                .iter()
                .all(|on| matches!(on.key_status, KeyStatus::InStep | KeyStatus::Deferred))
                .then_some(()))
        })
        .await
    }
}
