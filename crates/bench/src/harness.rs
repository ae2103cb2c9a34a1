//! A chain with a token and its holders, on which transfers are sent and checked.

use std::fs;
use std::path::Path;

use alloy::primitives::{Address, Bytes, U256, uint};
use alloy::signers::local::PrivateKeySigner;
use alloy::sol;
use alloy::sol_types::SolCall;
use anyhow::{Context, Result, ensure};
use holdfast_devnet::{Chain, Network, deployment, keys};
use holdfast_protocol::contracts::{Batcher, Erc20};
use holdfast_protocol::delegation::SpendLimit;
use holdfast_protocol::{BatchItem, Call, pack_batch};
use serde_json::Value;

use crate::account::Account;

pub const BATCH_SIZE: u64 = 50;
const AMOUNT: U256 = uint!(1_000_000_000_000_000_000_U256);
/// An item's allowance. What it does not use is not charged.
const ITEM_GAS: u32 = 100_000;

sol! {
    function mint(address[] holders);
}

pub struct Harness {
    chain: Chain,
    token: Address,
    /// They hold tokens from the start, so no transfer pays for a new storage slot.
    recipients: Vec<Address>,
}

impl Harness {
    pub async fn start(token_artifact: &Path) -> Result<Self> {
        let artifact =
            fs::read(token_artifact).with_context(|| format!("cannot read {}", token_artifact.display()))?;
        let code: Bytes =
            serde_json::from_value(serde_json::from_slice::<Value>(&artifact)?["bytecode"]["object"].take())?;
        let chain = Chain::start(Network::L2).await?;
        let token = chain.create(&keys::named("token"), code).await?;
        let recipients =
            (0..BATCH_SIZE).map(|index| keys::named(&format!("recipient {index}")).address()).collect();
        let harness = Self { chain, token, recipients };
        harness.mint(harness.recipients.clone()).await?;
        Ok(harness)
    }

    /// What the token itself costs, when a key pays its own gas.
    pub async fn plain_transfer(&self) -> Result<u64> {
        let (key, recipient) = (keys::named("plain sender"), self.recipients[0]);
        self.mint(vec![key.address()]).await?;
        self.measure(&key, (self.token, self.payment(recipient).data), &[recipient]).await
    }

    /// The gas of a new account's first three transfers.
    pub async fn three_transfers(&self, mut account: Account) -> Result<[u64; 3]> {
        self.mint(vec![account.address()]).await?;
        let mut gas = [0; 3];
        for used in &mut gas {
            *used = self.transfer(&mut account, self.recipients[0]).await?;
        }
        Ok(gas)
    }

    /// The gas of a delegated key's third transfer under a daily limit.
    pub async fn delegated_transfer(&self, mut account: Account) -> Result<u64> {
        self.mint(vec![account.address()]).await?;
        let limit = SpendLimit { token: self.token, amount: 10 * AMOUNT.to::<u128>(), period: 24 * 60 * 60 };
        let (recipient, time, mut gas) = (self.recipients[0], self.chain.time().await?, 0);
        for call in account.delegate(self.chain.id(), time, limit, &self.payment(recipient))? {
            gas = self.measure(&keys::relayer(), call, &[recipient]).await?;
        }
        Ok(gas)
    }

    /// The gas for each, rounded up, when the accounts make their third transfers in one transaction.
    pub async fn batch(&self, accounts: Vec<Account>) -> Result<u64> {
        self.mint(accounts.iter().map(Account::address).collect()).await?;
        let mut items = Vec::new();
        for (mut account, recipient) in accounts.into_iter().zip(self.recipients.iter().copied()) {
            self.transfer(&mut account, recipient).await?;
            self.transfer(&mut account, recipient).await?;
            let (target, data) = account.sign(self.chain.id(), self.payment(recipient))?;
            items.push(BatchItem { target, gas: ITEM_GAS, data });
        }
        let run = Batcher::runCall { items: pack_batch(&items)? }.abi_encode();
        let gas =
            self.measure(&keys::relayer(), (deployment().batcher, run.into()), &self.recipients).await?;
        Ok(gas.div_ceil(BATCH_SIZE))
    }

    async fn transfer(&self, account: &mut Account, recipient: Address) -> Result<u64> {
        let call = account.sign(self.chain.id(), self.payment(recipient))?;
        self.measure(&keys::relayer(), call, &[recipient]).await
    }

    fn payment(&self, recipient: Address) -> Call {
        Call::transfer(self.token, recipient, AMOUNT)
    }

    /// Sends a transaction, and fails unless it paid each of `recipients` exactly once.
    async fn measure(
        &self,
        sender: &PrivateKeySigner,
        (to, data): (Address, Bytes),
        recipients: &[Address],
    ) -> Result<u64> {
        let expected: Vec<_> =
            self.balances(recipients).await?.into_iter().map(|balance| balance + AMOUNT).collect();
        let receipt = self.chain.send(sender, to, data).await?;
        ensure!(
            self.balances(recipients).await? == expected,
            "transaction {} left a recipient unpaid",
            receipt.transaction_hash
        );
        Ok(receipt.gas_used)
    }

    async fn balances(&self, holders: &[Address]) -> Result<Vec<U256>> {
        let mut balances = Vec::new();
        for &owner in holders {
            balances.push(self.chain.read(self.token, Erc20::balanceOfCall { owner }).await?);
        }
        Ok(balances)
    }

    async fn mint(&self, holders: Vec<Address>) -> Result<()> {
        self.chain.transact(&keys::named("token"), self.token, mintCall { holders }).await?;
        Ok(())
    }
}
