//! Solana vaults through the API, against the program in LiteSVM.

mod account_types;
#[allow(dead_code, reason = "the engine's tests use the rest")]
#[path = "../../../../keepers/tests/engine/support/gateway.rs"]
mod gateway;
mod key_sync;
mod mishaps;
mod payments;

use std::time::Duration;

use alloy::primitives::{Address, B256};
use holdfast_api::{SolanaOperationState, SolanaVault};
use holdfast_client::{Client, Error};
use holdfast_devnet::{Cluster, solana_address, solana_key};
use holdfast_protocol::SolanaAction::{self, SetRecoveryAddress};
use holdfast_protocol::{Message, Proof, Signature, SolanaAddress, SolanaOperation};
use holdfast_server::{SolanaBudget, SolanaConfig};
use holdfast_solana::client::{Payer, Rpc};
use holdfast_solana::{Step, Vault};

use self::gateway::Gateway;
use crate::user::User;
use crate::world::{PATIENCE, World, eventually};

const SOL: SolanaAddress = SolanaAddress::ZERO;
const DOLLAR: u64 = 1_000_000;

/// A cluster, which the service reaches through a gateway.
struct Solana {
    cluster: Cluster,
    gateway: Gateway,
    /// Someone who sends to the cluster without the service.
    outsider: Payer,
}

impl Solana {
    async fn start() -> Self {
        let cluster = Cluster::start(None).await.unwrap();
        let rpc = Rpc::new(cluster.rpc.clone()).unwrap();
        let outsider = Payer { rpc, key: solana_key("council").into(), max_priority_fee: 0 };
        Self { gateway: Gateway::start(cluster.rpc.clone()).await, cluster, outsider }
    }

    async fn with_world() -> (Self, World) {
        let solana = Self::start().await;
        let world = World::configured(|config| config.solana = Some(solana.config())).await;
        (solana, world)
    }

    fn config(&self) -> SolanaConfig {
        SolanaConfig {
            rpc: self.gateway.url.clone(),
            site: self.cluster.site,
            usdc: self.cluster.usdc,
            payer: solana_key("relayer").into(),
            budget: SolanaBudget { per_account: u64::MAX, overall: u64::MAX },
            max_priority_fee: 50_000,
            watch_interval: Duration::from_secs(1),
        }
    }

    /// Sets the recovery address `safe place` with the passkey, and deposits 100 USDC.
    async fn open(&self, user: &mut User) -> Vault {
        let operation = user.vault().setting("safe place").await;
        user.run_on_solana(operation).await.unwrap();
        user.vault().deposit(self).await
    }

    async fn usdc_of(&self, owner: SolanaAddress) -> u64 {
        let holdings = self.outsider.rpc.holdings(owner, 0).await.unwrap();
        holdings.iter().find(|held| held.mint == self.cluster.usdc).map_or(0, |held| held.amount)
    }

    async fn lamports_of(&self, owner: SolanaAddress) -> u64 {
        self.outsider.rpc.lamports(owner, 0).await.unwrap()
    }

    async fn send(&self, steps: Vec<Step>) {
        self.outsider.send(steps, 0).await.unwrap();
    }
}

/// One account's vault, whoever signs for it.
#[derive(Clone, Copy)]
struct Handle<'a> {
    client: &'a Client,
    account: Address,
}

impl Handle<'_> {
    async fn state(self) -> SolanaVault {
        self.client.solana_vault(self.account).await.unwrap().1
    }

    async fn until(self, holds: impl Fn(&SolanaVault) -> bool) -> SolanaVault {
        eventually(async || Some(self.state().await).filter(&holds)).await
    }

    async fn deposit(self, solana: &Solana) -> Vault {
        let shown = self.until(|state| state.deposit_address.is_some()).await.deposit_address;
        solana.cluster.faucet(shown.unwrap(), 0, 100 * DOLLAR).await.unwrap();
        self.client.solana_vault(self.account).await.unwrap().0
    }

    async fn next(
        self,
        action: SolanaAction,
        mint: SolanaAddress,
        to: SolanaAddress,
        amount: u64,
    ) -> SolanaOperation {
        self.client.prepare_solana(self.account, action, mint, to, amount).await.unwrap()
    }

    async fn setting(self, name: &str) -> SolanaOperation {
        self.next(SetRecoveryAddress, SOL, solana_address(name), 0).await
    }

    /// Of USDC, to the wallet with this name.
    async fn paying(self, name: &str, dollars: u64) -> SolanaOperation {
        self.next(SolanaAction::Withdraw, solana_address("usdc"), solana_address(name), dollars * DOLLAR)
            .await
    }

    async fn recovering(self) -> SolanaOperation {
        self.next(SolanaAction::Recover, solana_address("usdc"), solana_address("safe place"), 0).await
    }

    fn digest(self, operation: &SolanaOperation) -> B256 {
        Message::SolanaOperation(operation).digest(self.account)
    }

    async fn signature(self, proofs: Vec<(Address, Proof)>) -> Signature {
        Signature::new(&self.client.account(self.account).await.unwrap().keys, proofs).unwrap()
    }

    async fn submit(
        self,
        operation: SolanaOperation,
        signature: Signature,
    ) -> Result<SolanaOperationState, Error> {
        self.client.submit_solana_operation(self.account, operation, signature).await
    }

    async fn run(
        self,
        operation: SolanaOperation,
        signature: Signature,
    ) -> Result<SolanaOperationState, Error> {
        self.client.wait_for_solana_operation(self.submit(operation, signature).await?.id, PATIENCE).await
    }
}

impl User {
    fn vault(&self) -> Handle<'_> {
        Handle { client: &self.client, account: self.account }
    }

    async fn sign_for_solana(&mut self, operation: &SolanaOperation) -> Signature {
        let digest = self.vault().digest(operation);
        self.sign(digest).await
    }

    async fn run_on_solana(&mut self, operation: SolanaOperation) -> Result<SolanaOperationState, Error> {
        let signature = self.sign_for_solana(&operation).await;
        self.vault().run(operation, signature).await
    }
}
