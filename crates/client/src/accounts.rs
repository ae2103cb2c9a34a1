//! The routes that need no session: a signature is their authority.

use alloy_primitives::{Address, B256};
use holdfast_api::{
    Account, Balances, ChainState, Config, Deposit, OperationState, RegisterAccount, Sequence, SequenceQuery,
    SubmitKeyUpdate, SubmitOperation,
};
use holdfast_protocol::{Authority, Call, KeyHistory, KeyImage, KeyUpdate, Operation, Signature};
use reqwest::Method;

use crate::{Client, Error};

/// How long an operation from [`Client::prepare`] stays valid, in seconds of the chain's time.
pub const VALIDITY: u64 = 10 * 60;

impl Client {
    pub async fn config(&self) -> Result<Config, Error> {
        self.get("config").await
    }

    /// A chain's time and what its beacon says.
    pub async fn chain(&self, chain_id: u64) -> Result<ChainState, Error> {
        self.get(&format!("chains/{chain_id}")).await
    }

    /// Registers an account made of the user's own keys. Doing so again changes nothing.
    pub async fn register_account(&self, first_keys: KeyImage) -> Result<Account, Error> {
        self.post("accounts", &RegisterAccount { first_keys }).await
    }

    /// The account as the server sees it.
    pub async fn account(&self, address: Address) -> Result<Account, Error> {
        self.get(&format!("accounts/{address}")).await
    }

    /// The account, and its history replayed here from the first keys that its address commits to.
    /// The replay checks proofs, but only a chain checks that their keys had the right to sign.
    pub async fn checked_account(&self, address: Address) -> Result<(Account, KeyHistory), Error> {
        let (config, account) = (self.config().await?, self.account(address).await?);
        if account.address != address
            || config.contracts.origin(account.first_keys.clone()).address() != address
        {
            return Err(Error::Dishonest("it gave first keys that are not the account's"));
        }
        let history = KeyHistory::replay(address, account.first_keys.clone(), &account.updates)?;
        Ok((account, history))
    }

    /// For each chain, the address to pay, or why there is none yet.
    pub async fn deposit(&self, address: Address) -> Result<Deposit, Error> {
        self.get(&format!("accounts/{address}/deposit")).await
    }

    pub async fn balances(&self, address: Address) -> Result<Balances, Error> {
        self.get(&format!("accounts/{address}/balances")).await
    }

    /// A lane's next free number, counting queued operations.
    pub async fn sequence(&self, address: Address, lane: &SequenceQuery) -> Result<Sequence, Error> {
        self.send(Method::GET, &format!("accounts/{address}/sequence"), |request| request.query(lane)).await
    }

    /// Sends an update to every chain, or with `repairing` to that chain alone.
    pub async fn submit_key_update(
        &self,
        address: Address,
        update: KeyUpdate,
        repairing: Option<u64>,
    ) -> Result<Account, Error> {
        self.post(
            &format!("accounts/{address}/key-updates"),
            &SubmitKeyUpdate { update, chain_id: repairing },
        )
        .await
    }

    /// The next operation in lane 0, ready to sign. It allows no fee until `max_fee` is raised.
    pub async fn prepare(
        &self,
        chain_id: u64,
        account: Address,
        (authority, actor): (Authority, Address),
        calls: Vec<Call>,
    ) -> Result<Operation, Error> {
        let next = self.sequence(account, &SequenceQuery { chain_id, authority, actor, lane: 0 }).await?;
        let deadline = next.time.saturating_add(VALIDITY);
        Ok(Operation { authority, actor, ..Operation::by_owner(calls, next.sequence, deadline) })
    }

    /// Returns once the server has stored the operation. Sending it again does it once.
    pub async fn submit_operation(
        &self,
        chain_id: u64,
        account: Address,
        operation: Operation,
        signature: &Signature,
    ) -> Result<OperationState, Error> {
        self.post(
            "operations",
            &SubmitOperation { chain_id, account, operation, signature: signature.pack() },
        )
        .await
    }

    pub async fn operation(&self, id: B256) -> Result<OperationState, Error> {
        self.get(&format!("operations/{id}")).await
    }
}
